"""How far the solver's floats were from the exact values, and how long each method took."""

from collections.abc import Iterator

from compare.reports.document import Section
from compare.reports.summary import Summary


def accuracy(summary: Summary, *, figures: bool) -> Iterator[Section]:
    yield from ()


def speed(summary: Summary, *, figures: bool) -> Iterator[Section]:
    yield from ()
