"""No certificate, however it is changed, proves a wrong answer."""

import copy
import json
from contextlib import suppress
from fractions import Fraction
from random import Random

import pytest

import algebraic
from compare import CertificateError, verify
from compare.generators import Generator
from projectdata import PROBLEMS, Answer, InputError, Project
from projectdata.answer import RESULTS

JUNK = [None, -1, 0, 1, 2, 5, 10**9, -7, 1.5, "x", "inf", "-inf", "1/3", True, [], [[]], {}]


def projects_of(problem, count=60):
    generator = Generator(11, (problem,))
    return [generator.instance(k).project for k in range(count)]


def saved(project, problem):
    return json.loads(json.dumps(algebraic.solve(project, problem).to_dict()))


def places(data):
    for key in data if isinstance(data, dict) else range(len(data)):
        yield data, key
        if isinstance(data[key], dict | list):
            yield from places(data[key])


def is_proved(project, problem, data):
    with suppress(CertificateError, InputError):
        return bool(verify(project, problem, Answer.from_dict(data)))
    return False


@pytest.mark.parametrize("problem", PROBLEMS)
def test_a_saved_answer_is_proved(problem):
    assert all(is_proved(project, problem, saved(project, problem)) for project in projects_of(problem))


@pytest.mark.parametrize("problem", PROBLEMS)
def test_a_changed_number_is_refused_whatever_is_done_to_the_certificate(problem):
    random, tried = Random(problem), 0
    for project in projects_of(problem):
        honest = saved(project, problem)
        fixed = verify(project, problem, Answer.from_dict(honest)).start_is_fixed
        for _ in range(10):
            data = copy.deepcopy(honest)
            parts = {part: data[part] for part in RESULTS if part in data and (fixed or part != "start")}
            owner, key = random.choice([(o, k) for o, k in places(parts) if not isinstance(o[k], list)])
            if key == "status":
                owner[key] = random.choice(sorted({"optimal", "infeasible", "unbounded"} - {owner[key]}))
            else:
                step = random.choice([1, -1, Fraction(1, 10**9), Fraction(-1, 10**9)])
                owner[key] = 0 if "inf" in str(owner[key]) else str(Fraction(owner[key]) + step)
            for _ in range(random.randint(0, 2)):
                owner, key = random.choice(list(places(data["certificate"])))
                owner[key] = copy.deepcopy(random.choice(JUNK))
            assert not is_proved(project, problem, data | parts)
            tried += 1
    assert tried == 600


@pytest.mark.parametrize("problem", PROBLEMS)
def test_the_optimum_of_a_tighter_project_is_not_proved_optimal(problem):
    """Such an answer is consistent in itself, so only the lower bound can expose it."""
    random, exposed = Random(problem), 0
    for project in projects_of(problem, 150):
        lags = project.start_start.dense().tolist()
        i, j = random.randrange(project.n), random.randrange(project.n)
        lags[i][j] = max(lags[i][j] + 2, random.randint(-5, 15))
        try:
            forged, honest = saved(project.replace(start_start=lags), problem), saved(project, problem)
        except InputError:
            continue
        if any(forged.get(part) != honest.get(part) for part in RESULTS if part != "start"):
            assert not is_proved(project, problem, forged)
            exposed += forged["status"] == "optimal"
    assert exposed >= 3


def test_a_tree_that_runs_in_a_circle_bounds_nothing():
    project = Project(start_start=[[None, 0], [0, None]], release=[0, 0])
    forged = Answer(value=10, start=[5, 5], certificate={"earliest": [1, 0]})
    with pytest.raises(CertificateError, match="does not tie"):
        verify(project, "earliest", forged)


def test_a_zero_cycle_is_no_contradiction():
    project = Project(start_start=[[None, -1], [1, None]])
    with pytest.raises(CertificateError, match="no contradiction"):
        verify(project, "earliest", Answer("infeasible", certificate={"cycle": [0, 1]}))
