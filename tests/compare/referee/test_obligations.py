"""Each kind of claim, right and wrong in each way, for all data at one size."""

import pytest

from compare.referee.deciding import Referee, open_data
from compare.referee.obligations import obligations_of
from compare.referee.splitting import pieces
from compare.theorem.judging import Judge
from theorems import Theorem
from theorems.data import Data

BELOW = "given d[n]\nassume regular(d)\nfind x[n]\nsubject to x <= d\n"
NEAREST = "given d[n]\nassume regular(d)\nfind x[n]\nminimise norm(x)\nsubject to d <= x\n"
OPEN = "given d[n]\nfind x[n]\nminimise norm(x)\nsubject to d <= x\n"
LAGS = "given A[n,n]\nfind x[n]\nsubject to A x <= x\n"
MOST = "given d[n]\nfind x[n] with zeros\nmaximise norm(x)\nsubject to x <= d\n"

CASES = [
    (BELOW + "claim greatest x = d", set()),
    (BELOW + "claim greatest x = const(-1) d", {"not-greatest"}),
    (BELOW + "claim least x = d", {"not-least"}),
    (BELOW + "claim solution x = const(1e-9) d", {"infeasible"}),
    (BELOW + "claim solution x = zero", {"infeasible"}),
    (BELOW + "claim solutions x = min(d, u) for u[n]", set()),
    (BELOW + "claim solutions x = u for u[n] where x <= d", set()),
    (BELOW + "claim solutions x = a d for a where a <= one", {"missed"}),
    (BELOW + "claim solutions x = min(d, u) for u[n] with zeros", {"infeasible"}),
    (BELOW + "claim solutions x = u for u[n] where u < d", {"missed"}),
    (BELOW + "claim solutions where d^- x <= one", set()),
    (BELOW + "claim solutions where x[1] <= d[1]", {"infeasible"}),
    (BELOW + "claim solutions x = d", {"missed"}),
    (NEAREST + "claim value = norm(d)", set()),
    (NEAREST + "claim value = d[1]", {"unreached"}),
    (NEAREST + "claim value = const(1e-9) norm(d)", {"beaten"}),
    (NEAREST + "claim value = zero", {"unreached"}),
    (NEAREST + "claim solution x = d", set()),
    (NEAREST + "claim solution x = const(1) d", {"suboptimal"}),
    (NEAREST + "claim greatest x = norm(d)", set()),
    (NEAREST + "claim solutions where d <= x <= norm(d)", set()),
    (NEAREST + "claim solutions where d <= x", {"suboptimal"}),
    (NEAREST + "claim solutions where d = x", {"missed"}),
    (NEAREST + "claim solutions x = d + u for u[n] where u <= norm(d)", set()),
    (NEAREST + "claim value = norm(d)\nclaim value = d[1]\nclaim solution x = d", {"unreached"}),
    # Where d is zero the infimum is zero, and no point attains it.
    (OPEN + "claim value = norm(d)", set()),
    (OPEN + "claim value = norm(d)\nclaim solutions where d <= x <= norm(d)", set()),
    (OPEN + "claim value = norm(d)\nclaim solution x = norm(d)", {"infeasible"}),
    (OPEN + "claim value = (norm(d)^-1)^-1", {"undefined"}),
    (MOST + "claim value = norm(d)\nclaim greatest x = d", set()),
    (MOST + "claim value = d[1]", {"beaten"}),
    ("find t\nmaximise t\nclaim value = const(5)", {"beaten"}),
    (LAGS + "claim solvable iff Tr(A) <= one", set()),
    (LAGS + "claim solvable iff Tr(A) < one", {"solvable"}),
    (LAGS + "claim solvable iff tr(A) <= one", {"unsolvable"}),
    (LAGS + "claim solution x = A^* ones", {"infeasible"}),
    # The point proves nothing about data that meet only one of the two conditions.
    (
        LAGS
        + "claim solvable iff Tr(A) <= one\nclaim solvable iff tr(A) <= one\nclaim solution x = A^* ones",
        {"unsolvable"},
    ),
    (LAGS + "claim solvable iff Tr(A) <= one\nclaim Tr(A) <= one", {"false"}),
    ("given a\nclaim a > zero implies a^-1 a = one", set()),
    ("given a\nclaim a^-1 a = one or a = zero", {"undefined"}),
    ("given A[n,n]\nclaim A <= A^T", {"false"}),
    ("given A[n,n]\nclaim A <= norm(A + A^T)", set()),
    # Only the entry (2,1) fails, which no renumbering may hide.
    ("given A[n,n]\nclaim A <= A[1,1] + A[1,n] + A[n,n]", {"false"}),
]


def faults(theorem, sized, obligations):
    found = set()
    for obligation in obligations:
        if values := Referee({}, open_data(sized)).fault(obligation):
            data = Data(sized.sizes, {each.name: values[each.name] for each in theorem.tree.given})
            found.add(Judge(theorem, data).judgement().faults.popitem()[1])
    return {kind.replace("bounded", "unreached") for kind in found}


@pytest.mark.parametrize(("text", "expected"), CASES)
def test_a_claim_is_proved_or_fails_in_the_expected_way(text, expected):
    theorem = Theorem(text)
    sized = theorem.at({"n": 2})
    assert faults(theorem, sized, obligations_of(sized).joint) == expected
    assert faults(theorem, sized, pieces(sized)) == expected
