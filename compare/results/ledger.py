"""What the stored results of the ledger's theorems come to."""

from collections.abc import Iterable, Iterator

from compare.results.studies import Studies
from compare.results.theorems import HOLDS, REFUTED, UNDECIDED, TheoremResult

FAILS = "fails"


def outcomes(studies: Studies | None, theorems: Iterable[TheoremResult]) -> list[str]:
    """Of each claim and example, of each misstatement as a whole, and of each model that is in trouble."""
    stored = studies.outcomes if studies else []
    return [*stored, *(outcome for result in theorems if result.in_ledger for outcome in _outcomes(result))]


def _outcomes(result: TheoremResult) -> Iterator[str]:
    if result.expect_refuted:
        yield result.outcome
    else:
        lines = result.claims + result.examples
        yield from (FAILS if line.verdict == REFUTED else line.verdict for line in lines)
        # A routine can fail without breaking a claim, as by a wrong "infeasible".
        yield from [result.outcome] * all(line.verdict != result.verdict for line in lines)
    if (model := model_outcome(result)) != HOLDS:
        yield model


def model_outcome(result: TheoremResult) -> str:
    """A solver's fault says nothing against a user's theorem, but the ledger tests the models too."""
    if not result.in_ledger:
        return HOLDS
    if result.model.get("differs"):
        return FAILS
    return UNDECIDED if result.model.get(UNDECIDED, 0) > result.model.get("agrees", 0) else HOLDS
