"""The general equation A x ⊕ b = C x ⊕ d (Krivulin, §2.3), by strategy iteration on its mean-payoff game.

The equation is 2m inequalities "left ≤ right", in x and a last entry that is held at 𝟙 for b and d.
Each inequality caps every x_j on its left. A *strategy* picks one cap for each x_j, at first its upper
bound. With the others dropped, x solves an equation of the second kind, and no solution lies above it.
Then each x_j that breaks a cap changes to its lowest one, until none does.

A change is made only where it lowers x_j, so each cycle that it closes is negative. The second-kind equation
therefore has just one solution, x falls in every round, and no strategy comes twice.
"""

import math
from typing import Any

import numpy as np

from algebraic import sparse
from algebraic.graph import Graph
from algebraic.matrix import Matrix
from algebraic.semifields import Semifield
from algebraic.vector import Vector, semifield_of
from projectdata import limits
from projectdata.errors import InputError, LimitError, located
from projectdata.links import Links
from projectdata.numbers import INF, LARGEST, Number, ratio
from projectdata.rationals import Array, Rationals

_UPPER_BOUND = -1


def general_equation(a: Any, b: Any, c: Any, d: Any, upper: Any = None) -> Vector | None:
    """The greatest x ≤ `upper` with A x ⊕ b = C x ⊕ d, or None if there is none. Entries may be 𝟘.

    None for b or d is the zero vector. Where `upper` is +∞, or without it, x_j has no bound; it is then
    +∞ in the result if the solutions have no bound there either.

    >>> general_equation([[0, None]], [4], [[None, 2]], None, upper=[9, 5])
    Vector([7, 5])
    >>> general_equation([[0, None]], [4], [[None, 2]], None, upper=[9, 1]) is None
    True
    """
    field = semifield_of(a, b, c, d, upper)
    first, second = _links(a, "a", field), _links(c, "c", field)
    if first.shape != second.shape:
        raise InputError("a is {}×{}, but c is {}×{}".format(*first.shape, *second.shape))
    height, width = first.shape
    first = _with_column(first, _constants(b, "b", height, field))
    second = _with_column(second, _constants(d, "d", height, field))
    bound = Rationals.full(width, INF) if upper is None else _vector(upper, "upper", width, "columns", field)
    if math.lcm(first.lags.denominator, second.lags.denominator, bound.denominator) > LARGEST:
        raise LimitError(f"the data's common denominator is past 10^{limits.DIGITS}")
    left, right = _stacked(first, second), _stacked(second, first)

    far = _beyond_every_path(left, bound)
    start = Rationals.joined((bound.minimum(2 * far), Rationals.full(1, 0)))
    x = _greatest(left, right, start, field.tolerance)
    if x is None:
        return None
    x = x[:width].where(~x[:width].at_least(far), INF)
    return Vector._of(Rationals(x.ticks, x.denominator, x.grid or left.lags.grid), field)


def _greatest(left: Links, right: Links, upper: Rationals, tolerance: Number) -> Rationals | None:
    """The greatest x ≤ `upper` with `left` x ≤ `right` x, or None if its last entry is below `upper`'s.

    A round looks only at the entries of x that may fall, and at the rows whose value they gave.
    """
    (height, size), x = left.shape, upper
    strategy, largest_terms = np.full(size, _UPPER_BOUND), np.empty(height, np.int32)
    rows = np.arange(height)
    while True:
        values, largest_terms[rows] = _sides(right, rows, x)
        terms, groups = _entries_in(left, rows)
        columns, caps = left.columns[terms], values[groups] - left.lags[terms]
        lowest = -sparse.group_maxima(-caps, columns, size)
        broken = ~(lowest + tolerance).at_least(x)
        if broken[-1]:
            return None
        if not broken.any():
            return x
        better = broken[columns] & (caps.ticks == lowest.ticks[columns])
        strategy[columns[better]] = terms[better]
        leaders = np.where(strategy == _UPPER_BOUND, size - 1, largest_terms[left.rows[strategy]])
        falling = _with_followers(broken, leaders)
        x = _outcome(left, right, strategy[falling], x.where(~falling, -INF))
        rows = np.flatnonzero(falling[largest_terms])


def _sides(right: Links, rows: Array, x: Rationals) -> tuple[Rationals, Array]:
    """These rows of `right` x, and a column that attains each: the last, which never falls, for 𝟘."""
    terms, groups = _entries_in(right, rows)
    columns = right.columns[terms]
    sums = right.lags[terms] + x[columns]
    values, largest = sparse.group_maxima(sums, groups, len(rows)), np.full(len(rows), len(x) - 1)
    attains = (sums.ticks == values.ticks[groups]) & sums.finite
    largest[groups[attains]] = columns[attains]
    return values, largest


def _entries_in(links: Links, rows: Array) -> tuple[Array, Array]:
    """The positions of these rows' entries, and for each the place of its row among them."""
    first, last = (links.rows.searchsorted(rows.astype(links.rows.dtype) + k) for k in (0, 1))
    groups = np.arange(len(rows)).repeat(last - first)
    return np.arange(len(groups)) + (last - (last - first).cumsum())[groups], groups


def _with_followers(marked: Array, leaders: Array) -> Array:
    """The entries from which a chain of leaders comes to a marked one. Each step doubles the reach."""
    for _ in range(len(marked).bit_length()):
        marked, leaders = marked | marked[leaders], leaders[leaders]
    return marked


def _outcome(left: Links, right: Links, caps: Array, kept: Rationals) -> Rationals:
    """Longest paths from the entries that are kept, through a node for each right-hand side, to the caps."""
    height, size = right.shape
    terms, _ = _entries_in(right, np.unique(left.rows[caps]))
    graph = Graph(size + height, right.columns[terms], size + right.rows[terms], right.lags[terms])
    graph = graph.extended(size + left.rows[caps], left.columns[caps], -left.lags[caps])
    x: Rationals = graph.star(Rationals.joined((kept, Rationals.full(height, -INF)))).weights[:size]
    return x


def _beyond_every_path(left: Links, upper: Rationals) -> Number:
    """A size that no sum of the data along a path reaches, so that twice it can stand in for no bound."""
    largest = max(ratio(part.magnitude, part.denominator) for part in (left.lags, upper))
    return (2 * left.shape[1] + 1) * (int(largest) + 1)


def _links(data: Any, name: str, field: Semifield) -> Links:
    with located(name):
        return Matrix._coerced(data, field)._links


def _vector(data: Any, name: str, size: int, axis: str, field: Semifield) -> Rationals:
    with located(name):
        vector = Vector._coerced(data, field)
    if len(vector) != size:
        raise InputError(f"{name} has {len(vector)} entries, but the matrices have {size} {axis}")
    return vector.image


def _constants(data: Any, name: str, size: int, field: Semifield) -> Rationals:
    constants = Rationals.full(size, -INF) if data is None else _vector(data, name, size, "rows", field)
    if constants.max() == INF:
        raise InputError(f"{name}[{constants.argmax()}]: cannot be {field.scalar(INF)}; no term is None")
    return constants


def _with_column(links: Links, column: Rationals) -> Links:
    height, width = links.shape
    rows = np.concatenate((links.rows, np.arange(height)))
    columns = np.concatenate((links.columns, np.full(height, width)))
    return Links.from_entries((height, width + 1), rows, columns, Rationals.joined((links.lags, column)))


def _stacked(top: Links, bottom: Links) -> Links:
    height, width = top.shape
    rows, columns = (
        np.concatenate((top.rows, height + bottom.rows)),
        np.concatenate((top.columns, bottom.columns)),
    )
    return Links((2 * height, width), rows, columns, Rationals.joined((top.lags, bottom.lags)))
