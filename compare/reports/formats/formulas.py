"""Find the mathematics in a line of words and Unicode formulas, so that each format can typeset it."""

import re
from collections.abc import Iterator
from itertools import groupby
from typing import Literal, NamedTuple

_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺ⁿᵀ*", "0123456789−+nT∗")
_LOWERED = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")
_SCRIPT = re.compile(
    r"(?P<raised>[⁰¹²³⁴-⁹⁻⁺ⁿᵀ*]+)|(?P<lowered>[₀-₉]+)|\^\((?P<sup>[^()]*)\)|\^(?P<sign>.)|_(?P<sub>[a-z]+|.)"
)
# A letter, or a product such as Ax or DC. "a" is the article.
_VARIABLES = re.compile(r"[b-z]|(?!LP)[A-Z][A-Zuvx]?|lo|hi")
_ARTICLE = re.compile("A (?=[a-z]{3})")
OPERATORS = ("min", "max", "tr", "Tr")
LETTERS = re.compile("[A-Za-z]+")


class Piece(NamedTuple):
    text: str
    level: Literal["", "sub", "sup"] = ""


def stretches(text: str) -> Iterator[str | list[Piece]]:
    """The words as they are, and each formula between them in pieces.

    >>> for stretch in stretches("at x = A_λ⁺v, if any"):
    ...     print(repr(stretch) if isinstance(stretch, str) else [piece.text for piece in stretch])
    'at '
    ['x = A', 'λ', '+', 'v']
    ', if any'
    """
    words = article[0] if (article := _ARTICLE.match(text)) else ""
    parts = text.removeprefix(words).split(" ")
    groups = [(is_math, " ".join(run)) for is_math, run in groupby(parts, _is_math)]
    for position, (is_math, stretch) in enumerate(groups):
        words += " " * bool(position)
        if not is_math:
            words += stretch
            continue
        formula = stretch.rstrip(",.;:")
        yield words
        yield list(_pieces(formula))
        words = stretch[len(formula) :]
    yield words


def _is_math(word: str) -> bool:
    runs = LETTERS.findall(_SCRIPT.sub(" ", word))
    if not runs and re.fullmatch(r"\(?[\d,]*\)?[.;:]?|·", word):
        # A count in a sentence. Within a formula, an upright number looks the same.
        return False
    return all(run in OPERATORS or _VARIABLES.fullmatch(run) for run in runs)


def _pieces(formula: str) -> Iterator[Piece]:
    end = 0
    for found in _SCRIPT.finditer(formula):
        if found.start() > end:
            yield Piece(formula[end : found.start()])
        script = found[str(found.lastgroup)].translate(_RAISED).translate(_LOWERED)
        yield Piece(script, "sub" if found.lastgroup in ("lowered", "sub") else "sup")
        end = found.end()
    if formula[end:]:
        yield Piece(formula[end:])
