"""A candidate, the instances that it is given, and the verdict on each."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

import algebraic
from compare.campaigns.batches import compared, generator_of
from compare.candidates.asking import Candidate, Failure, Question
from compare.candidates.judging import Standard
from compare.candidates.policy import Policy
from compare.candidates.replies import read_reply
from compare.certificates import Proof, verify
from compare.generators import Generator
from compare.results.records import brief
from compare.results.runs import Plan
from compare.verdicts import Comparison
from projectdata import Answer, InputError, Instance, Project, limits
from projectdata.project import FIELDS, MATRIX_FIELDS


class Case(NamedTuple):
    """An instance, with the answer that the solver and the certificate confirm."""

    instance: Instance
    truth: Answer
    proof: Proof

    @classmethod
    def of(cls, instance: Instance, comparison: Comparison) -> "Case | None":
        """None unless the truth is settled."""
        if comparison.verdict != "agree" or comparison.proof is None:
            return None
        return cls(instance, comparison.algebra, comparison.proof)

    def measure(self) -> tuple[int, int, int]:
        project = self.instance.project
        return max(project.n, project.m), project.n + project.m, project.link_count


@dataclass(frozen=True)
class Trial:
    candidate: Candidate
    plan: Plan
    generator: Generator
    standard: Standard

    @classmethod
    def of(
        cls,
        candidate: Candidate,
        plan: Plan,
        given: Sequence[Instance],
        standard: Standard,
        fields: Sequence[str] = (),
    ) -> "Trial":
        """`fields` are those to generate for a candidate that names none."""
        fields = _fields_for(candidate, fields)
        for instance in given if fields else ():
            for field in instance.project.given:
                if field not in fields and instance.project.uses(field):
                    raise InputError(f"{instance.source}: has {field}, which the candidate does not take")
        # Floats must say exactly what the instance does, or a right formula could meet another instance.
        assume = tuple(dict.fromkeys((*plan.assume, "decimal")))
        generator = replace(generator_of(plan), fields=fields, assume=assume)
        trial = cls(candidate, plan, generator, standard)
        if plan.count:
            trial.drawer(0)
        return trial

    @property
    def drawer(self) -> "partial[Instance]":
        """Gives instance k. It can be sent to a worker, which the candidate cannot."""
        return partial(self.generator.instance, wanted=None if self.standard.any_status else has_optimum)

    def policy(self, enough: int | None) -> Policy[Case]:
        return Policy(self.failure, Case.measure, enough=enough, max_size=self.plan.max_size)

    def failure(self, case: Case, *, hurried: bool = False) -> Failure | None:
        project, problem = case.instance.project, str(case.instance.problem)
        question = Question(_dense(project, self.generator.fields), {"problem": problem})
        try:
            reply = self.candidate.ask(question, hurried=hurried)
        except Failure as failure:
            return failure
        try:
            given = read_reply(reply.data, problem, project.n)
        except Failure as failure:
            return replace(failure, printed=reply.printed)
        reason = self.standard.fault(project, problem, given, case.truth, case.proof)
        return Failure("wrong", reason, brief(given), printed=reply.printed) if reason else None

    def shrunk(self, case: Case, failure: Failure) -> Case:
        """The search goes by the certificate alone, and the solver confirms where it ends."""
        from compare.candidates.shrinking import shrunk

        project = shrunk(case.instance.project, partial(self._fails_alike, case, failure))
        instance = Instance(project, case.instance.problem, "counterexample")
        return Case.of(instance, compared(self.plan, instance)) or case

    def _fails_alike(self, case: Case, failure: Failure, project: Project) -> bool:
        problem = str(case.instance.problem)
        if not self.generator.admits(project, problem):
            return False
        truth = algebraic.solve(project, problem)
        if truth.status not in ("optimal", case.truth.status):
            return False
        smaller = Case(Instance(project, problem), truth, verify(project, problem, truth))
        found = self.failure(smaller, hurried=failure.kind == "hung")
        return found is not None and found.fault == failure.fault


def _fields_for(candidate: Candidate, chosen: Sequence[str]) -> tuple[str, ...]:
    try:
        named = candidate.parameters.among(FIELDS, context=["problem"])
    except InputError as error:
        raise InputError(f"the candidate cannot be called: {error}") from None
    if named and chosen:
        raise InputError("the candidate names its own fields; drop --fields")
    return named or tuple(chosen)


def _dense(project: Project, fields: Sequence[str]) -> dict[str, object]:
    data = {}
    for field in fields or project.given:
        data[field] = part = getattr(project, field)
        if field in MATRIX_FIELDS:
            limits.require_within(part.shape[0] * part.shape[1], limits.DENSE_CELLS, "cells for a candidate")
            data[field] = part.dense()
    return data


def has_optimum(project: Project, problem: str) -> bool:
    return algebraic.solve(project, problem).status == "optimal"
