import itertools
import random
from fractions import Fraction

import pytest

from lpmodels.theorem import solve
from projectdata import InputError
from projectdata.numbers import INF
from theorems import Theorem, read_theorem
from theorems.data import Data

Z = -INF


def solved(text, data, solver="cbc", **options):
    theorem = Theorem(f"{text}\nclaim one = one") if "\n" in text else read_theorem(text)
    given = Data.of(theorem.tree, data)
    return solve(theorem.at(given.sizes).problem, given.values, solver, **options)


def column(*numbers):
    return tuple((number,) for number in numbers)


@pytest.mark.parametrize("solver", ["cbc", "highs"])
@pytest.mark.parametrize(
    ("text", "data", "status", "value", "kind"),
    [
        ("cycle-mean-minimum", {"A": [[Z, 1, Z], [Z, Z, 0], [0, Z, Z]]}, "optimal", Fraction(1, 3), "LP"),
        ("collatz-wielandt", {"A": [[1, 9], [Z, 2]]}, "optimal", 2, "branching"),
        ("lemma-1", {"A": [[1, Z], ["5/2", 0]], "d": [3, 0.1]}, "optimal", Fraction(11, 5), "branching"),
        ("release-dates-set", {"A": [["1e-9"]], "b": [10**20]}, "infeasible", None, "LP"),
        ("release-dates-set", {"A": [[0]], "b": [10**20]}, "optimal", None, "LP"),
        ("given r\nfind x\nminimise x\nsubject to x^5 >= r", {"r": 1}, "optimal", Fraction(1, 5), "LP"),
        ("given r\nfind x\nminimise r x", {"r": 1}, "unbounded", -INF, "LP"),
        ("given r\nfind x with zeros\nminimise r x", {"r": 1}, "optimal", -INF, "LP"),
        ("given r\nfind x with zeros\nmaximise r x", {"r": 1}, "unbounded", INF, "LP"),
        ("given r\nfind x with zeros\nmaximise x\nsubject to r x <= x", {"r": 1}, "optimal", -INF, "LP"),
        ("given r\nfind x with zeros\nminimise x^-\nsubject to x <= r", {"r": 1}, "optimal", -INF, "LP"),
        ("given r\nfind x with zeros\nminimise x^-1\nsubject to x <= r", {"r": 1}, "optimal", -1, "LP"),
        ("given r\nfind x\nminimise r^-1 x", {"r": Z}, "infeasible", None, "LP"),
        ("find x[n]\nminimise min(i = 2..n: x[i])", {"n": 1}, "infeasible", None, "LP"),
        (
            "given A[2,2]\nfind t\nmaximise t\nsubject to t <= tr(A^(10^12))",
            {"A": [[Z, 1], [2, Z]]},
            "optimal",
            15 * 10**11,
            "LP",
        ),
    ],
)
def test_status_value_and_kind(text, data, status, value, kind, solver):
    outcome = solved(text, data, solver)
    assert (outcome.status, outcome.value, outcome.kind) == (status, value, kind)
    assert (outcome.point is None) == (status == "infeasible")


def test_extremes_of_a_set_that_has_no_least_point():
    data = {"A": [[0, 1]], "b": [3]}
    outcome = solved("given A[m,n], b[m]\nfind x[n]\nsubject to A x = b, x >= one", data, extremes=True)
    assert (outcome.lowest, outcome.highest) == ({"x": column(0, 0)}, {"x": column(3, 2)})
    outcome = solved("covering", data, extremes="lowest")
    assert (outcome.lowest, outcome.highest) == ({"x": column(Z, Z)}, None)


def test_the_greatest_cycle_mean_is_found_among_all_cycles():
    rng, n = random.Random(1), 5
    cycles = [cycle for k in range(1, n + 1) for cycle in itertools.permutations(range(n), k)]
    for _ in range(3):
        a = [[rng.randint(-9, 9) - 9 * (i == j) for j in range(n)] for i in range(n)]
        mean = max(Fraction(sum(a[c[k - 1]][c[k]] for k in range(len(c))), len(c)) for c in cycles)
        assert solved("collatz-wielandt", {"A": a}).value == mean
        assert solved("eigenvalue", {"A": a}).point["t"] == column(mean)


def test_a_small_point_is_near_the_origin():
    outcome = solved("eigenvalue", {"A": [[0, 1, 2], [-1, 0, 1], [-2, -1, 0]]}, small=True)
    assert outcome.point == {"x": column(1, 0, -1), "t": column(0)}


def test_limits_give_undecided_with_the_cause():
    cubed = "find X[n,n]\nminimise norm(X^1000)"
    assert "time limit" in solved(cubed, {"n": 100}, time_limit=0.02).note
    outcome = solved(cubed, {"n": 10**5})
    assert (outcome.status, outcome.note) == ("undecided", "the model passes the limit of 2,000,000 terms")
    with pytest.raises(InputError, match="above 0 seconds"):
        solved(cubed, {"n": 1}, time_limit=0)


def test_a_solver_that_crashes_gives_undecided(fake_cbc):
    outcome = solved("cycle-mean-minimum", {"A": [[1, 2], [3, 4]]}, cbc=fake_cbc("exit 1"))
    assert outcome.status == "undecided"
    assert "crashes" in outcome.note
