"""Days off, from a list of dates and ranges or from a file of them."""

import os
import re
from datetime import date, timedelta
from pathlib import Path

from projectdata import limits
from projectdata.errors import InputError, located, quoted
from projectdata.formats.dates import Dates, readings
from projectdata.formats.options import ReadOptions
from projectdata.formats.text import read_text


def read_holidays(text: str, order: str | None = None) -> list[date]:
    """The days that the text lists, or that the file of that name does.

    >>> [day.day for day in read_holidays("2027-05-06, 2027-12-24..2027-12-26")]
    [6, 24, 25, 26]
    """
    # Unlike pathlib, this takes a list that is too long for a file's name.
    if os.path.isfile(text):  # noqa: PTH113
        with located(text):
            return _days(_in_file(Path(text)), order)
    spans = _cells(text)
    for span in spans:
        if not _is_span(span):
            raise InputError(f"{quoted(span)} is neither a file nor a date such as 2027-03-31")
    return _days(spans, order)


def _in_file(path: Path) -> list[str]:
    """A header, comments and the holidays' names may stand beside the dates."""
    text, _ = read_text(path, ReadOptions())
    spans: list[str] = []
    for number, line in enumerate(text.split("\n"), start=1):
        cells = _cells(line.partition("#")[0])
        found = list(filter(_is_span, cells))
        mistyped = [cell for cell in cells if re.search(r"[0-9][-./][0-9]", cell) and cell not in found]
        is_header = not spans and not re.search("[0-9]", line)
        if mistyped or (cells and not found and not is_header):
            raise InputError(
                f"line {number}: {quoted((mistyped or cells)[0])} is not a date such as 2027-03-31"
            )
        if len(found) == 2:
            raise InputError(
                f"line {number}: two dates may be a range; write {'..'.join(found)}, or one a line"
            )
        spans += found
    if not spans:
        raise InputError("holds no date")
    return spans


def _cells(line: str) -> list[str]:
    cells = re.split(r'[;\t\n"]', line)
    # A date may hold commas and spaces, as in May 6, 2027.
    cells = [part for cell in cells for part in ([cell] if _is_span(cell) else cell.split(","))]
    cells = [part for cell in cells for part in (cell.split() if _has_dated_word(cell) else [cell])]
    return [cell.strip() for cell in cells if cell.strip()]


def _has_dated_word(cell: str) -> bool:
    """Whether spaces part a date from another or from a name. A dash or a word between two is a range."""
    dated = [_is_span(word) for word in cell.split()]
    return not _is_span(cell) and (all(dated) or sum(dated) == 1)


def _is_span(text: str) -> bool:
    return all(readings(end.strip()) for end in text.split("..", 1))


def _days(spans: list[str], order: str | None) -> list[date]:
    ends = [[end.strip() for end in span.split("..", 1)] for span in spans]
    dates = Dates((text for pair in ends for text in pair), order)
    days: list[date] = []
    for span, pair in zip(spans, ends, strict=True):
        first, last = dates.read(pair[0]).day, dates.read(pair[-1]).day
        if last < first:
            raise InputError(f"the range {quoted(span)} ends before it begins")
        count = (last - first).days + 1
        limits.require_within(len(days) + count, limits.HOLIDAYS, "days off")
        days += [first + timedelta(offset) for offset in range(count)]
    return days
