"""The report as GitHub-flavoured Markdown, with its figures beside it."""

import re
from collections.abc import Sequence
from urllib.parse import quote

from compare.text import printable
from theorems.typesetting import boxes, latex
from tropicheck.reports.document import SIGNS, Aside, Code, Formula, Link, Mark, Matrix, Report, Text, Typeset
from tropicheck.reports.formats.formulas import stretches
from tropicheck.reports.formats.templating import render

# Markup, and what GitHub would turn into a link or an emoji.
_ACTIVE = re.compile(r"[\\`*\[\]|~#$@]|(?<![^\W_])_|_(?![^\W_])|:(?=[^\s\d])|(?<=www)\.")
_LIST_MARKER = re.compile(r"^(\d*)((?<=\d)[.)](?=\s|$)|(?<!\d)[-+=])")
_ENTITIES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;"})


def as_markdown(report: Report) -> bytes:
    return render("report.md", {"text": _line, "cell": _cell, "fenced": _fenced}, report=report)


def _line(text: Text) -> str:
    return _LIST_MARKER.sub(r"\1\\\2", _inline(text).strip())


def _cell(text: Text) -> str:
    """A bar ends a cell even within code. Plain text has its bars escaped already."""

    def barred(part: Text) -> Text:
        if isinstance(part, tuple):
            return tuple(map(barred, part))
        return Code(part.text.replace("|", r"\|")) if isinstance(part, Code) else part

    return _line(barred(text))


def _inline(text: Text) -> str:
    match text:
        case str():
            return _ACTIVE.sub(r"\\\g<0>", printable(text)).translate(_ENTITIES)
        case Formula():
            return "".join(_formula(text))
        case Typeset():
            return "".join(
                _inline(part) if isinstance(part, str) else f"$`{latex.formula(part, mathjax=True)}`$"
                for part in boxes.stretches(text.boxes)
            )
        case Code():
            fence = _fence(text.text, 1)
            padding = " " * (len(fence) > 1)
            return f"{fence}{padding}{printable(text.text)}{padding}{fence}"
        case Link():
            return f"[{_inline(text.text)}]({quote(printable(text.target), safe='/#')})"
        case Mark():
            return f"{SIGNS[text.tone]} {_inline(text.text)}"
        case Matrix():
            return _inline(f"({'; '.join(', '.join(row) for row in text.rows)})")
        case Aside():
            return f"<br>{_inline(text.text)}"
        case tuple():
            return "".join(map(_inline, text))


def _formula(formula: Formula) -> list[str]:
    parts = []
    for stretch in stretches(formula.text):
        if isinstance(stretch, str):
            parts.append(_inline(stretch))
        else:
            parts += [f"<{level}>{_inline(t)}</{level}>" if level else _inline(t) for t, level in stretch]
    return parts


def _fenced(lines: Sequence[str], language: str) -> str:
    text = "\n".join(map(printable, lines))
    fence = _fence(text, 3)
    return f"{fence}{language}\n{text}\n{fence}"


def _fence(text: str, least: int) -> str:
    return "`" * max([least, *(len(run) + 1 for run in re.findall("`+", text))])
