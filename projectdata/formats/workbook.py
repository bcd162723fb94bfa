"""Read the sheets of an xlsx workbook as rows of text."""

import io
import re
import zipfile
from collections.abc import Iterator
from decimal import Decimal
from functools import cached_property
from pathlib import Path
from typing import Any

import openpyxl
from openpyxl.utils import range_boundaries

from projectdata import limits
from projectdata.errors import InputError, LimitError
from projectdata.formats.cells import Numeral, Row, within_limits
from projectdata.formats.damage import damage_reported
from projectdata.formats.text import read_bytes

_KIND = "an xlsx workbook"
# MS Project shows a level of the outline as three spaces.
_INDENT = "   "
_MERGE = re.compile(rb"""<(?:\w+:)?mergeCell\s+ref=["']([A-Z]+[0-9]+:[A-Z]+[0-9]+)""")
_ROW = re.compile(rb"<(?:\w+:)?row\b([^<>]*)>")
_ROW_NUMBER = re.compile(rb"""\sr=["']([0-9]{1,9})""")
_ROW_LEVEL = re.compile(rb"""\soutlineLevel=["']([1-7])""")
# Spreadsheets show 15 digits; the rest is what binary arithmetic left behind.
_SHOWN_DIGITS = 15


class Workbook:
    def __init__(self, path: Path) -> None:
        self._data = read_bytes(path)
        if self._data.startswith(b"\xd0\xcf\x11\xe0"):
            raise InputError("has a password or is in the old xls format; save it as a plain xlsx workbook")
        with damage_reported(_KIND):
            self._require_modest()
            self._book = self._open(values=False)
            self.sheets: list[str] = [sheet.title for sheet in self._book.worksheets]
            self.visible = [name for name in self.sheets if self._book[name].sheet_state == "visible"]

    def _require_modest(self) -> None:
        # zipfile never unpacks more than the size that an entry declares.
        with zipfile.ZipFile(io.BytesIO(self._data)) as archive:
            size = sum(entry.file_size for entry in archive.infolist())
        limits.require_within(size, limits.FILE_BYTES, "bytes when unpacked")
        if size > max(limits.SMALL_ARCHIVE_BYTES, limits.PACKING_RATIO * len(self._data)):
            raise LimitError(
                f"unpacks to {size:,} bytes, past the limit of {limits.PACKING_RATIO} times its size"
            )

    def _open(self, *, values: bool) -> Any:
        return openpyxl.load_workbook(
            io.BytesIO(self._data), read_only=True, data_only=values, keep_links=False
        )

    @cached_property
    def _results(self) -> Any:
        """The same workbook with each formula's stored result in its place."""
        return self._open(values=True)

    def rows(self, sheet: str, count: int | None = None) -> list[Row]:
        """The sheet's rows, or the first `count` of them."""
        with damage_reported(_KIND):
            formulas: dict[int, list[int]] = {}
            rows = list(within_limits(self._texts(sheet, count, formulas)))
            if formulas:
                self._put_results(sheet, rows, formulas)
            self._fill_merged(sheet, rows)
        return rows

    def groups(self, sheet: str) -> dict[int, int]:
        """The depth of each row that lies in a row group, by its number."""
        levels, number = dict[int, int](), 0
        with damage_reported(_KIND):
            source = self._source(sheet)
        for tag in _ROW.finditer(source) if _ROW_LEVEL.search(source) else ():
            number = int(stated[1]) if (stated := _ROW_NUMBER.search(tag[1])) else number + 1
            if level := _ROW_LEVEL.search(tag[1]):
                levels[number] = int(level[1])
        return levels

    def _source(self, sheet: str) -> bytes:
        # In its streaming mode openpyxl has no public way to merged ranges and row groups.
        with self._book[sheet]._get_source() as source:
            return bytes(source.read())

    def _texts(self, sheet: str, count: int | None, formulas: dict[int, list[int]]) -> Iterator[Row]:
        for number, cells in _numbered(self._book[sheet], count):
            if columns := [k for k, cell in enumerate(cells) if cell.data_type == "f"]:
                formulas[number] = columns
            yield Row(number, [_text(cell) for cell in cells])

    def _put_results(self, sheet: str, rows: list[Row], formulas: dict[int, list[int]]) -> None:
        for number, cells in _numbered(self._results[sheet], max(formulas)):
            for column in formulas.get(number, ()):
                # A formula that was never calculated keeps its text, so that it cannot pass for a blank.
                if cells[column].value is not None or cells[column].data_type != "n":
                    rows[number - 1].cells[column] = _text(cells[column])

    def _fill_merged(self, sheet: str, rows: list[Row]) -> None:
        """A cell that is merged down several rows speaks for each of them."""
        filled = 0
        for cells in _MERGE.findall(self._source(sheet)):
            left, top, _, bottom = (bound or 1 for bound in range_boundaries(cells.decode()))
            for row in rows[top:bottom]:
                limits.require_within(filled := filled + left, limits.TABLE_CELLS, "merged cells")
                if any(row.cells):
                    row.cells.extend([""] * (left - len(row.cells)))
                    row.cells[left - 1] = rows[top - 1].cell(left - 1)


def _numbered(sheet: Any, count: int | None) -> Iterator[tuple[int, Any]]:
    # Many writers state a wrong size for the sheet, and openpyxl would stop there.
    sheet.reset_dimensions()
    return enumerate(sheet.iter_rows(max_row=count), start=1)


def _text(cell: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, str):
        return _INDENT * int(cell.alignment.indent) + value if cell.has_style else value
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value) if cell.data_type != "f" else f"={getattr(value, 'text', '')}"
    style = cell.number_format or ""
    number = Decimal(value if isinstance(value, int) else f"{value:.{_SHOWN_DIGITS}g}")
    if style.endswith("%") and not style.endswith("\\%"):
        return f"{number.scaleb(2):f}%"
    numeral = Numeral(f"{number:f}")
    numeral.style = style
    return numeral
