"""Rows of text cells: what both delimited files and workbooks are read into."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from projectdata import limits


class Numeral(str):
    """A workbook's number as text. Its point is a decimal point, and `style` is its number format."""

    __slots__ = ("style",)
    style: str

    @property
    def shows_thousands(self) -> bool:
        return "#,#" in self.style or "0,0" in self.style


class Row(NamedTuple):
    number: int
    cells: list[str]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


def within_limits(rows: Iterable[Row]) -> Iterator[Row]:
    cells = 0
    for row in rows:
        cells += len(row.cells)
        limits.require_within(row.number, limits.TABLE_ROWS, "rows")
        limits.require_within(cells, limits.TABLE_CELLS, "cells")
        yield row
