"""Errors that point at a place in a theorem file."""

from dataclasses import dataclass
from typing import NamedTuple

from projectdata.errors import InputError, LimitError

_CONTEXT = 60


class TheoremError(InputError):
    """A slip in a theorem file. The message has four lines: place and cause, the text, a caret, advice."""

    lines = 4
    line: int
    column: int


class TheoremLimitError(TheoremError, LimitError):
    """The theorem is well formed, but past one of the limits in `theorems.limits`."""


class Span(NamedTuple):
    """From one offset in the file's text up to another."""

    start: int
    end: int


@dataclass(frozen=True)
class File:
    name: str
    text: str

    def line_of(self, span: Span) -> int:
        return self.text.count("\n", 0, span.start) + 1

    def excerpt(self, span: Span) -> str:
        """The text of the span on one line, without comments."""
        lines = self.text[span.start : span.end].split("\n")
        return " ".join(word for line in lines for word in line.partition("#")[0].split())

    def error(
        self, span: Span, cause: str, advice: str, kind: type[TheoremError] = TheoremError
    ) -> TheoremError:
        begin = self.text.rfind("\n", 0, span.start) + 1
        text, offset = self.text[begin:].partition("\n")[0], span.start - begin
        first = max(0, offset - _CONTEXT)
        shown = "".join(map(_visible, text[first : offset + _CONTEXT])).rstrip()
        caret = " " * (offset - first) + "^" * max(1, min(span.end - span.start, len(shown) - offset + first))
        line, column = self.line_of(span), offset + 1
        error = kind(f"{self.name}: line {line}, column {column}: {cause}\n  {shown}\n  {caret}\n{advice}")
        error.line, error.column = line, column
        return error


def _visible(character: str) -> str:
    return " " if character.isspace() else character if character.isprintable() else "\ufffd"
