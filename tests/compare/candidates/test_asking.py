import sys
from contextlib import closing
from fractions import Fraction

import hypothesis
import numpy as np
import pytest

from compare.candidates.asking import LONGEST_TEXT, Failure, InProcess, Question
from compare.candidates.processes import Function


def routine(A, t, mode):
    print("asked to", mode)
    if mode == "describe":
        return A.shape, A.tolist(), t
    if mode == "chatter":
        print("x" * 100_000, "end", file=sys.stderr)
    hypothesis.assume(mode != "assume")
    return {"skip": lambda: "skip", "divide": lambda: inner(0), "numpy": A[:0].max}.get(mode, int)()


def inner(divisor):
    return 1 / divisor


@pytest.fixture(scope="module", params=["in this process", "in its own"])
def candidate(request):
    if request.param == "in this process":
        yield InProcess(routine)
    else:
        with closing(Function(f"{__file__}:routine", 60)) as function:
            yield function


def ask(candidate, mode, matrix=((1,),)):
    return candidate.ask(Question({"A": matrix, "t": Fraction(1, 2), "unused": 1}, {"mode": mode}))


def failure_of(candidate, mode):
    with pytest.raises(Failure) as caught:
        ask(candidate, mode)
    return caught.value


def test_any_names_get_their_arrays_and_scalars(candidate):
    assert candidate.parameters.among(["A", "t", "unused"], ["mode"]) == ("A", "t")
    assert ask(candidate, "describe", [[np.inf, -np.inf]]) == (
        [[1, 2], [[np.inf, -np.inf]], 0.5],
        "asked to describe",
    )
    assert ask(candidate, "describe", np.empty((0, 3))).data[0] == [0, 3]


@pytest.mark.parametrize("mode", ["skip", "assume"])
def test_it_can_pass_over_a_question(candidate, mode):
    failure = failure_of(candidate, mode)
    assert (failure.kind, failure.printed) == ("skipped", f"asked to {mode}")


def test_an_exception_is_placed_where_it_was_raised(candidate):
    failure = failure_of(candidate, "divide")
    assert failure.reason.endswith(f"(line {inner.__code__.co_firstlineno + 1} of test_asking.py)")
    assert "in routine" in failure.traceback and "1 / divisor" in failure.traceback
    assert "host.py" not in failure.traceback
    assert "_methods.py, reached from line" in failure_of(candidate, "numpy").reason


def test_long_output_keeps_its_ends(candidate):
    printed = ask(candidate, "chatter").printed
    assert printed.startswith("asked to chatter") and printed.endswith("end")
    assert len(printed) < LONGEST_TEXT + 10
    assert ask(candidate, "rest").printed == "asked to rest"
