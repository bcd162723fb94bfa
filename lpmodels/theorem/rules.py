"""What each operator of a theorem's problem means, entry by entry. Data are folded on the way."""

from collections.abc import Callable, Iterator, Mapping
from itertools import chain
from typing import TypeAlias

from lpmodels.theorem.entries import ONE, Entries, Entry, Form, Guard, fixed
from theorems.terms import Reader, Term
from theorems.tree import Rows

Grid: TypeAlias = list[list[Entry]]
# Where the first is not `zero`, the second is not either, and is at least as great.
Bound: TypeAlias = tuple[Form, Entry]


class NowhereDefinedError(Exception):
    """A formula is undefined, or a constraint false, whatever the unknowns are."""


def grid_of(rows: Rows) -> Grid:
    return [[fixed(number) for number in row] for row in rows]


class Compiler(Reader[Grid]):
    """`read` gives a formula's entries. They are defined where each guard in `needed` holds."""

    def __init__(self, entries: Entries, variables: Mapping[str, Grid]) -> None:
        super().__init__()
        self.entries, self.variables = entries, variables
        self.needed: list[Guard] = []

    def apply(self, term: Term, operands: list[Grid]) -> Grid:
        self.entries.spend(term.shape[0] * term.shape[1])
        return _RULES[term.op](self, term, *operands)

    def require_finite(self, entry: Entry) -> None:
        if entry is None:
            raise NowhereDefinedError
        self.needed.append(entry.guard)

    def bounds(self, constraint: Term) -> Iterator[Bound]:
        """The inequalities of a constraint. What it asks to be finite goes to `needed`."""
        if constraint.op == "and":
            yield from chain.from_iterable(map(self.bounds, constraint.args))
            return
        sides = [list(chain.from_iterable(self.read(side))) for side in constraint.args]
        match constraint.op:
            case "le" | "eq":
                for lower, upper in (sides, sides[::-1]) if constraint.op == "eq" else (sides,):
                    yield from ((a, b) for a, b in zip(lower, upper, strict=True) if a)
            case "finite":
                for entry in sides[0]:
                    self.require_finite(entry)
            case "nonzero":
                self.require_finite(self.entries.maximum(sides[0]))
            case "or" if not sides:
                raise NowhereDefinedError
            case _:
                raise ValueError(f"{constraint.op} cannot be a constraint")


def _mapped(rule: Callable[[Form], Form], a: Grid) -> Grid:
    return [[entry and rule(entry) for entry in row] for row in a]


def _entrywise(rule: Callable[[tuple[Entry, ...]], Entry], operands: tuple[Grid, ...]) -> Grid:
    return [list(map(rule, zip(*rows, strict=True))) for rows in zip(*operands, strict=True)]


def _transpose(a: Grid) -> Grid:
    return list(map(list, zip(*a, strict=True)))


def _diagonal(entries: list[Entry]) -> Grid:
    return [[entry if i == j else None for j in range(len(entries))] for i, entry in enumerate(entries)]


def _product(c: Compiler, a: Grid, b: Grid) -> Grid:
    maximum, columns = c.entries.maximum, _transpose(b)
    return [
        [maximum(x.plus(y) for x, y in zip(row, column, strict=True) if x and y) for column in columns]
        for row in a
    ]


def _matrix_power(c: Compiler, a: Grid, exponent: int) -> Grid:
    if exponent == 1:
        return a
    half = _matrix_power(c, a, exponent // 2)
    square = _product(c, half, half)
    return _product(c, square, a) if exponent % 2 else square


def _scale(c: Compiler, term: Term, scalar: Grid, a: Grid) -> Grid:
    factor = scalar[0][0]
    return [[factor and entry and factor.plus(entry) for entry in row] for row in a]


def _power(c: Compiler, term: Term, a: Grid) -> Grid:
    if term.value < 0:
        c.require_finite(a[0][0])
    return _mapped(lambda form: form.times(term.value), a) if term.value else [[ONE]]


def _part(c: Compiler, term: Term, a: Grid) -> Grid:
    rows, columns = (slice(None) if k is None else slice(k, k + 1) for k in term.value)
    return [row[columns] for row in a[rows]]


def _undefined(c: Compiler, term: Term) -> Grid:
    raise NowhereDefinedError


_RULES: dict[str, Callable[..., Grid]] = {
    "variable": lambda c, term: c.variables[term.value],
    "constant": lambda c, term: [[fixed(term.value)] * term.shape[1]] * term.shape[0],
    "identity": lambda c, term: _diagonal([ONE] * term.shape[0]),
    "undefined": _undefined,
    "max": lambda c, term, *operands: _entrywise(c.entries.maximum, operands),
    "min": lambda c, term, *operands: _entrywise(c.entries.minimum, operands),
    "product": lambda c, term, a, b: _product(c, a, b),
    "scale": _scale,
    "power": _power,
    "matrix_power": lambda c, term, a: _matrix_power(c, a, int(term.value)),
    "part": _part,
    "transpose": lambda c, term, a: _transpose(a),
    "conjugate": lambda c, term, a: _transpose(_mapped(lambda form: form.times(-1), a)),
    "diag": lambda c, term, x: _diagonal([row[0] for row in x]),
    "norm": lambda c, term, a: [[c.entries.maximum(chain.from_iterable(a))]],
    "trace": lambda c, term, a: [[c.entries.maximum(row[i] for i, row in enumerate(a))]],
}
