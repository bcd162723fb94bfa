"""Exact numbers, vectors and matrices as HTML with MathML, which a notebook shows as mathematics."""

from collections.abc import Mapping
from html import escape
from typing import Any

from projectdata.errors import InputError
from projectdata.numbers import exact, to_text

MOST_ENTRIES = 30


def heading(subject: str | None, verdict: str, reason: str | None = None) -> str:
    before, after = f"{subject}: " if subject else "", f" ({reason})" if reason else ""
    return f"<p>{escape(before)}<b>{escape(verdict)}</b>{escape(after)}</p>"


def equations(named: Mapping[str, Any]) -> str:
    pairs = (f"<code>{escape(name)}</code>&nbsp;=&nbsp;{math(value)}" for name, value in named.items())
    return f"<p>{', &emsp;'.join(pairs)}</p>" * bool(named)


def math(value: Any) -> str:
    """A vector stands on one line.

    >>> math("-10/3")
    '<math><mrow><mo>−</mo><mfrac><mn>10</mn><mn>3</mn></mfrac></mrow></math>'
    """
    return f"<math>{_element(value)}</math>"


def _element(value: Any) -> str:
    if isinstance(value, str) or not hasattr(value, "__len__"):
        return _number(value)
    items = _first(value)
    if items and isinstance(items[0], list):
        rows = (_first(row) if isinstance(row, list) else [row] for row in items)
        cells = ("".join(f"<mtd>{_number(entry)}</mtd>" for entry in row) for row in rows)
        inside = f"<mtable><mtr>{'</mtr><mtr>'.join(cells)}</mtr></mtable>"
    else:
        inside = "<mo>,</mo>".join(map(_number, items))
    return f"<mrow><mo>(</mo>{inside}<mo>)</mo></mrow>"


def _first(entries: Any) -> list[Any]:
    return [
        *(entries[k] for k in range(min(len(entries), MOST_ENTRIES))),
        *"…" * (len(entries) > MOST_ENTRIES),
    ]


def _number(value: Any) -> str:
    try:
        text = to_text(exact(value))
    except InputError:
        return f"<mtext>{escape(str(value))}</mtext>"
    top, _, bottom = text.removeprefix("-").replace("inf", "∞").partition("/")
    size = f"<mfrac><mn>{top}</mn><mn>{bottom}</mn></mfrac>" if bottom else f"<mn>{top}</mn>"
    return f"<mrow><mo>−</mo>{size}</mrow>" if text.startswith("-") else size
