"""A theorem's counterexample as lines of text, for the terminal and for a failed test."""

from collections.abc import Iterator, Mapping
from typing import Any

from compare.results.runs import failure_title
from compare.results.theorems import Refutation, TheoremResult
from compare.text import named_sizes, shown
from projectdata.numbers import exact

_MOST_ENTRIES = 30


def sizes_of(found: Refutation) -> str:
    return f", with {named_sizes(found.sizes)}" * bool(found.sizes)


def values(named: Mapping[str, Any], indent: str) -> Iterator[str]:
    for label, value in named.items():
        sign = ":" if value in ("true", "false", "undefined") else " ="
        yield f"{indent}{label}{sign} {shown(value, _MOST_ENTRIES)}"


def _decimal(part: Any) -> Any:
    """A candidate's floats are shown as it would print them."""
    return list(map(_decimal, part)) if isinstance(part, list) else exact(part)


def account(result: TheoremResult) -> str:
    """The verdict, and each counterexample."""
    lines = [f"{result.file}: {result.verdict}" + f": {result.reason}" * bool(result.reason)]
    for found in result.counterexamples:
        lines += ["", *described(found)]
    return "\n".join(lines)


def described(found: Refutation) -> Iterator[str]:
    title = f"{failure_title(found.kind, found.count)}. " * bool(found.kind)
    yield f"  {title}Counterexample{sizes_of(found)}:"
    yield from values(found.data, "    ")
    if found.outputs:
        yield "  The candidate gives:"
        yield from values({name: _decimal(part) for name, part in found.outputs.items()}, "    ")
    if found.is_of_a_line:
        yield f"  Line {found.line} fails: {found.reason}."
        yield f"    {found.text}"
    else:
        yield f"  The candidate fails: {found.reason}."
    yield from values(found.evidence | found.point, "    ")
    yield from (f"    {line}" for line in found.traceback.expandtabs().splitlines())
    if found.printed:
        yield "  It printed:"
        yield from (f"    {line}" for line in found.printed.expandtabs().splitlines())
