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
    """Numbers are set to the right. An `elastic` column is cut short where the terminal is too narrow."""

    heading: str
    cells: list[str]
    is_text: bool = False
    elastic: bool = False


def print_columns(console: Console, columns: Sequence[Column], marked: Sequence[bool] | None = None) -> None:
    """A table whose `marked` rows stand out in colour."""
    texts = [
        [column.heading, *(map(printable, column.cells) if column.is_text else column.cells)]
        for column in columns
    ]
    widths = [min(max(map(_width, cells)), _WIDEST) for cells in texts]
    overflow = max(sum(widths) + len(_GAP) * (len(widths) - 1) - console.width, 0)
    for k, column in enumerate(columns):
        if column.elastic and console.is_terminal:
            widths[k] = max(widths[k] - overflow, min(widths[k], _NARROWEST))
            texts[k] = [_shortened(text, widths[k]) for text in texts[k]]
    heading, *lines = (
        _GAP.join(cells).rstrip() for cells in zip(*map(_padded, columns, texts, widths), strict=True)
    )
    rule = _GAP.join(("-" if console.options.ascii_only else "─") * width for width in widths)
    segments = [Segment(f"{heading}\n", _HEADING), Segment(f"{rule}\n", _RULE)]
    segments += [
        Segment(f"{line}\n", _MARKED if marked and marked[k] else None) for k, line in enumerate(lines)
    ]
    console.print(Segments(segments), crop=False, end="")


def _width(text: str) -> int:
    return len(text) if text.isascii() else cell_len(text)


def _shortened(text: str, width: int) -> str:
    return text if _width(text) <= width else set_cell_size(text, width - 1) + "…"


def _padded(column: Column, texts: list[str], width: int) -> Iterator[str]:
    return (text + " " * (width - _width(text)) if column.is_text else text.rjust(width) for text in texts)
