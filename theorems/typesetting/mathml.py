"""Boxes as HTML with MathML Core, which browsers set without a script."""

import re
from collections.abc import Iterable, Iterator
from html import escape

from theorems.tree import Tree
from theorems.typesetting.boxes import Box, Boxes, stretches
from theorems.typesetting.sentences import sentences

# As TeX spaces them, in eighteenths of an em. A browser would keep these spaces in scripts too.
_SPACES = {"binary": (4, 4), "relation": (5, 5), "comma": (0, 3)}
# A bracket grows to this strut. The empty number keeps a script on it from undoing that.
_STRUT = '<mspace height="1.25em" depth=".75em"></mspace><mn></mn>'
_TAGS = {"scripts": ("msub", "msup", "msubsup"), "limits": ("munder", "mover", "munderover")}
_ENTRY = '<mtd style="padding:.1em .35em;text-align:right;text-align:-webkit-right">'


def as_html(tree: Tree) -> str:
    """The whole statement, for a notebook."""
    lines = [f"<p><b>{escape(tree.title)}</b></p>"] * bool(tree.title)
    lines += [f"<p><i>{escape(tree.source)}</i></p>"] * bool(tree.source)
    for boxes, label in sentences(tree):
        start = f'<p style="margin-left:2em"><b>{label}</b>&#8195;' if label else "<p>"
        lines.append(f"{start}{line(boxes)}</p>")
    return "\n".join(lines)


def line(boxes: Iterable[Box]) -> str:
    html = "".join(
        escape(stretch) if isinstance(stretch, str) else "<wbr>".join(map(_math, _pieces(stretch)))
        for stretch in stretches(boxes)
    )
    # No line should start with a comma.
    return re.sub("</math>([.,:;])", r"<mtext>\1</mtext></math>", html)


def _pieces(formula: Boxes) -> Iterator[Boxes]:
    """Browsers do not break a formula over lines, so it is cut where TeX would break it."""
    start = 0
    for end, box in enumerate(formula, 1):
        if box.kind in ("binary", "relation") or end == len(formula):
            yield formula[start:end]
            start = end


def _math(boxes: Boxes) -> str:
    return f'<math displaystyle="true">{"".join(map(_element, boxes))}</math>'


def _element(box: Box, small: bool = False) -> str:
    text = escape(box.text)
    match box.kind:
        case "name":
            return f"<mi>{text}</mi>" if len(box.text) == 1 else f'<mi style="font-style:italic">{text}</mi>'
        case "upright":
            return f"<mn>{text}</mn>" if text[0].isdigit() else f'<mi mathvariant="normal">{text}</mi>'
        case "space":
            return '<mspace width=".17em"></mspace>'
        case "large":
            return f'<mo movablelimits="false" lspace="0" rspace=".17em">{text}</mo>'
        case "open" | "close" if box.height > 1:
            return (
                f'<mrow><mo stretchy="true" symmetric="true" lspace="0" rspace="0">{text}</mo>{_STRUT}</mrow>'
            )
        case "row":
            return f"<mrow>{''.join(_element(part, small) for part in box.parts)}</mrow>"
        case "scripts" | "limits":
            base, below, above = box.parts
            scripts = "".join(_element(part, True) for part in (below, above) if part.parts)
            tag = _TAGS[box.kind][bool(below.parts) + 2 * bool(above.parts) - 1]
            return f"<{tag}>{_element(base, small)}{scripts}</{tag}>" if scripts else _element(base, small)
        case "stack":
            rows = (f'<mtr><mtd style="padding:0">{_element(part, True)}</mtd></mtr>' for part in box.parts)
            return f"<mtable>{''.join(rows)}</mtable>"
        case "matrix":
            rows = ("".join(f"{_ENTRY}{_element(x)}</mtd>" for x in entries.parts) for entries in box.parts)
            return f"<mrow><mo>(</mo><mtable><mtr>{'</mtr><mtr>'.join(rows)}</mtr></mtable><mo>)</mo></mrow>"
    left, right = (f"{width / 18:.2}em" for width in _SPACES.get("" if small else box.kind, (0, 0)))
    return f'<mo stretchy="false" lspace="{left}" rspace="{right}">{text}</mo>'
