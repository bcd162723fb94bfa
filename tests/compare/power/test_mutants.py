from collections import Counter

from compare.campaigns.workers import Workers
from compare.power import mutants
from compare.power.mutations import mutations
from compare.theorem.proving import Prover
from theorems import Theorem, read_theorem
from theorems.data import Data

STAR = Theorem(
    """given A[n,n]
assume Tr(A) <= one, nonzero(A)    # a sign + in a comment <= is no operator
let S = I + sum(k = 1..n-1:
    A^k)
let unused = A + A^T
claim A S ≤ S
"""
)


def mutation(changed, theorem=STAR):
    return next(each for each in mutations(theorem) if each.changed_line == changed)


def tried(changed, theorem=STAR):
    return mutants.tried(mutation(changed, theorem), 0, 60)


def test_each_kind_of_slip_is_made_in_the_text():
    assert {(each.line, each.kind, each.changed_line) for each in mutations(STAR)} == {
        (2, "drop an assumption", "assume nonzero(A)"),
        (2, "drop an assumption", "assume Tr(A) <= one"),
        (2, "swap an operator", "assume tr(A) <= one, nonzero(A)"),
        (2, "swap a bound", "assume Tr(A) < one, nonzero(A)"),
        (2, "swap a bound", "assume Tr(A) >= one, nonzero(A)"),
        (3, "drop a term", "let S = I"),
        (3, "drop a term", "let S = sum(k = 1..n-1:"),
        (3, "swap an operator", "let S = min(I, sum(k = 1..n-1: A^k))"),
        (3, "swap an operator", "let S = I + min(k = 1..n-1:"),
        *(
            (3, "shift a range", f"let S = I + sum(k = {k}:")
            for k in ("0..n-1", "2..n-1", "1..n-1-1", "1..n-1+1")
        ),
        (6, "swap a bound", "claim A S < S"),
        (6, "swap a bound", "claim A S >= S"),
    }


def test_a_mutant_keeps_the_numbers_of_its_lines():
    assert mutation("let S = I").mutant().tree.claims[0].line == 6


def test_a_false_mutant_is_refuted_by_sampling_and_by_the_prover_at_that_size():
    mutant = tried("assume nonzero(A)")
    assert (mutant.outcome, mutant.found_by, mutant.cross_checked) == ("refuted", "sampling", True)


def test_a_true_mutant_is_proved():
    mutant = tried("assume Tr(A) <= one")
    assert (mutant.outcome, mutant.proved_up_to) == ("equivalent", 3)


def test_a_mutant_that_no_data_test_is_not_called_equivalent():
    theorem = Theorem("given a\nassume a = one\nclaim a <= one implies a a = a")
    assert tried("claim a < one implies a a = a", theorem).outcome == "survived"


def test_a_mutant_that_is_no_theorem_is_not_counted():
    assert tried("subject to A x < d", read_theorem("lemma-2")) is None


def test_the_prover_refutes_what_sampling_misses(monkeypatch):
    monkeypatch.setattr(mutants, "exposure", lambda *_: None)
    mutant = tried("assume nonzero(A)")
    assert (mutant.outcome, mutant.found_by) == ("refuted", "search")


def test_a_prover_that_proves_too_much_is_contradicted(monkeypatch):
    monkeypatch.setattr(Prover, "_is_proved", lambda *_: True)
    mutant = tried("assume nonzero(A)")
    assert mutant.outcome == "contradiction" and "is proved at n = " in mutant.reason


def test_a_prover_that_refutes_too_much_is_contradicted(monkeypatch):
    def refuting(prover, _):
        prover.proof.found = Data.of(STAR.tree, {"A": [[0]]})
        return False

    monkeypatch.setattr(Prover, "_is_proved", refuting)
    assert tried("assume Tr(A) <= one").outcome == "contradiction"


def test_a_sample_of_the_library_s_mutants_gives_no_contradiction():
    theorems = map(
        read_theorem, ("lemma-1", "lemma-3", "theorem-1", "karp", "residual", "cycle-time", "latest")
    )
    sample = list(mutants.try_mutants(mutants.shuffled(theorems, 0), 10, 0, 0.5, Workers(), lambda *_: None))
    outcomes = Counter(mutant.outcome for mutant in sample)
    assert len(sample) == 10 and outcomes["refuted"] >= 5 and not outcomes["contradiction"]
    assert any(mutant.cross_checked for mutant in sample)
