"""Find the task table in a file: its separator or sheet, and its header."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from projectdata.errors import InputError, NoProjectError, located, quoted, unknown
from projectdata.formats.cells import Row, within_limits
from projectdata.formats.delimited import SEPARATORS, declared_separator, split_rows
from projectdata.formats.options import ReadOptions
from projectdata.formats.tables.alignment import join_spilt_lists, require_aligned
from projectdata.formats.tables.building import build
from projectdata.formats.tables.columns import assign, roles_seen, stated_roles
from projectdata.formats.tables.headings import DATE_ROLES, LINK_ROLES
from projectdata.formats.tables.rows import end_of_table
from projectdata.formats.tables.table import Table
from projectdata.formats.text import read_text
from projectdata.formats.words import fold, listed, tidy
from projectdata.instance import Instance

_HEADER_ROWS = 100
_HEADER_COLUMNS = 1000


class _Header(NamedTuple):
    row: Row
    roles: set[str]

    @property
    def merit(self) -> tuple[bool, int, int, int]:
        # If no heading is known, a message quotes the first row that has a few cells.
        filled = min(sum(map(bool, self.row.cells)), 3)
        return self.grade > 0, self.telling, self.grade, filled * (not self.roles)

    @property
    def telling(self) -> int:
        """How many roles it names, apart from those that a line about the whole project may name."""
        return len(self.roles - {*DATE_ROLES, "from", "to"})

    @property
    def grade(self) -> int:
        """0 if it heads no task table; else the higher, the more surely it does."""
        if "duration" in self.roles:
            return 3 if self.telling > 1 or self.roles >= {"from", "to"} else 0
        if not (self.roles >= set(DATE_ROLES) or self.roles >= {"from", "to"}):
            return 0
        if not self.roles.isdisjoint(LINK_ROLES):
            return 2
        # A schedule that was written out has dates too, but is a result.
        return int(self.telling > 0 and self.roles.isdisjoint(("result", "latest_start")))


def read_delimited(path: Path, options: ReadOptions) -> list[Instance]:
    text, notes = read_text(path, options)
    declared, text = declared_separator(text)
    stated = stated_roles(options.columns)
    head = "\n".join(text.split("\n", _HEADER_ROWS)[:_HEADER_ROWS])
    headers = {mark: _best_header(_first_rows(head, mark), stated) for mark in declared or SEPARATORS}
    separator = max(headers, key=lambda mark: headers[mark].merit)
    header = _required(headers[separator])
    # A title need not be well-formed CSV, so the lines above the header are blanked.
    body = "\n" * (header.number - 1) + text.split("\n", header.number - 1)[-1]
    header, *rows = islice(within_limits(split_rows(body, separator)), header.number - 1, None)
    table = _table(header, rows, stated, separator, options)
    require_aligned(table, ends_in_mid_line=not text.endswith("\n"))
    return [build(table, path, notes)]


def read_workbook(path: Path, options: ReadOptions) -> list[Instance]:
    from projectdata.formats.workbook import Workbook

    book, stated = Workbook(path), stated_roles(options.columns)
    names = book.visible
    if options.sheet is not None:
        names = [name for name in book.sheets if name.strip().casefold() == options.sheet.strip().casefold()]
        if not names:
            raise unknown("sheet", options.sheet, book.sheets)
    headers = {name: _best_header(book.rows(name, _HEADER_ROWS), stated) for name in names}
    if not headers:
        raise NoProjectError("the workbook has no visible sheet; name one with --sheet")
    grade = max(header.grade for header in headers.values())
    tables = [name for name in headers if headers[name].grade == grade]
    if grade and len(tables) > 1:
        raise InputError(
            f"the sheets {listed(map(quoted, tables))} each hold a task table; choose with --sheet"
        )
    sheet = max(tables, key=lambda name: headers[name].merit)
    others = listed(name for name in book.sheets if name != sheet)
    with located(f"sheet {quoted(sheet)}"):
        header = _required(headers[sheet])
        groups = book.groups(sheet)
        if by_groups := bool(groups) and fold(stated.get("outline", "")) == "groups":
            stated["outline"] = ""
        table = _table(header, book.rows(sheet)[header.number :], stated, "", options)
        table.groups, table.by_groups = groups, by_groups
        return [build(table, path, [f"Sheet used: {sheet}. Sheets not used: {others}."] if others else [])]


def _first_rows(head: str, separator: str) -> Iterator[Row]:
    """The row that would begin on each line."""
    lines = head.split("\n")
    for k in range(len(lines)):
        # A heading may wrap onto further lines inside its quotes.
        with suppress(InputError):
            wrapped = lines[k : k + 20] if '"' in lines[k] else lines[k : k + 1]
            yield from (Row(k + 1, row.cells) for row in islice(split_rows("\n".join(wrapped), separator), 1))


def _best_header(rows: Iterable[Row], stated: Mapping[str, str]) -> _Header:
    best = _Header(Row(1, []), set())
    for row in rows:
        header = _Header(row, roles_seen(Row(row.number, row.cells[:_HEADER_COLUMNS]), stated))
        # A line of export details may name two roles by chance; one that names three is the header.
        if header.merit > best.merit and not (best.grade > 1 and best.telling > 2):
            best = header
    return best


def _required(header: _Header) -> Row:
    if header.grade:
        return header.row
    cells = listed(quoted(tidy(cell)) for cell in header.row.cells if cell.strip())
    missing = "id" if "duration" in header.roles else "duration"
    kind = NoProjectError if header.roles.isdisjoint(LINK_ROLES) else InputError
    raise kind(
        f"found no header with {'an id' if missing == 'id' else 'a duration'} column"
        + (f" (row {header.row.number} has {cells})" if cells else "")
        + f"; name the columns as in --column {missing}=HEADING"
        + (" or --column finish=HEADING" if header.roles & {"start", "duration"} == {"start"} else "")
        + ", or give a matrix as in --start-finish FILE"
    )


def _table(
    header: Row, rows: list[Row], stated: Mapping[str, str], separator: str, options: ReadOptions
) -> Table:
    rows = [row for row in rows if tidy("".join(row.cells)).strip("-:=.… ")]
    end = end_of_table(header, rows, stated)
    rows, below = rows[:end], rows[end:]
    # Two values of --column name no column, but a way to read the rows.
    headings = set(map(fold, header.cells))
    from_zero, by_dates = (
        fold(stated.get(role, "")) == word and word not in headings
        for role, word in (("id", "from0"), ("outline", "dates"))
    )
    stated = {**stated, **({"id": ""} if from_zero else {}), **({"outline": ""} if by_dates else {})}
    table = Table(header, rows, assign(header, rows, stated), set(stated), separator, options)
    table.by_dates, table.first_number = by_dates, 0 if from_zero else None
    if by_dates and "finish" not in table.columns:
        raise InputError("--column outline=dates needs the dates of starts and finishes")
    if below:
        table.note(f"Another table begins in row {below[0].number}; it and all below it were not read.")
    if join_spilt_lists(table):
        table.columns = assign(header, table.rows, stated)
    return table
