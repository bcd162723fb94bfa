"""Numbers with a decimal point or a decimal comma, and with or without marks between thousands."""

import re
from collections.abc import Iterable

from projectdata.errors import InputError, quoted
from projectdata.formats.cells import Numeral
from projectdata.formats.words import plain_signs
from projectdata.numbers import Number, exact

CUSTOM_NOTE = "A mark before three digits, as in 1.200, was read as decimal (--decimal)."

_MARKS = {"point": ".", "comma": ","}
_OTHER = {".": ",", ",": "."}
# 1.234 is a little over one, or over a thousand.
_AMBIGUOUS = re.compile(r"[+-]?[1-9][0-9]{0,2}([.,])[0-9]{3}")
_GROUPED = re.compile(r"([+-]?[1-9][0-9]{0,2}([., '’])[0-9]{3}(?:\2[0-9]{3})*)(?:(?!\2)[.,]([0-9]+))?")
_MARKED = re.compile(r"(?<![0-9.,])[0-9]++(?:[.,][0-9]++)++")


class Decimals:
    """Reads the numbers of one file. Its `texts` show its decimal mark; failing that, its separator does.

    >>> Decimals(["2,5 Tage"], "\\t", None).read("1.200"), Decimals([], ",", None).read("1.200")
    (1200, Fraction(6, 5))
    """

    def __init__(self, texts: Iterable[str], separator: str, stated: str | None) -> None:
        self.stated = _MARKS.get(stated or "")
        self._shown = {self.stated} if self.stated else _marks_shown(texts)
        self._customary = "," if separator == ";" else "."
        # Whether custom alone has settled a number such as 1.234.
        self.went_by_custom = False

    @property
    def may_use_comma(self) -> bool:
        return "," in (self._shown or {self._customary})

    def read(self, text: str) -> Number:
        if isinstance(text, Numeral):
            return exact(text)
        plain = plain_signs(text)
        if (ambiguous := _AMBIGUOUS.fullmatch(plain)) and self._is_decimal(ambiguous[1], text):
            return exact(plain.replace(",", "."))
        if grouped := _GROUPED.fullmatch(plain):
            return exact(f"{grouped[1].replace(grouped[2], '')}.{grouped[3] or ''}")
        return exact(
            plain.replace(",", ".") if re.fullmatch(r"[+-]?[0-9]*,[0-9]+([eE].*)?", plain) else plain
        )

    def _is_decimal(self, mark: str, text: str) -> bool:
        if len(self._shown) == 1:
            return mark in self._shown
        if not self._shown and mark == self._customary:
            self.went_by_custom = True
            return True
        raise InputError(
            f"{quoted(text)} may hold a decimal mark or a mark between thousands; "
            "give --decimal point or --decimal comma"
        )


def _marks_shown(texts: Iterable[str]) -> set[str]:
    marks = set()
    for text in {text for text in texts if not isinstance(text, Numeral)}:
        for number in _MARKED.findall(text):
            if _AMBIGUOUS.fullmatch(number):
                continue
            if grouped := _GROUPED.fullmatch(number):
                marks.add(_OTHER[grouped[2]])
            elif number.count(".") + number.count(",") == 1:
                marks.add("." if "." in number else ",")
    return marks
