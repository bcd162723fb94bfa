"""Summary rows that no column marks: each spans just the rows below it."""

from functools import cache, partial
from typing import NamedTuple

from projectdata import limits
from projectdata.formats.tables.table import Table, named_in
from projectdata.formats.tables.timeline import Timeline


class _Span(NamedTuple):
    first: int
    last: int


def spanning_rows(table: Table, ids: list[str], timeline: Timeline) -> dict[int, range]:
    """By position, the rows whose dates are just those of the rows below them, and those rows."""
    spans = [
        _Span(start.day.toordinal(), finish.day.toordinal()) if start and finish else None
        for start, finish in zip(timeline.starts, timeline.finishes, strict=True)
    ]
    predecessors = cache(partial(_predecessors, table, ids))
    day_one = min((span.first for span in spans if span), default=0)
    found: dict[int, range] = {}
    plain: dict[int, range] = {}
    is_sure = False
    # The summaries that are still open, innermost last.
    ends = [len(spans)]
    for k, span in enumerate(spans):
        while ends[-1] <= k:
            ends.pop()
        if span is None or len(ends) > limits.NESTING or not _may_head(spans, k):
            continue
        under = _within(spans, k, ends[-1])
        if not _is_spanned(span, under):
            continue
        # Nothing is linked to its own summary.
        before = predecessors()
        linked_row = next((j for j in under if k in before[j] or j in before[k]), ends[-1])
        under = _within(spans, k, linked_row)
        openers = [j for j, inner in under.items() if inner.first == span.first]
        if not _is_spanned(span, under):
            continue
        # A task that merely runs beside the rows below it has its own links, as they have theirs.
        linked = bool(before[k]), all(before[j] for j in openers)
        leans = linked[0] != linked[1] and span.first > day_one
        is_filled = span not in under.values() and len(under) > 1 and not all(linked)
        is_timed = table.is_timed(table.rows[k])
        if leans or is_filled or not is_timed:
            found[k] = range(k + 1, k + 1 + len(under))
            ends.append(found[k].stop)
            is_sure |= leans and len(under) > 1 and bool(plain)
            if is_filled or not is_timed:
                plain[k] = found[k]
                is_sure |= leans or not is_timed
    # A row with the very dates of one below it may be its twin, unless the table surely has summaries.
    return found if is_sure else plain


def _within(spans: list[_Span | None], head: int, end: int) -> dict[int, _Span]:
    """The rows right below the head whose dates lie within its own."""
    outer, under = spans[head], {}
    for k in range(head + 1, end):
        inner = spans[k]
        if not inner or not outer or inner.first < outer.first or inner.last > outer.last:
            break
        under[k] = inner
    return under


def _is_spanned(span: _Span, under: dict[int, _Span]) -> bool:
    spans = under.values()
    return any(inner.first == span.first for inner in spans) and any(
        inner.last == span.last for inner in spans
    )


def _may_head(spans: list[_Span | None], head: int) -> bool:
    """A long run of rows with the same dates is of tasks side by side, and would take long to search."""
    return spans[head + 1 : head + 1 + limits.NESTING].count(spans[head]) < limits.NESTING


def _predecessors(table: Table, ids: list[str]) -> list[set[int]]:
    keys = {key.lower(): k for texts in (table.texts("name"), ids) for k, key in enumerate(texts) if key}
    before: list[set[int]] = [set() for _ in ids]
    for k, row in enumerate(table.rows):
        for cell in table.link_texts(row, ("predecessors",)):
            before[k].update(keys[key] for key in named_in(cell, keys) if key)
        for cell in table.link_texts(row, ("successors",)):
            for key in filter(None, named_in(cell, keys)):
                before[keys[key]].add(k)
    return before
