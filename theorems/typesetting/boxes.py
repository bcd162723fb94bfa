"""Mathematics as it lies on the page, in no format yet."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import Literal, NamedTuple, TypeAlias

Kind: TypeAlias = Literal[
    "words", "name", "upright", "sign", "binary", "relation", "comma", "space", "large", "open", "close",
    "row", "scripts", "limits", "stack", "matrix",
]  # fmt: skip


class Box(NamedTuple):
    """A piece of a line. The first kinds have only a `text`.

    | kind                     | what it is                                                          |
    |--------------------------|---------------------------------------------------------------------|
    | words                    | prose between formulas                                              |
    | name, upright            | a variable in italics; a number, a constant or a function's name    |
    | sign, binary, relation   | operators with no, some and more space around them                  |
    | comma, space             | a comma with the space after it; a thin space                       |
    | large, open, close       | an operator over an index; brackets, whose `height` is from 0 to 2  |
    | row                      | `parts` that stay on one line                                       |
    | scripts, limits          | `parts` are the base, what stands below, and what above             |
    | stack, matrix            | `parts` are the rows. Those of a matrix have its entries as `parts` |
    """

    kind: Kind
    text: str = ""
    parts: tuple[Box, ...] = ()
    height: int = 0


Boxes: TypeAlias = list[Box]

SPACE, COMMA = Box("space"), Box("comma", ",")
# A bracket that holds more symbols than this may run over several lines.
_UNBROKEN = 22


def words(text: str) -> Box:
    return Box("words", text)


def row(boxes: Iterable[Box]) -> Box:
    return Box("row", parts=tuple(boxes))


def joined(groups: Iterable[Boxes], *between: Box) -> Boxes:
    return [box for k, group in enumerate(groups) for box in (*(between if k else ()), *group)]


def listed(items: Sequence[Boxes]) -> Boxes:
    """As in a sentence: a, b and c."""
    return (
        joined([joined(items[:-1], words(", ")), items[-1]], words(" and ")) if items[1:] else joined(items)
    )


def within(boxes: Iterable[Box]) -> Iterator[Box]:
    for box in boxes:
        yield box
        yield from within(box.parts)


def fenced(boxes: Boxes, brackets: str = "()") -> Boxes:
    inner = list(within(boxes))
    height = max(
        (2 if box.kind == "large" else max(box.height, box.kind == "open") for box in inner), default=0
    )
    whole = [Box("open", brackets[0], height=height), *boxes, Box("close", brackets[1], height=height)]
    breaks = sum(bool(box.text) for box in inner) > _UNBROKEN or any(box.kind == "words" for box in boxes)
    return whole if breaks else [row(whole)]


def scripted(base: Boxes, below: Sequence[Box] = (), above: Sequence[Box] = ()) -> Boxes:
    """Scripts on the last symbol. An upper one goes above a lower one that is already there."""
    *before, last = base
    if last.kind == "row":
        return [*before, row(scripted(list(last.parts), below, above))]
    if last.kind == "scripts" and not below and not last.parts[2].parts:
        last, below = last.parts[0], last.parts[1].parts
    return [*before, Box("scripts", parts=(last, row(below), row(above)))]


def stretches(boxes: Iterable[Box]) -> Iterator[str | Boxes]:
    """The words of a line, and the formulas between them."""
    formula: Boxes = []
    for box in boxes:
        if box.kind == "words":
            yield from [formula] * bool(formula)
            yield box.text
            formula = []
        else:
            formula.append(box)
    yield from [formula] * bool(formula)
