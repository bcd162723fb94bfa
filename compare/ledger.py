"""The ledger: the theorems that a full check runs, and the findings that the misstated ones give."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import PurePath
from typing import Any, NamedTuple

import algebraic
from compare.results.runs import Plan
from compare.results.studies import Finding
from compare.results.theorems import HOLDS, REFUTED, TheoremResult
from compare.routines.checking import check_routine
from compare.theorem.checking import Examiner, Sampling
from compare.theorem.judging import Solver
from compare.theorem.sampling import untested
from theorems import Theorem
from theorems.theorem import LIBRARY, library

_FOLDERS = ("paper", "scheduling")

# A plain check of one file goes further. These keep the whole ledger to about a minute of processor time.
_BRIEF = Sampling(live=40, proof_seconds=0.5, probe_seconds=0)
# A fixed count gives a rate. The search ends at its first counterexample, so its limit is seldom reached.
_MEASURED = Sampling(count=100, proof_seconds=20, probe_seconds=0)
_LEAST_PROOF, _LEAST_PROOF_SECONDS = 2, 20


class _Misstatement(NamedTuple):
    source: str
    headline: str
    corrected: str


# Only the words are here. Each rate and counterexample comes from the file.
_FINDINGS = {
    "paper/lemma-2-as-printed.trop": _Misstatement(
        "Lemma 2", "needs a matrix without a zero column, and a regular d", "paper/lemma-2.trop"
    ),
    "paper/theorem-1-as-printed.trop": _Misstatement(
        "Theorem 1", "needs a matrix without a zero column", "paper/theorem-1.trop"
    ),
    "paper/section-4-3-as-printed.trop": _Misstatement(
        "§4.3",
        "solves an equation that is stricter than the constraints",
        "paper/section-4-3-inequality.trop",
    ),
    "paper/section-4-4-as-printed.trop": _Misstatement(
        "§4.4", "gives an eigenvector, which need not be the latest schedule", "paper/section-4-4.trop"
    ),
}


def _general_equation(a: Any, b: Any, c: Any, d: Any, h: Any, /) -> Any:
    x = algebraic.general_equation(a, b, c, d, upper=h)
    return "infeasible" if x is None else x.tolist()


# An algorithm has no formula that a file could state, so it is held against the file as a candidate.
_ROUTINES = {"general-equation": _general_equation}


def entries() -> list[TheoremResult]:
    """Untested, and named so that `tropicheck check NAME` finds them."""
    files = library()
    paths = [path for path in files.values() if path.parent.name in _FOLDERS]
    paths += [files[name] for name in _ROUTINES]
    theorems = (Theorem(path.read_text("utf-8"), path.relative_to(LIBRARY).as_posix()) for path in paths)
    return [replace(untested(theorem), in_ledger=True) for theorem in theorems]


def examine(plan: Plan, entry: TheoremResult) -> TheoremResult:
    """All in this process, since the workers share out whole theorems."""
    theorem, solver = Theorem(entry.text, entry.file), Solver(plan.solver, plan.time_limit, plan.cbc)
    options = replace(_MEASURED if entry.expect_refuted else _BRIEF, seed=plan.seed or 0)
    if routine := _ROUTINES.get(PurePath(entry.file).stem):
        return replace(check_routine(theorem, routine, options, solver, tolerance=0), in_ledger=True)
    examiner = Examiner(theorem, solver)
    result = examiner.check(options)
    if result.verdict == HOLDS and result.proved_up_to < _LEAST_PROOF:
        proof = examiner.prove(_LEAST_PROOF, _LEAST_PROOF_SECONDS)
        seconds = round(result.seconds + proof.seconds, 2)
        result = proof if proof.verdict == REFUTED else replace(result, reach=proof.reach, seconds=seconds)
    return replace(result, in_ledger=True)


def findings(results: Iterable[TheoremResult]) -> Iterator[Finding]:
    by_file = {result.file: result for result in results}
    for file, (source, headline, corrected) in _FINDINGS.items():
        if (result := by_file.get(file)) and (found := result.counterexample):
            claim = next(claim for claim in result.claims if claim.line == found.line)
            yield Finding(
                headline,
                source,
                claim.text,
                corrected,
                "random instances that meet the file's assumptions",
                claim.instances,
                {f"the claim on line {claim.line} fails": claim.failures},
                found.data,
                found.shown,
                found.point,
                confirmed=not {"CBC", "HiGHS"}.isdisjoint(found.confirmed_by),
                theorem=file,
            )
