"""Find the row that a link names."""

import re
from functools import cached_property

from projectdata.errors import InputError, quoted
from projectdata.formats.cells import Numeral
from projectdata.formats.tables.table import Table
from projectdata.formats.words import plain_signs


def _loosely(text: str) -> str:
    """Alike for spellings that differ in case, spaces or dashes, and for 7, 007 and 7.0."""
    text = " ".join(plain_signs(text).casefold().split())
    whole = re.fullmatch(r"#?([0-9]+)(\.0+)?", text)
    return whole[1].lstrip("0") or "0" if whole else text


class References:
    def __init__(self, table: Table, ids: list[str]) -> None:
        self._table, self._ids = table, ids
        self._exact = {key: k for k, key in enumerate(ids)}
        self.are_numbers = all(map(str.isdigit, ids))

    @cached_property
    def _loose(self) -> dict[str, int | None]:
        """Rows by loosely spelt id, else by name; None where several rows share the spelling."""
        # A number is never looked up among the names, where a match would be chance.
        names = ["" if _loosely(name).isdigit() else name for name in self._table.texts("name")]
        found: dict[str, int | None] = {}
        for texts in (names, self._ids):
            rows: dict[str, int | None] = {}
            for k, key in enumerate(map(_loosely, texts)):
                rows[key] = None if key in rows else k
            found |= rows
        return found | {"": None}

    def exactly(self, text: str) -> int | None:
        return self._exact.get(text)

    def find(self, text: str) -> int | None:
        return self._exact[text] if text in self._exact else self._loose.get(_loosely(text))

    def recovered(self, cell: Numeral) -> list[int] | None:
        """The rows in a list such as 113,109 or 3,5 that a spreadsheet took for one number."""
        whole, _, decimals = cell.partition(".")
        if decimals:
            # The zeros at the end of 3,10 and of the code 3.10 are lost.
            endings = [decimals + "0" * zeros for zeros in range(4)]
            readings = [[f"{whole}.{end}"] for end in endings if f"{whole}.{end}" in self._exact]
            readings = readings or [[whole, end] for end in endings]
        elif cell.shows_thousands and whole.isdigit() and len(whole) > 3 and not self._is_grouped_id(whole):
            readings = [[whole], f"{int(whole):,}".split(",")]
        else:
            return None
        possible = [keys for keys in readings if all(key in self._exact for key in keys)]
        if len(possible) > 1:
            either = " or ".join(quoted(";".join(keys)) for keys in possible)
            raise InputError(f"the number {cell} may stand for {either}; type the one that is meant as text")
        if possible and len(possible[0]) > 1:
            self._table.note("Lists of ids that the spreadsheet had turned into numbers were read as lists.")
        return [self._exact[key] for key in possible[0]] if possible else None

    def _is_grouped_id(self, key: str) -> bool:
        cell = self._ids[self._exact[key]] if key in self._exact else None
        return isinstance(cell, Numeral) and cell.shows_thousands
