import math
from fractions import Fraction

import numpy as np
import pytest

import algebraic
from compare.candidates.asking import Failure, Parameters, Reply
from compare.routines import floats
from compare.routines.checking import Examination, drawn
from compare.routines.trial import Trial
from compare.theorem.checking import Sampling
from compare.theorem.drawing import Drawer
from examples import routines
from theorems import read_theorem
from tropicheck import InputError, Theorem, check

INF = math.inf


@pytest.fixture(autouse=True)
def unshrunk(request, monkeypatch):
    if "shrunk" not in request.node.name:
        monkeypatch.setattr(Trial, "shrunk", lambda self, case, failure: case)


def general(a, b, c, d, upper=None):
    x = algebraic.general_equation(a, b, c, d, upper)
    return "infeasible" if x is None else x


def shifted_eigenvector(A):
    t, v = routines.eigenvector(A)
    return {"t": [[t]], "v": v[:, None] + math.pi}


def matching(A):
    rest = (A[0, j] + matching(np.delete(A[1:], j, axis=1)) for j in range(len(A)))
    return max(rest, default=0.0)


RIGHT = {
    "product": lambda X, Y: (X[:, :, None] + Y).max(axis=1),
    "star": routines.star,
    "eigenvalue": lambda A: routines.eigenvector(A)[0],
    "eigenvector": shifted_eigenvector,
    "residual": lambda A, b: np.where(A > -INF, b[:, None] - A, INF).min(axis=0),
    "permanent": matching,
    "general-equation": general,
}


@pytest.mark.parametrize("name", RIGHT)
def test_a_right_routine_passes_and_one_that_is_a_little_off_does_not(name):
    def off(*data):
        reply = RIGHT[name](*data)
        if isinstance(reply, dict):
            return reply | {"t": reply["t"][0][0] - 1e-5}
        return reply if isinstance(reply, str) else np.array(reply, dtype=float) - 1e-5

    assert check(name, candidate=RIGHT[name], random=12, max_size=4).verdict == "holds"
    assert check(name, candidate=off, random=6, max_size=3).counterexample.kind == "wrong"


@pytest.mark.parametrize("family", ["fractions", "fine", "wide-range"])
@pytest.mark.parametrize("name", ["star", "eigenvector"])
def test_a_candidate_gets_only_what_floats_say_exactly(name, family):
    drawer = Drawer(read_theorem(name, for_candidate=True), max_size=4, families=(family,))
    data = [draw.data for k in range(10) if (draw := drawn(drawer, k)).data]
    assert len(data) >= 8
    assert all(floats.is_exact(each) and floats.meets_assumptions(drawer.theorem, each) for each in data)


def test_a_min_plus_failure_is_shrunk_and_shown_in_min_plus():
    options = {"candidate": routines.careless_distances, "semifield": "min-plus"}
    found = check("star", random=60, size=2, **options).counterexample
    assert sorted(str(x) for row in found.data["A"] for x in row) == ["0", "inf", "inf", "inf"]
    assert "S is inf, but A^* is 0" in found.reason
    assert check("star", data=found.data, **options).verdict == "refuted"


@pytest.mark.parametrize(
    ("semifield", "loop", "word"), [("max-plus", 1, "positive"), ("min-plus", -1, "negative")]
)
def test_a_diverging_cycle_is_named_in_the_semifield(semifield, loop, word):
    result = check("star-or-cycle", {"A": [[loop]]}, candidate=lambda A: 0, semifield=semifield)
    assert result.reason.endswith(f"the star diverges on the {word} cycle 1 → 1")
    with pytest.raises(algebraic.PositiveCycleError, match=word):
        algebraic.Matrix([[loop]], semifield).star()


@pytest.mark.parametrize(
    ("name", "loop", "verdict"),
    [("star-or-cycle", 1, "holds"), ("star-or-cycle", 0, "refuted"), ("star", 0, "refuted")],
)
def test_infeasible_is_right_exactly_without_a_feasible_point(name, loop, verdict):
    assert check(name, {"A": [[loop]]}, candidate=lambda A: "infeasible").verdict == verdict


PAIR = Theorem("given a, p[n]\noutput error, y[n]\nclaim error = a^(1/3), y = p")


@pytest.mark.parametrize(
    ("reply", "kind"),
    [
        ((0.33333333, [2, None]), None),
        ({"error": Fraction(1, 3), "y": np.array([[2], [-INF]]), "steps": 4}, None),
        ({"error": [["1/3"]], "y": ["2.0", "-inf"]}, None),
        ((0.3333, [2, None]), "wrong"),
        ((Fraction(33333333, 10**8), [2, None]), "wrong"),
        ((1 / 3, [2, -1e9]), "wrong"),
        ((1 / 3, [2, INF]), "malformed"),
        ((1 / 3, [2, -1e308]), "malformed"),
        ((math.nan, [2, None]), "malformed"),
        ((1 / 3, [[2, None]]), "malformed"),
        ((1 / 3, [2, True]), "malformed"),
        ({"y": [2, None]}, "malformed"),
        (None, "malformed"),
        ({"error": "ValueError: no"}, "raised"),
    ],
)
def test_replies(reply, kind):
    result = check(PAIR, {"a": 1, "p": [2, None]}, candidate=lambda a, p: reply)
    assert (result.verdict, [found.kind for found in result.counterexamples]) == (
        ("refuted", [kind]) if kind else ("holds", [])
    )


@pytest.mark.parametrize(
    "routine",
    [lambda B, A: A, lambda b, a: a, lambda X, Y, n: X * n, lambda *both: both[0], lambda **data: data["A"]],
)
def test_data_go_by_name_or_else_in_order(routine):
    first = Theorem("given A[n,n], B[n,n]\noutput C[n,n]\nclaim C = A")
    assert check(first, {"A": [[1]], "B": [[2]]}, candidate=routine).verdict == "holds"


@pytest.mark.parametrize("routine", [lambda A: A, lambda B, C: B, lambda X, Y, Z: X])
def test_parameters_that_do_not_fit_are_refused(routine):
    with pytest.raises(InputError, match=r"gives \(A, B\), but it takes"):
        check("product", candidate=routine)


def test_skips_are_counted_and_prove_nothing():
    some = check("star", candidate=lambda A: "skip" if len(A) > 2 else routines.star(A), random=12)
    assert (some.verdict, some.skipped + some.instances, some.skipped > 0) == ("holds", 12, True)
    assert check("star", candidate=lambda A: "skip", random=3).verdict == "undecided"


def test_each_kind_of_failure_is_kept_with_what_it_printed():
    def routine(A):
        print("order", len(A))
        return 1 / 0 if len(A) == 2 else A

    wrong, raised = check("star", candidate=routine, random=12, max_size=3).counterexamples
    assert (wrong.kind, raised.kind, raised.printed) == ("wrong", "raised", "order 2")
    assert "ZeroDivisionError" in raised.traceback


@pytest.mark.parametrize(("slow_from", "verdict"), [(4, "undecided"), (2, "refuted")])
def test_only_a_small_time_out_refutes(slow_from, verdict):
    class Slow:
        parameters = Parameters()

        def ask(self, question, hurried=False):
            if len(question.data["A"]) >= slow_from:
                raise Failure("hung", "it gave no answer")
            return Reply(routines.star(question.data["A"]).tolist())

    assert Examination(Trial(read_theorem("star"), Slow()), Sampling(20)).result().verdict == verdict


def test_rounding_of_given_data_refutes_no_right_routine():
    def star(A):
        return "infeasible" if A[0, 1] + A[1, 2] + A[2, 0] > 0 else routines.star(A)

    data = {"A": [[None, 0.1, None], [None, None, 0.2], [-0.3, None, None]]}
    assert check("star", data, candidate=star).verdict == "undecided"
    assert check("star", data, candidate=lambda A: A).verdict == "refuted"


def test_a_solution_may_be_any_real_point():
    theorem = Theorem(
        "given a\nfind x, y\nminimise x y\nsubject to a <= x y\noutput u, v\nclaim solution x = u, y = v"
    )
    assert check(theorem, candidate=lambda a: (math.e, a - math.e), data={"a": 1}).verdict == "holds"
    assert check(theorem, candidate=lambda a: (math.e, a - 2.718), data={"a": 1}).verdict == "refuted"


def test_a_file_that_any_candidate_would_pass_is_refused():
    with pytest.raises(InputError, match="any candidate would pass"):
        check(Theorem("given a\noutput t\nclaim a = a"), candidate=lambda a: a)


def test_the_reason_names_the_entry_at_which_a_large_output_is_wrong():
    theorem = Theorem("given A[3,3]\nassume finite(A)\noutput S[3,3]\nclaim S = A^T")
    found = check(theorem, candidate=lambda A: A.T + 1, random=1)
    assert found.counterexample.reason.startswith("in entry [1,1], S is")
