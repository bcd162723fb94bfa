"""The MPS and LP formats. PuLP's own writers keep only 13 and 12 digits."""

from collections.abc import Sequence
from decimal import Context
from fractions import Fraction
from itertools import count
from typing import Any

from lpmodels.program import Program

# CBC refuses an MPS file in which a number has 24 digits after the point, or 31 before it.
_MOST_DIGITS = 24


def number_text(number: int | Fraction, digits: int = _MOST_DIGITS) -> str:
    """The number as CBC can read it: exact up to so many significant digits, which no double has.

    >>> [number_text(Fraction(text)) for text in ("-2.5", "1700000000", "3.552713678800501e-15", "1e40")]
    ['-2.5', '1700000000', '3.552713678800501e-15', '1e+40']
    """
    context = Context(prec=digits)
    decimal = context.divide(number.numerator, number.denominator).normalize(context)
    plain = f"{decimal:f}"
    return plain if len(plain.lstrip("-")) <= max(digits, 8) else f"{decimal:e}"


def mps_text(program: Program, row_names: Sequence[str] | None = None, comments: Sequence[str] = ()) -> str:
    """Free-format MPS. A number may also be given as the text that `number_text` makes of it."""
    names = row_names or [f"r{r}" for r in range(len(program.rows))]
    columns, costs = program.columns, dict(program.objective)
    entries = [[f" {column} cost {_text(costs.get(k, 0))}"] for k, column in enumerate(columns)]
    for name, row in zip(names, program.rows, strict=True):
        for k, weight in row:
            entries[k].append(f" {columns[k]} {name} {_text(weight)}")
    for k in program.binaries:
        entries[k] = [" MARK 'MARKER' 'INTORG'", *entries[k], " MARK 'MARKER' 'INTEND'"]
    return "\n".join(
        [
            *[f"* {comment}" for comment in comments],
            "NAME schedule FREE\nROWS\n N cost",
            *[f" G {name}" for name in names],
            "COLUMNS",
            *[line for lines in entries for line in lines],
            "RHS",
            *[
                f" RHS {name} {_text(bound)}"
                for name, bound in zip(names, program.bounds, strict=True)
                if bound
            ],
            "BOUNDS",
            *[f" BV BND {columns[k]}" for k in sorted(program.binaries)],
            *[
                f" FR BND {name}"
                for k, name in enumerate(columns)
                if program.free and k not in program.binaries
            ],
            "ENDATA\n",
        ]
    )


def dual_mps_text(*programs: Program) -> str:
    """The dual of an LP: minimise −bounds · w for w ≥ 0, where w times the rows is the objective.

    Several LPs stand side by side, and share no row or column. A last row and column say 0 = 0 in a way
    that leaves no matrix empty, which would abort CBC.
    """
    columns: list[str] = []
    lines, costs, height = ["COLUMNS"], ["RHS"], 0
    for program in programs:
        names = [f"v{k}" for k in range(len(columns), len(columns) + len(program.columns))]
        for r, row, bound in zip(count(height), program.rows, program.bounds):
            # CBC's time goes by the line, and a line holds two entries.
            owner, is_full = f" w{r}", False
            line = f"{owner} c {-bound}"
            for k, weight in row:
                if is_full:
                    lines.append(line)
                    line = owner
                line, is_full = f"{line} {names[k]} {weight}", not is_full
            lines.append(line)
        costs += [f" b {names[k]} {cost}" for k, cost in program.objective]
        columns += names
        height += len(program.rows)
    rows = [f" E {name}" for name in (*columns, "spare")]
    return "\n".join(["NAME dual FREE\nROWS\n N c", *rows, *lines, " spare spare 1", *costs, "ENDATA\n"])


def lp_text(program: Program, row_names: Sequence[str], comments: Sequence[str], *, maximise: bool) -> str:
    """The CPLEX LP format. With `maximise`, the objective is negated and maximised."""
    objective = [(k, -weight if maximise else weight) for k, weight in program.objective]
    # A column that no row mentions must still appear before its bound does.
    mentioned = {k for row in (objective, *program.rows) for k, _ in row}
    objective += [(k, 0) for k in range(len(program.columns)) if k not in mentioned]

    def expression(row: Sequence[tuple[int, Any]]) -> str:
        terms = [_term(_text(weight), program.columns[k]) for k, weight in row or [(0, 0)]]
        return "\n   ".join(" ".join(terms[k : k + 8]) for k in range(0, len(terms), 8)).removeprefix("+ ")

    rows = zip(row_names, program.rows, program.bounds, strict=True)
    binaries = [f" {program.columns[k]}" for k in sorted(program.binaries)]
    return "\n".join(
        [
            *[f"\\ {comment}" for comment in comments],
            "Maximize" if maximise else "Minimize",
            f" value: {expression(objective)}",
            "Subject To",
            *[f" {name}: {expression(row)} >= {_text(bound)}" for name, row, bound in rows],
            "Bounds",
            *[f" {column} free" for k, column in enumerate(program.columns) if k not in program.binaries],
            *(["Binaries", *binaries] if binaries else []),
            "End\n",
        ]
    )


def _text(number: Any) -> str:
    text = str(number)
    return text if len(text) <= _MOST_DIGITS or isinstance(number, str) else number_text(number)


def _term(weight: str, column: str) -> str:
    sign, size = "-" if weight.startswith("-") else "+", weight.removeprefix("-")
    return f"{sign} {column}" if size == "1" else f"{sign} {size} {column}"
