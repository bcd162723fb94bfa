"""From a file's text to one Lark tree for each statement, or to a syntax error with advice."""

import difflib
import re
from collections.abc import Iterator
from functools import cache
from importlib.resources import files
from typing import TypeAlias

from lark import Lark, Token, Tree, UnexpectedCharacters, UnexpectedInput, UnexpectedToken

from projectdata.errors import quoted
from theorems import limits
from theorems.advice import INDENTED, advice_at, usual_form
from theorems.errors import File, Span, TheoremError, TheoremLimitError

Parsed: TypeAlias = Tree[Token]

_STATEMENTS = (
    *("title", "source", "given", "output", "find", "assume", "let"),
    *("minimise", "minimize", "maximise", "maximize", "subject", "claim", "example", "expect"),
)
_SYNONYMS = {
    **{"min": "minimise", "max": "maximise", "s": "subject", "st": "subject", "such": "subject"},
    **{"suppose": "assume", "define": "let", "theorem": "title", "prove": "claim", "then": "claim"},
}
_STATEMENT = re.compile(r"\S.*(?:\n(?:[^\S\n].*)?)*")


@cache
def _parser() -> Lark:
    grammar = (files("theorems") / "grammar.lark").read_text(encoding="utf-8")
    return Lark(grammar, start="statement", parser="lalr", propagate_positions=True)


def span_of(part: Parsed | Token) -> Span:
    if isinstance(part, Token):
        return Span(part.start_pos or 0, part.end_pos or 0)
    return Span(part.meta.start_pos, part.meta.end_pos)


def statements(file: File) -> Iterator[tuple[Parsed, Span]]:
    """Each statement's tree and its place. Positions count from the start of the file."""
    code = re.sub(r"#.*|[\u200b\ufeff]", lambda found: " " * len(found[0]), file.text)
    for found in _STATEMENT.finditer(code):
        span = Span(found.start(), found.start() + len(found[0].rstrip()))
        _require_keyword(file, found[0], span)
        try:
            tree = _parser().parse(found[0])
        except UnexpectedInput as error:
            raise _syntax_error(file, code, span, error) from None
        _place(file, tree, span)
        if tree.data in ("title", "source"):
            _refuse_swallowed(file, found[0], span)
        yield (tree.children[0] if tree.data == "statement" else tree), span  # type: ignore[misc]


def _require_keyword(file: File, text: str, span: Span) -> None:
    word = re.split(r"\W", text, maxsplit=1)[0] or text[0]
    if word in _STATEMENTS:
        return
    near = _SYNONYMS.get(word.lower()) or "".join(difflib.get_close_matches(word.lower(), _STATEMENTS, 1))
    advice = (
        f"Did you mean `{near.replace('subject', 'subject to')}`?"
        if near
        else "Indent a line that continues the one before. A statement starts with given, assume, let, find,"
        " minimise, maximise, subject to, claim, example, output, expect, title or source."
    )
    raise file.error(Span(span.start, span.start + len(word)), f"{quoted(word)} starts no statement", advice)


def _refuse_swallowed(file: File, text: str, span: Span) -> None:
    """An indented claim would become a part of the title, and never be checked."""
    for line in re.finditer(rf"\n[^\S\n]+(({'|'.join(_STATEMENTS)})\b.*)", text):
        try:
            _parser().parse(line[1])
        except UnexpectedInput as error:
            if not (isinstance(error, UnexpectedToken) and error.token.type == "$END"):
                continue
        place = Span(span.start + line.start(2), span.start + line.end(2))
        raise file.error(place, f"this line would be a part of the {_first_word(text)}", INDENTED)


def _place(file: File, tree: Parsed, span: Span) -> None:
    """Move the positions from the statement to the file, and refuse a tree too deep to recurse into."""
    pending: list[tuple[Parsed | Token, int]] = [(tree, 0)]
    while pending:
        part, depth = pending.pop()
        place = part if isinstance(part, Token) else part.meta
        place.start_pos = (place.start_pos or 0) + span.start
        place.end_pos = (place.end_pos or 0) + span.start
        if depth > limits.NESTING:
            raise too_deep(file, span_of(part))
        if isinstance(part, Tree):
            pending += [(child, depth + 1) for child in part.children if child is not None]


def too_deep(file: File, span: Span) -> TheoremError:
    cause = f"the formula is nested deeper than the limit of {limits.NESTING} levels"
    return file.error(span, cause, "Write repeated parts with sum(...) or prod(...).", TheoremLimitError)


def _syntax_error(file: File, code: str, span: Span, error: UnexpectedInput) -> TheoremError:
    text = code[span.start : span.end]
    if isinstance(error, UnexpectedToken) and error.token.type == "$END":
        if (opened := _unclosed(text)) is not None:
            at = span.start + opened
            advice = "Close it. If the formula goes on in the next line, indent that line."
            return file.error(Span(at, at + 1), f"this {text[opened]!r} is never closed", advice)
        advice = f"If it goes on in the next line, indent that line. {usual_form(text)}"
        return file.error(Span(span.end, span.end), "the statement ends too early", advice)
    offset = error.pos_in_stream or 0
    found = error.char if isinstance(error, UnexpectedCharacters) else _first_word(text[offset:])
    at = span.start + offset
    advice = advice_at(text, offset)
    if found in ")]}" and _unclosed(text[:offset]) is None:
        advice = "Nothing is open here. Remove it, or add the bracket that it closes."
    return file.error(Span(at, at + len(found)), f"{quoted(found)} does not belong here", advice)


def _first_word(text: str) -> str:
    found = re.match(r"\w+|[<>!]=|\.\.|.", text, re.DOTALL)
    return found[0] if found else ""


def _unclosed(text: str) -> int | None:
    opened: list[int] = []
    for offset, character in enumerate(text):
        if character in "([{":
            opened.append(offset)
        elif character in ")]}" and opened:
            opened.pop()
    return opened[-1] if opened else None
