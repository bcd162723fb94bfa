"""Boxes as LaTeX that needs only amsmath and amssymb, and is ASCII."""

from collections.abc import Iterable, Sequence

from theorems.tree import Tree
from theorems.typesetting.boxes import Box, stretches
from theorems.typesetting.escaping import escaped, in_math
from theorems.typesetting.sentences import Sentence, legend, sentences

# The standard fonts have no double-struck digits, so these are made of two strokes.
MACROS = r"""\providecommand{\tropzero}{%
  \mathrm{0\mkern-6.6mu\raise.1ex\hbox{$\scriptstyle\mathsf{l}$}\mkern3.4mu}}
\providecommand{\tropone}{\mathrm{1\mkern-4.4mu l}}"""
_FOR_PRINT = {"𝟘": r"\tropzero ", "𝟙": r"\tropone "}
_FOR_MATHJAX = {"𝟘": r"\mathbb{0}", "𝟙": r"\mathbb{1}"}
_BRACKETS = {"{": r"\{", "}": r"\}", "‖": r"\|"}
_HEIGHTS = {"open": ("", r"\bigl", r"\biggl"), "close": ("", r"\bigr", r"\biggr")}


def as_document(tree: Tree) -> str:
    """A file for pdfLaTeX. What stands between \\begin{document} and its end can go into a paper as it is."""
    lines = [
        r"\documentclass{article}",
        r"\usepackage[a4paper,margin=25mm]{geometry}",
        r"\usepackage{amsmath,amssymb}",
        r"\begin{document}",
        as_fragment(tree),
        rf"\bigskip{{\footnotesize\noindent {line(legend())}\par}}",
        r"\end{document}",
    ]
    return "\n".join(lines) + "\n"


def as_fragment(tree: Tree) -> str:
    lines = [MACROS]
    lines += [rf"\noindent\textbf{{{escaped(tree.title)}}}\par\nopagebreak"] * bool(tree.title)
    lines += [rf"\noindent\textit{{{escaped(tree.source)}}}\par\nopagebreak"] * bool(tree.source)
    return "\n".join([*lines, paragraphs(sentences(tree))])


def paragraphs(statement: Sequence[Sentence]) -> str:
    """Formulas stay within their sentences, where TeX breaks a long one at its operators."""
    lines = [r"\begingroup\raggedright\parskip=5pt\lineskip=4pt\lineskiplimit=3pt"]
    for boxes, label in statement:
        font = "textbf" if label[:1].isupper() else "textrm"
        start = rf"\hangindent=8em\hspace*{{1.5em}}\makebox[6.5em][l]{{\{font}{{{label}}}}}"
        lines.append((start if label else r"\hangindent=3em ") + rf"{line(boxes)}\par")
    return "\n".join([*lines, r"\endgroup"])


def line(boxes: Iterable[Box]) -> str:
    return "".join(
        escaped(stretch) if isinstance(stretch, str) else f"${formula(stretch)}$"
        for stretch in stretches(boxes)
    )


def formula(boxes: Sequence[Box], *, mathjax: bool = False) -> str:
    """What stands between the dollar signs. MathJax has double-struck digits, and needs no `MACROS`."""
    digits = _FOR_MATHJAX if mathjax else _FOR_PRINT

    def written(box: Box) -> str:
        parts = [written(part) for part in box.parts] if box.kind != "matrix" else []
        match box.kind:
            case "name" if len(box.text) > 1:
                return rf"\mathit{{{in_math(box.text)}}}"
            case "upright" if box.text[0].isalpha() and (len(box.text) > 1 or box.text.isascii()):
                return rf"\mathrm{{{in_math(box.text)}}}"
            case "upright" if box.text in digits:
                return digits[box.text]
            case "sign":
                return f"{{{in_math(box.text).strip()}}}"
            case "space":
                return r"\,"
            case "open" | "close":
                return _HEIGHTS[box.kind][box.height] + _BRACKETS.get(box.text, box.text)
            case "row" if len(parts) == 1 and box.parts[0].kind in ("row", "sign"):
                return parts[0]
            case "row":
                return f"{{{''.join(parts)}}}"
            case "scripts" | "limits":
                base = (
                    rf"\{box.parts[0].text}"
                    if box.parts[0].text == "min" and box.kind == "limits"
                    else parts[0]
                )
                scripts = zip("_^", parts[1:], strict=True)
                return base + "".join(level + script for level, script in scripts if script != "{}")
            case "stack":
                return r"{\substack{" + r" \\ ".join(parts) + "}}"
            case "matrix":
                rows = r" \\ ".join(" & ".join(map(written, entries.parts)) for entries in box.parts)
                columns = "r" * len(box.parts[0].parts)
                return rf"\left(\!\begin{{array}}{{{columns}}}{rows}\end{{array}}\!\right)"
        return in_math(box.text)

    text = "".join(map(written, boxes)).strip()
    return rf"\displaystyle {text}" if r"\bigo" in text or r"\min" in text else text
