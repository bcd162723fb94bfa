"""Products of a sparse matrix with a vector."""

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


def group_maxima(values: Rationals, groups: Array, count: int) -> Rationals:
    ticks = np.full(count, -INF, dtype=values.ticks.dtype)
    np.maximum.at(ticks, groups, values.ticks)
    return values.with_ticks(ticks)
