"""What the run says about the paper: its claims, its shortfalls and its worked examples."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from compare.results.studies import Claim, Example, Finding
from tropicheck.reports.document import (
    Aside,
    Block,
    Column,
    Equations,
    Formula,
    Paragraph,
    Section,
    Table,
    Text,
)
from tropicheck.reports.summary import Summary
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


def _claims(claims: Sequence[Claim], name: str, caption: Text) -> Table:
    columns = [
        Column("Claim", width=0.15),
        Column("Statement", width=0.35),
        Column("Tested against", width=0.23),
        Column("Trials", numeric=True),
        Column("Outcome"),
    ]
    return Table(columns, [_claim_row(claim) for claim in claims], caption, name)


def _claim_row(claim: Claim) -> list[Text]:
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
        "These formulas are right as stated, but fall short of the question that the paper asks."
        " They do not fail the run."
    )
    columns = [
        Column("Form"),
        Column("What it gives", width=0.4),
        *(Column(heading, numeric=True) for heading in ("Instances", "Tried", "Rate")),
    ]
    rows = [
        [finding.source, way, f"{count:,}", f"{finding.tried:,}", share(count, finding.tried)]
        for finding in found
        for way, count in finding.shortfalls.items()
    ]
    rates = Table(
        columns, rows, "How often the paper's forms miss the certified latest schedule.", "findings"
    )
    each = [_finding(finding, summary.solver) for finding in found]
    yield Section("Findings about the paper", [Paragraph(opening), rates, *each])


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
    columns = [Column(heading) for heading in ("Step", "Printed", "Algebra", solver, "Outcome")]
    rows = [
        [Formula(step.symbol), *map(quantity, (step.printed, step.algebra, step.solver)), mark(step.outcome)]
        for step in example.steps
    ]
    caption = f"The example of {example.source}, step by step."
    steps = Table(columns, rows, caption, name)
    return Section(f"{example.source} {example.name}", [_given(example.given), steps])


def _given(data: Mapping[str, Any]) -> Equations:
    return Equations([(Formula(symbol), quantity(value)) for symbol, value in data.items()])
