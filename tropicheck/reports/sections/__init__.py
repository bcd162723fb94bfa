"""The report's sections, in order. Each function yields none if it has nothing to say."""

from tropicheck.reports.document import Report
from tropicheck.reports.sections import (
    coverage,
    failures,
    measurements,
    paper,
    power,
    provenance,
    specimens,
    theorems,
)
from tropicheck.reports.summary import Summary
from tropicheck.reports.verdict import verdict


def compose(summary: Summary, *, figures: bool) -> Report:
    sections = [
        *theorems.overview(summary),
        *paper.ledger(summary),
        *paper.findings(summary),
        *failures.counterexample(summary),
        *failures.disagreements(summary),
        *failures.undecided(summary),
        *theorems.each(summary),
        *paper.examples(summary),
        *coverage.instances(summary),
        *coverage.coverage(summary),
        *power.seeded_faults(summary),
        *measurements.accuracy(summary, figures=figures),
        *measurements.speed(summary, figures=figures),
        *specimens.specimens(summary, figures=figures),
        provenance.this_run(summary),
    ]
    return Report(provenance.byline(summary), verdict(summary), sections)
