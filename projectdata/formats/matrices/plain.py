"""Matrices and vectors in CSV or whitespace-separated text."""

import re

from projectdata.errors import InputError, located, quoted
from projectdata.formats.cells import Row
from projectdata.formats.dates import Dates, readings
from projectdata.formats.decimals import CUSTOM_NOTE, Decimals
from projectdata.formats.matrices.labelled import Labelled
from projectdata.formats.matrices.layout import ABSENT, Grid, is_label
from projectdata.formats.matrices.margins import settle_last_columns
from projectdata.formats.options import ReadOptions
from projectdata.formats.words import plain_signs
from projectdata.numbers import Number
from projectdata.workdays import FIELD_RULES


def read_plain_matrix(text: str, options: ReadOptions) -> Labelled:
    grid = Grid.from_text(text, options)
    settle_last_columns(grid, options.labels)
    grid.take_labels(options.labels)
    grid.drop_padding()
    values, notes = _numbers(grid, options, {}), grid.notes
    if len(values) != len(values[0]) and not (grid.row_labels or options.labels):
        notes.append(
            f"Read as {len(values)}×{len(values[0])}; if a row or a column holds ids, give --labels."
        )
    elif len(values) > 2 and not (grid.row_labels or options.labels) and _counts_up(values):
        notes.append("The first row and column were read as lags; if they hold ids, give --labels both.")
    return Labelled(values, (grid.row_labels, grid.column_labels), notes)


def _counts_up(values: list[list[Number | None]]) -> bool:
    return values[0][1:] == [row[0] for row in values[1:]] == list(range(1, len(values)))


def read_plain_vector(text: str, field: str, options: ReadOptions, size: int | None) -> Labelled:
    """One row or one column. `size` is the length that the other fields call for, if they do."""
    grid = Grid.from_text(text, options)
    settle_last_columns(grid, options.labels, vector=True)
    written = grid.written
    in_one_column = all(not any(row.cells[1:]) and not is_label(row.cells[0]) for row in written)
    if in_one_column and (len(written) > 1 or len(written[0].cells) == 1):
        grid.rows = _column(grid.rows, size)
    else:
        grid.rows = written
        # --labels speaks of the matrices; of a vector only where its shape leaves a doubt.
        numbered = (
            options.labels in ("rows", "both") and len(written) > 2 and not is_label(written[0].cell(1))
        )
        grid.take_labels("rows" if numbered else None, vector=True)
    values, notes = _numbers(grid, options, _dated(grid, field, options)), grid.notes
    if len(values) == 1 and (len(values[0]) > 1 or not grid.row_labels):
        closing_separator = len(values[0]) - 1 == size and not grid.rows[0].cells[-1]
        return Labelled(values[0][:size] if closing_separator else values[0], (grid.column_labels,), notes)
    if any(any(row.cells[1:]) for row in grid.rows):
        raise InputError(
            f"expected one row or one column, got {len(values)}×{len(values[0])} cells; give --labels rows "
            "if the first column holds ids, or --decimal comma if the commas are decimal"
        )
    return Labelled([row[0] for row in values], (grid.row_labels,), notes)


def _column(lines: list[Row], size: int | None) -> list[Row]:
    """In a single column a blank line may be layout or an empty cell; the other fields' size tells which."""
    kept = [row for row in lines if row.cells]
    if size == len(lines):
        kept = lines
    elif size is None and kept[-1].number - kept[0].number >= len(kept):
        raise InputError("a blank line may be layout or a missing date; remove it, or write null there")
    return [Row(row.number, [row.cell(0)]) for row in kept]


def _dated(grid: Grid, field: str, options: ReadOptions) -> dict[str, Number | None]:
    """The time of each cell that is a date."""
    texts = dict.fromkeys(cell for row in grid.rows for cell in row.cells if len(cell) > 5 and _is_date(cell))
    dates, times = Dates(texts, options.date_order), dict[str, Number | None]()
    for text in texts:
        if field not in FIELD_RULES:
            raise InputError(f"{quoted(text)} is a date, not a number")
        if options.calendar is None:
            raise InputError(f"{quoted(text)} is a date, so give the project's first day with --start")
        times[text] = options.calendar.bound(*dates.read(text), FIELD_RULES[field])
    return times


def _is_date(cell: str) -> bool:
    return re.search(r"[-/.].+[-/.]", cell[1:]) is not None and bool(readings(cell))


def _numbers(grid: Grid, options: ReadOptions, known: dict[str, Number | None]) -> list[list[Number | None]]:
    if not grid.rows:
        raise InputError("holds labels but no numbers")
    texts = {cell for row in grid.rows for cell in row.cells}
    decimals = Decimals(texts - known.keys(), grid.separator, options.decimal)
    first = grid.rows[0]
    for row in grid.rows:
        if len(row.cells) != len(first.cells):
            raise InputError(
                f"row {row.number} has {len(row.cells)} entries, but row {first.number} has "
                f"{len(first.cells)}"
            )
        for k, cell in enumerate(row.cells):
            if cell not in known:
                with located(f"row {row.number}, column {k + 1 + bool(grid.row_labels)}"):
                    known[cell] = _number(cell, decimals)
    if decimals.went_by_custom:
        grid.notes.append(CUSTOM_NOTE)
    return [[known[cell] for cell in row.cells] for row in grid.rows]


def _number(cell: str, decimals: Decimals) -> Number | None:
    if plain_signs(cell).lower() in ABSENT:
        return None
    if cell in ("-?", "?"):
        raise InputError(f"{quoted(cell)} is not a number; if it was -∞ or ε, save the file as UTF-8")
    return decimals.read(cell)
