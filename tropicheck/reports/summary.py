"""All that the reports need of a run's records, gathered in one pass and in memory that stays flat."""

import math
from bisect import bisect_left
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from functools import cached_property

from compare.results.folder import THEOREMS, Folder
from compare.results.records import Record
from compare.results.theorems import HOLDS, REFUTED, UNDECIDED, TheoremResult
from projectdata.errors import located, unknown

# How many instances a report sets out one by one. The CSV has them all.
SHOWN = {"disagree": 100, "undecided": 20}
LISTED = 200

_LARGEST_OF_BANDS = (1, 3, 6, 12, 30, 100, 300, 1000, 3000, 10_000, 30_000)
_STEPS_IN_A_DECADE = 200
_ORDER = ("fails", UNDECIDED, HOLDS)


@dataclass
class Group:
    """Instances that have something in common."""

    statuses: Counter[str] = field(default_factory=Counter)
    verdicts: Counter[str] = field(default_factory=Counter)
    smallest: int = 0
    largest: int = 0

    def add(self, record: Record) -> None:
        if not self.verdicts or record.n < self.smallest:
            self.smallest = record.n
        self.largest = max(self.largest, record.n)
        self.statuses[record.status] += 1
        self.verdicts[record.verdict] += 1

    @property
    def count(self) -> int:
        return self.verdicts.total()

    @property
    def sizes(self) -> str:
        return f"{self.smallest:,}" + f"–{self.largest:,}" * (self.largest > self.smallest)


class Median:
    """The median of a stream of positive numbers, to within 1%.

    >>> median = Median()
    >>> for number in (1, 20, 4000):
    ...     median.add(number)
    >>> round(median.value)
    20
    """

    def __init__(self) -> None:
        self._counts: Counter[int] = Counter()

    def add(self, number: float) -> None:
        self._counts[round(math.log10(number) * _STEPS_IN_A_DECADE)] += 1

    @property
    def value(self) -> float:
        left = self._counts.total() / 2
        step = next(step for step in sorted(self._counts) if (left := left - self._counts[step]) <= 0)
        return math.pow(10, step / _STEPS_IN_A_DECADE)


class Summary:
    """`by_size` and `seconds` go by band of sizes. `errors` counts by power of ten, and 0 under None."""

    def __init__(self, folder: Folder) -> None:
        self.folder, self.run, self.studies = folder, folder.run, folder.studies
        # Trouble comes first.
        self.theorems = sorted(theorems_of(folder), key=lambda each: _ORDER.index(outcome_of(each)))
        self.all = Group()
        self.by_problem: dict[str, Group] = defaultdict(Group)
        self.by_family: dict[str, Group] = defaultdict(Group)
        self.by_size: dict[int, Group] = defaultdict(Group)
        self.seconds: dict[int, dict[str, Median]] = defaultdict(lambda: defaultdict(Median))
        self.errors: Counter[int | None] = Counter()
        self.at_fault: Counter[str] = Counter()
        self.certified = self.rounded = 0
        self.first: list[Record] = []
        self.failures: dict[str, list[Record]] = {verdict: [] for verdict in SHOWN}

    def add(self, record: Record) -> None:
        band = bisect_left(_LARGEST_OF_BANDS, record.n)
        for group in (
            self.all,
            self.by_problem[record.problem],
            self.by_family[record.family],
            self.by_size[band],
        ):
            group.add(record)
        self.certified += record.certified
        self.rounded += not record.exact
        if record.k < LISTED:
            self.first.append(record)
        if record.error is not None and 0 <= record.error < math.inf:
            self.errors[math.floor(math.log10(record.error)) if record.error else None] += 1
        if record.verdict == "agree":
            for side, seconds in record.seconds.items():
                if is_duration(seconds):
                    self.seconds[band][side].add(seconds)
        elif record.is_failure:
            self.at_fault.update(record.wrong)
            shown = self.failures[record.verdict]
            # Past the saved instances, there is no more to show than the CSV has.
            if len(shown) < SHOWN[record.verdict] and (record.saved or not shown):
                shown.append(record)

    @property
    def judges_candidate(self) -> bool:
        return self.run.plan.kind == "candidate"

    @property
    def is_of_theorems_alone(self) -> bool:
        return bool(self.theorems) and not self.run.total

    @cached_property
    def solver(self) -> str:
        return method_name(self.run.plan.solver)

    def side_name(self, side: str) -> str:
        """A key of a record's `answers`, `seconds` or `wrong`, as a heading."""
        names = {"solver": self.solver, "truth": "Certified answer", "expected": "Expected values"}
        return names.get(side, side.capitalize())


def theorems_of(folder: Folder) -> tuple[TheoremResult, ...]:
    """The stored theorems. A verdict that is none of the three must not pass for "holds"."""
    verdicts = (HOLDS, REFUTED, UNDECIDED)
    for result in (results := folder.theorems):
        parts = (result, *result.claims, *result.examples, *result.needs)
        for verdict in {part.verdict for part in parts} - set(verdicts):  # type: ignore[attr-defined]
            with located(folder.path / THEOREMS):
                raise unknown("verdict", verdict, verdicts)
    return results


def outcome_of(result: TheoremResult) -> str:
    """A refutation stands at once, but a theorem holds only when its check is finished."""
    return result.outcome if result.finished or result.verdict == REFUTED else UNDECIDED


def is_duration(seconds: float) -> bool:
    """Whether a stored time is one that a clock can have measured."""
    return 1e-9 < seconds < 1e9


def method_name(method: str) -> str:
    return {"algebra": "Algebra", "cbc": "CBC", "highs": "HiGHS"}.get(method, method)
