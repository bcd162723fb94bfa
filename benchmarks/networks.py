"""Seeded networks of any size, as plain arrays, with activities and links in shuffled order.

Each lag is the difference of two dates in a hidden schedule, less some slack, so that no cycle is positive.
"""

from typing import Any, NamedTuple

import numpy as np
from scipy.sparse import coo_array

from projectdata.rationals import Array

LINKS_PER_ACTIVITY = 5
SHAPES = ("random", "deep", "chain", "cycle", "infeasible", "leads")


class Network(NamedTuple):
    """Link k demands x[heads[k]] ≥ x[tails[k]] + lags[k]. `dates` is the hidden schedule."""

    tails: Array
    heads: Array
    lags: Array
    dates: Array

    def matrix(self) -> Any:
        return coo_array((self.lags, (self.heads, self.tails)), shape=(len(self.dates),) * 2)


def network(shape: str, size: int, reach: int = 20) -> Network:
    """A network of one of the `SHAPES`.

    - random: links between any two activities.
    - deep: links reach up to `reach` activities ahead, and one in five is a maximum lag, which points back.
    - chain: no cycle, and the longest path visits every activity.
    - cycle: the chain, closed to one cycle of weight 0.
    - infeasible: the chain, closed to one cycle of weight 1.
    - leads: the cycle, with a quarter of the chain's lags negative, so that signs do not show the direction.
    """
    random = np.random.default_rng(size)
    count = LINKS_PER_ACTIVITY * size
    dates, slack = (
        np.cumsum(random.integers(-10 if shape == "leads" else 10, 30, size)),
        random.integers(1, 40, count),
    )
    dates -= min(dates.min(), 0)
    tails = random.integers(0, size - 1, count)
    if shape == "random":
        heads, dates = random.integers(0, size, count), random.integers(0, 1000, size)
    else:
        heads = tails + random.integers(1, np.minimum(reach + 1, size - tails))
    if shape == "deep":
        tails[::5], heads[::5] = heads[::5].copy(), tails[::5].copy()
    elif shape != "random":
        tails[: size - 1], heads[: size - 1], slack[: size - 1] = np.arange(size - 1), np.arange(1, size), 0
    if shape in ("cycle", "infeasible", "leads"):
        tails[-1], heads[-1], slack[-1] = size - 1, 0, -1 if shape == "infeasible" else 0
    lags = dates[heads] - dates[tails] - slack
    names, order = random.permutation(size).astype(np.int32), random.permutation(count)
    return Network(names[tails[order]], names[heads[order]], lags[order], dates[np.argsort(names)])


def fields(links: Network, problem: str) -> dict[str, Any]:
    """The arguments of a `Project` with these links, of all three kinds, and with every kind of date."""
    if problem == "cycle-time":
        return {"start_start": links.matrix()}
    tails, heads, lags, dates = links
    size = len(dates)
    random, own = np.random.default_rng(size), np.arange(size, dtype=np.int32)
    durations = random.integers(1, 10, size)
    kinds = random.choice(3, len(lags), p=(0.45, 0.45, 0.1))
    # Tight links stay on the starts, so that the longest path is as long as the shape says.
    kinds[(kinds == 2) & (lags >= dates[heads] - dates[tails])] = 0
    start_start, finish_start, start_finish = (kinds == kind for kind in range(3))

    def matrix(values: Array, rows: Array, columns: Array) -> Any:
        return coo_array((values, (rows, columns)), shape=(size, size))

    return {
        "start_start": matrix(lags[start_start], heads[start_start], tails[start_start]),
        "finish_start": matrix(
            (lags - durations[tails])[finish_start], heads[finish_start], tails[finish_start]
        ),
        "start_finish": matrix(
            np.concatenate((durations, (lags + durations[heads])[start_finish])),
            np.concatenate((own, heads[start_finish])),
            np.concatenate((own, tails[start_finish])),
        ),
        "release": random.integers(-100, 0, size),
        "latest_start": dates + random.integers(100, 1000, size),
        "due": dates + durations + random.integers(0, 100, size),
    }
