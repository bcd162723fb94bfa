"""The links between a table's tasks, with those of summary rows handed down to the tasks under them."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from functools import partial
from graphlib import CycleError, TopologicalSorter
from itertools import product
from typing import Any, NamedTuple

from projectdata import limits
from projectdata.errors import InputError, quoted
from projectdata.formats.cells import Row
from projectdata.formats.tables.durations import Durations
from projectdata.formats.tables.headings import LINK_TYPES, speaks_of_links
from projectdata.formats.tables.outline import Outline
from projectdata.formats.tables.predecessors import LinkParser, Mention
from projectdata.formats.tables.references import References
from projectdata.formats.tables.table import Table
from projectdata.formats.words import fold, listed, says_nothing, tidy
from projectdata.instance import TaskLink
from projectdata.numbers import Number, to_text

# The columns that may hold a part of a link, and that part's name in `Mention`.
_SIDE_COLUMNS = {"link_type": "kind", "lag": "lag", "max_lag": "maximum"}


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
        bundles = list(self._bundles(role))
        count = sum(len(bundle.predecessors) * len(bundle.successors) for bundle in bundles)
        limits.require_within(count, limits.TABLE_LINKS, "links")
        links = [
            TaskLink(before, after, *bundle.terms)
            for bundle in bundles
            for before, after in product(bundle.predecessors, bundle.successors)
        ]
        if repeated:
            self._require_no_further_successors(repeated, {link[:2] for link in links})
        if loop := _loop(links):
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
                for column in table.columns.get(role, ()):
                    yield from table.read(row, role, partial(self._cell, position, role), column)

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
            self._require_no_stray_links()
            table.note("No column of predecessors was found, so the tasks are not linked.")
        return "predecessors", []

    def _require_no_further_successors(self, columns: list[int], linked: set[tuple[int, int]]) -> None:
        members = self._outline.members
        for (position, row), column in product(enumerate(self._table.rows), columns):
            for mention in self._readable(tidy(row.cell(column))) or ():
                if not linked.issuperset(product(members[position], members[mention.row])):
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

    def _require_no_stray_links(self) -> None:
        for column in self._table.unused():
            if self._looks_like_links(column):
                heading = self._table.heading(column)
                raise InputError(
                    f"row {self._table.header.number}: the column {quoted(heading)} seems to hold links; "
                    f"give {self._table.flag('predecessors', column)}, or --column predecessors= if the "
                    "tasks have none"
                )

    def _looks_like_links(self, column: int) -> bool:
        """Whether its heading says so, or most cells name rows and some task has nothing before it."""
        cells = [tidy(row.cell(column)) for row in self._table.rows]
        if speaks_of_links(self._table.heading(column)) and not all(map(says_nothing, cells)):
            return True
        found = list(map(self._readable, cells))
        linked = sum(map(bool, found))
        return [] in found and linked > 0 and linked >= 2 * found.count(None)

    def _cell(self, position: int, role: str, text: str) -> list[_Bundle]:
        mentions = self._parser.parse(text, role.removesuffix("s"))
        for side_role in self._side_roles:
            mentions = self._completed(mentions, self._table.rows[position], side_role)
        return [
            self._bundle(
                *((mention.row, position) if role == "predecessors" else (position, mention.row)), mention
            )
            for mention in mentions
            if not self._outline.inactive[mention.row]
        ]

    def _completed(self, mentions: list[Mention], row: Row, role: str) -> list[Mention]:
        """The links with the type or lag from a column of its own: one value for all of them, or one each."""
        text, part = self._table.text(row, role), _SIDE_COLUMNS[role]
        if says_nothing(text) or (not mentions and (role == "link_type" or text == "0")):
            return mentions
        heading = quoted(self._table.heading(self._table.columns[role][0]))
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
        if role == "link_type":
            if unread := [value for value in values if fold(value) not in LINK_TYPES]:
                raise InputError(f"{quoted(unread[0])} under {heading} is not FS, SS, FF or SF")
            values = [LINK_TYPES[fold(value)] for value in values]
        changes: list[dict[str, Any]] = [{part: value} for value in values] * (len(mentions) // len(values))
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


def _loop(links: list[TaskLink]) -> list[int]:
    """The tasks on one loop of the links as written, so that a maximum lag makes none."""
    if all(before < after for before, after, *_ in links):
        return []
    order = TopologicalSorter[int]()
    for before, after, *_ in links:
        order.add(after, before)
    try:
        order.prepare()
    except CycleError as error:
        return list(error.args[1][:-1])
    return []
