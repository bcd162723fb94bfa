"""A project's links as its author stated them, and those that bind a schedule."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from projectdata import Instance, Project
from projectdata.numbers import Number, ratio, to_text
from projectdata.rationals import Rationals

# The kind of link that an entry of each matrix is.
KINDS = {"start_finish": "SF", "start_start": "SS", "finish_start": "FS"}


class Link(NamedTuple):
    """`kind` is FS, SS, FF or SF: which event of the predecessor, then which of the successor."""

    predecessor: int
    successor: int
    kind: str
    lag: Number
    is_maximum: bool = False

    @property
    def code(self) -> str:
        """As in a column of predecessors: FS, SS+2, or FS..5 for a maximum lag."""
        if self.is_maximum:
            return f"{self.kind}..{to_text(self.lag)}"
        return f"{self.kind}{'+' * (self.lag > 0)}{to_text(self.lag) if self.lag else ''}"

    def ids(self, project: Project) -> tuple[str, str]:
        """The ids of both ends. A finish that pairs with no start has its number."""
        before, after = (
            f"finish {position + 1}" if event == "F" and project.m != project.n else project.ids[position]
            for position, event in zip(self[:2], self.kind, strict=True)
        )
        return before, after


def stated_links(instance: Instance) -> Iterator[Link]:
    """A task table's links, or else the entries of the matrices, without the durations."""
    if instance.links is not None:
        for before, after, kind, lag, maximum in instance.links:
            yield Link(before, after, kind, lag)
            if maximum is not None:
                yield Link(before, after, kind, maximum, is_maximum=True)
        return
    project = instance.project
    for field, kind in KINDS.items():
        for after, before, ticks in getattr(project, field).entries():
            if not (kind == "SF" and before == after and project.m == project.n):
                yield Link(before, after, kind, ratio(ticks, project.denominator))


def binding_links(instance: Instance, times: Mapping[str, Rationals]) -> list[Link]:
    """The links that are tight, between two events that cannot move."""
    early = {"S": times["start"].tolist(), "F": times["finish"].tolist()}
    late = {"S": times["latest"].tolist(), "F": times["latest_finish"].tolist()}

    def binds(link: Link) -> bool:
        before, after, kind, lag, _ = link
        tail, head = kind[0], kind[1]
        return bool(
            early[tail][before] + lag == late[tail][before] + lag == early[head][after] == late[head][after]
        )

    return list(dict.fromkeys(filter(binds, stated_links(instance))))
