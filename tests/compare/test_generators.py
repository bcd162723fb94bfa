from collections import Counter
from fractions import Fraction

import pytest

import algebraic
from compare.generators import Generator
from compare.generators.assumptions import ASSUMPTIONS
from compare.generators.families import CLASSICAL_FIELDS, FAMILIES
from projectdata import PROBLEMS, InputError, Instance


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
        ({"size": 10**9}, "random activities"),
    ],
)
def test_impossible_settings_are_refused(settings, message):
    with pytest.raises(InputError, match=message):
        Generator(**settings)
