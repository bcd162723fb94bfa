import pickle
from fractions import Fraction

import numpy as np
import pytest
import scipy.sparse

from projectdata import InputError, LimitError, ProblemError, Project, TropicheckError, limits
from projectdata.numbers import INF
from projectdata.problems import require_fit

LAGS = [[0, None], [-2.5, 3]]
STORED = scipy.sparse.coo_array(([0, -2.5, 3], ([0, 1, 1], [0, 0, 1])), shape=(2, 2))


@pytest.mark.parametrize(
    "data",
    [
        ((0, "-inf"), ("-5/2", 3)),
        np.array([[0, -np.inf], [-2.5, 3]], np.float32),
        np.array(LAGS, object),
        np.ma.masked_equal([[0, 9], [-2.5, 3]], 9),
        {"shape": [2, 2], "entries": [[1, 1, 3], [1, 0, -2.5], [0, 0, 0], [0, 1, None]]},
        STORED,
        STORED.tocsr(),
        STORED.tocsc(),
        scipy.sparse.dia_array(([[0, 3], [-2.5, 9]], [0, -1]), shape=(2, 2)),
    ],
    ids=lambda data: type(data).__name__,
)
def test_every_form_of_a_matrix_keeps_a_zero_as_a_link(data):
    assert Project(start_finish=data).to_dict() == {"start_finish": [[0, None], ["-5/2", 3]]}


def test_of_duplicate_entries_the_largest_holds():
    stored = scipy.sparse.coo_array(([2, 5, 3], ([0] * 3, [0] * 3)))
    listed = {"shape": [1, 1], "entries": [[0, 0, lag] for lag in (2, 5, 3)]}
    assert Project(start_start=stored) == Project(start_start=listed) == Project(start_start=[[5]])
    assert stored.data.tolist() == [2, 5, 3]


def test_a_project_shares_no_memory_with_its_input():
    lags, stored, due = np.array([[1.0, 2], [3, 4]]), STORED.copy(), np.array([5.0, 6])
    project = Project(start_finish=lags, start_start=stored, due=due)
    before = project.to_dict()
    for array in (lags, stored.data, stored.row, stored.col, due):
        array[:] = 1
    assert project.to_dict() == before


def test_a_projects_arrays_cannot_be_changed():
    project = Project(start_finish=LAGS, due=[1, 2])
    for array in (project.due.ticks, project.start_finish.rows, project.start_finish.lags.ticks):
        with pytest.raises(ValueError, match="read-only"):
            array[0] = 7


def test_missing_fields_are_empty_and_all_share_a_denominator():
    project = Project(start_finish=[[0.5, 1]], release=["1/3", None])
    assert (project.n, project.m, project.ids) == (2, 1, ("1", "2"))
    assert project.release.denominator == project.start_finish.lags.denominator == project.denominator
    assert (project.release, project.due, len(project.finish_start)) == ([Fraction(1, 3), -INF], [INF], 0)


@pytest.mark.parametrize("size", [2, 30])
def test_a_project_survives_json_and_pickle(size):
    project = Project(
        start_start=scipy.sparse.eye_array(size) / 4, release=[10**30 + 1] * size, ids=range(size)
    )
    assert Project(**project.to_dict()) == pickle.loads(pickle.dumps(project)) == project


def test_replace_makes_a_copy():
    project = Project(start_finish=LAGS, due=[1, 2], ids=["a", "b"])
    assert project.replace(due=None) == Project(start_finish=LAGS, ids=["a", "b"])
    assert project.due == [1, 2]


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({}, "the project has no activities"),
        ({"start_finish": [[1, 2], [3]]}, "start_finish[1]: this row has 1 entries, but the first has 2"),
        ({"start_finish": [1, 2]}, "start_finish[0]: expected a row of numbers"),
        ({"start_finish": np.array([[1, np.nan]])}, "start_finish[0][1]: NaN"),
        ({"start_finish": [[1, INF]]}, "start_finish[0][1]: a lag cannot be +inf"),
        ({"start_finish": [[True]]}, "True is not a number"),
        ({"start_start": [[1, 2]]}, "start_start: is 1×2, but it must be square"),
        ({"start_start": {"shape": [1, 1], "entries": [[1, 0, 2]]}}, "outside the shape"),
        ({"start_start": {"shape": [1, 1], "entries": [[-1, 0, 2]]}}, "expected [row, column, lag] from 0"),
        ({"start_finish": [[1]], "due": [1, 2]}, "due: has 2 entries, but start_finish gives 1 finishes"),
        ({"release": [INF]}, "release[0]: cannot be +inf"),
        ({"release": "12"}, "release: expected a list of numbers"),
        ({"release": [1, 2], "ids": [1, "1"]}, "ids[1]: '1' is already ids[0]"),
    ],
)
def test_a_mistake_is_named_with_its_place(fields, message):
    with pytest.raises(InputError) as caught:
        Project(**fields)
    assert message in str(caught.value)
    assert isinstance(caught.value, TropicheckError) and isinstance(caught.value, ValueError)


@pytest.mark.parametrize(
    "fields",
    [
        {"start_start": {"shape": [10**12, 10**12], "entries": []}},
        {"start_start": scipy.sparse.coo_array((10**12, 10**12))},
        {"start_start": np.broadcast_to(0.0, (10**6, 10**6))},
        {"start_start": [[0] * 10**5] * 10**5},
        {"release": [Fraction(1, 10**60 + k) for k in (0, 1)]},
        {"release": [Fraction(1, 10**60)], "latest_start": [Fraction(1, 10**60 + 1)]},
    ],
    ids=range(6),
)
def test_sizes_are_refused_before_memory_is_asked_for(fields):
    with pytest.raises(LimitError):
        Project(**fields)


def test_links_are_limited(monkeypatch):
    monkeypatch.setattr(limits, "LINKS", 2)
    with pytest.raises(LimitError, match="3 links in start_start is past the limit of 2"):
        Project(start_start=STORED)


@pytest.mark.parametrize(
    ("problem", "fields", "message"),
    [
        ("cycle-time", {"start_start": [[1]], "release": [0]}, "cannot use release"),
        ("latest", {"release": [0], "due": [1]}, "cannot use due without start_finish"),
        ("due-dates", {"start_finish": [[1]]}, "needs due"),
        (
            "makespan",
            {"start_finish": [[1, 1], [None, None]], "ids": ["a", "b"]},
            "finish b, which has no link",
        ),
        ("flow-time", {"start_finish": [[1, 1]]}, "start_finish is 1×2"),
        ("flow-time", {"start_finish": [[-1]], "release": [0]}, "cannot use release, because activity 1"),
        ("trade-off", {"start_finish": [[-1]]}, "needs durations"),
    ],
)
def test_a_problem_names_what_it_cannot_take(problem, fields, message):
    with pytest.raises(ProblemError, match=message):
        require_fit(Project(**fields), problem)


@pytest.mark.parametrize("layout", ["bsr", "coo", "csc", "csr", "dok", "lil"])
def test_every_layout_of_scipy_is_read(layout):
    matrix = scipy.sparse.coo_array([[1, 0], [0, 2.5]]).asformat(layout)
    assert Project(start_finish=matrix).start_finish.diagonal().tolist() == [1, 2.5]


def test_ids_need_an_order():
    with pytest.raises(InputError, match="ids: expected a list"):
        Project(release=[0, 1], ids={"a", "b"})
