from collections import Counter
from fractions import Fraction

import pytest

import algebraic
from compare.generators import Generator
from compare.generators.assumptions import ASSUMPTIONS
from compare.generators.families import CLASSICAL_FIELDS, FAMILIES
from projectdata import PROBLEMS, InputError, Instance, Project


@pytest.fixture(scope="module")
def solved():
    instances = map(Generator().instance, range(1200))
    return [(each, algebraic.solve(each.project, each.problem)) for each in instances]


def test_an_instance_depends_on_the_seed_and_its_number_alone():
    forwards = [Generator(5).instance(k) for k in range(30)]
    generator = Generator(5)
    assert [generator.instance(k) for k in reversed(range(30))][::-1] == forwards
    assert [Generator(6).instance(k).project for k in range(30)] != [each.project for each in forwards]


def test_the_default_check_reaches_the_hard_places(solved):
    assert {each.family for each, _ in solved} == set(FAMILIES)
    statuses = Counter((each.problem, answer.status) for each, answer in solved)
    assert all(statuses[problem, "optimal"] >= 50 for problem in PROBLEMS)
    assert all(statuses[problem, "infeasible"] >= 5 for problem in set(PROBLEMS) - {"cycle-time"})
    assert all(statuses[problem, "unbounded"] >= 3 for problem in ("earliest", "latest", "cycle-time"))
    assert sum(len(answer.front or ()) > 2 for _, answer in solved) >= 20
    assert sum(isinstance(a.value, Fraction) and each.project.denominator == 1 for each, a in solved) >= 20
    assert sum(0 < each.project.m != each.project.n for each, _ in solved) >= 20


def test_the_default_check_often_meets_the_papers_own_hypotheses(solved):
    classical = [each for each, _ in solved if each.family == "classical"]
    for name in ("irreducible", "dated"):
        assert all(ASSUMPTIONS[name].holds(each.project) for each in classical)
    drawn = Counter((each.problem, frozenset(each.project.given)) for each in classical)
    assert all(drawn[problem, frozenset(fields)] >= 8 for problem, fields in CLASSICAL_FIELDS.items())


def test_a_saved_instance_is_the_same_instance(solved):
    for instance, _ in solved[:200]:
        assert Instance.from_dict(instance.to_dict()).project == instance.project


@pytest.mark.parametrize("name", ASSUMPTIONS)
def test_every_assumption_can_be_met_for_every_problem_and_rules_something_out(name, solved):
    holds = ASSUMPTIONS[name].holds
    assert all(holds(Generator(assume=(name,)).instance(k).project) for k in range(30))
    assert not all(holds(each.project) for each, _ in solved)


@pytest.mark.parametrize(
    ("changes", "acyclic", "cpm"),
    [
        ({}, True, True),
        ({"release": [0, None]}, True, True),
        ({"release": [-1, None]}, True, False),
        ({"finish_start": [[None, -9], [0, None]]}, False, False),
        ({"finish_start": [[-9, None], [None, None]]}, False, False),
        ({"start_start": [[None, -9], [None, None]]}, False, False),
        ({"start_finish": [[1, -9], [None, 2]]}, False, False),
        ({"start_finish": [[1, None], [0, 2]]}, True, False),
        ({"start_start": [[None, None], [0, None]]}, True, False),
        ({"finish_start": [[None, None], [-1, None]]}, True, False),
    ],
)
def test_cycles_through_finishes_count_and_cpm_is_the_textbook_s_setting(changes, acyclic, cpm):
    plan = Project(start_finish=[[1, None], [None, 2]], finish_start=[[None, None], [0, None]])
    assert [ASSUMPTIONS[name].holds(plan.replace(**changes)) for name in ("acyclic", "cpm")] == [acyclic, cpm]


def test_ordinary_plans_are_common(solved):
    plans = [each.project for each, _ in solved if ASSUMPTIONS["cpm"].holds(each.project)]
    assert sum(plan.n >= 3 and plan.uses("finish_start") for plan in plans) >= 60


@pytest.mark.parametrize("name", ["acyclic", "cpm"])
def test_large_projects_can_be_drawn_without_a_cycle(name):
    generator = Generator(0, ("makespan",), size=60, fields=("start_finish", "finish_start"), assume=(name,))
    assert sum(generator.instance(k).project.uses("finish_start") for k in range(5)) == 5


def test_no_side_is_past_the_largest_size():
    drawn = [Generator(max_size=3).instance(k).project for k in range(150)]
    assert {max(project.n, project.m) for project in drawn} == {1, 2, 3}


def test_size_and_fields_are_as_asked():
    generator = Generator(problems=("latest",), size=7, fields=("start_finish", "due"))
    drawn = [generator.instance(k).project for k in range(30)]
    assert {(project.n, project.given) for project in drawn} == {(7, ("start_finish", "due"))}


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"assume": ("irreducable",)}, "did you mean 'irreducible'"),
        ({"families": ("corners",), "problems": ("latest",)}, "no instances"),
        ({"families": ("rectangular",), "assume": ("square",)}, "no instances that are rectangular, square"),
        ({"fields": ("due",), "problems": ("cycle-time",)}, "cannot use due"),
        ({"size": 5, "max_size": 4}, "at least 5"),
        ({"size": 10**9}, "random activities"),
    ],
)
def test_impossible_settings_are_refused(settings, message):
    with pytest.raises(InputError, match=message):
        Generator(**settings)
