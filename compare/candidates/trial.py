"""A candidate, the instances that it is given, and the verdict on each."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, NamedTuple

import algebraic
from compare.campaigns.batches import compared, generator_of
from compare.candidates.asking import Candidate, Failure
from compare.candidates.judging import Standard
from compare.candidates.replies import read_reply
from compare.certificates import Proof, verify
from compare.generators import Generator
from compare.results.records import brief
from compare.results.runs import Plan
from compare.verdicts import Comparison
from projectdata import Answer, InputError, Instance, Project


class Case(NamedTuple):
    """An instance on which the candidate fails, by an answer that the solver and the certificate confirm."""

    instance: Instance
    truth: dict[str, Any]
    failure: Failure

    def rank(self) -> tuple[bool, int, int]:
        """The lowest is the best to show: a wrong answer says more about a formula than a crash does."""
        project = self.instance.project
        return self.failure.kind != "wrong", project.n + project.m, project.link_count


@dataclass(frozen=True)
class Trial:
    candidate: Candidate
    plan: Plan
    generator: Generator
    standard: Standard

    @classmethod
    def of(cls, candidate: Candidate, plan: Plan, given: Sequence[Instance], standard: Standard) -> "Trial":
        for instance in given if candidate.fields else ():
            for field in instance.project.given:
                if field not in candidate.fields and instance.project.uses(field):
                    raise InputError(f"{instance.source}: has {field}, which the candidate does not take")
        # Floats must say exactly what the instance does, or a right formula could meet another instance.
        assume = tuple(dict.fromkeys((*plan.assume, "decimal")))
        generator = replace(generator_of(plan), fields=candidate.fields, assume=assume)
        trial = cls(candidate, plan, generator, standard)
        if plan.count:
            trial.drawer(0)
        return trial

    @property
    def drawer(self) -> "partial[Instance]":
        """Gives instance k. It can be sent to a worker, which the candidate cannot."""
        return partial(self.generator.instance, wanted=None if self.standard.any_status else has_optimum)

    def case(self, instance: Instance, comparison: Comparison) -> Case | None:
        """The candidate's failure, if it has one on an instance whose truth is settled."""
        if comparison.verdict != "agree" or comparison.proof is None:
            return None
        failure = self._failure(instance.project, str(instance.problem), comparison.algebra, comparison.proof)
        return Case(instance, brief(comparison.algebra), failure) if failure else None

    def shrunk(self, case: Case) -> Case:
        """The search goes by the certificate alone, and the solver confirms where it ends."""
        from compare.candidates.shrinking import shrunk

        project = shrunk(case.instance.project, partial(self._fails_alike, case))
        instance = Instance(project, case.instance.problem, "counterexample")
        return self.case(instance, compared(self.plan, instance)) or case

    def _fails_alike(self, case: Case, project: Project) -> bool:
        problem, kind = str(case.instance.problem), case.failure.kind
        if not self.generator.admits(project, problem):
            return False
        truth = algebraic.solve(project, problem)
        if truth.status not in ("optimal", case.truth["status"]):
            return False
        failure = self._failure(
            project, problem, truth, verify(project, problem, truth), hurried=kind == "hung"
        )
        return failure is not None and failure.kind == kind

    def _failure(
        self, project: Project, problem: str, truth: Answer, proof: Proof, *, hurried: bool = False
    ) -> Failure | None:
        try:
            given = read_reply(self.candidate.ask(project, problem, hurried=hurried), problem, project.n)
        except Failure as failure:
            return failure
        reason = self.standard.fault(project, problem, given, truth, proof)
        return Failure("wrong", reason, brief(given)) if reason else None


def has_optimum(project: Project, problem: str) -> bool:
    return algebraic.solve(project, problem).status == "optimal"
