"""What the run says about the paper: the findings, and an earlier release's ledger and examples.

Today's ledger and examples are theorems, and are set out with any others.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from compare.results.studies import Example, Finding, LedgerRow
from tropicheck.reports.document import (
    Aside,
    Block,
    Code,
    Column,
    Equations,
    Formula,
    Link,
    Paragraph,
    Section,
    Table,
    Text,
)
from tropicheck.reports.summary import Summary
from tropicheck.reports.theorem_verdict import heading
from tropicheck.reports.values import clipped, mark, quantity, share

_PAPER = "Krivulin's “Algebraic Solutions to Scheduling Problems in Project Management”"
_NOTATION = (
    "Here ⊕ is max and a product adds, so 𝟘 = −∞ and 𝟙 = 0. The conjugate x⁻ is the transpose, negated,"
    " and A* = I ⊕ A ⊕ … ⊕ Aⁿ⁻¹."
)
_SYMBOLS = (
    "The lags are C from starts to finishes, B between starts and D from finishes to starts. The dates are"
    " g (releases), h (latest starts) and f or d (due dates), and θ is the optimum."
)


def ledger(summary: Summary) -> Iterator[Section]:
    if not summary.studies or not (claims := summary.studies.claims):
        return
    opening = (
        f"Each claim of {_PAPER} is tried on random instances against a model that holds no max-plus"
        " reasoning. “Holds” means that no trial refuted it. "
    )
    blocks: list[Block] = [Paragraph((opening, Formula(_NOTATION)))]
    if stated := [claim for claim in claims if claim.source]:
        blocks.append(_claims(stated, "claims", f"The paper's claims, tested with {summary.solver}."))
    if beyond := [claim for claim in claims if not claim.source]:
        caption = ("Closed forms beyond the paper, for all constraints at once. ", Formula(_SYMBOLS))
        blocks.append(_claims(beyond, "closed-forms", caption))
    yield Section("Ledger of claims", blocks)


def _claims(claims: Sequence[LedgerRow], name: str, caption: Text) -> Table:
    columns = [
        Column("Claim", width=0.15),
        Column("Statement", width=0.35),
        Column("Tested against", width=0.23),
        Column("Trials", numeric=True),
        Column("Outcome"),
    ]
    return Table(columns, [_claim_row(claim) for claim in claims], caption, name)


def _claim_row(claim: LedgerRow) -> list[Text]:
    cases = " · ".join(f"{case} ({count:,})" for case, count in claim.cases.items())
    statement: list[Text] = [Formula(claim.statement), Aside(("Cases: ", Formula(cases))) if cases else ""]
    if claim.witness:
        counts = f"{claim.failed:,} failed and {claim.undecided:,} undecided"
        statement.append(Aside(f"{counts}. The first: {clipped(claim.witness)}"))
    return [
        f"{claim.name} ({claim.source})" if claim.source else claim.name,
        tuple(statement),
        Formula(claim.model),
        f"{claim.tried:,}",
        mark(claim.outcome),
    ]


def findings(summary: Summary) -> Iterator[Section]:
    if not summary.studies or not (found := summary.studies.findings):
        return
    opening = (
        f"In these places {_PAPER} leaves out an assumption, or answers a narrower question than it asks."
        " They do not fail the run."
    )
    columns = [
        Column("Form"),
        Column("What goes wrong", width=0.4),
        *(Column(title, numeric=True) for title in ("Instances", "Tried", "Rate")),
    ]
    rows = [
        [finding.source, way, f"{count:,}", f"{finding.tried:,}", share(count, finding.tried)]
        for finding in found
        for way, count in finding.shortfalls.items()
    ]
    rates = Table(columns, rows, "How often each statement of the paper falls short.", "findings")
    each = [_refuted(each, summary) if each.theorem else _finding(each, summary.solver) for each in found]
    yield Section("Findings about the paper", [Paragraph(opening), rates, *each])


def _refuted(finding: Finding, summary: Summary) -> Section:
    anchors = {each.file: heading(k, each).anchor for k, each in enumerate(summary.theorems, 1)}
    reasons = {each.file: each.counterexample.reason for each in summary.theorems if each.counterexample}

    def file(name: str) -> Text:
        return Link(name, f"#{anchors[name]}") if name in anchors else Code(name)

    failures = sum(finding.shortfalls.values())
    confirmation = f"which {summary.solver} {'confirms' if finding.confirmed else 'did not confirm'}"
    stated = ("As printed, it is ", file(finding.theorem), ", where ", Code(finding.statement))
    rate = f" fails on {failures:,} of {finding.tried:,} {finding.population}. What holds is "
    blocks: list[Block] = [
        Paragraph((*stated, rate, file(finding.remedy), f". A smallest counterexample, {confirmation}:")),
        _given(finding.example),
    ]
    if values := {**finding.paper, **finding.latest}:
        blocks.append(Paragraph(f"On these data, {reasons.get(finding.theorem, 'it fails')}:"))
        blocks.append(Equations([(Code(name), quantity(value)) for name, value in values.items()]))
    return Section(f"{finding.source} {finding.name}", blocks)


def _finding(finding: Finding, solver: str) -> Section:
    confirmation = f"which {solver} {'confirms' if finding.confirmed else 'did not confirm'}"
    return Section(
        f"{finding.source} {finding.name}",
        [
            Paragraph(
                (Formula(finding.statement), " The latest schedule is ", Formula(f"{finding.remedy}."))
            ),
            Paragraph(
                ("Measured on ", Formula(finding.population), f". A smallest example, {confirmation}:")
            ),
            _given(finding.example),
            Paragraph(
                (
                    "The paper's form gives ",
                    quantity(finding.paper),
                    ", and the latest schedule is ",
                    quantity(finding.latest),
                    ".",
                )
            ),
        ],
    )


def examples(summary: Summary) -> Iterator[Section]:
    if not summary.studies or not (worked := summary.studies.examples):
        return
    opening = (
        "Every number, vector and matrix that the paper prints, worked out again by the algebra and by"
        f" models in {summary.solver} alone. The semiring's zero is written −∞."
    )
    each = [_example(example, f"example-{k}", summary.solver) for k, example in enumerate(worked, start=1)]
    yield Section("The paper's examples", [Paragraph(opening), *each])


def _example(example: Example, name: str, solver: str) -> Section:
    columns = [Column(title) for title in ("Step", "Printed", "Algebra", solver, "Outcome")]
    rows = [
        [Formula(step.symbol), *map(quantity, (step.printed, step.algebra, step.solver)), mark(step.outcome)]
        for step in example.steps
    ]
    caption = f"The example of {example.source}, step by step."
    steps = Table(columns, rows, caption, name)
    return Section(f"{example.source} {example.name}", [_given(example.given), steps])


def _given(data: Mapping[str, Any]) -> Equations:
    return Equations([(Formula(symbol), quantity(value)) for symbol, value in data.items()])
