import json

import numpy as np
import pytest
from support import cases

from projectdata import Answer, InputError, Instance, Project, limits, read_answers
from projectdata.numbers import INF

ANSWER = Answer(
    value="10/3", start=[0.5, 2], latest=[INF, 2], front=[[1, "3/2"]], certificate={"cycle": np.arange(2)}
)


def test_an_answer_is_written_exactly_and_without_the_parts_that_it_lacks():
    assert ANSWER.about(Project(release=[0, 0], ids=["a", "b"]), "earliest").to_dict() == {
        "format": 1,
        "problem": "earliest",
        "status": "optimal",
        "value": "10/3",
        "start": ["1/2", 2],
        "latest": ["inf", 2],
        "front": [[1, "3/2"]],
        "ids": ["a", "b"],
        "exact": True,
        "certificate": {"cycle": [0, 1]},
    }


def test_saved_answers_read_back(tmp_path):
    answers = [ANSWER, Answer("undecided", note="out of time")]
    (path := tmp_path / "a.jsonl").write_text("\n".join(json.dumps(answer.to_dict()) for answer in answers))
    assert read_answers(path) == answers


def test_an_answer_about_rounded_data_says_so():
    answer = Answer().about(Project(release=np.full(limits.EXACT_FLOATS + 1, 1 / 3)), "earliest")
    assert (answer.exact, answer.note) == (False, "the data was rounded to multiples of 0.000000000001")


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ([], "an answer is a JSON object"),
        ({"format": 2}, "reads up to format 1"),
        ({"status": "optimum"}, "did you mean 'optimal'"),
        ({"valeu": 1}, "did you mean 'value'"),
        ({"value": "x"}, "value: 'x' is not a number"),
        ({"start": [1, None]}, r"start\[1\]"),
        ({"front": [[1]]}, r"front\[0\]"),
        ({"exact": "yes"}, "exact: cannot be"),
        ({"problem": 3}, "unknown problem"),
    ],
)
def test_a_faulty_answer_is_refused(data, message):
    with pytest.raises(InputError, match=message):
        Answer.from_dict(data)


def test_instances_survive_json():
    for instance in cases("paper", "traps"):
        assert (
            Instance.from_dict(json.loads(json.dumps(instance.to_dict())), source=instance.source) == instance
        )


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ({"format": "1"}, "format"),
        ({"name": ["a"]}, "name"),
        ({"expected": {"valeu": 1}}, "expected: unknown field"),
    ],
)
def test_a_faulty_instance_is_refused(data, message):
    with pytest.raises(InputError, match=message):
        Instance.from_dict({"release": [0], **data})
