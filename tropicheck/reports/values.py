"""Stored values as parts of a document. They come from files, so they may be anything that JSON holds."""

import json
from contextlib import suppress
from typing import Any

from projectdata import InputError
from projectdata.numbers import exact, to_text
from tropicheck.reports.document import Mark, Matrix, Text, Tone

TONES: dict[str, Tone] = {
    "agree": "good",
    "holds": "good",
    "disagree": "bad",
    "fails": "bad",
    "undecided": "open",
    "skipped": "open",
}
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_MOST_ENTRIES = 12


def mark(outcome: str) -> Mark:
    return Mark(outcome, TONES[outcome])


def clipped(text: str, most: int = 600) -> str:
    return text if len(text) <= most else f"{text[: most - 1]}…"


def number(value: Any) -> str:
    """
    >>> number("-5/2"), number("10/3"), number("-inf"), number(None), number("optimal")
    ('−2.5', '10/3', '−∞', '–', 'optimal')
    """
    if value is None:
        return "–"
    with suppress(InputError):
        return to_text(exact(value)).replace("inf", "∞").replace("-", "−")
    return clipped(value if isinstance(value, str) else json.dumps(value, ensure_ascii=False))


def quantity(value: Any) -> Text:
    """A number, a vector on one line, or a matrix."""
    if not isinstance(value, list) or not value:
        return number(value)
    if all(isinstance(row, list) and row for row in value) and len(set(map(len, value))) == 1:
        rows = [_entries(row) for row in value[:_MOST_ENTRIES]]
        return Matrix(rows + [["…"] * len(rows[0])] * (len(value) > _MOST_ENTRIES))
    return f"({', '.join(_entries(value))})"


def _entries(vector: list[Any]) -> list[str]:
    shown = [clipped(number(entry), 40) for entry in vector[:_MOST_ENTRIES]]
    return shown + ["…"] * (len(vector) > _MOST_ENTRIES)


def power_of_ten(exponent: int) -> str:
    """
    >>> power_of_ten(-12), power_of_ten(0)
    ('10⁻¹²', '1')
    """
    return {0: "1", 1: "10"}.get(exponent) or f"10{str(exponent).translate(_SUPERSCRIPTS)}"


def duration(seconds: float) -> str:
    """
    >>> duration(0.000628), duration(0.36), duration(1.26), duration(4000)
    ('0.63 ms', '360 ms', '1.3 s', '4,000 s')
    """
    amount, unit = (seconds * 1000, "ms") if seconds < 1 else (seconds, "s")
    return f"{amount:,.0f} {unit}" if amount >= 10 else f"{amount:.2g} {unit}"


def share(part: int, whole: int) -> str:
    """A percentage that is 0 or 100 only if that is exact.

    >>> share(482, 500), share(1, 100_000), share(99_999, 100_000)
    ('96.4%', '< 0.1%', '> 99.9%')
    """
    if not 0 < part < whole:
        return "100%" if part > 0 else "0%"
    percent = 100 * part / whole
    return "< 0.1%" if percent < 0.1 else "> 99.9%" if percent > 99.9 else f"{percent:.1f}%"
