"""One line of results.jsonl: the verdict on one instance."""

from __future__ import annotations

import hashlib
import json
import re
from collections import Counter, defaultdict
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from compare.results.schema import from_data, to_data
from projectdata import Answer, InputError, Instance
from projectdata.answer import SCHEDULES
from projectdata.numbers import to_json

if TYPE_CHECKING:
    from compare.verdicts import Comparison

VERDICTS = ("agree", "disagree", "undecided")
# Only a candidate passes over an instance.
SKIPPED = "skipped"
_LONGEST_SCHEDULE = 50
_FAILURES_KEPT = 20


@dataclass(frozen=True)
class Record:
    """`status` and `value` are the algebra's. `error` is how far the solver's float was from that value.

    `seconds` has the times of "algebra", "solver" and "checks". Unless the verdict is "agree", `answers`
    holds each side's answer without long schedules, and `saved` is the instance's file within the folder.
    """

    k: int
    name: str
    problem: str
    family: str
    n: int
    links: int
    status: str
    verdict: str
    certified: bool
    value: int | str | None = None
    corners: int | None = None
    error: float | None = None
    seconds: dict[str, float] = field(default_factory=dict)
    exact: bool = True
    source: str = ""
    reason: str = ""
    wrong: tuple[str, ...] = ()
    answers: dict[str, dict[str, Any]] | None = None
    saved: str | None = None

    def __post_init__(self) -> None:
        if self.verdict not in (*VERDICTS, SKIPPED):
            raise InputError(f"verdict: cannot be {self.verdict!r}")

    @property
    def is_failure(self) -> bool:
        return self.verdict in ("disagree", "undecided")

    def stored(self) -> Any:
        """Format 1 has three verdicts, so a skipped instance is stored as an undecided one with a mark."""
        return to_data(self) | ({"verdict": "undecided", SKIPPED: True} if self.verdict == SKIPPED else {})

    @classmethod
    def restored(cls, data: Any) -> Record:
        record = from_data(cls, data)
        is_skipped = record.verdict == "undecided" and data.get(SKIPPED) is True
        return replace(record, verdict=SKIPPED) if is_skipped else record

    @classmethod
    def of(cls, k: int, instance: Instance, comparison: Comparison) -> Record:
        project, algebra, solver = instance.project, comparison.algebra, comparison.solver
        error = None
        if algebra.value is not None and solver.value is not None and solver.drift is not None:
            error = abs(float(solver.value - algebra.value) + solver.drift)
        agreed = comparison.verdict == "agree"
        return cls(
            k,
            instance.name,
            str(instance.problem),
            instance.family,
            project.n,
            project.link_count,
            algebra.status,
            comparison.verdict,
            comparison.certified,
            None if algebra.value is None else to_json(algebra.value),
            len(algebra.front) if algebra.front else None,
            error,
            {side: round(seconds, 6) for side, seconds in comparison.seconds.items()},
            algebra.exact,
            instance.source,
            comparison.reason,
            comparison.wrong,
            None if agreed else {"algebra": brief(algebra), "solver": brief(solver)},
        )


def brief(answer: Answer) -> dict[str, Any]:
    data = answer.to_dict(certificate=False)
    long = [name for name in SCHEDULES if len(data.get(name, ())) > _LONGEST_SCHEDULE]
    return {
        key: part for key, part in data.items() if key not in ("format", "problem", "ids", "exact", *long)
    }


def instance_file(instance: Instance, verdict: str) -> tuple[str, bytes]:
    """A path within the results and its content. The hash keeps two instances of one name apart."""
    data = (json.dumps(instance.to_dict()) + "\n").encode()
    return saved_name("undecided" if verdict == "undecided" else "disagreements", instance.name, data), data


def saved_name(folder: str, name: str, data: bytes) -> str:
    return f"{folder}/{file_name(name)}-{_hash(data)}.json"


def file_name(name: str) -> str:
    return re.sub(r"[^A-Za-z0-9_.-]+", "-", name)[:60].strip("-.") or "instance"


def is_as_saved(path: Path) -> bool:
    """Whether a saved instance is still what tropicheck wrote."""
    return path.is_file() and _hash(path.read_bytes()) in path.stem.split("-")


def _hash(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:8]


class Tally:
    """The counts by problem and the first few failures, in memory that does not grow with the run."""

    def __init__(self) -> None:
        self.by_problem: dict[str, Counter[str]] = defaultdict(Counter)
        self.counts = Counter(dict.fromkeys(VERDICTS, 0))
        self.certified = self.rounded = 0
        self._failures: dict[str, list[Record]] = {"disagree": [], "undecided": []}

    def add(self, record: Record) -> None:
        self.by_problem[record.problem][record.verdict] += 1
        self.counts[record.verdict] += 1
        self.certified += record.certified
        self.rounded += not record.exact
        if record.is_failure and self.counts[record.verdict] <= _FAILURES_KEPT:
            self._failures[record.verdict].append(record)

    @property
    def total(self) -> int:
        return self.counts.total()

    @property
    def is_all_skipped(self) -> bool:
        return 0 < self.counts[SKIPPED] == self.total

    @property
    def failures(self) -> list[Record]:
        return [*self._failures["disagree"], *self._failures["undecided"]]
