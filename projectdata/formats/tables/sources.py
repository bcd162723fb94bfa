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
from projectdata.formats.tables.building import build
from projectdata.formats.tables.columns import assign, roles_seen, stated_roles
from projectdata.formats.tables.headings import LINK_ROLES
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
    def merit(self) -> tuple[bool, int, int]:
        # If no heading is known, a message quotes the first row that has a few cells.
        filled = min(sum(map(bool, self.row.cells)), 3)
        return self.is_complete, len(self.roles), filled * (not self.roles)

    @property
    def is_complete(self) -> bool:
        return "duration" in self.roles and len(self.roles) > 1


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
    _require_aligned(table, ends_in_mid_line=not text.endswith("\n"))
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
    if len(tables := [name for name in headers if headers[name].is_complete]) > 1:
        raise InputError(
            f"the sheets {listed(map(quoted, tables))} each hold a task table; choose with --sheet"
        )
    sheet = max(headers, key=lambda name: headers[name].merit)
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
        if header.merit > best.merit and not (best.is_complete and len(best.roles) > 2):
            best = header
    return best


def _required(header: _Header) -> Row:
    if header.is_complete:
        return header.row
    cells = listed(quoted(tidy(cell)) for cell in header.row.cells if cell.strip())
    missing = "id" if "duration" in header.roles else "duration"
    kind = NoProjectError if header.roles.isdisjoint(LINK_ROLES) else InputError
    raise kind(
        f"found no header with {'an id' if missing == 'id' else 'a duration'} column"
        + (f" (row {header.row.number} has {cells})" if cells else "")
        + f"; name the columns as in --column {missing}=HEADING, or give a matrix as in --start-finish FILE"
    )


def _table(
    header: Row, rows: list[Row], stated: Mapping[str, str], separator: str, options: ReadOptions
) -> Table:
    rows = [row for row in rows if tidy("".join(row.cells)).strip("-:= ")]
    return Table(header, rows, assign(header, rows, stated), set(stated), separator, options)


def _require_aligned(table: Table, *, ends_in_mid_line: bool) -> None:
    """Refuse rows whose cells may have slipped out from under their headings."""
    headed = max(k for k, cell in enumerate(table.header.cells) if cell.strip()) + 1
    shortest = min((len(row.cells) for row in table.rows), default=0)
    width = max(len(table.header.cells), shortest)
    after_list = table.columns.get("predecessors", table.columns["duration"])[0] + 1
    for row in table.rows:
        spilt = any(map(tidy, row.cells[headed:]))
        if spilt or (len(row.cells) > width and tidy(row.cell(after_list))):
            raise InputError(
                f"row {row.number}: has {len(row.cells)} cells, but the header has {headed}; "
                f"a cell that holds {table.separator!r} must stand in double quotes"
            )
    if shortest < headed and "predecessors" in table.columns and after_list in table.unused():
        _require_no_spilt_list(table, after_list)
    if ends_in_mid_line and len(table.rows) > 2:
        *others, last = table.rows
        if len(last.cells) < headed <= min(len(row.cells) for row in others):
            raise InputError(
                f"row {last.number}: the file ends after {len(last.cells)} of {headed} cells; is it cut off?"
            )


def _require_no_spilt_list(table: Table, column: int) -> None:
    """Where rows leave out their last cells, a list without its quotes fits under the next heading."""
    ids = set(table.texts("id"))
    filled = [row for row in table.rows if tidy(row.cell(column))]
    if filled and all(tidy(row.cell(column)) in ids and table.text(row, "predecessors") for row in filled):
        raise InputError(
            f"row {filled[0].number}: {quoted(tidy(filled[0].cell(column)))} may be a predecessor or belong "
            f"under {quoted(table.heading(column))}; put lists in double quotes, or fill up the short rows"
        )
