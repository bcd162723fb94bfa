"""A CSV with a row for each instance, in which no text can act as a formula."""

import csv
import re
from fractions import Fraction
from typing import IO

from compare.results.records import Record
from compare.text import printable

_SIDES = ("algebra", "solver", "checks")
_HEADINGS = (
    *("k", "name", "problem", "family", "activities", "links", "status", "value", "exact_value", "corners"),
    *("verdict", "certified", "rounded", "solver_error", *(f"{side}_seconds" for side in _SIDES)),
    *("at_fault", "reason", "source", "saved"),
)
_FORMULA = re.compile(r"\s*[-+=@＝＋－＠]")
_FRACTION = re.compile(r"-?[0-9]{1,300}/[1-9][0-9]{0,300}")


class Spreadsheet:
    def __init__(self, stream: IO[str]) -> None:
        self._writer = csv.writer(stream, lineterminator="\n")
        self._writer.writerow(_HEADINGS)

    def add(self, record: Record) -> None:
        self._writer.writerow(
            (
                record.k,
                _text(record.name),
                _text(record.problem),
                _text(record.family),
                record.n,
                record.links,
                _text(record.status),
                *_values(record.value),
                record.corners,
                record.verdict,
                "true" if record.certified else "false",
                "false" if record.exact else "true",
                record.error,
                *map(record.seconds.get, _SIDES),
                _text(" ".join(record.wrong)),
                _text(record.reason),
                _text(record.source),
                _text(record.saved or ""),
            )
        )


def _values(value: int | str | None) -> tuple[object, object]:
    """As a decimal to compute with, and exactly."""
    if not isinstance(value, str):
        return value, value
    return (float(Fraction(value)), value) if _FRACTION.fullmatch(value) else (None, _text(value))


def _text(text: str) -> str:
    return text and printable(f"'{text}" if _FORMULA.match(text) else text)
