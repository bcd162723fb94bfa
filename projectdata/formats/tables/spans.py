"""Summary rows that no column marks: each spans just the rows below it."""

from collections.abc import Callable
from functools import cache

from projectdata import limits
from projectdata.formats.tables.table import Table, named_in
from projectdata.formats.tables.timeline import Timeline

# Long runs of tasks side by side would take quadratic time, so the search ends after so many looks a row.
_LOOKS = 30


def spanning_rows(table: Table, ids: list[str], timeline: Timeline) -> dict[int, range]:
    """By position, the rows whose dates are just those of the rows below them, and those rows."""
    spans = [
        (start.day, finish.day) if start and finish else None
        for start, finish in zip(timeline.starts, timeline.finishes, strict=True)
    ]
    before = _predecessors(table, ids)
    found: dict[int, range] = {}
    # Where the summaries end that are still open, innermost last.
    ends, looks = [len(spans)], _LOOKS * len(spans) + limits.NESTING**2
    for k, span in enumerate(spans):
        while ends[-1] <= k:
            ends.pop()
        if span is None or len(ends) > limits.NESTING or looks < 0:
            continue
        under = []
        for j in range(k + 1, ends[-1]):
            if not (inner := spans[j]) or inner[0] < span[0] or inner[1] > span[1]:
                break
            under.append(inner)
        looks -= len(under)
        if not under or (min(under)[0], max(last for _, last in under)) != span:
            continue
        # Nothing is linked to its own summary.
        rows = range(k + 1, k + 1 + len(under))
        rows = range(k + 1, next((j for j in rows if k in before(j) or j in before(k)), rows.stop))
        openers = [j for j, (first, _) in zip(rows, under, strict=False) if first == span[0]]
        if not openers or all(last != span[1] for _, last in under[: len(rows)]):
            continue
        # A task that merely runs beside the rows below it has its own links, as they have theirs.
        linked = bool(before(k)), all(before(j) for j in openers)
        leans = linked[0] != linked[1] and span[0] != timeline.first_day
        if leans or not table.is_timed(table.rows[k]) or (span not in under[: len(rows)] and not all(linked)):
            found[k] = rows
            ends.append(rows.stop)
    return found


def _predecessors(table: Table, ids: list[str]) -> Callable[[int], set[int]]:
    """Roughly the rows before a row. Few rows are asked about, so their cells are read on demand."""
    keys = {key.lower(): k for texts in (table.texts("name"), ids) for k, key in enumerate(texts) if key}

    @cache
    def named(k: int, role: str = "predecessors") -> set[int]:
        cells = table.link_texts(table.rows[k], (role,))
        return {keys[key] for cell in cells for key in named_in(cell, keys) if key}

    for k in range(len(ids)) if "successors" in table.columns else ():
        for after in named(k, "successors"):
            named(after).add(k)
    return named
