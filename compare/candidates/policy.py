"""What a candidate's skips, time-outs and failures count for, whatever an instance is."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Generic, TypeVar

from compare.candidates.asking import Failure, Kind

T = TypeVar("T")

# No right method is slow on so little. On anything larger, a time-out proves nothing.
HANG_SIZE = 3
# For a run whose length the user has not chosen.
ENOUGH_FAILURES = 25
# Each hang or death costs seconds, and says nothing new.
_MOST = {"hung": 1, "died": 3}


@dataclass(frozen=True)
class Example(Generic[T]):
    """The smallest `case` of one fault, which `count` of the run's cases showed. It comes from `found_in`."""

    case: T
    failure: Failure
    found_in: T
    count: int = 0


def slowness(size: int) -> str:
    return (
        f"The candidate timed out at size {size}, and was then given only smaller instances."
        f" Give it longer with --candidate-timeout, or keep to --max-size {size - 1}."
    )


class Policy(Generic[T]):
    """Gives the verdicts of one run, and keeps the smallest case of each fault.

    `judge` asks the candidate about a case, and returns None if it is right. `measure` orders the cases;
    its first number is a case's size, the longest side of any of its arrays.
    """

    def __init__(
        self,
        judge: Callable[[T], Failure | None],
        measure: Callable[[T], tuple[int, ...]],
        *,
        enough: int | None = None,
        max_size: int | None = None,
    ) -> None:
        self._judge, self._measure, self._enough, self._max_size = judge, measure, enough, max_size
        self._examples: dict[tuple[Kind, str], Example[T]] = {}
        self._kinds = Counter[str]()
        self._timed_out: Example[T] | None = None

    def verdict(self, case: T) -> tuple[str, Failure | None]:
        """One of "agree", "disagree", "undecided" and "skipped", and why if it is not the first."""
        size = self._size(case)
        if self._max_size is not None and size > self._max_size:
            return "skipped", Failure("skipped", f"its size, {size}, is past --max-size")
        if self.slow_from is not None and size >= self.slow_from:
            return "undecided", Failure("hung", f"it was not asked, as it timed out at size {self.slow_from}")
        if (failure := self._judge(case)) is None:
            return "agree", None
        if failure.kind == "skipped":
            return "skipped", failure
        example = Example(case, failure, case)
        if failure.kind == "hung" and size > HANG_SIZE:
            self._timed_out = example
            return "undecided", failure
        known = self._examples.get(failure.fault, example)
        smallest = min(known, example, key=lambda each: self._measure(each.case))
        self._examples[failure.fault] = replace(smallest, count=known.count + 1)
        self._kinds[failure.kind] += 1
        return "disagree", failure

    @property
    def slow_from(self) -> int | None:
        """The least size at which a time-out was left undecided."""
        return self._size(self._timed_out.case) if self._timed_out else None

    @property
    def is_over(self) -> bool:
        """Whether the candidate is refuted so often that more cases are not worth their time."""
        enough = self._enough is not None and self._kinds.total() >= self._enough
        return enough or any(self._kinds[kind] >= most for kind, most in _MOST.items())

    def examples(self, shrink: Callable[[T, Failure], T]) -> list[Example[T]]:
        """One for each fault. A wrong answer comes first, as it says more about a formula than a crash."""
        found = [self._shrunk(example, shrink) for example in self._examples.values()]
        if self._timed_out and not self._kinds["hung"]:
            # An endless loop, unlike a slow method, is still there when the case is cut down.
            hang = self._shrunk(self._timed_out, shrink)
            found += [hang] * (self._size(hang.case) <= HANG_SIZE)
        return sorted(found, key=lambda each: (each.failure.kind != "wrong", self._measure(each.case)))

    def _shrunk(self, example: Example[T], shrink: Callable[[T, Failure], T]) -> Example[T]:
        case = shrink(example.case, example.failure)
        failure = None if case is example.case else self._judge(case)
        is_alike = failure is not None and failure.fault == example.failure.fault
        return replace(example, case=case, failure=failure) if failure and is_alike else example

    def _size(self, case: T) -> int:
        return self._measure(case)[0]
