"""The problems that fit a project into the shortest window: makespan and the spread of starts.

The window opens at the first start. It closes at the last finish, or at the last start.
"""

from typing import NamedTuple

import numpy as np

from algebraic.schedules.network import Dates, Network
from projectdata.answer import Answer
from projectdata.numbers import INF, Number, is_finite
from projectdata.rationals import Array


class Span(NamedTuple):
    """The least length of the window, and a path of events that is as long."""

    length: Number
    path: list[int]


def makespan(network: Network) -> Answer:
    """θ = max(‖C R*‖, ‖C lo‖ + ‖s⁻R*‖); the optimal schedules are S((θ⁻¹ 1 1ᵀC ⊕ R)*)."""
    return _shortest_window(network, finishes(network), network.residual(INF, 0))


def start_spread(network: Network) -> Answer:
    """θ = ‖R* ⊕ lo hi⁻‖; the optimal schedules are S((θ⁻¹ 1 1ᵀ ⊕ R)*)."""
    return _shortest_window(network, slice(0, network.project.n), network.residual(0, INF))


def finishes(network: Network) -> slice:
    return slice(network.project.n, network.origin)


def least_span(network: Network, closing: slice) -> Span:
    """The longest path from a start to one of the `closing` events, with or without the origin on it."""
    free, lo, hi = network.from_zero, network.lo, network.hi
    by_links = free.events[closing].max()
    by_dates = lo.events[closing].max() - hi.starts.min()
    if by_links >= by_dates:
        return Span(by_links, free.chain(_last(free, closing))[::-1])
    path = [*hi.chain(hi.starts.argmin()), network.origin, *lo.chain(_last(lo, closing))[::-1]]
    return Span(by_dates, path)


def _last(dates: Dates, closing: slice) -> int:
    return int(closing.start + dates.events[closing].argmax())


def _shortest_window(network: Network, closing: slice, to_zero: Dates) -> Answer:
    """`to_zero` is the greatest schedule whose closing events are at most 0.

    A longest path passes the window's opening at most once, so the star with θ's term is lo or hi
    together with a shifted pass from zero.
    """
    theta, path = least_span(network, closing)
    lo, hi, free = network.lo, network.hi, network.from_zero
    opens_from, opens_by = lo.events[closing].max() - theta, hi.starts.min()

    earliest = lo.events.maximum(free.events + opens_from)
    latest = hi.events if opens_by == INF else hi.events.minimum(to_zero.events + (opens_by + theta))
    certificate = {
        "path": path,
        "earliest": _merged(network, lo, free, lo.events.at_least(earliest), _last(lo, closing), opens_from),
        "latest": _merged(network, hi, to_zero, latest.at_least(hi.events), hi.starts.argmin(), opens_by),
    }
    earliest, latest = earliest[: network.project.n], latest[: network.project.n]
    return Answer("optimal", theta, network.pick(earliest, latest), earliest, latest, certificate=certificate)


def _merged(
    network: Network, dated: Dates, windowed: Dates, by_date: Array, binding: int, opening: Number
) -> Array:
    """One tree from two, which goes on to the origin and to the window's opening, held by `binding`."""
    to_window = np.where(windowed.tree == network.origin, network.window, windowed.tree)
    return np.append(np.where(by_date, dated.tree, to_window), [-1, binding if is_finite(opening) else -1])
