"""A run's instances, cut into the batches that workers check."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TypeAlias

from compare import verdicts
from compare.editions import EDITION
from compare.generators import Generator
from compare.results.records import Record
from compare.results.runs import Plan
from projectdata import Answer, Instance

# A verdict, with its instance if that is to be saved.
Result: TypeAlias = tuple[Record, Instance | None]

_LARGEST_BATCH = 100
_LINKS_IN_A_BATCH = 5000


@dataclass(frozen=True)
class Batch:
    """The instances at these `positions` of the run: the `given` ones, or else the generator's."""

    plan: Plan
    positions: range
    given: Sequence[Instance] = ()
    first_random: int = 0
    edition: int = EDITION

    def instances(self) -> Sequence[Instance]:
        if self.given:
            return self.given
        generator = replace(generator_of(self.plan), edition=self.edition)
        return [generator.instance(k - self.first_random) for k in self.positions]

    def singly(self) -> list["Batch"]:
        return [
            replace(self, positions=self.positions[k : k + 1], given=self.given[k : k + 1])
            for k in range(len(self.positions))
        ]


def generator_of(plan: Plan) -> Generator:
    return Generator(
        plan.seed or 0, plan.problems, plan.families, plan.size, assume=plan.assume, max_size=plan.max_size
    )


def batches(
    plan: Plan, given: Sequence[Instance], done: int, workers: int, edition: int = EDITION
) -> Iterator[Batch]:
    """What is left after `done` instances. The given ones come first, and then the random ones."""
    total = len(given) + plan.count
    most = max(1, min(_LARGEST_BATCH, (total - done) // (16 * workers)))
    while done < len(given):
        end, links = done, 0
        while end < min(len(given), done + most) and links < _LINKS_IN_A_BATCH:
            end, links = end + 1, links + given[end].project.link_count
        yield Batch(plan, range(done, end), given[done:end])
        done = end
    step = max(1, min(most, _LINKS_IN_A_BATCH // (plan.size or 1) ** 2))
    for start in range(done, total, step):
        yield Batch(plan, range(start, min(start + step, total)), first_random=len(given), edition=edition)


def compared(plan: Plan, instance: Instance) -> verdicts.Comparison:
    return verdicts.check_each([instance], plan.solver, plan.time_limit, plan.cbc)[0]


def check_batch(batch: Batch) -> list[Result]:
    plan, instances = batch.plan, batch.instances()
    comparisons = verdicts.check_each(instances, plan.solver, plan.time_limit, plan.cbc)
    return [
        (Record.of(k, instance, comparison), None if comparison.verdict == "agree" else instance)
        for k, instance, comparison in zip(batch.positions, instances, comparisons, strict=True)
    ]


def given_up(batch: Batch) -> list[Result]:
    none = Answer("undecided")
    comparison = verdicts.Comparison(
        "undecided", "every worker that tried this instance died", (), none, none
    )
    return [
        (Record.of(k, instance, comparison), instance)
        for k, instance in zip(batch.positions, batch.instances(), strict=True)
    ]
