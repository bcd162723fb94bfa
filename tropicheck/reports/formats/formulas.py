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

    >>> *_, formula = stretches("at x = A_λ⁺v")
    >>> [tuple(piece) for piece in formula]
    [('x = A', ''), ('λ', 'sub'), ('+', 'sup'), ('v', '')]
    """
    article = "A " if _ARTICLE.match(text) else ""
    yield article
    for position, (is_math, words) in enumerate(groupby(text.removeprefix(article).split(" "), _is_math)):
        stretch = " ".join(words)
        yield " " * bool(position)
        yield list(_pieces(stretch)) if is_math else stretch


def _is_math(word: str) -> bool:
    runs = LETTERS.findall(_SCRIPT.sub(" ", word))
    if not runs and re.fullmatch(r"\(?[0-9,]*\)?[.;:]?|·", word):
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
