from dataclasses import replace
from fractions import Fraction

import cvc5
import pytest

from algebraic import Matrix
from compare.theorem import judging
from compare.theorem.checking import Examiner, Sampling
from lpmodels.theorem import Outcome
from theorems import Theorem, read_theorem
from theorems.data import Data
from theorems.theorem import library

# Time limits are generous, for a busy machine, and none of these theorems comes near them.
QUICK = Sampling(live=12, max_size=3, proof_seconds=0, probe_seconds=0)
LEAST = "given d[n]\nassume regular(d)\nfind x[n]\nminimise norm(x)\nsubject to d <= x\n"


def checked(text, **options):
    return Examiner(Theorem(text)).check(replace(QUICK, **options))


def proved(text, up_to=2, **options):
    return Examiner(Theorem(text)).prove(up_to, 300, **options)


@pytest.mark.parametrize("name", [name for name, path in library().items() if path.parent.name != "routines"])
def test_a_library_theorem_gets_its_expected_verdict_at_small_sizes(name):
    theorem = read_theorem(name)
    result = Examiner(theorem).prove(2 if theorem.tree.expect_refuted or len(theorem.text) < 700 else 1, 300)
    assert result.outcome == "holds", result.reason


def test_each_claim_gets_its_live_instances_and_the_model_agrees():
    result = Examiner(read_theorem("chebyshev-location")).check(QUICK)
    assert result.verdict == "holds"
    assert [claim.instances for claim in result.claims] == [result.instances, 12, 12]
    assert result.model == {"agrees": result.instances}


def test_a_fault_that_needs_a_long_cycle_is_shrunk_to_that_cycle():
    text = "given A[n,n]\nclaim lambda(A) = sum(k = 1..4: tr(A^k)^(1/k))"
    found = checked(text, live=200, max_size=None).counterexample
    assert (found.sizes, found.line, found.found_by) == ({"n": 5}, 2, "sampling")
    assert [entry for row in found.data["A"] for entry in row if entry != "-inf"] == [0] * 5
    assert list(found.shown.values()) == [0, "-inf"]


def test_the_search_finds_what_sampling_cannot():
    text = "given x[n]\nassume regular(x)\nclaim all(i = 2..n: x[i]^3 != x[1]^2 const(137) const(1000))"
    assert checked(text).verdict == "holds"
    result = checked(text, proof_seconds=300)
    first, second = map(Fraction, result.counterexample.data["x"])
    assert (result.verdict, result.proved_up_to, 3 * second - 2 * first) == ("refuted", 1, 1137)


def test_a_counterexample_shows_both_values_and_the_point():
    found = proved(LEAST + "claim value = const(1e-9) norm(d)").counterexample
    assert (found.data, found.point) == ({"d": [0]}, {"x": [0]})
    assert (found.shown["stated value"], found.shown["true value"]) == ("1/1000000000", 0)
    assert found.confirmed_by == ("the algebra", "Z3", "CBC")


def test_every_claim_that_the_counterexample_breaks_is_refuted():
    text = "given a, b\nassume a > zero\nclaim a != b const(137)\nclaim b != a const(-137)\nclaim a = a"
    result = checked(text, proof_seconds=300)
    assert [claim.verdict for claim in result.claims] == ["refuted", "refuted", "holds"]


def test_the_entry_is_named_at_which_two_large_matrices_differ():
    theorem = Theorem("given A[n,n]\nclaim zero <= A <= A^T")
    data = Data.of(theorem.tree, {"A": [[0, 1, 2], [1, 0, 7], [2, 3, 0]]})
    found = Examiner(theorem).check(Sampling(data=data)).counterexample
    assert found.shown["the two sides at entry [2,3]"] == [7, 3]


def test_a_name_may_be_a_word_of_smt_lib():
    assert proved("given true, false\nclaim true <= false").counterexample.data["false"] == "-inf"


def test_sizes_are_proved_in_order_however_many_have_names():
    vectors = ", ".join(f"x{k}[n{k}]" for k in range(40))
    result = proved(f"given {vectors}\nclaim n39 = 1")
    assert (result.proved_up_to, sum(result.counterexample.sizes.values())) == (1, 41)


def test_a_theorem_that_starts_at_a_large_size_is_sampled_there():
    result = checked("given x[n]\nassume n >= 12\nclaim x[12] <= norm(x)", max_size=None)
    assert (result.verdict, set(result.sizes)) == ("holds", {"12", "13"})


def test_sizes_that_are_seldom_drawn_together_still_get_their_instances():
    assert checked("given A[m,n]\nassume n = m + 6\nclaim A[m,7] <= norm(A)", max_size=None).instances == 12


def test_a_size_whose_powers_would_take_too_long_is_left_out():
    result = checked("given A[n,n]\nclaim tr(A) <= lambda(A)", size=200)
    assert (result.verdict, result.instances) == ("undecided", 0)
    assert "n = 200" in result.notes[0]
    assert result.left_out == ("n = 200",)


@pytest.mark.parametrize(
    "lines",
    [
        "assume regular(x), n >= 2\nassume x[2] <= one\nclaim x[2]^2 <= one",
        "claim regular(x) and n >= 2 implies x[2] <= norm(x)",
        "claim all(i = 1..n: regular(x) and i < n implies x[i+1] <= norm(x))",
        "claim all(i = 1..n: not (regular(x) and i < n) or x[i+1] <= norm(x))",
    ],
)
def test_a_condition_on_sizes_guards_a_subscript_from_within_another_condition(lines):
    assert proved(f"given x[n]\n{lines}").verdict == "holds"
    assert proved(f"given x[n]\n{lines.replace('<= norm', '< norm').replace('2 <=', '2 <')}").counterexample


def test_an_undefined_formula_is_named():
    found = proved("given A[n,n]\nlet G = (lambda(A)^-1 A)^*\nclaim G G = G").counterexample
    assert "an assumption is missing" in found.reason
    assert (found.shown["lambda(A)^-1"], found.shown["lambda(A)"]) == ("undefined", "-inf")


@pytest.mark.parametrize(
    "text",
    [
        "given A[n,n]\nassume Tr(A) < one, I <= A\nclaim A = zero",
        "given a\nclaim a = a\nclaim a < a implies a = zero",
        "given a\nfind t\nsubject to const(1) t <= t\nclaim solvable iff a < a\nclaim solution t = a",
    ],
)
def test_a_claim_that_nothing_tests_is_undecided(text):
    for result in (checked(text, live=3, max_size=2), proved(text)):
        assert (result.verdict, result.claims[-1].verdict) == ("undecided", "undecided")


def test_an_empty_size_is_named():
    result = proved("given A[n,n]\nassume A != A^T\nclaim nonzero(A)")
    assert result.verdict == "holds"
    assert result.reach.statement == "proved for all data with n ≤ 2; no data meet the assumptions at n = 1"


def test_no_time_means_no_proof():
    result = Examiner(read_theorem("lemma-2")).prove(3, 1e-9)
    assert (result.verdict, result.proved_up_to) == ("undecided", 0)
    assert "m = 1, n = 1 is undecided after" in result.reason


def test_a_theorem_without_named_sizes_is_proved_in_one_step():
    assert proved("given a, b\nclaim (a + b)^2 = a^2 + b^2", up_to=7).proved_up_to == 7


def test_each_assumption_is_dropped_in_turn():
    text = "given A[n,n]\nassume Tr(A) <= one,\n  finite(A)\nclaim A^* A^* = A^*"
    needed, needless = proved(text, needed=True).needs
    assert (needed.text, needed.verdict, needed.counterexample.line) == ("Tr(A) <= one", "refuted", 4)
    assert (needless.line, needless.verdict, needless.reach.proved_up_to) == (3, "holds", 2)


@pytest.mark.parametrize(
    ("example", "reason"),
    [
        ("d = [1, 5/2] gives top = 5/2, value = 2.5, x = [2, 5/2]", ""),
        ("d = [1, 2] gives top = 1", "top is printed as 1, but is 2"),
        ("d = [1, 2] gives value = 3", "a feasible point is better than the printed value"),
        ("d = [1, 2] gives x = [3, 2]", "the printed point is not optimal"),
        ("d = [1, -inf]", "the example does not meet the assumption on line 2"),
    ],
)
def test_an_example_is_worked_out(example, reason):
    result = checked(f"{LEAST}let top = norm(d)\nclaim value = top\nexample {example}", live=1)
    assert (result.verdict, result.examples[0].reason) == ("refuted" if reason else "holds", reason)


def test_given_data_are_judged_alone():
    theorem = Theorem(LEAST + "claim value = d[1]")
    results = [
        Examiner(theorem).check(Sampling(data=Data.of(theorem.tree, {"d": d})))
        for d in ([5, 3], [3, 70, 5], [None])
    ]
    assert [result.verdict for result in results] == ["holds", "refuted", "undecided"]
    assert results[1].counterexample.data == {"d": [3, 70, 5]}
    assert results[2].reason.endswith("the data do not meet the assumption on line 2")


@pytest.mark.parametrize(
    ("outcome", "reason"),
    [
        (lambda real: Outcome("infeasible"), "it finds no feasible point"),
        (
            lambda real: replace(real, status="unbounded", value=float("-inf")),
            "it calls the objective unbounded",
        ),
        (lambda real: replace(real, value=real.value + 1), "its point does not have its value"),
        (
            lambda real: replace(
                real, value=real.value + 1, point={"x": ((real.value + 1,),) * len(real.point["x"])}
            ),
            "but Z3 finds a better point",
        ),
    ],
)
def test_a_wrong_solver_is_blamed_and_the_theorem_is_not(outcome, reason, monkeypatch):
    solve = judging.solve
    monkeypatch.setattr(judging, "solve", lambda *args, **options: outcome(solve(*args, **options)))
    result = checked(LEAST + "claim value = norm(d)", live=3)
    assert (result.verdict, result.model) == ("holds", {"differs": 3})
    assert reason in result.solver_faults[0].reason


def test_a_fault_in_the_algebra_refutes_no_theorem(monkeypatch):
    monkeypatch.setattr(Matrix, "eigenvalue", Matrix.trace)
    result = checked("given A[n,n]\nclaim lambda(A) = lambda(A^T)", live=40)
    assert result.verdict == "undecided"
    assert "algebraic gives" in result.reason


def test_a_check_goes_on_from_its_stored_progress():
    theorem, stored = read_theorem("lemma-3"), []
    whole = Examiner(theorem, store=stored.append).check(QUICK)
    resumed = Examiner(theorem).check(QUICK, stored[0])
    assert stored[0].instances < whole.instances
    assert replace(resumed, seconds=0, reach=None) == replace(whole, seconds=0, reach=None)


def by_cvc5(script):
    solver = cvc5.Solver(manager := cvc5.TermManager())
    parser = cvc5.InputParser(solver, symbols := cvc5.SymbolManager(manager))
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, script.replace("(set-info", ";"), "obligation")
    replies = []
    while not (command := parser.nextCommand()).isNull():
        replies.append(command.invoke(solver, symbols))
    return "".join(replies).strip()


@pytest.mark.parametrize("name", ["flow-time-windows", "collatz-wielandt", "lemma-2-as-printed"])
def test_cvc5_confirms_the_obligations(name):
    examiner = Examiner(Theorem(read_theorem(name).text.replace("A", "Ω")))
    result = examiner.prove(2, 300, keep=True)
    answers = {script: by_cvc5(script) for script in examiner.scripts.values()}
    assert all(f"(set-info :status {answer})" in script for script, answer in answers.items())
    assert ("sat" in answers.values()) == (result.verdict == "refuted")
    assert any("(declare-const" in script for script in answers)
