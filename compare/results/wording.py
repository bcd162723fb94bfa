"""A theorem's counterexample as lines of text, for the terminal and for a failed test."""

from collections.abc import Iterator, Mapping
from typing import Any

from compare.results.runs import failure_title
from compare.results.theorems import Refutation
from compare.text import shown

_MOST_ENTRIES = 30


def sizes_of(found: Refutation) -> str:
    named = ", ".join(f"{name} = {size}" for name, size in found.sizes.items())
    return f", with {named}" * bool(named)


def values(named: Mapping[str, Any], indent: str) -> Iterator[str]:
    for label, value in named.items():
        sign = ":" if value in ("true", "false", "undefined") else " ="
        yield f"{indent}{label}{sign} {shown(value, _MOST_ENTRIES)}"


def described(found: Refutation) -> Iterator[str]:
    title = f"{failure_title(found.kind, found.count)}. " * bool(found.kind)
    yield f"  {title}Counterexample{sizes_of(found)}:"
    yield from values(found.data, "    ")
    if found.outputs:
        yield "  The candidate gives:"
        yield from values(found.outputs, "    ")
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
