"""The options that say what to read, and the instances that they give."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Option

from tropicheck.cli.groups import names_in

if TYPE_CHECKING:
    from projectdata import Instance


def _option(panel: str, metavar: str, text: str) -> Any:
    return Option(metavar=metavar, help=text, rich_help_panel=panel)


_TABLES, _DATES, _TEXT = "Task tables", "Dates", "Text files"
_FIELDS = "One file for each field (CSV, text, .npy, .mtx, .mat or .mat:VARIABLE)"
_PROBLEMS = (
    "The questions to ask, in place of the file's own: latest, earliest, due-dates, flow-time, cycle-time, "
    "critical-path, makespan, start-spread, finish-spread or trade-off."
)
_COLUMNS = (
    "Give a column its role, such as id, name, duration, predecessors, release or due. "
    "ROLE= leaves the role out. Repeat as needed."
)
_WORKDAYS = "Working days in a week, from Monday: 5, unless a table's own dates show more."
_HOLIDAYS = "Days off, as in 2027-05-06,2027-12-24..2027-12-31, or a file with one a line."


@dataclass(frozen=True)
class Inputs:
    problem: Annotated[list[str] | None, Option(metavar="NAMES", help=_PROBLEMS)] = None

    column: Annotated[list[str] | None, _option(_TABLES, "ROLE=HEADING", _COLUMNS)] = None
    sheet: Annotated[str | None, _option(_TABLES, "NAME", "The workbook's sheet to read.")] = None
    hours_per_day: Annotated[float, _option(_TABLES, "HOURS", "The length of a working day.")] = 8

    start: Annotated[str | None, _option(_DATES, "DATE", "The project's first day, which is time 0.")] = None
    workdays: Annotated[int | None, _option(_DATES, "5|6|7", _WORKDAYS)] = None
    holidays: Annotated[list[str] | None, _option(_DATES, "DATES|FILE", _HOLIDAYS)] = None
    date_order: Annotated[str | None, _option(_DATES, "dmy|mdy|ymd", "How to read 01/02/27.")] = None

    start_finish: Annotated[str | None, _option(_FIELDS, "FILE", "C: lags from starts to finishes.")] = None
    start_start: Annotated[str | None, _option(_FIELDS, "FILE", "B: lags from starts to starts.")] = None
    finish_start: Annotated[str | None, _option(_FIELDS, "FILE", "D: lags from finishes to starts.")] = None
    release: Annotated[str | None, _option(_FIELDS, "FILE", "g: the earliest starts.")] = None
    latest_start: Annotated[str | None, _option(_FIELDS, "FILE", "h: the latest starts.")] = None
    due: Annotated[str | None, _option(_FIELDS, "FILE", "f: the due dates.")] = None
    labels: Annotated[
        str | None,
        _option(_FIELDS, "WHERE", "Where labels that are numbers stand: none, rows, columns, both."),
    ] = None

    encoding: Annotated[str | None, _option(_TEXT, "NAME", "For a file that is not Unicode: cp1252, ...")] = (
        None
    )
    decimal: Annotated[str | None, _option(_TEXT, "point|comma", "How to read 1.234 and 1,234.")] = None

    @property
    def problems(self) -> tuple[str, ...]:
        from projectdata.problems import known_problem

        return tuple(map(known_problem, names_in(self.problem)))

    @property
    def has_field_files(self) -> bool:
        """Whether a flag such as --start-finish names a file, so that no path is needed."""
        return bool(self._field_files)

    def read(self, paths: list[Path], *, beside_theorems: bool = False) -> "list[Instance]":
        """Every instance in the files and folders, in order, once for each problem, which must fit it."""
        from projectdata import InputError, read_fields
        from tropicheck.cli.folders import read_path

        problems = self.problems
        if not paths and not self.has_field_files:
            raise InputError("give a file or a folder, or a matrix as in --start-finish FILE")
        options = self.read_options()
        found = [
            instance
            for path in paths
            for instance in read_path(path, options, beside_theorems=beside_theorems)
        ]
        if self.has_field_files:
            bases: list[Instance | None] = [*found] or [None]
            found = [read_fields(self._field_files, base, **options) for base in bases]
        return [self._posed(each, problem) for each in found for problem in problems or [each.problem]]

    def require_not_input(self, out: Path, paths: list[Path], flag: str = "--out") -> None:
        """Refuse to write over a file that these options and paths would read."""
        from projectdata import InputError
        from projectdata.formats.matrices.fields import file_of
        from tropicheck.cli.folders import is_read_through

        named = [*map(file_of, self._field_files.values()), *map(Path, self.holidays or ())]
        if any(is_read_through(path, out, self.read_options()) for path in (*paths, *named)):
            raise InputError(f"{flag} {out} is one of the input files; choose another name")

    @property
    def _field_files(self) -> dict[str, str]:
        from projectdata.project import FIELDS

        return {name: file for name in FIELDS if (file := getattr(self, name)) is not None}

    def read_options(self) -> dict[str, Any]:
        from projectdata.errors import located
        from projectdata.formats.holidays import read_holidays

        with located("--holidays"):
            holidays = [day for text in self.holidays or () for day in read_holidays(text, self.date_order)]
        as_given = "sheet hours_per_day start workdays date_order labels encoding decimal"
        options = {name: getattr(self, name) for name in as_given.split()}
        return options | {"columns": _headings_by_role(self.column or []), "holidays": holidays}

    def _posed(self, instance: "Instance", problem: str | None) -> "Instance":
        from projectdata.errors import InputError, located
        from projectdata.problems import PROBLEMS, require_fit

        with located(instance.source):
            if problem is None:
                raise InputError(f"no problem is stated; give --problem with one of {', '.join(PROBLEMS)}")
            require_fit(instance.project, problem)
        if instance.expected and instance.problem not in (None, problem):
            note = f"The expected values are those of {instance.problem}, so they are left out."
            instance = replace(instance, expected=None, notes=(*instance.notes, note))
        return replace(instance, problem=problem)


def _headings_by_role(choices: list[str]) -> dict[str, str]:
    from projectdata.errors import InputError, quoted

    headings: dict[str, str] = {}
    for choice in choices:
        role, sign, heading = choice.partition("=")
        if not sign:
            raise InputError(f"--column takes ROLE=HEADING, as in duration=Days, not {quoted(choice)}")
        if headings.setdefault(role, heading) != heading:
            raise InputError(f"--column gives {quoted(role)} two headings")
    return headings
