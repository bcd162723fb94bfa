"""Matrix Market files. SciPy's reader would round decimals to doubles, and reads `1,5` as 1."""

import re
from collections.abc import Iterator

from projectdata import limits
from projectdata.errors import InputError, located, quoted
from projectdata.formats.matrices.labelled import Labelled
from projectdata.numbers import Number, exact

_MARK = re.compile("%matrixmarket", re.IGNORECASE)
_BANNER = re.compile(
    r"%%?matrixmarket matrix (coordinate|array) (?:real|double|integer|unsigned-integer) "
    r"(general|symmetric|skew-symmetric)"
)


def has_banner(text: str) -> bool:
    return _MARK.search(text) is not None


def read_market(text: str) -> Labelled:
    lines = [(number, words) for number, line in enumerate(text.split("\n"), 1) if (words := line.split())]
    # A title may stand above the banner.
    lines = lines[next((k for k, (_, words) in enumerate(lines) if has_banner(words[0])), 0) :]
    if not (banner := _BANNER.fullmatch(" ".join(lines[0][1]).lower())):
        raise InputError(
            f"line {lines[0][0]}: expected a banner such as '%%MatrixMarket matrix coordinate real general', "
            f"for a matrix of real numbers, got {quoted(' '.join(lines[0][1]))}"
        )
    sparse, symmetry = banner[1] == "coordinate", banner[2]
    lines = [(number, words) for number, words in lines if not words[0].startswith("%")]
    if not lines:
        raise InputError("the file ends before the matrix's size; is it cut off?")
    with located(f"line {lines[0][0]}"):
        height, width, count = _size(lines[0][1], sparse, symmetry)
    if len(lines) - 1 != count:
        raise InputError(
            f"line {lines[0][0]} calls for {count:,} entries, but {len(lines) - 1:,} follow; is the file "
            "whole?"
        )

    entries: list[tuple[int, int, Number]] = []
    places = _column_by_column(height, width, symmetry)
    for number, words in lines[1:]:
        with located(f"line {number}"):
            if len(words) != (3 if sparse else 1):
                raise InputError(
                    f"expected {'row, column and value' if sparse else 'one value'}, got "
                    f"{quoted(' '.join(words))}"
                )
            row, column = (_index(words[0], height), _index(words[1], width)) if sparse else next(places)
            entries.append((row, column, value := exact(words[-1])))
        if symmetry != "general" and row != column:
            entries.append((column, row, value if symmetry == "symmetric" else -value))
    if not sparse and symmetry == "skew-symmetric":
        entries += [(k, k, 0) for k in range(height)]
    return Labelled({"shape": [height, width], "entries": entries})


def _size(words: list[str], sparse: bool, symmetry: str) -> tuple[int, int, int]:
    """The numbers of rows, of columns and of the entries that follow."""
    if len(words) != 2 + sparse or not all(re.fullmatch("[0-9]{1,100}", word) for word in words):
        raise InputError(f"expected the matrix's size, got {quoted(' '.join(words))}")
    height, width = int(words[0]), int(words[1])
    limits.require_within(max(height, width), limits.ACTIVITIES, "rows or columns")
    if symmetry != "general" and height != width:
        raise InputError(f"a {symmetry} matrix cannot be {height}×{width}")
    if sparse:
        limits.require_within(int(words[2]), limits.LINKS, "links")
        return height, width, int(words[2])
    limits.require_within(height * width, limits.DENSE_CELLS, "cells")
    below_diagonal = height * (height - 1) // 2
    counts = {
        "general": height * width,
        "symmetric": below_diagonal + height,
        "skew-symmetric": below_diagonal,
    }
    return height, width, counts[symmetry]


def _column_by_column(height: int, width: int, symmetry: str) -> Iterator[tuple[int, int]]:
    for column in range(width):
        first = 0 if symmetry == "general" else column + (symmetry == "skew-symmetric")
        yield from ((row, column) for row in range(first, height))


def _index(word: str, size: int) -> int:
    if not re.fullmatch("[0-9]{1,18}", word) or not 1 <= int(word) <= size:
        raise InputError(f"the index {quoted(word)} is not between 1 and {size}")
    return int(word) - 1
