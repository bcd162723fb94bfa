"""The links between a table's tasks, with those of summary rows handed down to the tasks under them."""

import re
from bisect import bisect_right
from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from graphlib import CycleError, TopologicalSorter
from itertools import product
from typing import Any, NamedTuple, TypeVar

from projectdata import limits
from projectdata.errors import InputError, quoted
from projectdata.formats.cells import Row
from projectdata.formats.tables.durations import Durations
from projectdata.formats.tables.headings import type_and_lag
from projectdata.formats.tables.outline import Outline
from projectdata.formats.tables.predecessors import LinkParser, Mention
from projectdata.formats.tables.references import References
from projectdata.formats.tables.strays import require_no_strays
from projectdata.formats.tables.table import Table
from projectdata.formats.words import listed, says_nothing, tidy
from projectdata.instance import TaskLink
from projectdata.numbers import Number, to_text

_Node = TypeVar("_Node")

# The columns that may hold a part of a link, and that part's name in `Mention`.
_SIDE_COLUMNS = {"link_type": "kind", "lag": "lag", "max_lag": "maximum"}
_ZERO = re.compile(r"0([.,]0+)? ?[^\W\d]*")


class _Bundle(NamedTuple):
    """One written link, which binds each of some tasks to each of some others."""

    predecessors: list[int]
    successors: list[int]
    terms: tuple[str, Number, Number | None]


class Linker:
    def __init__(
        self, table: Table, ids: list[str], outline: Outline, times: Durations, durations: list[Number]
    ) -> None:
        self._table, self._ids, self._outline = table, ids, outline
        self._times, self._durations = times, durations
        self._parser = LinkParser(References(table, ids), times.decimals, table.note)
        self._side_roles = [role for role in _SIDE_COLUMNS if role in table.columns]

    def links(self) -> list[TaskLink]:
        role, repeated = self._link_role()
        try:
            bundles = list(self._bundles(role))
        except InputError as error:
            if "id" not in self._table.columns and "no row has that id" in str(error):
                error.args = (f"{error}; if a column holds the ids, name it with --column id=HEADING",)
            raise
        count = sum(len(bundle.predecessors) * len(bundle.successors) for bundle in bundles)
        limits.require_within(count, limits.TABLE_LINKS, "links")
        links = [
            TaskLink(before, after, *bundle.terms)
            for bundle in bundles
            for before, after in product(bundle.predecessors, bundle.successors)
        ]
        pairs = cache(lambda: {link[:2] for link in links})

        def follows(before: int, after: int) -> bool:
            return pairs().issuperset(product(self._outline.members[before], self._outline.members[after]))

        self._require_no_further_successors(repeated, follows)
        require_no_strays(self._table, self._readable, lambda a, b: follows(a, b) or follows(b, a))
        # These are the links as written, so a maximum lag makes no loop.
        if any(link[0] >= link[1] for link in links) and (loop := in_order([link[:2] for link in links])[1]):
            self._table.note(
                f"Links form a loop through {listed(map(self._label, loop))}. "
                "A loop can be kept only if it adds up to 0 or less."
            )
        return links

    def _label(self, task: int) -> str:
        position = self._outline.tasks[task]
        key, name = self._ids[position], self._table.text(self._table.rows[position], "name")
        return key if name in ("", key) else f"{key} ({name})"

    def _bundles(self, role: str) -> Iterator[_Bundle]:
        table = self._table
        for position, row in enumerate(table.rows):
            if not self._outline.inactive[position]:
                for k, column in enumerate(table.columns.get(role, ())):
                    yield from table.read(row, role, partial(self._cell, position, role, k), column)

    def _link_role(self) -> tuple[str, list[int]]:
        """The role to read, and the columns of successors that should only repeat the predecessors."""
        table = self._table
        if "successors" in table.columns:
            filled = any(not says_nothing(text) for text in table.texts("predecessors"))
            if not filled or ("successors" in table.stated and "predecessors" not in table.stated):
                table.columns.pop("predecessors", None)
                return "successors", []
            return "predecessors", table.columns.pop("successors")
        if "predecessors" not in table.columns and "predecessors" not in table.stated:
            table.note("No column of predecessors was found, so the tasks are not linked.")
        return "predecessors", []

    def _require_no_further_successors(self, columns: list[int], follows: Callable[[int, int], bool]) -> None:
        for column, (position, row) in product(columns, enumerate(self._table.rows)):
            for mention in self._readable(tidy(row.cell(column))) or ():
                if not follows(position, mention.row):
                    raise InputError(
                        f"{self._table.place(row, 'predecessors', column)}: the predecessors of "
                        f"{quoted(self._ids[mention.row])} do not name this row; add it there, or give "
                        "--column successors= to go by the predecessors alone"
                    )

    def _readable(self, cell: str) -> list[Mention] | None:
        """The links in a cell of a column that is not read, or None if it holds something else."""
        try:
            return self._parser.parse(cell)
        except InputError:
            return None

    def _cell(self, position: int, role: str, index: int, text: str) -> list[_Bundle]:
        """The links in the role's column of that index. Each such column may have its own types and lags."""
        mentions = self._parser.parse(text, role.removesuffix("s"))
        for side_role in self._side_roles:
            columns = self._table.columns[side_role]
            column = columns[min(index, len(columns) - 1)]
            mentions = self._completed(mentions, self._table.rows[position], side_role, column)
        return [
            self._bundle(
                *((mention.row, position) if role == "predecessors" else (position, mention.row)), mention
            )
            for mention in mentions
            if not self._outline.inactive[mention.row]
        ]

    def _completed(self, mentions: list[Mention], row: Row, role: str, column: int) -> list[Mention]:
        """The links with the type or lag from a column of its own: one value for all of them, or one each."""
        text, part = tidy(row.cell(column)), _SIDE_COLUMNS[role]
        if says_nothing(text) or (not mentions and (role == "link_type" or _ZERO.fullmatch(text))):
            return mentions
        heading = quoted(self._table.heading(column))
        values = [text]
        if len(mentions) > 1 and re.search("[;,]", text):
            if (
                role != "link_type"
                and re.fullmatch(r"[^;,]*\d,\d[^;,]*", text)
                and self._times.decimals.may_use_comma
            ):
                raise InputError(
                    f"{quoted(text)} under {heading} may be one lag or two; separate lags by ';'"
                )
            values = [value.strip() for value in text.split(";" if ";" in text else ",")]
        if not mentions or len(values) not in (1, len(mentions)):
            raise InputError(f"there are {len(mentions)} links for {quoted(text)} under {heading}")
        if any(getattr(mention, part) for mention in mentions):
            raise InputError(f"a link has its own {part} as well as {quoted(text)} under {heading}")
        changes: list[dict[str, Any]] = [{part: value} for value in values]
        for change, value in zip(changes, values, strict=True) if role == "link_type" else ():
            if (found := type_and_lag(value)) is None:
                raise InputError(f"{quoted(value)} under {heading} is not FS, SS, FF or SF")
            if found[1] and any(mention.lag for mention in mentions):
                raise InputError(f"a link has its own lag as well as {quoted(text)} under {heading}")
            change |= {"kind": found[0]} | ({"lag": found[1]} if found[1] else {})
        changes *= len(mentions) // len(values)
        return [mention._replace(**change) for mention, change in zip(mentions, changes, strict=True)]

    def _bundle(self, before: int, after: int, mention: Mention) -> _Bundle:
        outline, kind = self._outline, mention.kind or "FS"
        predecessors = outline.tasks_of(before, self._ids[before])
        successors = outline.tasks_of(after, self._ids[after])
        if outline.summary[before] or outline.summary[after]:
            self._require_spreadable(before, after, mention)
        whole = None if outline.summary[before] else self._durations[predecessors[0]]
        lag = self._times.amount(mention.lag, "lag", whole) if mention.lag else 0
        maximum = self._times.amount(mention.maximum, "max_lag", whole) if mention.maximum else None
        if maximum is not None and maximum < lag:
            raise InputError(f"the maximum lag {to_text(maximum)} is less than the lag {to_text(lag)}")
        return _Bundle(predecessors, successors, (kind, lag, maximum))

    def _require_spreadable(self, before: int, after: int, mention: Mention) -> None:
        """A link holds for a summary if it holds for all its tasks, unless it asks something of just one."""
        predecessors, successors = self._outline.members[before], self._outline.members[after]
        link = f"the link from {quoted(self._ids[before])} to {quoted(self._ids[after])}"
        fewer, more = sorted((predecessors, successors), key=len)
        # Summaries nest, so two of them share one task only if they share all of the smaller's.
        if more[bisect_right(more, fewer[0]) - 1] == fewer[0]:
            raise InputError(f"{link} ties a summary row to a task under it; link the tasks themselves")
        for refused, what in (
            (mention.kind.startswith("S") and len(predecessors) > 1, "counts from the start of"),
            (mention.kind.endswith("F") and len(successors) > 1, "holds back the finish of"),
            (mention.maximum and len(more) > 1, "has a maximum lag and"),
        ):
            if refused:
                raise InputError(
                    f"{link} {what} a summary row, so one of its tasks must be meant; link that task"
                )
        self._table.note("A link to or from a summary row holds for every task under it.")


def in_order(pairs: Sequence[tuple[_Node, _Node]]) -> tuple[list[_Node], list[_Node]]:
    """All that the pairs name, with the first of each before its second; or else none, and one loop."""
    order = TopologicalSorter[_Node]()
    for before, after in pairs:
        order.add(after, before)
    try:
        return list(order.static_order()), []
    except CycleError as error:
        return [], list(error.args[1][:-1])
