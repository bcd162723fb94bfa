"""Lengths of time, such as `5`, `1,5 Tage`, `2 wks` and `3 days?`, in the table's one unit."""

import re
from fractions import Fraction
from functools import lru_cache

from projectdata.errors import InputError, quoted
from projectdata.formats.cells import Numeral
from projectdata.formats.decimals import CUSTOM_NOTE, Decimals
from projectdata.formats.tables.headings import understand
from projectdata.formats.tables.table import Table
from projectdata.formats.tables.units import DAY, Unit, unit_named
from projectdata.formats.words import plain_signs
from projectdata.numbers import Number, exact, to_text

_AMOUNT = re.compile(
    r"(?P<sign>[+-]?) *+(?P<number>[.,]?[0-9](?:[0-9]|[.,/'’ ](?=[0-9]))*+(?:[eE][+-]?[0-9]+)?) *+"
    r"(?P<unit>[^\W\d_][^\d+%?*-]*+|[^\W\d_]?%|) *+[?*]?"
)
# The text after the digits in a number format such as 0" wks" or General\ \h.
_SUFFIX_IN_STYLE = re.compile(r'(?:[0#]|General) *((?:"[^"]*"|\\.)+)')
_BETWEEN_PARTS = re.compile(r"(?<=[^\W\d]) +(?=[0-9])|(?<=[wdh])(?=[0-9])")
_WEEKS_IN_MONTH = 4


class Durations:
    """Times count in the unit that the duration column's heading names; with none, or with dates, in days."""

    def __init__(self, table: Table) -> None:
        self._table, self._options = table, table.options
        lags = (
            lag
            for text in table.texts("predecessors")
            for lag in re.findall(r"[+-]([\d.,]++) *[^\W\d]{3}", text)
        )
        self.decimals = Decimals([*table.texts("duration"), *lags], table.separator, table.options.decimal)
        self._headed = {
            role: understand(table.heading(found[0])).unit for role, found in table.columns.items()
        }
        self._bare = self._headed.get("duration") or DAY
        self._unit = DAY if table.options.calendar else self._bare
        self._known: dict[tuple[str, str], Number] = {}
        if self._unit.elapsed:
            table.note("Times are calendar time with no days off, as the heading of the durations says.")
        if self._unit.name not in ("day", "other"):
            table.note(f"Times are in {self._unit.name}s, as the heading of the durations says.")

    @property
    def day(self) -> Number | None:
        """A working day in the table's unit, if that has a sure length."""
        if self._unit.name == "day":
            return 1
        try:
            return exact(1 / self._days(self._unit, ""))
        except InputError:
            return None

    def unit_of(self, role: str) -> Unit:
        """The unit of a bare number in the role's column."""
        return self._headed.get(role) or self._bare

    def duration(self, text: str) -> Number:
        if not text:
            raise InputError("the duration is blank; write 0 for a milestone")
        # Smartsheet writes a milestone so.
        if (duration := self.amount("0" if text == "~0" else text, "duration")) < 0:
            raise InputError(f"the duration {quoted(text)} is negative")
        return duration

    def amount(self, text: str, role: str, whole: Number | None = None) -> Number:
        """A length of time in the role's column. It may be a percentage if there is a `whole`."""
        if isinstance(text, Numeral):
            shown = _SUFFIX_IN_STYLE.search(text.style)
            return self._converted(exact(text), unit_named(shown[1]) if shown else None, role, text)
        if (text, role) in self._known:
            return self._known[text, role]
        if role == "duration" and (terms := _terms(text)):
            return exact(sum(self.amount(term, role) for term in terms))
        parts = _AMOUNT.fullmatch(plain_signs(text))
        word = parts["unit"] if parts else ""
        if not parts or (word and not word.endswith("%") and not unit_named(word)):
            raise InputError(f"{quoted(text)} is not a length of time such as 5, 1.5 days or 2 wks")
        number = self.decimals.read(parts["sign"] + parts["number"])
        if self.decimals.went_by_custom:
            self._table.note(CUSTOM_NOTE)
        if word.endswith("%"):
            return self._share(number, word, whole, text)
        amount = self._known[text, role] = self._converted(number, unit_named(word), role, text)
        return amount

    def _share(self, percent: Number, sign: str, whole: Number | None, text: str) -> Number:
        if whole is None:
            raise InputError(
                f"the percentage {quoted(text)} can only be a lag after a task, not a summary or a duration"
            )
        if sign != "%":
            self._require_no_days_off(text)
        self._table.note("A percentage lag is that share of the predecessor's duration.")
        return exact(Fraction(percent) * Fraction(whole) / 100)

    def _converted(self, number: Number, unit: Unit | None, role: str, text: str) -> Number:
        if unit is None or unit.name != "other":
            unit = unit or self.unit_of(role)
            if unit == self._unit:
                return number
        return exact(Fraction(number) * self._days(unit, text) / self._days(self._unit, text))

    def _days(self, unit: Unit, text: str) -> Fraction:
        """The unit's length in working days."""
        if unit.name == "other" or (unit.elapsed and unit.name not in ("day", "week")):
            kind = "an elapsed unit" if unit.elapsed else "a unit"
            raise InputError(
                f"{quoted(text)} or its heading is in {kind} with no sure length in working days; "
                "use mins, hours, days, weeks or months"
            )
        if unit.elapsed:
            self._require_no_days_off(text)
        if unit.name in ("minute", "hour"):
            hours = exact(self._options.hours_per_day)
            self._table.note(f"A working day has {to_text(hours)} hours (--hours-per-day).")
            return 1 / Fraction(hours) / (60 if unit.name == "minute" else 1)
        if unit.name == "day":
            return Fraction(1)
        days = self._options.week * (_WEEKS_IN_MONTH if unit.name == "month" else 1)
        # A calendar's own note gives the length of a week.
        if unit.name == "month" or not self._options.calendar:
            self._table.note(f"A {unit.name} has {days} working days (--workdays {self._options.week}).")
        return Fraction(days)

    def _require_no_days_off(self, text: str) -> None:
        if self._options.week < 7 or self._options.holidays:
            raise InputError(
                f"{quoted(text)} is elapsed time, which is no fixed number of working days; "
                "it is read only with --workdays 7 and no holidays"
            )


def _terms(text: str) -> list[str]:
    """The parts of a sum such as `1w 2d`; none unless there are several, each with its unit."""
    terms = _BETWEEN_PARTS.split(text)
    return terms if len(terms) > 1 and all(re.fullmatch(r"[0-9][0-9.,]* ?[^\W\d]+", t) for t in terms) else []


@lru_cache(maxsize=4096)
def is_amount(text: str) -> bool:
    parts = _AMOUNT.fullmatch(text)
    return parts is not None and (
        not parts["unit"] or parts["unit"].endswith("%") or bool(unit_named(parts["unit"]))
    )
