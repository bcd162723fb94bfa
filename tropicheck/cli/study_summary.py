"""What the studies of a full check found, for the terminal."""

from collections.abc import Iterator, Sequence
from pathlib import PurePath

from compare.results import ledger
from compare.results.studies import Studies
from compare.results.theorems import HOLDS, TheoremResult
from tropicheck.reports.theorem_verdict import standing

HEADINGS = ("theorem", "instances", "proved to", "verdict")


def rows(theorems: Sequence[TheoremResult]) -> list[list[str | int]]:
    return [
        [PurePath(result.file).stem, result.instances, result.proved_up_to or "–", standing(result)]
        for result in theorems
        if result.in_ledger
    ]


def needs_a_paragraph(result: TheoremResult) -> bool:
    """A row of the table will do for a theorem of the ledger, unless it is in trouble."""
    return not result.in_ledger or result.outcome != HOLDS or ledger.model_outcome(result) != HOLDS


def lines(studies: Studies, theorems: Sequence[TheoremResult]) -> Iterator[str]:
    stated = [result for result in theorems if result.in_ledger and not result.expect_refuted]
    claims = [claim.verdict for result in stated for claim in result.claims]
    claims += [row.outcome for row in studies.claims]
    printed = [verdict for result in stated for verdict in _printed(result)]
    printed += [step.outcome for example in studies.examples for step in example.steps]
    yield (
        f"Ledger: {claims.count(HOLDS)} of {len(claims)} claims hold, "
        f"and {printed.count(HOLDS)} of {len(printed)} printed results are reproduced."
    )
    yield from (
        f"  {row.name}, {row.outcome}: {row.witness}" for row in studies.claims if row.outcome != HOLDS
    )
    for finding in studies.findings:
        rate = f"{sum(finding.shortfalls.values())} of {finding.tried} instances"
        if finding.theorem:
            yield f"Finding: {finding.source} {finding.name}. As printed, it fails on {rate}."
        else:
            yield f"Finding: the form of {finding.source} falls short on {rate}."
    if studies.faults:
        survivors = [fault.name for fault in studies.faults if fault.needed is None]
        caught = len(studies.faults) - len(survivors)
        yield f"Power: {caught} of {len(studies.faults)} seeded faults are caught."
        yield from (f"  not caught: {name}" for name in survivors)


def _printed(result: TheoremResult) -> Iterator[str]:
    """An example's verdict, once for each result that it gives."""
    from theorems import Theorem

    examples = Theorem(result.text, result.file).tree.examples if result.examples else ()
    for example, line in zip(examples, result.examples, strict=True):
        yield from [line.verdict] * len(example.gives)
