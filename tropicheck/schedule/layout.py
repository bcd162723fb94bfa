"""Aligned columns on a Rich console.

Rich's own tables take a minute for 100,000 rows, and on a narrow terminal they cut digits off numbers.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rich.cells import cell_len, set_cell_size
from rich.console import Console
from rich.segment import Segment, Segments
from rich.style import Style

from compare.text import printable

_GAP = "  "
_NARROWEST, _WIDEST = 16, 60
_HEADING, _RULE, _MARKED = Style(bold=True), Style(dim=True), Style(color="red")


class Column(NamedTuple):
    """Numbers are set to the right. On a narrow terminal an `elastic` column is cut short, and if that is
    not enough, a `dispensable` one is left out.
    """

    heading: str
    cells: list[str]
    is_text: bool = False
    elastic: bool = False
    dispensable: bool = False


def print_columns(console: Console, columns: Sequence[Column], marked: Sequence[bool] | None = None) -> None:
    """A table whose `marked` rows stand out in colour."""
    sized = [_Sized.of(column) for column in columns]
    if console.is_terminal:
        sized = _fitted(sized, console.width)
    heading, *lines = (_GAP.join(cells).rstrip() for cells in zip(*map(_Sized.padded, sized), strict=True))
    rule = _GAP.join(("-" if console.options.ascii_only else "─") * column.width for column in sized)
    segments = [Segment(f"{heading}\n", _HEADING), Segment(f"{rule}\n", _RULE)]
    segments += [
        Segment(f"{line}\n", _MARKED if marked and marked[k] else None) for k, line in enumerate(lines)
    ]
    console.print(Segments(segments), crop=False, end="")


class _Sized(NamedTuple):
    column: Column
    texts: list[str]
    width: int

    @classmethod
    def of(cls, column: Column) -> "_Sized":
        texts = [column.heading, *(map(printable, column.cells) if column.is_text else column.cells)]
        return cls(column, texts, min(max(map(_width, texts)), _WIDEST))

    @property
    def least_width(self) -> int:
        return min(self.width, _NARROWEST) if self.column.elastic else self.width

    def narrowed(self, by: int) -> "_Sized":
        width = max(self.width - by, self.least_width)
        texts = [
            text if _width(text) <= width else set_cell_size(text, width - 1) + "…" for text in self.texts
        ]
        return _Sized(self.column, texts, width)

    def padded(self) -> Iterator[str]:
        if self.column.is_text:
            return (text + " " * (self.width - _width(text)) for text in self.texts)
        return (text.rjust(self.width) for text in self.texts)


def _fitted(columns: list[_Sized], room: int) -> list[_Sized]:
    room += len(_GAP)
    if sum(sized.least_width + len(_GAP) for sized in columns) > room:
        columns = [sized for sized in columns if not sized.column.dispensable]
    overflow = max(sum(sized.width + len(_GAP) for sized in columns) - room, 0)
    return [sized.narrowed(overflow) if sized.column.elastic else sized for sized in columns]


def _width(text: str) -> int:
    return len(text) if text.isascii() else cell_len(text)
