"""The Pareto front of flow time against makespan."""

from fractions import Fraction
from typing import NamedTuple

import numpy as np

from algebraic.schedules.cycles import least_flow_time
from algebraic.schedules.network import Network
from algebraic.schedules.windows import finishes, least_span, makespan
from projectdata.answer import Answer
from projectdata.numbers import Number


class _Term(NamedTuple):
    """One term ‖M^(k+1)‖ − kα of the makespan: a path that steps back k times from a finish to its start."""

    norm: Number
    k: int
    path: list[int]

    def at(self, alpha: Number) -> Number:
        return self.norm - self.k * alpha


def trade_off(network: Network) -> Answer:
    """makespan(α) = max_k (‖M^(k+1)‖ − kα), from α = λ(M) until it is flat.

    Only the terms that show on the front are computed: where two known terms cross, either a third
    is larger or the crossing is a corner.
    """
    alpha, cycle = least_flow_time(network)
    flat = least_span(network, finishes(network))
    term, ahead = _largest_term(network, alpha), [_Term(flat.length, 0, flat.path)]
    front, paths = [[alpha, term.at(alpha)]], []
    while term.k:
        crossing = Fraction(term.norm - ahead[-1].norm) / (term.k - ahead[-1].k)
        largest = _largest_term(network, crossing)
        if largest.at(crossing) > term.at(crossing):
            ahead.append(largest)
            continue
        if crossing > front[-1][0]:
            front.append([crossing, term.at(crossing)])
            paths.append(term.path)
        term = ahead.pop()
    schedules = [makespan(network.with_flow_limit(limit)).start for limit, _ in front]
    certificate = {"cycle": cycle, "paths": [*paths, flat.path], "schedules": schedules}
    return Answer("optimal", start=schedules[0], front=front, certificate=certificate)


def _largest_term(network: Network, alpha: Number) -> _Term:
    n = network.project.n
    length, path = least_span(network.with_flow_limit(alpha), finishes(network))
    tails, heads = np.array(path[:-1]), np.array(path[1:])
    stepped_back_to = heads[(heads < n) & (tails == heads + n)]
    k = int((~network.project.finish_start.diagonal()[stepped_back_to].at_least(-alpha)).sum())
    return _Term(length + k * alpha, k, path)
