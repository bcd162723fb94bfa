"""What each name in a theorem stands for, and advice on a name that stands for nothing."""

import difflib
import re
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TypeAlias

from lark import Token

from projectdata.errors import quoted
from theorems.advice import INDENTED
from theorems.errors import File, TheoremError
from theorems.parsing import span_of
from theorems.tree import Let, Size, Variable

CONSTANTS = {"zero": "zero", "𝟘": "zero", "one": "one", "𝟙": "one", "I": "identity", "ones": "ones"}
PREDICATES = ("regular", "finite", "row_regular", "column_regular", "nonzero", "irreducible")
_FUNCTIONS = (
    *("tr", "Tr", "lambda", "norm", "min", "diag", "critical", "residual", "const", "sum", "prod"),
    *("all", "any", "tuples", "permutations", "maps", *PREDICATES),
)
_KEYWORDS = ("and", "or", "not", "implies", "iff", "for", "where", "with", "gives", "value")
_ADVICE = {
    **dict.fromkeys(("inf", "Inf", "eps", "epsilon", "ε"), "Minus infinity is written zero."),
    "e": "The unit, 0, is written one, and the column of such entries ones.",
    "λ": "The largest cycle mean is written lambda(A).",
    "max": "The maximum of A and B is written A + B, and one over an index sum(k = 1..n: ...).",
    "trace": "Did you mean tr(A), or Tr(A) for the traces of all powers?",
    "sqrt": "A square root is written a^(1/2).",
    **dict.fromkeys(("if", "then"), "Write: A <= B implies A x <= B x"),
    "is": "A property is written as in irreducible(A) or regular(x).",
    "star": "A star is written A^*.",
    **dict.fromkeys(
        ("given", "assume", "let", "find", "minimise", "maximise", "subject", "claim", "example"),
        INDENTED,
    ),
}


@dataclass(frozen=True)
class Counter:
    """An ordinary number: a "size", an "index", or a "list" of numbers that is read as i[1], i[2], …"""

    kind: str


Meaning: TypeAlias = Variable | Let | Counter


class Names:
    def __init__(self, file: File) -> None:
        self.file = file
        self.meanings: dict[str, Meaning] = {}
        # Lets that come further down, for advice.
        self.later: set[str] = set()

    def declare(self, name: Token, meaning: Meaning) -> None:
        if name in CONSTANTS or name in _FUNCTIONS or name in _KEYWORDS:
            advice = "Choose another name; Greek letters will do."
            raise self.file.error(span_of(name), f"{name} is a word of the language", advice)
        if name in self.meanings:
            cause = f"{name} is already {described(self.meanings[name])}"
            raise self.file.error(span_of(name), cause, "Choose another name.")
        self.meanings[str(name)] = meaning

    @contextmanager
    def within(self, local: Iterable[tuple[Token, Meaning]]) -> Iterator[None]:
        """Names that hold for a part of one statement."""
        before = dict(self.meanings)
        for name, meaning in local:
            self.declare(name, meaning)
        yield
        self.meanings = before

    def meaning(self, name: Token) -> Meaning:
        if name not in self.meanings:
            raise self.unknown(name)
        return self.meanings[name]

    def only_size(self) -> Size | None:
        """The size of a plain `I` or `ones`: the one that is named or, if none is, the one that is used."""
        variables = [each for each in self.meanings.values() if isinstance(each, Variable)]
        sizes = {size for variable in variables for size in variable.sizes if size != 1}
        named = {size for size in sizes if isinstance(size, str)} or sizes
        return named.pop() if len(named) == 1 else None

    def unknown(self, name: Token) -> TheoremError:
        word = str(name)
        near = difflib.get_close_matches(word[:40], [*self.meanings, "zero", "one", "ones", *_FUNCTIONS], 1)
        # Letters that are pasted from a PDF may only look like plain ones.
        plain = unicodedata.normalize("NFKC", word)
        near = [known for known in self.meanings if known.lower() == plain.lower()] or near
        stem = re.split(r"[_\d]", plain)[0]
        before = self.file.text[: span_of(name).start].rstrip(" (")[-1:]
        if word in self.later:
            advice = "A let can use only the lets above it."
        elif word in _FUNCTIONS:
            advice = f"It is a function, as in {word}(A)."
        elif word in _ADVICE:
            advice = _ADVICE[word]
        elif before == "^" and word[0] in "tT":
            advice = "A transpose is written A^T, with a space before the next factor."
        elif stem != plain and isinstance(self.meanings.get(stem), Variable | Let):
            advice = f"An entry is written {stem}[i] or {stem}[i,j], and a member of a family {stem}{{k}}."
        elif before in ("[", ",", "^") and word in tuple("ijkl"):
            advice = f"An index needs all({word} = 1..n: ...), sum({word} = 1..n: ...) or let T{{{word}}}."
        elif factors := self._factors(word):
            advice = f"A product has a space between its factors: {' '.join(factors)}"
        else:
            advice = f"Did you mean {near[0]}?" if near else "Declare it with given, find, let or for."
        return self.file.error(span_of(name), f"there is no name {quoted(word)}", advice)

    def _factors(self, word: str) -> list[str] | None:
        """The declared names that, written together, make the word."""
        made: dict[int, list[str]] = {0: []}
        for end in range(1, min(len(word), 40) + 1):
            for start in list(made):
                if isinstance(self.meanings.get(word[start:end]), Variable | Let):
                    made.setdefault(end, [*made[start], word[start:end]])
        return made.get(len(word))


def described(meaning: Meaning) -> str:
    if isinstance(meaning, Counter):
        return {"size": "a size", "index": "an index", "list": "a list of indices"}[meaning.kind]
    if isinstance(meaning, Let):
        return f"defined on line {meaning.line}"
    return {"given": "given", "output": "an output", "unknown": "an unknown"}.get(meaning.role, "a parameter")
