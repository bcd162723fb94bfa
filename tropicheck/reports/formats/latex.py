"""The report's tables for LaTeX: a file for each, and a document that holds them all. The files are ASCII."""

import re
import unicodedata
from itertools import groupby

from compare.text import printable
from tropicheck.reports import files
from tropicheck.reports.document import Aside, Code, Column, Formula, Link, Mark, Matrix, Report, Table, Text
from tropicheck.reports.formats.formulas import LETTERS, OPERATORS, Piece, stretches
from tropicheck.reports.formats.templating import Filters, render

# A table with more rows is a longtable, which runs over several pages.
_ROWS_ON_A_PAGE = 40

_GREEK = {
    letter: unicodedata.name(letter).split()[-1].lower().replace("lamda", "lambda")
    for letter in "αβγδεζηθικλμνξπρστυφχψω"
}
_MATH = {
    **{letter: f"\\{name} " for letter, name in _GREEK.items()},
    # The other capitals look like Latin ones, and have no command.
    **{letter: f"\\{_GREEK[letter.lower()].capitalize()} " for letter in "ΓΔΘΛΞΠΣΦΨΩ"},
    **{"⊕": r"\oplus ", "⊗": r"\otimes ", "×": r"\times ", "·": r"\cdot ", "…": r"\dots ", "∞": r"\infty "},
    **{"≤": r"\le ", "≥": r"\ge ", "≈": r"\approx ", "≠": r"\ne ", "→": r"\to ", "‖": r"\|"},
    **{"−": "-", "∗": "*", "𝟘": r"\mathbf{0}", "𝟙": r"\mathbf{1}", "<": "<", ">": ">", "|": "|"},
}
_TEXT = {
    **{sign: f"${command.strip()}$" for sign, command in _MATH.items()},
    **{sign: f"\\{sign}" for sign in "#$%&_{}"},
    **{"\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}"},
    # After \\ or a rule, a bracket or a star would be read as an argument.
    **{"[": "{[}", "]": "{]}", "*": "{*}", '"': r"\texttt{\char34}", "`": r"\`{}"},
    **{"§": r"\S{}", "–": "--", "—": "---", "“": "``", "”": "''", "’": "'", "‘": "`", "…": r"\dots{}"},
    **{"ß": r"\ss{}", "ø": r"\o{}", "Ø": r"\O{}", "æ": r"\ae{}", "Æ": r"\AE{}", "ł": r"\l{}", "Ł": r"\L{}"},
}
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327",
        "`'^~=u.\"rHvc",
        strict=True,
    )
)
_SCRIPTS = {"<super>": "^", "<sub>": "_"}


def as_latex(report: Report) -> dict[str, bytes]:
    """The content of each file, by its name."""
    tables = [block for block in report.blocks() if isinstance(block, Table) and block.name in files.TABLES]
    filters: Filters = {"text": _inline, "cell": _cell, "is_long": _is_long, "alignment": _alignment}
    contents = {
        files.TABLES[table.name]: render("table.tex", filters, table=table, airy=_has_tall_rows(table))
        for table in tables
    }
    return contents | {files.LATEX: render("tables.tex", filters, report=report, tables=tables)}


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
        case Code():
            return f"\\texttt{{{_escaped(text.text)}}}"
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
    r"""A letter that pdfLaTeX cannot set is spelt as its code, so that the table compiles.

    >>> print(_escaped("50% of café_1 ≤ 10⁻⁹ 橋"))
    50\% of caf\'{e}\_1 $\le$ 10$^{-9}$ {[}U+6A4B{]}\allowbreak{}
    """
    parts = []
    for script, characters in groupby(unicodedata.normalize("NFC", printable(text)), _script):
        if script:
            parts.append(f"${script}{{{_math(unicodedata.normalize('NFKC', ''.join(characters)))}}}$")
        else:
            parts += map(_character, characters)
    return "".join(parts)


def _script(character: str) -> str | None:
    return _SCRIPTS.get(unicodedata.decomposition(character).partition(" ")[0])


def _character(character: str) -> str:
    if character in _TEXT or character.isascii():
        return _TEXT.get(character, character)
    parts = unicodedata.normalize("NFD", character)
    letter, accent = parts[0], parts[1:]
    if letter.isascii() and letter.isalpha() and accent in _ACCENTS:
        return f"\\{_ACCENTS[accent]}{{{letter}}}"
    return f"{{[}}U+{ord(character):04X}{{]}}\\allowbreak{{}}"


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
    def sign(character: str) -> str:
        if character.isascii() and (character.isalnum() or character in " +-=/(),.;:"):
            return character
        return _MATH.get(character) or f"\\mbox{{{_character(character)}}}"

    return "".join(map(sign, printable(text)))
