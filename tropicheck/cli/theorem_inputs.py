"""The data that `--data` gives for a theorem."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Option

from tropicheck.cli.inputs import Inputs
from tropicheck.cli.paths import exists
from tropicheck.cli.terminal import complain

if TYPE_CHECKING:
    from projectdata.formats.options import ReadOptions
    from theorems import Theorem
    from theorems.data import Data
    from theorems.tree import Variable

_DATA = (
    "A theorem's data: a JSON object from names to lists, as a file or as text; NAME=FILE for a matrix file; "
    "or numbers, as in r=5/2 or p=[1,-inf]. Repeat as needed."
)
_NAMED = re.compile(r"\s*([^\W\d][\w']*)\s*=\s*(.*?)\s*", re.DOTALL)
_NUMBER = re.compile(r"[-+−]?(?:[0-9.][-+0-9.e/ ]*|inf(?:inity)?|∞)|zero|one|𝟘|𝟙", re.IGNORECASE)
# What an `example` line may hold and JSON may not, such as -inf and 5/2. A string is passed over.
_BARE = re.compile(rf'"(?:[^"\\]|\\.)*+"|(?<![\w.])(?![-−]?[0-9]+\s*[,\]}}])({_NUMBER.pattern})', re.I)


@dataclass(frozen=True)
class DataOptions:
    data: Annotated[
        list[str] | None, Option(metavar="JSON|NAME=FILE", help=_DATA, rich_help_panel="Theorems")
    ] = None

    @property
    def files(self) -> list[Path]:
        """The files that are read, which no output may replace."""
        from projectdata.formats.matrices.fields import file_of

        named = (file_of(_split(argument)[1]) for argument in self.data or ())
        return [path for path in named if exists(path)]


def read_data(theorem: "Theorem", arguments: Sequence[str] | None, inputs: Inputs, sign: int = 1) -> "Data":
    """All the `--data` arguments, merged. What a reader had to guess is said on standard error."""
    from projectdata.errors import InputError, located
    from projectdata.formats.options import ReadOptions
    from theorems.data import Data

    if not arguments and theorem.tree.given:
        names = ", ".join(variable.name for variable in theorem.tree.given)
        raise InputError(f"{theorem.name}: give the numbers for {names}, as --data FILE.json or NAME=FILE")
    reader = _Reader(theorem, ReadOptions(**inputs.read_options()), sign)
    for argument in arguments or ():
        reader.add(argument)
    with located(", ".join(dict.fromkeys(reader.places.values())) or theorem.name):
        return Data.of(theorem.tree, reader.given, sign)


def _split(argument: str) -> tuple[str | None, str]:
    """The name before `=`, if there is one, and the rest."""
    named = None if exists(argument) else _NAMED.fullmatch(argument)
    return (named[1], named[2]) if named else (None, argument)


class _Reader:
    def __init__(self, theorem: "Theorem", options: "ReadOptions", sign: int) -> None:
        self.tree, self.options, self.sign = theorem.tree, options, sign
        self.given: dict[str, Any] = {}
        self.places: dict[str, str] = {}
        self._variables = {variable.name: variable for variable in theorem.tree.given}
        self._sizes: dict[str, int] = {}
        self._orders: dict[frozenset[str], tuple[list[str], str]] = {}

    def add(self, argument: str) -> None:
        from unicodedata import normalize

        from projectdata.errors import InputError, located
        from theorems.data import fitted

        name, text = _split(argument)
        is_inline = bool(text.lstrip()[:1] in "[{" or _NUMBER.fullmatch(text)) and not exists(text)
        place = f"--data {name or ''}".strip() if is_inline else text
        with located(place):
            for written, value in self._entries(name, text, is_inline=is_inline):
                key = normalize("NFC", written)
                if key in self.given:
                    raise InputError(f"{key} is given twice, here and in {self.places[key]}")
                if key in self._variables:
                    fitted(key, value, self._variables[key].shape, self._sizes, self.sign)
                self.given[key], self.places[key] = value, place

    def _entries(self, name: str | None, text: str, *, is_inline: bool) -> Iterator[tuple[str, Any]]:
        from projectdata.errors import InputError, unknown
        from projectdata.formats.text import read_text

        if name is not None and name not in (known := [*self._variables, *self.tree.sizes]):
            raise unknown("name", name, known)
        is_matrix_file = re.search(r"\.(csv|tsv|npy|mtx|mm|mat(:\w+)?)$", text, re.IGNORECASE)
        if not text.strip():
            raise InputError("nothing follows; give numbers or a file")
        if is_inline:
            value = _json(text)
        elif name in self._variables and not text.lower().endswith(".json"):
            value = self._array(text, self._variables[name])
        elif is_matrix_file:
            raise InputError(f"say what it holds, as in --data {next(iter(self._variables), 'A')}={text}")
        else:
            value = _json(read_text(Path(text), self.options)[0])
        if name is not None:
            yield name, value.get(name, value) if isinstance(value, dict) else value
        elif isinstance(value, dict):
            yield from value.items()
        else:
            raise InputError('expected an object from names to numbers and lists, as in {"p": [1, 2]}')

    def _array(self, file: str, variable: "Variable") -> Any:
        from projectdata.formats.matrices.fields import read_array
        from projectdata.limits import DENSE_CELLS, require_within
        from projectdata.links import is_sparse, read_links

        size = next((size for size in variable.shape if size != 1), 1)
        length = self._sizes.get(size) if isinstance(size, str) else size
        found = read_array(file, variable.name, self.options, length, is_matrix=1 not in variable.shape)
        for note in found.notes:
            complain(f"{file}: {note}")
        for labels in filter(None, found.labels):
            self._require_harmless(labels, file)
        data = found.data
        if is_sparse(data):
            links = read_links(data, variable.name)
            require_within(links.shape[0] * links.shape[1], DENSE_CELLS, "cells")
            data = [[None] * links.shape[1] for _ in range(links.shape[0])]
            for i, j, entry in zip(links.rows, links.columns, links.lags.tolist(), strict=True):
                data[i][j] = entry
        is_one_row = len(getattr(data, "shape", "..")) == 2 and len(data) == 1
        return data[0] if is_one_row and 1 in variable.shape else data

    def _require_harmless(self, labels: list[str], file: str) -> None:
        from projectdata.errors import InputError

        if word := next(filter(re.compile("zero|one|𝟘|𝟙").fullmatch, labels), None):
            raise InputError(f"{word} would be read as a label; in a matrix file, write -inf and 0")
        order, source = self._orders.setdefault(frozenset(labels), (labels, file))
        if order != labels:
            raise InputError(
                f"has the labels in another order than {'its rows' if source == file else source}; "
                "a theorem's entries go by position, so put them in one order"
            )


def _json(text: str) -> Any:
    from projectdata.errors import InputError
    from projectdata.formats.jsonfiles import json_values

    if _NUMBER.fullmatch(text):
        return int(text) if text.isdecimal() and len(text) < 20 else text
    try:
        values = list(json_values(text))
    except InputError as error:
        try:
            values = list(json_values(_BARE.sub(lambda m: f'"{m[1].strip()}"' if m[1] else m[0], text)))
        except InputError:
            raise error from None
    if len(values) != 1:
        raise InputError(f"holds {len(values):,} JSON values, but a theorem's data are one")
    return values[0][1]
