"""A theorem's data: from lists and arrays to exact rows of the declared shapes, and back to JSON."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from projectdata.errors import InputError, located, quoted, unknown
from projectdata.numbers import INF, Number, exact, to_json
from theorems.tree import Rows, Shape, Tree, Values, Variable

FORMAT = 1
# No name of the language has a hyphen.
_FORMAT_KEY = "data-format"
_WORDS = {"zero": -INF, "𝟘": -INF, "one": 0, "𝟙": 0}


@dataclass(frozen=True)
class Data:
    """One instance of a theorem: a value for each named size, and for each given name."""

    sizes: Mapping[str, int]
    values: Values

    @classmethod
    def of(cls, tree: Tree, given: Any, sign: int = 1) -> "Data":
        """From a mapping of names to numbers, lists or arrays. It may also name sizes.

        A `sign` of −1 says that the numbers are min-plus ones, which are negated.
        """
        if not isinstance(given, Mapping):
            raise InputError(f"expected an object from names to numbers and lists, got {quoted(given)}")
        if given.get(_FORMAT_KEY, FORMAT) != FORMAT:
            raise InputError(f"has format {quoted(given[_FORMAT_KEY])}, which needs a later tropicheck")
        known = [*(variable.name for variable in tree.given), *tree.sizes]
        for name in given:
            if name not in known and name != _FORMAT_KEY:
                raise unknown("name", name, known)
        sizes = {name: given[name] for name in tree.sizes if name in given}
        for name, size in sizes.items():
            if type(size) is not int or size < 1:
                raise InputError(f"the size {name} must be a whole number from 1, not {quoted(size)}")
        if missing := [variable.name for variable in tree.given if variable.name not in given]:
            raise InputError(f"there are no numbers for {', '.join(missing)}")
        values = {v.name: fitted(v.name, given[v.name], v.shape, sizes, sign) for v in tree.given}
        if missing := [name for name in tree.sizes if name not in sizes]:
            raise InputError(f'the data do not show the size {missing[0]}; add it, as in "{missing[0]}": 3')
        return cls({name: sizes[name] for name in tree.sizes}, values)

    def to_json(self, tree: Tree, sign: int = 1) -> dict[str, Any]:
        """The object that `of` reads. It names only the sizes that the data do not show."""
        shown = {size for variable in tree.given for size in variable.sizes}
        hidden = {name: size for name, size in self.sizes.items() if name not in shown}
        return {**as_lists(tree.given, self.mapped(lambda x: sign * x).values), **hidden}

    def mapped(self, change: Callable[[Number], Number]) -> "Data":
        values = {name: tuple(tuple(map(change, row)) for row in rows) for name, rows in self.values.items()}
        return Data(self.sizes, values)


def fitted(name: str, value: Any, shape: Shape, sizes: dict[str, int], sign: int = 1) -> Rows:
    """The value as exact rows. A size that is met for the first time is entered into `sizes`."""
    value = _plain(value)
    if not isinstance(value, list):
        rows = [[value]]
    elif not any(isinstance(row, list) for row in value):
        rows = [value] if shape[0] == 1 else [[entry] for entry in value]
        if 1 not in shape and len(value) > 1:
            raise InputError(f"{name} is a matrix, and needs a list of rows")
    else:
        rows = value
    if not all(isinstance(row, list) and len(row) == len(rows[0]) for row in rows):
        raise InputError(f"the rows of {name} differ in length")
    if not rows or not rows[0]:
        raise InputError(f"{name} is empty")
    for size, length, what in zip(shape, (len(rows), len(rows[0])), ("rows", "columns"), strict=True):
        wanted = sizes.setdefault(size, length) if isinstance(size, str) else size
        if wanted != length:
            needed = f"{size} = {wanted}" if isinstance(size, str) else wanted
            raise InputError(
                f"{name} is {len(rows)}×{len(rows[0])}, but its number of {what} must be {needed}"
            )
    return tuple(
        tuple(_entry(f"{name}[{i},{j}]", entry, sign) for j, entry in enumerate(row, 1))
        for i, row in enumerate(rows, 1)
    )


def _plain(value: Any) -> Any:
    value = value.tolist() if hasattr(value, "tolist") else value
    is_listed = isinstance(value, Sequence) and not isinstance(value, str)
    return [_plain(part) for part in value] if is_listed else value


def _entry(place: str, entry: Any, sign: int) -> Number:
    if entry is None or (isinstance(entry, str) and entry in _WORDS):
        return _WORDS.get(entry or "zero", -INF)
    with located(place):
        number = sign * exact(entry)
        if number == INF:
            field, wrong, zero = ("max", "+", "-") if sign > 0 else ("min", "-", "+")
            raise InputError(f"{wrong}inf is no {field}-plus number; zero is written {zero}inf")
    return number


def as_list(rows: Rows, dimensions: int) -> Any:
    """A number, a list or a list of rows, in JSON's types."""
    return shaped([map(to_json, row) for row in rows], dimensions)


def shaped(rows: Iterable[Iterable[Any]], dimensions: int) -> Any:
    listed = list(map(list, rows))
    return listed if dimensions == 2 else [x for row in listed for x in row] if dimensions else listed[0][0]


def as_lists(variables: Iterable[Variable], values: Values) -> dict[str, Any]:
    return {variable.name: as_list(values[variable.name], len(variable.sizes)) for variable in variables}
