"""Operations that keep a sparse matrix sparse."""

import numpy as np

from projectdata.links import Links
from projectdata.numbers import INF
from projectdata.rationals import Array, Rationals


def times(matrix: Links, x: Rationals) -> Rationals:
    """A x."""
    return group_maxima(matrix.lags + x[matrix.columns], matrix.rows, matrix.shape[0])


def residual(matrix: Links, d: Rationals) -> Rationals:
    """The greatest x with A x ≤ d."""
    return -group_maxima(matrix.lags - d[matrix.rows], matrix.columns, matrix.shape[1])


def transposed(matrix: Links) -> Links:
    return Links.from_entries(matrix.shape[::-1], matrix.columns, matrix.rows, matrix.lags)


def maximum(a: Links, b: Links) -> Links:
    """A ⊕ B."""
    rows, columns = np.concatenate((a.rows, b.rows)), np.concatenate((a.columns, b.columns))
    return Links.from_entries(a.shape, rows, columns, Rationals.joined((a.lags, b.lags)))


def group_maxima(values: Rationals, groups: Array, count: int) -> Rationals:
    ticks = np.full(count, -INF, dtype=values.ticks.dtype)
    np.maximum.at(ticks, groups, values.ticks)
    return values.with_ticks(ticks)
