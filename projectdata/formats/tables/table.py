"""A table whose columns have roles, and which collects notes on how it was read."""

import re
import shlex
from collections.abc import Callable, Container, Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, TypeVar

from projectdata.errors import InputError, located, quoted
from projectdata.formats.cells import Row
from projectdata.formats.options import ReadOptions
from projectdata.formats.tables.columns import Columns
from projectdata.formats.tables.headings import LINK_CODES, LINK_ROLES
from projectdata.formats.words import rows_named, says_nothing, tidy

_Value = TypeVar("_Value")

_TYPE_AND_LAG = re.compile(rf"(?<=.)({'|'.join(LINK_CODES)})?( ?[+-].*)?$")
_AFTER_ID = re.compile(rf"[ :(-]*(?:{'|'.join(LINK_CODES)})(?![a-z])| ?[+-] ?[0-9]")


def named_in(cell: str, keys: Container[str]) -> list[str]:
    """Roughly which of the lower-case keys the links in a cell name, with "" for a link that names none.

    >>> named_in("Audit, a-1SS+2; 7", {"audit", "a-1"})
    ['audit', 'a-1', '']
    """
    if (text := cell.lower()) in keys:
        return [text]
    pieces = filter(None, (piece.strip(" []'") for piece in re.split("[,;\n|]", text)))
    return [
        piece
        if piece in keys
        else next(
            (key for cut in _AFTER_ID.finditer(piece, 1, 500) if (key := piece[: cut.start()]) in keys), ""
        )
        for piece in pieces
    ]


@dataclass
class Table:
    """`separator` is empty for a workbook. `stated` holds the roles that the user settled.

    `groups` has the depth of a workbook's grouped rows by number; `by_groups` makes them the outline.
    `by_dates` makes a summary of each row that spans the rows below it. `first_number` is that from which
    links count the rows. With `open_ends`, a finish date is the day after the task's last. `milestones` and
    the events in `arrows` go by row number.
    """

    header: Row
    rows: list[Row]
    columns: Columns
    stated: set[str]
    separator: str
    options: ReadOptions
    notes: dict[str, None] = field(default_factory=dict)
    groups: dict[int, int] = field(default_factory=dict)
    by_groups: bool = False
    by_dates: bool = False
    first_number: int | None = None
    open_ends: bool = False
    milestones: set[int] = field(default_factory=set)
    arrows: dict[int, tuple[str, str]] = field(default_factory=dict)

    def varied(self, **changes: Any) -> "Table":
        """A copy with other fields or options, to be read in another way."""
        options = {name: changes.pop(name) for name in list(changes) if hasattr(self.options, name)}
        changes["options"] = replace(self.options, **options)
        return replace(self, columns=dict(self.columns), notes=dict(self.notes), **changes)

    def note(self, text: str) -> None:
        self.notes[text] = None

    def note_rows(self, text: str, rows: Iterable[Row]) -> None:
        """Make the note if there are rows that it applies to."""
        if numbers := [row.number for row in rows]:
            self.note(f"{text}: {rows_named(numbers)}.")

    def heading(self, column: int) -> str:
        return " ".join(tidy(self.header.cell(column)).split()) or f"column {column + 1}"

    def flag(self, role: str, column: int) -> str:
        """The option that gives the column this role, ready for a shell."""
        return f"--column {role}={shlex.quote(self.heading(column))}"

    def text(self, row: Row, role: str) -> str:
        """The row's cell in the role's first column; empty if there is no such column."""
        return tidy(row.cell(self.columns[role][0])) if role in self.columns else ""

    def cells(self, column: int) -> list[str]:
        return [tidy(cells[column]) if column < len(cells) else "" for _, cells in self.rows]

    def texts(self, role: str) -> list[str]:
        return self.cells(self.columns[role][0]) if role in self.columns else [""] * len(self.rows)

    def is_timed(self, row: Row) -> bool:
        """Whether the row has a duration, or else the dates that stand for one."""
        return bool(self.text(row, "duration" if "duration" in self.columns else "start"))

    @cached_property
    def references(self) -> list[str]:
        """The cells that hold links."""
        columns = (k for role in LINK_ROLES for k in self.columns.get(role, ()))
        return [cell for k in columns for cell in self.cells(k) if not says_nothing(cell)]

    @cached_property
    def mentioned(self) -> set[str]:
        """Roughly what the links name, in lower case: a hint for the time before the ids are known."""
        pieces = {piece.strip() for cell in self.references for piece in re.split("[,;\n]", cell.lower())}
        return {_TYPE_AND_LAG.sub("", piece).strip() for piece in pieces}

    def link_texts(self, row: Row, roles: tuple[str, ...] = LINK_ROLES) -> list[str]:
        cells = (tidy(row.cell(k)) for role in roles for k in self.columns.get(role, ()))
        return [cell for cell in cells if not says_nothing(cell)]

    def read(self, row: Row, role: str, reader: Callable[[str], _Value], column: int | None = None) -> _Value:
        """What the reader makes of a cell. Its errors get the cell's place."""
        text = self.text(row, role) if column is None else tidy(row.cell(column))
        try:
            return reader(text)
        except InputError as error:
            if text.startswith("=") and not self.separator:
                error.args = (f"the formula {quoted(text)} has no stored result; open and save the workbook",)
            with located(self.place(row, role, column)):
                raise

    def place(self, row: Row, role: str, column: int | None = None) -> str:
        if role not in self.columns:
            return f"row {row.number}"
        return (
            f"row {row.number}, {quoted(self.heading(self.columns[role][0] if column is None else column))}"
        )

    def error(self, row: Row, role: str, cause: str) -> InputError:
        return InputError(f"{self.place(row, role)}: {cause}")

    def unused(self) -> list[int]:
        """The columns that have a heading or a value, but no role."""
        used = {k for columns in self.columns.values() for k in columns}
        rows = (self.header, *self.rows)
        others = (k for k in range(max(len(cells) for _, cells in rows)) if k not in used)
        return [k for k in others if any(row.cell(k).strip() for row in rows)]

    def column_notes(self) -> list[str]:
        roles = sorted((k, role) for role, columns in self.columns.items() for k in columns)
        notes = [f"Columns used: {', '.join(f'{self.heading(k)} ({role})' for k, role in roles)}."]
        unused = ", ".join(map(self.heading, self.unused()))
        return [*notes, f"Columns not used: {unused}."] if unused else notes
