"""How names and numbers are printed."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable

from projectdata.numbers import INF, Number, to_text
from theorems.typesetting.boxes import Box, Boxes, scripted

_SMALL = {
    unicodedata.name(letter).split()[-1].lower().replace("lamda", "lambda"): letter
    for letter in "αβγδεζηθικλμνξπρστυφχψω"
}
# The other capitals look like Latin ones.
GREEK = _SMALL | {name.capitalize(): small.upper() for name, small in _SMALL.items() if small in "γδθλξπσφψω"}
_INDEXED = re.compile(r"([^\W\d_]+)(?:_?([0-9]+|[₀-₉]+)|_([^\W_]+))")


def symbols_for(names: Iterable[str]) -> dict[str, Boxes]:
    """Greek for `theta`, and a subscript for `A1` or `x_max`, unless that would look like something else.

    Beside a vector `x`, the name `x1` stays as it is, since x₁ is the entry x[1].
    """
    parts = {name: _split(name) for name in names}
    uses = Counter(parts.values())
    return {
        name: [Box("name", name)]
        if uses[stem, index] > 1 or (index and uses[stem, ""])
        else scripted([Box("name", stem)], [_subscript(index)])
        if index
        else [Box("name", stem)]
        for name, (stem, index) in parts.items()
    }


def _split(name: str) -> tuple[str, str]:
    if found := _INDEXED.fullmatch(name):
        stem, index = GREEK.get(found[1], found[1]), found[2] or found[3]
        if len(stem) == 1 or found[2]:
            return stem, unicodedata.normalize("NFKC", GREEK.get(index, index))
    return GREEK.get(name, name), ""


def _subscript(text: str) -> Box:
    return Box("name" if len(text) == 1 and text.isalpha() else "upright", text)


def number(value: Number) -> Boxes:
    if value == -INF:
        return [Box("sign", "−"), Box("upright", "∞")]
    return [*[Box("sign", "−")] * (value < 0), Box("upright", to_text(abs(value)))]
