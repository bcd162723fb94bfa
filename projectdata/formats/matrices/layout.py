"""Tell a text matrix's numbers from its title, its labels and its padding."""

import re
from dataclasses import dataclass, field

from projectdata import limits
from projectdata.errors import InputError, quoted
from projectdata.formats.cells import Row
from projectdata.formats.delimited import declared_separator, split_rows
from projectdata.formats.options import ReadOptions
from projectdata.formats.words import is_total, plain_signs, tidy

ABSENT = {"", "ε", "ϵ", "eps", "epsilon", "null", "-"}
# Mistaken numbers count too, so that they are refused and not taken for labels.
_VALUE = re.compile(r"[-+(\[]*+(inf(inity)?|∞|nan|n/a|#.+|[0-9.,][-+0-9.,/e '%)\];]*)", re.IGNORECASE)
_SPACED_VALUES = re.compile(r"(?:^|[ ,])[-+]?(?:[0-9.]++|inf|∞|ε) ++[-+]?(?:[0-9.]|inf|∞|ε)", re.I | re.M)
_COMMENT = re.compile(r"^ *+(#[ #]|%|//).*", re.MULTILINE)
_LITERAL = re.compile(r"\s*+(?:\w++ *+= *+)?(?:(?:np\.)?array\()?\[(.*)\]\)?;?\s*+", re.DOTALL)
# A Markdown table's rule, or one of its rows.
_MARKDOWN = re.compile(r"^(?:[ |:]*+---[-|: ]*+| *+\|(.*)\| *+)$", re.MULTILINE)
_EDGE_LIST = re.compile(r"(i|from|source|row|pred\w*),(j|to|target|col\w*|succ\w*),[^,]*", re.IGNORECASE)


def is_label(cell: str) -> bool:
    return cell.lower() not in ABSENT and not _VALUE.fullmatch(plain_signs(cell))


def _filled(cells: list[str]) -> list[str]:
    return [cell for cell in cells if cell]


def _trimmed(cells: list[str]) -> list[str]:
    return cells[: max((k + 1 for k, cell in enumerate(cells) if cell), default=0)]


def _all_labels(cells: list[str]) -> bool:
    return bool(cells) and all(map(is_label, cells))


def _unbracketed(text: str) -> str:
    """A matrix as MATLAB, Python or NumPy prints it, with a row on each line."""
    if not (literal := _LITERAL.fullmatch(text)) or re.search(r",\s*+,", text):
        return text
    # Whatever stands between two rows, such as NumPy's "...", becomes a row and is refused.
    rows = re.split(r"[][]" if "[" in literal[1] else "[;\n]", literal[1].replace("None", "null"))
    return "\n".join(filter(None, (" ".join(row.replace(",", " ").split()) for row in rows)))


def _separator(text: str, options: ReadOptions) -> str:
    """The separator of the last lines, as the first may be a title."""
    tail = plain_signs("\n".join([line.strip(" ") for line in text.split("\n") if line.strip()][-2:]))
    if marks := [mark for mark in ";\t|" if mark in tail]:
        return marks[0]
    return "," if "," in tail and options.decimal != "comma" and not _SPACED_VALUES.search(tail) else " "


@dataclass
class Grid:
    """A blank line is a row without cells."""

    rows: list[Row]
    separator: str
    row_labels: list[str] | None = None
    column_labels: list[str] | None = None
    notes: list[str] = field(default_factory=list)

    @classmethod
    def from_text(cls, text: str, options: ReadOptions) -> "Grid":
        separator, text = declared_separator(_unbracketed(_COMMENT.sub("", text)))
        separator = separator or _separator(text, options)
        if separator == "|":
            text = _MARKDOWN.sub(r"\1", text)
        if separator == " ":
            text = "\n".join(" ".join(line.split()) for line in text.split("\n"))
        limits.require_within(text.count(separator), limits.DENSE_CELLS, "cells")
        text = "\n".join(line if line.strip(" ") else "" for line in text.split("\n"))
        rows = [Row(row.number, list(map(tidy, row.cells))) for row in split_rows(text, separator)]
        grid = cls(rows, separator)
        grid._drop_titles()
        return grid

    @property
    def written(self) -> list[Row]:
        if rows := [row for row in self.rows if any(row.cells)]:
            return rows
        raise InputError("holds no numbers; write -inf for no link")

    def _drop_titles(self) -> None:
        written = self.written
        titles = 0
        while titles + 1 < len(written) and self._is_title(written[titles], written[titles + 1], written[-1]):
            titles += 1
        if titles:
            title = " ".join(_filled(written[0].cells))
            self.notes.append(f"The title {quoted(title)} was skipped.")
            below = [row for row in self.rows if row.number > written[titles - 1].number]
            self.rows = [row for row in below if row.number >= written[titles].number or not row.cells]

    def _is_title(self, row: Row, below: Row, last: Row) -> bool:
        words, width = _filled(row.cells), len(last.cells)
        if not is_label(row.cells[0]):
            return False
        heads, apart = _filled(below.cells), below.number > row.number + 1
        if width == 1 or (len(heads) > 1 and _all_labels(heads) and (apart or len(heads) != len(words))):
            return True
        rows_labelled = is_label(last.cells[0])
        if len(words) == 1:
            return not rows_labelled or len(row.cells) < width or not below.cells[0]
        set_apart = self.separator == " " and apart and not rows_labelled
        return sum(map(is_label, words)) > 1 and (set_apart or width - len(row.cells) not in (0, 1))

    def take_labels(self, stated: str | None, *, vector: bool = False) -> None:
        top, *others = self.written
        on_rows, on_columns = (
            (stated in ("rows", "both"), stated in ("columns", "both"))
            if stated
            else _labelled(top, others, vector)
        )
        if on_columns and not stated and _EDGE_LIST.fullmatch(",".join(top.cells)):
            raise InputError(
                f"row {top.number} heads a list of links, not a matrix; write it as a Matrix Market file or "
                "a task table, or give --labels columns if these are ids"
            )
        if on_rows and all(len(row.cells) == 1 for row in self.written):
            raise InputError(f"row {top.number}: {quoted(top.cells[0])} is not a number")
        if on_columns:
            self.rows = [row for row in self.rows if row.number > top.number]
            cornered = on_rows and len(top.cells) >= len(self.written[0].cells)
            self.column_labels = _trimmed(top.cells[cornered:])
        if on_rows:
            self._drop_total()
            self.row_labels = [row.cells[0] for row in self.written]
            self.rows = [Row(row.number, row.cells[1:] or [""]) for row in self.written]
        if self.column_labels:
            width = len(self.column_labels)
            self.rows = [
                row if any(row.cells[width:]) else Row(row.number, row.cells[:width]) for row in self.rows
            ]

    def _drop_total(self) -> None:
        *others, last = self.written
        if others and is_total(last.cells[0]) and last.cells[0] not in (self.column_labels or ()):
            self.notes.append(f"Row {last.number} is a total and was skipped.")
            self.rows = others

    def drop_padding(self) -> None:
        """Rows or a last column of bare separators mean no link, unless the rest is square."""
        rows = [row for row in self.rows if row.cells]
        written = rows if self.row_labels else self.written
        width = len(written[0].cells)
        spare_column = not self.column_labels and not any(row.cells[-1] for row in rows)
        unpadded = [row for row in rows if row.number <= written[-1].number]
        self.rows = rows
        for columns in (width, width - spare_column):
            for kept in (rows, unpadded, written):
                if len(kept) == columns:
                    self.rows = [
                        Row(row.number, row.cells[: len(row.cells) - width + columns]) for row in kept
                    ]
                    if (len(kept), columns) != (len(rows), width):
                        self.notes.append(
                            "Rows or a column of bare separators were skipped; -inf keeps them."
                        )
                    return


def _labelled(top: Row, others: list[Row], vector: bool) -> tuple[bool, bool]:
    """Whether the rows have labels, and whether the columns have."""
    corner, *heads = _trimmed(top.cells)
    side = [row.cells[0] for row in others]
    if not others:
        return is_label(corner), False
    cornerless = len(top.cells) == len(others[0].cells) - 1
    if _all_labels(heads) and (not corner or is_label(corner)):
        id_column = (vector and len(heads) == 1 and len(others) > 1) or heads == side
        return _all_labels(side) or cornerless or not corner or id_column, True
    if _all_labels(side):
        return True, not corner or cornerless
    if (cornerless and [corner, *heads] == side) or (is_label(corner) and sorted(heads) == sorted(side)):
        return True, True
    if not vector and _may_be_numbered(corner, heads, side):
        raise InputError(
            f"row {top.number} may be lags or the numbers of the columns; give --labels none, columns or both"
        )
    return False, False


def _may_be_numbered(corner: str, heads: list[str], side: list[str]) -> bool:
    if not corner and len(heads) > 1 and all(map(str.isdigit, heads)) and sorted(heads) == sorted(side):
        numbers = [float(head) for head in heads if head.isascii()]
        return numbers == sorted(set(numbers)) and (len(heads) > 2 or heads in (["0", "1"], ["1", "2"]))
    return len(side) == len(heads) + 1 > 2 and [corner, *heads] == list(map(str, range(len(side))))
