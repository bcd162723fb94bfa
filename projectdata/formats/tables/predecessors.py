"""Split a cell such as `3;4FS-7d;A-1SS+2..5` into links. The known ids guide it: they may hold anything."""

import re
from collections.abc import Callable
from functools import cache
from typing import NamedTuple

from projectdata.errors import InputError, quoted
from projectdata.formats.cells import Numeral
from projectdata.formats.decimals import Decimals
from projectdata.formats.tables.durations import is_amount
from projectdata.formats.tables.headings import LINK_CODES
from projectdata.formats.tables.references import References
from projectdata.formats.words import plain_signs, says_nothing

_CODE = re.compile(f"(?=({'|'.join(LINK_CODES)})(?![0-9]))", re.IGNORECASE | re.ASCII)
# Among ids that are numbers, a link as MS Project writes it can be cut in only one way.
_USUAL = re.compile(f"([0-9]+)({'|'.join(LINK_CODES)})((?:[+0-9-][0-9a-z .]*)?)", re.IGNORECASE | re.ASCII)
# GanttProject writes 3-SS, 3-FS=P2D, and 3-FS>P-1D for a link that may stretch.
_GANTT_PROJECT = re.compile(r"(.+)-(FS|SS|FF|SF)(?:[=>](-?)P(-?[0-9]+)([DW]))?")
_BETWEEN_LINKS = re.compile(r"[;\n|]")
_LONGEST = 500


class Mention(NamedTuple):
    """A link as a cell writes it: the position of the row that it names, and the rest, empty where unsaid."""

    row: int
    kind: str = ""
    lag: str = ""
    maximum: str = ""


class LinkParser:
    def __init__(self, references: References, decimals: Decimals, note: Callable[[str], None]) -> None:
        self._references, self._decimals, self._note = references, decimals, note
        self._lags = cache(self._split_lags)

    def parse(self, cell: str, noun: str = "predecessor") -> list[Mention]:
        if not cell:
            return []
        if isinstance(cell, Numeral) and (rows := self._references.recovered(cell)):
            return [Mention(row) for row in rows]
        if (row := self._references.exactly(cell)) is not None:
            return [Mention(row)]
        if (says_nothing(cell) or cell == "0") and self._references.find(cell) is None:
            return []
        if cell.endswith(("...", "…")):
            raise InputError("the list ends in '...': MS Project cut it short, so links are missing")
        text = plain_signs(cell).replace("、", ",")
        if text.startswith("[") and text.endswith("]"):
            text = re.sub("['\"]", "", text[1:-1])
        pieces = _BETWEEN_LINKS.split(text)
        return [mention for piece in pieces for mention in self._piece(piece.strip(), len(pieces) > 1, noun)]

    def _piece(self, piece: str, among_semicolons: bool, noun: str) -> list[Mention]:
        if "," in piece and not piece[0].isdigit() and (row := self._references.find(piece)) is not None:
            return [Mention(row)]
        mentions: list[Mention] = []
        parts = piece.split(",")[::-1]
        while parts:
            part = parts.pop()
            while parts and self._comma_is_decimal(part, parts[-1], among_semicolons):
                part += "," + parts.pop()
            if part := part.strip():
                mentions += self._mentions(part, noun)
        return mentions

    def _comma_is_decimal(self, left: str, right: str, among_semicolons: bool) -> bool:
        """Whether the comma in `3FS+1,5` is that of a lag, or stands before another link."""
        if left.strip().isdigit() or not (left[-1:].isdigit() and right[:1].isdigit()):
            return False
        if not is_amount(right.partition("..")[0].strip(" ()[]:")):
            return False
        joined = self._mention(f"{left},{right}".strip())
        if joined is None or not (joined.lag or joined.maximum):
            return False
        if self._mention(right.strip()) is None:
            # In a file with decimal points, a bare number that is no id is a mistake, not a fraction.
            return self._decimals.may_use_comma or not right.strip().isdigit()
        if among_semicolons or self._decimals.stated:
            return self._decimals.stated != "."
        if self._decimals.may_use_comma:
            raise InputError(
                f"{quoted(f'{left},{right}')} may be one link or two; give --decimal comma or --decimal point"
            )
        self._note("A comma as in 3FS+1,5 parts two links; if it is a decimal comma, give --decimal comma.")
        return False

    def _mentions(self, text: str, noun: str) -> list[Mention]:
        if mention := self._mention(text):
            return [mention]
        words = re.split(r"\s++(?:(?:and|und|&)\s++)?|[&/]", text)
        mentions = [self._mention(word) for word in words if word]
        if len(mentions) > 1 and all(mentions):
            return list(filter(None, mentions))
        raise InputError(self._fault(text, noun))

    def _mention(self, text: str) -> Mention | None:
        if (row := self._references.exactly(text)) is not None:
            return Mention(row)
        if len(text) > _LONGEST:
            return None
        if self._references.are_numbers and (usual := _USUAL.fullmatch(text)):
            row, lags = self._references.exactly(usual[1]), self._lags(usual[3], typed=True)
            if row is not None and lags:
                return Mention(row, self._kind(usual[2]), *lags)
        link = _GANTT_PROJECT.fullmatch(text)
        if link and (row := self._references.exactly(link[1])) is not None:
            return Mention(row, link[2], f"{link[3]}{link[4]}{link[5]}" if link[4] else "")
        splits = self._splits(text)
        # An exact id with a type goes before a loose match of the whole.
        for find in (self._references.exactly, self._references.find):
            if (row := find(text)) is not None:
                return Mention(row)
            for key, code, rest in splits:
                if (row := find(key)) is not None and (lags := self._lags(rest, typed=bool(code))):
                    return Mention(row, code and self._kind(code), *lags)
        return None

    def _kind(self, code: str) -> str:
        if (kind := LINK_CODES[code.lower()]) != code.upper():
            self._note(f"The link type {code.upper()} was read as {kind}.")
        return kind

    def _splits(self, text: str) -> list[tuple[str, str, str]]:
        """Each way to cut the text into an id, a type's code and the rest, the longest id first."""
        cuts = [(code.start(), code.end(1), code[1]) for code in _CODE.finditer(text, 1)]
        cuts += [(sign.start(), sign.start(), "") for sign in re.finditer("(?<=.)[+-]", text)]
        return [
            (text[:begin].rstrip(" :(["), kind, text[end:].strip(" ()[]:"))
            for begin, end, kind in sorted(cuts, reverse=True)
        ]

    def _split_lags(self, rest: str, *, typed: bool) -> tuple[str, str] | None:
        lag, dots, maximum = (part.strip() for part in rest.partition(".."))
        if (lag and not is_amount(lag)) or (dots and not is_amount(maximum)):
            return None
        # With neither type nor unit, 1-3 may be a range and 1+3 two ids.
        if not typed and lag[-1].isdigit() and (lag[0] == "-" or self._references.find(lag[1:]) is not None):
            return None
        return lag, maximum

    def _fault(self, text: str, noun: str) -> str:
        unknown = f"unknown {noun} {quoted(text)}"
        for key, kind, rest in self._splits(text[:_LONGEST]):
            if self._references.find(key) is not None and rest[:1] in ("+", "-", "."):
                fault = f"the lag in {quoted(text)} cannot be read" if kind else unknown
                return f"{fault}; a link to {quoted(key)} is written like {key}{kind or 'FS'}+2 days"
        if re.fullmatch("[0-9]{4,30}", text):
            keys = f"{int(text):,}".split(",")
            if all(self._references.exactly(key) is not None for key in keys):
                return f"{unknown}; if it was the list {','.join(keys)}, write {';'.join(keys)}"
        return f"{unknown}: no row has that id"
