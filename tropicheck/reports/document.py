"""What a report says, in no format yet. A `str` is always plain text, which each format escapes."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

from theorems.typesetting.boxes import Box
from theorems.typesetting.sentences import Sentence

Tone: TypeAlias = Literal["good", "bad", "open"]
SIGNS: dict[Tone, str] = {"good": "✓", "bad": "✗", "open": "?"}


@dataclass(frozen=True)
class Formula:
    """Words and mathematics, written as the ledger writes them."""

    text: str


@dataclass(frozen=True)
class Typeset:
    """Words and mathematics, set from a theorem's tree."""

    boxes: Sequence[Box]


@dataclass(frozen=True)
class Code:
    text: str


@dataclass(frozen=True)
class Link:
    """`target` is a file within the run's folder, or "#" and the anchor of a section."""

    text: str
    target: str


@dataclass(frozen=True)
class Mark:
    text: str
    tone: Tone


@dataclass(frozen=True)
class Matrix:
    rows: Sequence[Sequence[str]]


@dataclass(frozen=True)
class Aside:
    """A detail on a line of its own. The tables for LaTeX leave it out."""

    text: Text


Text: TypeAlias = "str | Formula | Typeset | Code | Link | Mark | Matrix | Aside | tuple[Text, ...]"


@dataclass(frozen=True)
class Paragraph:
    text: Text


@dataclass(frozen=True)
class Bullets:
    entries: Sequence[Text]


@dataclass(frozen=True)
class Facts:
    pairs: Sequence[tuple[str, Text]]


@dataclass(frozen=True)
class Equations:
    """Named numbers, vectors and matrices, side by side."""

    pairs: Sequence[tuple[Text, Text]]


@dataclass(frozen=True)
class Statement:
    """A theorem, as a paper would print it."""

    sentences: Sequence[Sentence]


@dataclass(frozen=True)
class Command:
    line: str


@dataclass(frozen=True)
class Listing:
    """Lines that are shown as they are, such as a traceback."""

    lines: Sequence[str]


class Column(NamedTuple):
    """A column with a `width`, as a share of a printed line, holds sentences and folds them."""

    heading: str
    numeric: bool = False
    width: float = 0


@dataclass(frozen=True)
class Table:
    """A table whose `name` is among `files.TABLES` is also written for LaTeX."""

    columns: Sequence[Column]
    rows: Sequence[Sequence[Text]]
    caption: Text = ""
    name: str = ""
    total: Sequence[Text] = ()


@dataclass(frozen=True)
class Figure:
    """`images` has the drawing by kind of file. `description` stands in for it where it cannot be seen."""

    name: str
    description: str
    caption: Text
    images: dict[str, bytes]


@dataclass(frozen=True)
class Section:
    """`tone` marks a section about one failure or one theorem. Links lead only to one that is `linked`."""

    title: str
    blocks: Sequence[Block]
    tone: Tone | None = None
    linked: bool = False

    @property
    def anchor(self) -> str:
        """As GitHub derives it from a heading."""
        return "".join(c for c in self.title.lower().replace(" ", "-") if c.isalnum() or c in "-_")


Block: TypeAlias = (
    Paragraph | Bullets | Facts | Equations | Statement | Command | Listing | Table | Figure | Section
)


class Score(NamedTuple):
    figure: str
    label: str
    tone: Tone | None = None


@dataclass(frozen=True)
class Verdict:
    """The first screen. `alerts` name all that keeps the run from being a clean one."""

    headline: Mark
    summary: Text
    alerts: Sequence[tuple[Mark, Link]]
    scores: Sequence[Score]


@dataclass(frozen=True)
class Report:
    byline: str
    verdict: Verdict
    sections: Sequence[Section]

    def blocks(self) -> list[Block]:
        """All blocks in reading order, those within sections too."""

        def within(blocks: Sequence[Block]) -> list[Block]:
            return [
                inner
                for block in blocks
                for inner in (within(block.blocks) if isinstance(block, Section) else [block])
            ]

        return within(self.sections)
