"""Wording that the terminal and the reports share."""

import re
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import cast

# Control characters, the marks that reverse the direction of text, and what UTF-8 or XML cannot hold.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    r"""The text on one line, with anything that a terminal would act on spelt out.

    >>> print(printable("red\x1b[31m"))
    red\x1b[31m
    """
    return _UNPRINTABLE.sub(lambda found: ascii(found[0])[1:-1], text)


def counted(count: int, noun: str, plural: str | None = None) -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def named_sizes(sizes: Mapping[str, int]) -> str:
    return ", ".join(f"{name} = {size}" for name, size in sizes.items())


def shown(value: object, most: int = 12) -> str:
    """A number, a vector or a matrix of exact numbers, cut to `most` entries in each direction.

    >>> from fractions import Fraction
    >>> shown([[Fraction(1, 2), None], [1, 2, 3]], most=2)
    '[[0.5, none], [1, 2, …]]'
    """
    from projectdata.numbers import to_text

    if value is None or isinstance(value, str):
        return "none" if value is None else value
    if isinstance(value, int | float | Fraction):
        return repr(value) if isinstance(value, float) else to_text(value)
    items = cast(Sequence[object], value)
    entries = [shown(items[k], most) for k in range(min(len(items), most))]
    return f"[{', '.join(entries + ['…'] * (len(items) > most))}]"
