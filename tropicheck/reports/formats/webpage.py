"""The report as one HTML file, which runs no script and fetches nothing."""

import base64
import re
from urllib.parse import quote

from markupsafe import Markup, escape

from compare.text import printable
from theorems.typesetting import mathml
from tropicheck.reports.document import SIGNS, Aside, Code, Formula, Link, Mark, Matrix, Report, Text, Typeset
from tropicheck.reports.formats.formulas import OPERATORS, Piece, stretches
from tropicheck.reports.formats.templating import render

_LETTERS = re.compile("([A-Za-zα-ω]+)")


def as_html(report: Report) -> bytes:
    return render("report.html", {"text": _inline, "embedded": _embedded}, report=report)


def _inline(text: Text) -> Markup:
    match text:
        case str():
            return escape(printable(text))
        case Formula():
            return Markup().join(map(_stretch, stretches(text.text)))
        case Typeset():
            return Markup(mathml.line(text.boxes))
        case Code():
            return Markup("<code>{}</code>").format(_inline(text.text))
        case Link():
            target = quote(printable(text.target), safe="/#")
            return Markup('<a href="{}">{}</a>').format(target, _inline(text.text))
        case Mark():
            return Markup('<span class="mark {}"><b aria-hidden="true">{}</b> {}</span>').format(
                text.tone, SIGNS[text.tone], _inline(text.text)
            )
        case Matrix():
            return _matrix(text)
        case Aside():
            return Markup("<small>{}</small>").format(_inline(text.text))
        case tuple():
            return Markup().join(map(_inline, text))


def _stretch(stretch: str | list[Piece]) -> Markup:
    if isinstance(stretch, str):
        return _inline(stretch)
    return Markup('<span class="math">{}</span>').format(Markup().join(map(_piece, stretch)))


def _piece(piece: Piece) -> Markup:
    parts = [
        Markup("<i>{}</i>").format(part)
        if _LETTERS.fullmatch(part) and part not in OPERATORS
        else _inline(part)
        for part in _LETTERS.split(piece.text)
    ]
    text = Markup().join(parts)
    return Markup("<{0}>{1}</{0}>").format(piece.level, text) if piece.level else text


def _matrix(matrix: Matrix) -> Markup:
    """Aligned by spaces, as an element for each entry would slow a page of a hundred matrices."""
    widths = [max(map(len, column)) for column in zip(*matrix.rows, strict=True)]
    lines = ["  ".join(map(str.rjust, row, widths)) for row in matrix.rows]
    return Markup('<span class="matrix">{}</span>').format(Markup("\n").join(map(_inline, lines)))


def _embedded(svg: bytes) -> str:
    return f"data:image/svg+xml;base64,{base64.b64encode(svg).decode()}"
