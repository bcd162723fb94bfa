"""The report's tables for LaTeX: a file for each, and a document that holds them all. The files are ASCII."""

import re

from compare.text import printable
from theorems.typesetting import latex
from theorems.typesetting.escaping import escaped, in_math
from tropicheck.reports import files
from tropicheck.reports.document import (
    Aside,
    Code,
    Column,
    Formula,
    Link,
    Mark,
    Matrix,
    Report,
    Section,
    Table,
    Text,
    Typeset,
)
from tropicheck.reports.formats.formulas import LETTERS, OPERATORS, Piece, stretches
from tropicheck.reports.formats.templating import Filters, render

# A table with more rows is a longtable, which runs over several pages.
_ROWS_ON_A_PAGE = 40


def as_latex(report: Report) -> dict[str, bytes]:
    """The content of each file, by its name."""
    tables = [block for block in report.blocks() if isinstance(block, Table) and block.name in files.TABLES]
    filters: Filters = {"text": _inline, "cell": _cell, "is_long": _is_long, "alignment": _alignment}
    contents = {
        files.TABLES[table.name]: render("table.tex", filters, table=table, airy=_has_tall_rows(table))
        for table in tables
    }
    # Only a theorem's own section is linked, and a paper wants all of that.
    theorems = [b for each in report.sections for b in each.blocks if isinstance(b, Section) and b.linked]
    if theorems:
        filters |= {"statement": latex.paragraphs, "breakable": _breakable}
        contents[files.STATEMENTS] = render("statements.tex", filters, theorems=theorems, macros=latex.MACROS)
    whole = render("tables.tex", filters, report=report, tables=tables, with_statements=bool(theorems))
    return contents | {files.LATEX: whole}


def _breakable(line: str) -> str:
    """A command, with its dashes kept apart and its paths free to break."""
    return _escaped(line).replace("-", "-{}").replace("/", r"/\allowbreak{}")


def _is_long(table: Table) -> bool:
    return len(table.rows) > _ROWS_ON_A_PAGE


def _has_tall_rows(table: Table) -> bool:
    return any(isinstance(cell, Matrix | Formula) for row in table.rows for cell in row)


def _alignment(column: Column) -> str:
    return f"p{{{column.width}\\linewidth}}" if column.width else "r" if column.numeric else "l"


def _cell(text: Text, column: Column) -> str:
    return f"\\raggedright {_inline(text)}" if column.width else _inline(text)


def _inline(text: Text) -> str:
    match text:
        case str():
            return _escaped(text)
        case Formula():
            return "".join(map(_stretch, stretches(text.text)))
        case Typeset():
            return latex.line(text.boxes)
        case Code():
            return f"\\texttt{{{_breakable(text.text)}}}"
        case Link():
            return _escaped(text.text)
        case Mark():
            return _escaped(text.text) if text.tone == "good" else f"\\textbf{{{_escaped(text.text)}}}"
        case Matrix():
            rows = r" \\ ".join(" & ".join(map(_math, row)) for row in text.rows)
            columns = "@{}" + "r" * len(text.rows[0]) + "@{}"
            return f"$\\left(\\begin{{array}}{{{columns}}}{rows}\\end{{array}}\\right)$"
        case Aside():
            return ""
        case tuple():
            return "".join(map(_inline, text))


def _escaped(text: str) -> str:
    return escaped(printable(text))


def _stretch(stretch: str | list[Piece]) -> str:
    if isinstance(stretch, str):
        return _escaped(stretch)
    formula, levels = "", set[str]()
    for text, level in stretch:
        # Two scripts on one level need an atom between them.
        formula += "{}" * (level in levels and bool(level))
        levels = levels | {level} if level else set()
        body = LETTERS.sub(_word, _math(text))
        formula += f"{'_' if level == 'sub' else '^'}{{{body}}}" if level else body
    return f"${formula}$" if formula.strip() else ""


def _word(found: re.Match[str]) -> str:
    word, is_command = found[0], found.string[: found.start()].endswith("\\")
    if not is_command and word in OPERATORS:
        return f"\\mathop{{\\mathrm{{{word}}}}}\\nolimits "
    return f"\\,\\mathit{{{word}}}" if word in ("lo", "hi") else word


def _math(text: str) -> str:
    return in_math(printable(text))
