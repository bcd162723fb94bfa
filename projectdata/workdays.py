"""The working-day calendar: dates to times and back."""

import math
from dataclasses import dataclass
from datetime import date, time
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from projectdata.errors import InputError, quoted
from projectdata.numbers import Number, exact, is_finite

WORKDAYS = (5, 6, 7)
# What a date means in each field, as in "start no earlier than".
FIELD_RULES = {"release": "SNET", "latest_start": "SNLT", "due": "FNLT"}
# MS Project's standard day, in minutes after midnight.
_SHIFTS = ((8 * 60, 12 * 60), (13 * 60, 17 * 60))
_LONGEST = (date.max - date.min).days


@dataclass(frozen=True)
class Calendar:
    """Time t is t working days after the morning of `start`. The week's first `workdays` days are worked.

    >>> calendar = Calendar(date(2027, 1, 8))  # a Friday
    >>> calendar.morning(date(2027, 1, 11)), calendar.evening(date(2027, 1, 11))
    (1, 2)
    >>> calendar.start_dates([1]), calendar.finish_dates([1])
    ([datetime.date(2027, 1, 11)], [datetime.date(2027, 1, 8)])
    """

    start: date
    workdays: int = 5
    holidays: tuple[date, ...] = ()

    def __post_init__(self) -> None:
        if self.workdays not in WORKDAYS:
            raise InputError(f"--workdays must be 5, 6 or 7, not {quoted(self.workdays)}")

    @cached_property
    def _numpy(self) -> np.busdaycalendar:
        return np.busdaycalendar([day < self.workdays for day in range(7)], list(self.holidays))

    def __reduce__(self) -> tuple[Any, ...]:
        # NumPy's calendar cannot be pickled, so only the fields travel to other processes.
        return Calendar, (self.start, self.workdays, self.holidays)

    def works_on(self, day: date) -> bool:
        return bool(np.is_busday(day, busdaycal=self._numpy))

    def morning(self, day: date) -> int:
        """The time at which the day begins."""
        first, last = sorted((self.start, day))
        count = int(np.busday_count(first, last, busdaycal=self._numpy))
        return count if day >= self.start else -count

    def evening(self, day: date) -> int:
        """The time at which the day ends."""
        return self.morning(day) + self.works_on(day)

    def bound(self, day: date, clock: time | None, rule: str) -> Number:
        """The time that a date sets under the rule SNET, SNLT, FNET or FNLT."""
        morning, evening = self.morning(day), self.evening(day)
        if clock is not None:
            return exact(morning + (evening - morning) * _worked_by(clock))
        # A day off ends when it begins, so each bound moves to the nearest working day that keeps it.
        return {"SNET": morning, "SNLT": evening - 1, "FNET": morning + 1, "FNLT": evening}[rule]

    def start_dates(self, starts: list[Number]) -> list[date | None]:
        """The day on which each start falls; None if no date is that far away."""
        return self._dates([math.floor(start) if is_finite(start) else None for start in starts])

    def finish_dates(self, finishes: list[Number]) -> list[date | None]:
        """The last day worked before each finish."""
        return self._dates([math.ceil(finish) - 1 if is_finite(finish) else None for finish in finishes])

    def _dates(self, days: list[int | None]) -> list[date | None]:
        near = [day for day in set(days) if day is not None and abs(day) < _LONGEST]
        found: Any = np.busday_offset([self.start], near or [0], "forward", busdaycal=self._numpy)
        dates: dict[int | None, date] = {
            day: value for day, value in zip(near, found.tolist(), strict=False) if isinstance(value, date)
        }
        return [dates.get(day) for day in days]


def _worked_by(clock: time) -> Fraction:
    minute = clock.hour * 60 + clock.minute
    worked = sum(min(max(minute, begin), end) - begin for begin, end in _SHIFTS)
    return Fraction(worked, sum(end - begin for begin, end in _SHIFTS))
