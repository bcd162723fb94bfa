"""The closed forms on instances whose answers are known, at their own scale and near the limits."""

from fractions import Fraction

import pytest
from support import cases

from algebraic import solve
from algebraic.kernels import compiler, paths
from compare import verify
from projectdata import Project
from projectdata.links import Links
from projectdata.rationals import Rationals
from tests.algebraic.plain import INF

INSTANCES = cases("paper", "traps", "random-paper", "random-constrained")


def scaled(part, factor):
    if isinstance(part, Links):
        return part.with_lags(Rationals.from_numbers(scaled(part.lags, factor)))
    if isinstance(part, list | Rationals):
        return [scaled(entry, factor) for entry in part]
    return part if isinstance(part, str) or abs(part) == INF else part * factor


def test_known_answers(engine):
    for instance in INSTANCES:
        answer = solve(instance.project, instance.problem)
        assert {key: getattr(answer, key) for key in instance.expected} == instance.expected, instance.name


@pytest.mark.parametrize("factor", [2**47 + 1, 2**51 + 1, 2**56 + 1, 2**64 + 1, Fraction(1, 2**55 + 1)])
def test_a_change_of_unit_scales_the_answer(factor, engine):
    for instance in INSTANCES[factor.numerator % 7 :: 7]:
        project = instance.project
        project = project.replace(**{name: scaled(getattr(project, name), factor) for name in project.given})
        answer = solve(project, instance.problem)
        for key, expected in instance.expected.items():
            assert getattr(answer, key) == scaled(expected, factor), instance.name


@pytest.mark.parametrize("epoch", [17 * 10**17, Fraction(-(10**30), 7)])
def test_a_change_of_epoch_keeps_every_answer_provable(epoch, engine):
    for instance in INSTANCES[::7]:
        project = instance.project
        dated = [name for name in ("release", "latest_start", "due") if name in project.given]
        project = project.replace(**{name: getattr(project, name) + epoch for name in dated})
        verify(project, instance.problem, solve(project, instance.problem))


def test_timestamps_in_nanoseconds_stay_in_compiled_types(monkeypatch):
    settle, now = paths._settle, 17 * 10**17

    def narrow_only(graph, labels, *rest):
        assert not labels.dtype.hasobject
        return settle(graph, labels, *rest)

    monkeypatch.setattr(compiler, "allowance", INF)
    monkeypatch.setattr(paths, "_settle", narrow_only)
    project = Project(start_finish=[[2, 1], [1, 1]], release=[now, now], due=[now + 5, now + 5])
    assert solve(project, "flow-time").start == [now + 3, now + 4]
