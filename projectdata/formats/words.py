"""Tidy what people type, and compare it regardless of case, accents and punctuation."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import TypeVar

_Meaning = TypeVar("_Meaning")

_INVISIBLE = dict.fromkeys(map(ord, "\0\u00ad\u200b\u200e\u200f\u2060\ufeff")) | dict.fromkeys(
    map(ord, "\u00a0\u2007\u2009\u202f"), " "
)
_DASHES = dict.fromkeys(map(ord, "−‐‑‒–—"), "-")
_NOTHING = re.compile("|none|n[avd]|nod|nil|null|keiner?|ninguno|aucun|nenhum")
_TOTAL = re.compile(
    "(grand|sub|project)?total(s|e|duration|days|time)?|sum|(zwischen|gesamt)?summe|gesamt(dauer)?"
)
_LISTED = 8


def tidy(text: str) -> str:
    """The text without invisible characters and stray spaces. A text that needs no change keeps its type."""
    plain = text.isascii() and "\0" not in text
    tidied = (text if plain else unicodedata.normalize("NFC", text.translate(_INVISIBLE))).strip()
    return text if len(tidied) == len(text) and plain else tidied


def plain_signs(text: str) -> str:
    """The text with typographic dashes and full-width digits, letters and signs as their ASCII forms."""
    if text.isascii():
        return text
    narrow = re.sub("[！-～]", lambda wide: unicodedata.normalize("NFKC", wide[0]), text)
    return narrow.translate(_DASHES)


def fold(text: str) -> str:
    """The letters and digits alone, in lower case.

    >>> fold("Vorgänger_Nr. ")
    'vorgangernr'
    """
    if text.isascii() and text.isalnum():
        return text.lower()
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", text.casefold())))


def vocabulary(spellings: dict[_Meaning, str]) -> dict[str, _Meaning]:
    """From each meaning's spellings, separated by commas, the meaning of each folded spelling."""
    return {fold(word): meaning for meaning, words in spellings.items() for word in words.split(",")}


@lru_cache(maxsize=4096)
def says_nothing(text: str) -> bool:
    """Whether a cell is empty or holds a placeholder such as "-" or "n/a". "#N/A" and "?" are not."""
    return not text or bool(
        not text[0].isdigit()
        and _NOTHING.fullmatch(fold(text))
        and re.fullmatch(r"[\w\s./()-]+", plain_signs(text))
    )


def is_total(label: str) -> bool:
    return _TOTAL.fullmatch(fold(label)) is not None


def rows_named(numbers: Sequence[int]) -> str:
    return f"{'rows' if len(numbers) > 1 else 'row'} {listed(numbers)}"


def listed(items: Iterable[object]) -> str:
    """The first few items, for a message."""
    words: Sequence[object] = list(items)
    rest = f" and {len(words) - _LISTED:,} more" if len(words) > _LISTED else ""
    return ", ".join(map(str, words[:_LISTED])) + rest
