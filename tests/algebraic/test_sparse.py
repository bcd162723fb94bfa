"""Sorting and merging a sparse matrix's entries."""

import numpy as np
import pytest

from projectdata.links import Links
from projectdata.rationals import Rationals


# With the 15 bits of an entry's index, these shapes need 64 bits for a sort key, and then more.
@pytest.mark.parametrize("shape", [(1, 1), (8, 8), (2**24 - 1, 2**24), (2**24, 2**24), (20_000_000,) * 2])
@pytest.mark.parametrize("offset", [0, 2**70])
def test_entries_come_out_in_order_and_the_largest_duplicate_holds(shape, offset):
    random = np.random.default_rng(0)
    rows, columns = (random.choice([0, size // 2, size - 1], 2**14).tolist() for size in shape)
    lags = [lag + offset for lag in random.integers(-(10**6), 10**6, 2**14).tolist()]
    largest = {(row, column): lag for row, column, lag in sorted(zip(rows, columns, lags, strict=True))}
    links = Links.from_entries(shape, rows, columns, Rationals.from_numbers(lags))
    assert list(links.entries()) == [(*cell, lag) for cell, lag in largest.items()]
