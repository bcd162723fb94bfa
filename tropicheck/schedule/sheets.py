"""Schedules as CSV or xlsx, in which no text can act as a formula."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from typing import Any, TypeAlias

from compare.text import printable
from projectdata import limits
from projectdata.numbers import is_finite, to_text
from tropicheck.schedule.columns import heading, parts_shown
from tropicheck.schedule.rows import Row, Schedule

SUFFIXES = (".csv", ".xlsx")

_Cell: TypeAlias = str | Decimal | date | None

_FORMULA = re.compile(r"\s*[-+=@＝＋－＠]")
# What a spreadsheet can hold.
_DIGITS, _ROWS, _FIRST_DAY = 15, 1 << 20, date(1900, 3, 1)
_WIDEST, _MEASURED_ROWS = 60, 1000


def as_csv(schedules: Sequence[Schedule], *, decimal_comma: bool = False) -> bytes:
    """With `decimal_comma`, semicolons part the cells. Text like a formula gets an apostrophe in front."""

    def written(cell: _Cell) -> object:
        if isinstance(cell, Decimal):
            return f"{cell:f}".replace(".", "," if decimal_comma else ".")
        return f"'{cell}" if isinstance(cell, str) and _FORMULA.match(cell) else cell

    stream = io.StringIO()
    csv.writer(stream, delimiter=";" if decimal_comma else ",").writerows(
        map(written, row) for row in _table(schedules)
    )
    text = stream.getvalue()
    # Without the mark, Excel reads the file in the system's code page.
    return text.encode("ascii" if text.isascii() else "utf-8-sig")


def as_workbook(schedules: Sequence[Schedule]) -> bytes:
    from openpyxl import Workbook
    from openpyxl.utils import get_column_letter

    rows = list(_table(schedules))
    limits.require_within(len(rows), _ROWS, "rows in a workbook")
    book = Workbook(write_only=True)
    sheet = book.create_sheet("Schedule")
    sheet.freeze_panes = "A2"
    for k, cells in enumerate(zip(*rows[:_MEASURED_ROWS], strict=True), start=1):
        sheet.column_dimensions[get_column_letter(k)].width = (
            min(max(len(str(c)) for c in cells), _WIDEST) + 2
        )
    for row in rows:
        sheet.append([_workbook_cell(sheet, cell) for cell in row])
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def _workbook_cell(sheet: Any, cell: _Cell) -> object:
    from openpyxl.cell import WriteOnlyCell

    if isinstance(cell, Decimal) and len(cell.as_tuple().digits) > _DIGITS:
        cell = f"{cell:f}"
    elif isinstance(cell, date) and cell < _FIRST_DAY:
        cell = cell.isoformat()
    if not isinstance(cell, str) or not cell.startswith(("=", "#")):
        return cell
    # Left to itself, openpyxl would make a formula or an error of it.
    text = WriteOnlyCell(sheet, cell)
    text.data_type, text.quotePrefix = "s", True
    return text


def _table(schedules: Sequence[Schedule]) -> Iterator[list[_Cell]]:
    """The header and the rows. Several schedules follow one another, told apart by a first column."""
    shown = {part for schedule in schedules for part in parts_shown(schedule)}
    parts = [part for part in Row._fields if part in shown]
    several = len(schedules) > 1
    yield [*["Project"] * several, *map(heading, parts)]
    for schedule in schedules:
        name = [printable(schedule.instance.name)] * several
        for row in schedule.rows:
            yield [*name, *(_cell(getattr(row, part)) for part in parts)]


def _cell(value: Any) -> _Cell:
    """An infinity is a blank. A fraction is a decimal, as a spreadsheet would take 10/3 for a date."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, str):
        return printable(re.sub(r"[\t\r\n]+", " ", value))
    if value is None or isinstance(value, date):
        return value
    if not is_finite(value):
        return None
    text = to_text(value)
    return Decimal(f"{float(value):.{_DIGITS}g}" if "/" in text else text)
