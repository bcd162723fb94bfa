"""Release dates, due dates and MS Project's constraint types, as bounds on each task's start and finish."""

import re
from datetime import date
from functools import partial

from projectdata.errors import InputError, quoted
from projectdata.formats.cells import Numeral, Row
from projectdata.formats.dates import Moment, readings, spelt_out
from projectdata.formats.tables.durations import Durations, is_amount
from projectdata.formats.tables.outline import Outline
from projectdata.formats.tables.table import Table
from projectdata.formats.tables.timeline import BOUND_ROLES, Timeline
from projectdata.formats.words import fold, plain_signs, says_nothing, vocabulary
from projectdata.numbers import INF, Number
from projectdata.workdays import FIELD_RULES

_CONSTRAINTS = vocabulary(
    {
        "ASAP": "asap, as soon as possible, so früh wie möglich, lo antes posible, dès que possible, "
        "o mais breve possível, o mais cedo possível",
        "ALAP": "alap, as late as possible, so spät wie möglich, lo más tarde posible, "
        "le plus tard possible, o mais tarde possível",
        "SNET": "snet, start no earlier than, start on or after, anfang nicht früher als, "
        "no comenzar antes del, début au plus tôt le, não iniciar antes de",
        "SNLT": "snlt, start no later than, start on or before, anfang nicht später als, "
        "no comenzar después del, début au plus tard le, não iniciar depois de",
        "FNET": "fnet, finish no earlier than, finish on or after, ende nicht früher als, "
        "no finalizar antes del, fin au plus tôt le, não terminar antes de",
        "FNLT": "fnlt, finish no later than, finish on or before, ende nicht später als, "
        "no finalizar después del, fin au plus tard le, não terminar depois de",
        "MSO": "mso, must start on, start on, mandatory start, muss anfangen am, debe comenzar el, "
        "doit commencer le, deve iniciar em",
        "MFO": "mfo, must finish on, finish on, mandatory finish, muss enden am, debe finalizar el, "
        "doit finir le, deve terminar em",
    }
)
_HALVES = {"MSO": ("SNET", "SNLT"), "MFO": ("FNET", "FNLT")}
_DAY_AND_MONTH = re.compile(r"(0?[1-9]|[12][0-9]|3[01])\.(0[1-9]|1[0-2])")


class Bounds:
    """Per task, the `release`, `latest_start` and `due` that the table sets. Nothing is released before 0."""

    def __init__(
        self,
        table: Table,
        ids: list[str],
        outline: Outline,
        times: Durations,
        durations: list[Number],
        timeline: Timeline,
    ) -> None:
        self._table, self._ids, self._outline = table, ids, outline
        self._times, self._durations = times, durations
        self.release: list[Number] = [0] * len(durations)
        self.latest_start: list[Number] = [INF] * len(durations)
        self.due: list[Number] = [INF] * len(durations)
        self.as_late_as_possible: set[int] = set()
        self._timeline, self._dates = timeline, timeline.dates
        is_bounded = not table.columns.keys().isdisjoint((*BOUND_ROLES, "constraint"))
        for position, row in enumerate(table.rows if is_bounded else ()):
            if not outline.inactive[position]:
                self._read_row(position, row)
        table.note_rows(
            "Marked As Late As Possible, which binds nothing; go by their latest start",
            (table.rows[outline.tasks[task]] for task in sorted(self.as_late_as_possible)),
        )

    def _read_row(self, position: int, row: Row) -> None:
        table = self._table
        for role, rule in FIELD_RULES.items():
            if not says_nothing(table.text(row, role)):
                table.read(row, role, partial(self._apply, position, role, rule))
        dated = not says_nothing(table.text(row, "constraint_date"))
        if not says_nothing(table.text(row, "constraint")):
            if (rule := table.read(row, "constraint", _constraint)) == "ALAP":
                self.as_late_as_possible.update(self._outline.members[position])
            if rule in ("ASAP", "ALAP"):
                return
            if not dated:
                raise table.error(
                    row, "constraint", f"{quoted(table.text(row, 'constraint'))} has no constraint date"
                )
            table.read(row, "constraint_date", partial(self._apply, position, "constraint_date", rule))
        elif dated and "constraint" not in table.stated - table.columns.keys():
            raise table.error(row, "constraint_date", "the date has no constraint type")

    def _apply(self, position: int, role: str, rule: str, text: str) -> None:
        tasks = self._outline.tasks_of(position, self._ids[position])
        if len(tasks) > 1 and rule not in ("SNET", "FNLT"):
            raise InputError(
                f"a summary row takes only Start No Earlier Than and Finish No Later Than, not {rule}"
            )
        halves = _HALVES.get(rule, (rule,))
        bounds = [self._time(text, role, half) for half in halves]
        if bounds[0] > bounds[-1]:
            raise InputError(f"the task is tied to {quoted(text)}, which is not a working day")
        if halves[0] == "SNET" and bounds[0] < 0:
            self._table.note(
                "A release before the project's start holds nothing back: no task starts before 0."
            )
        for half, bound in zip(halves, bounds, strict=True):
            for task in tasks:
                if half == "FNLT":
                    self.due[task] = min(self.due[task], bound)
                elif half == "SNLT":
                    self.latest_start[task] = min(self.latest_start[task], bound)
                else:
                    start = bound - self._durations[task] if half == "FNET" else bound
                    self.release[task] = max(self.release[task], start)

    def _time(self, text: str, role: str, rule: str) -> Number:
        calendar = self._table.options.calendar
        moment = self._serial(text)
        if moment is None:
            if isinstance(text, Numeral) or (
                is_amount(plain_signs(text)) and not readings(text) and "/" not in text
            ):
                return self._offset(text, role)
            if not readings(text):
                raise InputError(f"{quoted(text)} is not a date such as 2027-03-31, nor a number")
            moment = self._dates.read(text)
        if calendar is None:
            raise InputError(f"{quoted(text)} is a date, so give the project's first day with --start")
        self._require_year_last(text, moment.day, calendar.start)
        if moment.clock is not None:
            self._table.note("Times of day count within working hours of 8 to 12 and 13 to 17.")
        return calendar.bound(*self._timeline.in_usual_hours(moment), rule)

    def _require_year_last(self, text: str, day: date, start: date) -> None:
        """27-03-05 is read as a day of 2005, which a plan for 2027 hardly means."""
        other = readings(text).get("ymd") if day.year < start.year - 1 else None
        if other and not self._table.options.date_order and abs(other.day - start) < abs(day - start):
            raise InputError(f"{quoted(text)} may be {day} or {other.day}; give --date-order ymd, dmy or mdy")

    def _offset(self, text: str, role: str) -> Number:
        offset = self._times.amount(text, role)
        if self._table.options.calendar:
            if not isinstance(text, Numeral) and _DAY_AND_MONTH.fullmatch(text):
                raise InputError(f"{quoted(text)} may be a date without its year; write it like 2027-03-31")
            unit = self._times.unit_of(role).name
            self._table.note(f"A number in place of a date counts working {unit}s from the project's start.")
        return offset

    def _serial(self, text: str) -> Moment | None:
        """The date that a spreadsheet's serial number, or a number such as 20270331, stands for."""
        if self._table.options.calendar is None:
            if re.fullmatch("4[0-9]{4}", text):
                self._table.note(
                    "Numbers such as 46000 were read as times; with --start they are read as dates."
                )
            return None
        if (spelt := spelt_out(text)) == text:
            return None
        if len(re.split("[.,]", text)[0]) == 5:
            self._table.note("Numbers such as 46000 were read as a spreadsheet's dates, counted from 1900.")
        return self._dates.read(spelt)


def _constraint(text: str) -> str:
    if (rule := _CONSTRAINTS.get(fold(text))) is None:
        raise InputError(
            f"the constraint type {quoted(text)} is unknown; change it, or drop all constraints with "
            "--column constraint="
        )
    return rule
