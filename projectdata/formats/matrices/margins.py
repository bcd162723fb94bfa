"""Columns of words to the right of a matrix or a vector: remarks, or the labels of its rows."""

import re

from projectdata.formats.cells import Row
from projectdata.formats.matrices.layout import Grid, is_label
from projectdata.formats.words import fold, vocabulary

_HEADINGS = vocabulary(
    {
        "remarks": "remark, remarks, note, notes, comment, comments, description, bemerkung, bemerkungen, "
        "kommentar, notiz, anmerkung, remarque, remarques, commentaire, observaciones, notas",
        "labels": "id, ids, label, labels, name, names, task, activity, job, row, vorgang",
    }
)
_MOST_COLUMNS = 5
_MISTYPED = re.compile(r"[-+]?[0-9.,]+ ?\w*|\W+")


def settle_last_columns(grid: Grid, stated: str | None, *, vector: bool = False) -> None:
    """Drop the remarks, and move labels to the front, where they are looked for."""
    top, *others = grid.written
    # A header has no numbers, apart from labels that the user or an empty corner announces.
    is_header = stated in ("columns", "both") or (
        any(map(is_label, top.cells[:-1])) and all(is_label(cell) for cell in top.cells[1:] if cell)
    )
    header = top if others and is_header else None
    body = others if header else [top, *others]
    first = int(all(is_label(row.cells[0]) for row in body) or (stated in ("rows", "both") and not vector))
    width = max(k + 1 for row in (top, *others) for k, cell in enumerate(row.cells) if cell)
    # Under a header without its corner, the headings stand one column to the left.
    if len(body) < 2 or (
        header and first and len(header.cells) < width and header.cells[0] in (row.cells[0] for row in body)
    ):
        return

    def cells(column: int) -> list[str]:
        return [row.cell(column) for row in body]

    def says(column: int) -> str | None:
        return _HEADINGS.get(fold(header.cell(column))) if header else None

    end = width
    while end > max(first + 1, width - _MOST_COLUMNS) and (
        says(end - 1) == "remarks" or _holds_words(cells(end - 1))
    ):
        end -= 1
    margin = range(end, width)
    # A stray word in a column of numbers is a mistake, so the rest must be whole without that column.
    is_whole = end - first == (1 if vector else len(body))
    if not margin or not (is_whole or all(says(k) or all(cells(k)) for k in margin)):
        return
    heads = {cell.casefold() for cell in header.cells[:end]} if header else set()

    def holds_labels(column: int) -> bool:
        words = {cell.casefold() for cell in cells(column)} - {""}
        if len(words) < len(body) or says(column) == "remarks":
            return False
        if says(column) or words <= heads:
            return True
        return not (header and is_whole and not vector) and not any(" " in word for word in words)

    labels = None if first or stated == "none" else next(filter(holds_labels, margin), None)
    grid.notes += [
        f"Column {k + 1} was read as the labels of the rows."
        if k == labels
        else f"Column {k + 1} was skipped, as it holds remarks."
        for k in margin
    ]
    grid.rows = [
        Row(row.number, [*([] if labels is None else [row.cell(labels)]), *row.cells[:end]])
        if row.cells
        else row
        for row in grid.rows
    ]


def _holds_words(cells: list[str]) -> bool:
    """Words, and no number; a digit before a word, as in 5d, is more likely a mistyped number."""
    filled = [cell for cell in cells if cell not in ("", "-")]
    return bool(filled) and all(is_label(cell) and not _MISTYPED.fullmatch(cell) for cell in filled)
