from fractions import Fraction

import pytest

from algebraic import Matrix
from compare.referee.obligations import obligations_of
from compare.theorem.drawing import Drawer
from compare.theorem.judging import Judge
from projectdata.numbers import INF
from theorems import Theorem, read_theorem


def drawn(theorem, count, **options):
    return [draw.data for draw in map(Drawer(theorem, **options).draw, range(count)) if draw.data]


def test_instances_reach_the_edges_of_the_assumptions():
    instances = drawn(Theorem("given A[n,n], C[m,n]\nassume Tr(A) <= one\nclaim A <= A^*"), 100)
    matrices = [Matrix(list(map(list, data.values["A"]))) for data in instances]
    entries = [entry for a in matrices for row in a.tolist() for entry in row]
    assert len(instances) == 100
    assert all(a.power_trace() <= 0 for a in matrices)
    assert {data.sizes["n"] for data in instances} >= {1, 2, 3, 4, 5, 6}
    assert any(data.sizes["m"] != data.sizes["n"] for data in instances)
    assert {a.is_irreducible() for a in matrices} == {True, False}
    assert any(a.eigenvalue() == 0 and len(a.critical_cycle()) >= 4 for a in matrices)
    assert -INF in entries
    assert any(isinstance(entry, Fraction) for entry in entries)


@pytest.mark.parametrize(
    "assumption",
    [
        "A B = B A, finite(A)",
        "A x = x, regular(x)",
        "lambda(A) = const(7/3)",
        "A = A^T, tr(A) < one",
        "lambda(A) > zero",
    ],
)
def test_rare_assumptions_are_met(assumption):
    theorem = Theorem(f"given A[n,n], B[n,n], x[n]\nassume {assumption}\nclaim A = A")
    instances = drawn(theorem, 12, max_size=4)
    assert len(instances) >= 10
    assert max(data.sizes["n"] for data in instances) >= 3
    assert all(Judge(theorem, data).unmet_assumption() is None for data in instances)


def test_both_sides_of_a_solvability_condition_are_met():
    theorem = read_theorem("theorem-1")
    judges = [Judge(theorem, data) for data in drawn(theorem, 30)]
    solvable = sum(j.holds(obligations_of(j.sized).live(j.sized.claims[1])) for j in judges)
    assert 15 <= solvable <= 27


@pytest.mark.parametrize(
    ("name", "short", "size"),
    [
        pytest.param("makespan", "(I + R)^3", 6, id="a path beside an index with an early deadline"),
        pytest.param("earliest", "sum(k = 0..7: R^k)", 9, id="past the usual sizes"),
    ],
)
def test_a_sum_of_powers_that_stops_too_soon_meets_data_that_break_it(name, short, size):
    theorem = Theorem(read_theorem(name).text.replace("R^* g", f"{short} g"))
    draws = map(Drawer(theorem, families=("long-aimed",)).draw, range(40))
    broken = next(data for data, _, _ in draws if data and Judge(theorem, data).judgement().faults)
    assert broken.sizes["n"] >= size


def test_a_theorem_without_data_has_aimed_instances_too():
    theorem = Theorem("find x[n]\nminimise x^- x\nclaim value = tr((ones[n] ones[n]^T)^2)")
    assert len(drawn(theorem, 3, families=("long-aimed",))) == 3


def test_an_instance_depends_on_its_number_alone():
    drawer = Drawer(read_theorem("periodic-orbit"), seed=3, max_size=4)
    assert [drawer.draw(k) for k in range(6)] == [drawer.draw(k) for k in reversed(range(6))][::-1]


def test_a_size_with_too_many_terms_is_left_out_and_named():
    theorem = Theorem("given A[n,n]\nclaim sum(s = maps(2*n, 2*n): tr(A)) = tr(A)")
    draws = [Drawer(theorem, size=5).draw(0), Drawer(theorem, size=2).draw(0)]
    assert (draws[0].data, set(draws[0].left_out)) == (None, {"n = 5"})
    assert draws[1].data.sizes == {"n": 2}
