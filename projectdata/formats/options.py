"""What a user can tell the readers about a file."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property

from projectdata.errors import InputError, located, quoted
from projectdata.formats.dates import DATE_ORDERS, read_day
from projectdata.workdays import WORKDAYS, Calendar

_CHOICES: dict[str, tuple[object, ...]] = {
    "workdays": WORKDAYS,
    "date_order": DATE_ORDERS,
    "decimal": ("point", "comma"),
    "labels": ("none", "rows", "columns", "both"),
}


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """Settles what a file leaves open. Each option has a command-line flag of the same name.

    `columns` (the flag is `--column`) maps a role such as "duration" to a heading, or to "" for no column.
    Without `workdays`, a week has five working days unless a task table's dates show more.
    """

    encoding: str | None = None
    decimal: str | None = None
    sheet: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    start: date | str | None = None
    workdays: int | None = None
    holidays: Sequence[date | str] = ()
    hours_per_day: float = 8
    date_order: str | None = None
    labels: str | None = None

    def __post_init__(self) -> None:
        for name, choices in _CHOICES.items():
            if (value := getattr(self, name)) is not None and value not in choices:
                flag = name.replace("_", "-")
                raise InputError(f"--{flag} is one of {', '.join(map(str, choices))}, not {quoted(value)}")
        if not 0 < self.hours_per_day <= 24:
            raise InputError(f"--hours-per-day lies between 0 and 24, not at {quoted(self.hours_per_day)}")
        # Faulty dates are refused before any file is read.
        _ = self.calendar, self._days_off

    @property
    def week(self) -> int:
        return self.workdays or WORKDAYS[0]

    @cached_property
    def calendar(self) -> Calendar | None:
        if self.start is None:
            return None
        with located("--start"):
            start = read_day(self.start, self.date_order)
        return self.calendar_from(start)

    def calendar_from(self, start: date) -> Calendar:
        return Calendar(start, self.week, self._days_off)

    @cached_property
    def _days_off(self) -> tuple[date, ...]:
        with located("--holidays"):
            return tuple(sorted({read_day(day, self.date_order) for day in self.holidays}))
