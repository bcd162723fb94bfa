"""The least and the greatest schedule, and the critical path method, which is one after the other."""

from dataclasses import replace

from algebraic.schedules.network import Dates, Network
from projectdata.answer import Answer


def earliest(network: Network) -> Answer:
    """lo = R* g (Theorem 2, Lemma 3)."""
    return _extreme(network, network.lo, "earliest")


def latest(network: Network) -> Answer:
    """hi = (s⁻R*)⁻ (Lemma 2)."""
    return _extreme(network, network.hi, "latest")


def _extreme(network: Network, dates: Dates, name: str) -> Answer:
    start = dates.starts
    if start.finite.all():
        return Answer("optimal", start.sum(), start, certificate={name: dates.tree})
    feasible = network.completed(network.hi.starts)
    return Answer("unbounded", start=start, certificate={name: dates.tree, "feasible": feasible})


def critical_path(network: Network) -> Answer:
    """The end is ‖C lo‖; the latest dates are hi once every finish is due by then."""
    lo = network.lo
    end = lo.finishes.max()
    hi = replace(network, due=network.due.minimum(end)).hi
    return Answer(
        "optimal", end, lo.starts, lo.starts, hi.starts, certificate={"earliest": lo.tree, "latest": hi.tree}
    )
