import math
import os
import signal
import tempfile
from contextlib import nullcontext
from dataclasses import replace

import pytest
from support import cases

import lpmodels
from lpmodels import disjunctions
from lpmodels.program import Program
from lpmodels.solvers import child, close_all, scratch, solver_named
from lpmodels.solvers.base import UndecidedError
from lpmodels.solvers.cbc import Cbc
from lpmodels.solving import solve_each
from projectdata import Project

LP = Project(start_start=[[None, 1], [2, None]]), "cycle-time"
MILP = Project(start_finish=[[1, 1], [1, 1]], due=[3, 8]), "due-dates"


@pytest.fixture(autouse=True)
def fresh_solvers():
    close_all()
    yield
    close_all()


@pytest.fixture
def milp_first(monkeypatch):
    monkeypatch.setattr(disjunctions, "NODES_BEFORE_MILP", 0)


def test_instances_that_are_solved_together_get_the_answers_that_each_gets_alone(monkeypatch):
    posed = [(each.project, each.problem) for each in cases("traps", "random-constrained")[:90]]
    asked, solve_lp = [], Cbc.solve_lp
    monkeypatch.setattr(Cbc, "solve_lp", lambda *given, **more: asked.append(1) or solve_lp(*given, **more))
    alone = [replace(lpmodels.solve(*each), start=None) for each in posed]
    one_by_one = len(asked)
    assert [replace(answer, start=None) for answer, _ in solve_each(posed, "cbc", 60, None)] == alone
    assert len(asked) - one_by_one < one_by_one - 40


def at_least(bound, width=1):
    """The least sum of so many columns, of which column k is at least bound + k."""
    rows = [[(k, 1)] for k in range(width)]
    return Program(["v"] * width, rows, [bound + k for k in range(width)], [row[0] for row in rows])


@pytest.mark.parametrize(
    "without_optimum",
    [Program(["v"], [[(0, 1)], [(0, -1)]], [1, 0], [(0, 1)]), Program(["v"], [], [], [(0, 1)])],
    ids=["infeasible", "unbounded"],
)
def test_a_group_is_one_model_while_each_member_has_an_optimum(without_optimum, monkeypatch):
    lpmodels.solve(*LP)
    models, offer = [], Cbc._offer
    monkeypatch.setattr(Cbc, "_offer", lambda *given: models.append(1) or offer(*given))

    def solved(*programs):
        models.clear()
        solutions = solver_named("cbc").solve_together(programs, math.inf)
        return [each and (list(each.values), list(each.multipliers)) for each in solutions], len(models)

    narrow, wide = ([5], [1]), ([-2, -1, 0], [1, 1, 1])
    assert solved(at_least(5), at_least(-2, 3), at_least(5)) == ([narrow, wide, narrow], 1)
    assert solved(at_least(5), without_optimum, at_least(-2, 3)) == ([narrow, None, wide], 1 + 3)
    assert solved(at_least(-2, 3), at_least(5)) == ([wide, narrow], 2)
    assert solved(at_least(-2, 3), at_least(5)) == ([wide, narrow], 1)


@pytest.mark.parametrize("mishap", ["killed", "mixed up"])
def test_a_group_that_goes_wrong_is_solved_one_by_one(mishap, monkeypatch):
    lpmodels.solve(*LP)
    if mishap == "killed":
        os.kill(solver_named("cbc")._running._process.pid, signal.SIGKILL)
    else:
        together = Cbc.solve_together
        monkeypatch.setattr(Cbc, "solve_together", lambda *given: [None, *together(*given)[:0:-1]])
    posed = [(Project(start_start=[[lag]]), "cycle-time") for lag in (1, 2, 3)]
    assert [answer.value for answer, _ in solve_each(posed, "cbc", 60, None)] == [1, 2, 3]


def test_a_killed_cbc_costs_only_a_retry():
    assert lpmodels.solve(*LP).value == 1.5
    os.kill(solver_named("cbc")._running._process.pid, signal.SIGKILL)
    assert lpmodels.solve(*LP).value == 1.5


def test_without_shared_memory_a_folder_with_spaces_works_and_is_removed(tmp_path, monkeypatch, milp_first):
    folder = tmp_path / "with a space"
    folder.mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    monkeypatch.setattr(scratch, "_can_share_memory", lambda: False)
    monkeypatch.setattr(child, "_launcher", list)
    assert (lpmodels.solve(*LP).value, lpmodels.solve(*MILP).value) == (1.5, 2.5)
    assert list(folder.iterdir())
    close_all()
    assert not list(folder.iterdir())


def test_a_binary_that_cannot_converse_gets_a_process_for_each_model(fake_cbc):
    cbc = fake_cbc('[ $# -gt 0 ] || { echo "Status unknown"; exit; }; exec "$CBC" "$@"')
    assert lpmodels.solve(*LP, cbc=cbc).value == 1.5


@pytest.mark.parametrize("script", ["exit 0", "kill -SEGV $$", "echo Optimal objective 0; cat", "sleep 600"])
def test_a_broken_binary_is_undecided(script, fake_cbc):
    answer = lpmodels.solve(*LP, cbc=fake_cbc(script), time_limit=0.5)
    assert (answer.status, answer.value) == ("undecided", None)


def test_a_milp_that_hangs_cbc_is_solved_by_branching_and_does_not_spoil_the_next(fake_cbc, milp_first):
    cbc = fake_cbc('case "$*" in *-ratio*) sleep 600;; esac; exec "$CBC" "$@"')
    assert lpmodels.solve(*LP, cbc=cbc).value == 1.5
    assert lpmodels.solve(*MILP, cbc=cbc, time_limit=2).value == 2.5
    assert lpmodels.solve(*LP, cbc=cbc).value == 1.5


@pytest.mark.parametrize(
    ("status", "believed"), [("Optimal (within gap tolerance)", True), ("Stopped on time", False)]
)
def test_the_status_of_a_milp_is_read_whole(status, believed, fake_cbc):
    rewrite = f'while [ "$1" != -solution ]; do shift; done; echo "{status} - objective value 1" > "$2"'
    solver = solver_named("cbc", fake_cbc(f'"$CBC" "$@"; case "$*" in *-ratio*) {rewrite};; esac'))
    program = Program(["z"], [[(0, 2)]], [1], [(0, 1)], binaries=frozenset({0}))
    with nullcontext() if believed else pytest.raises(UndecidedError, match=status):
        assert solver.solve(program, math.inf) == [1]


def test_the_version_is_the_binary_s_own(fake_cbc):
    assert solver_named("cbc", fake_cbc("echo Version: 9.8.7")).version() == "CBC 9.8.7"
