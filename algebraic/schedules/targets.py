"""The problems that also push finishes up: due dates as targets, and the spread of finishes.

In both, an upper limit t on the finishes leaves a greatest schedule min(hi, t + w), and no other
schedule under that limit finishes anything later.
"""

from algebraic import sparse
from algebraic.schedules.network import Dates, Network
from projectdata.answer import Answer
from projectdata.numbers import INF
from projectdata.rationals import Array


def due_dates(network: Network) -> Answer:
    """θ = max(d⁻C lo, max_i min_j max(d_i − c_ij − hi_j, (d_i − c_ij − w_j) / 2)), with w = (d⁻C R*)⁻.

    Without other constraints this is Lemma 1's Δ/2, at Δ/2 + (d⁻C)⁻.
    """
    c, d = network.project.start_finish, network.project.due
    lo, hi, w = network.lo, network.hi.starts, network.residual(INF, d)
    lateness = (lo.finishes - d).max()

    on_time = d[c.rows] - c.lags
    earliness_by_link = (on_time - hi[c.columns]).maximum((on_time - w.starts[c.columns]).halved())
    earliness = -sparse.group_maxima(-earliness_by_link, c.rows, len(d))
    theta = max(0, lateness, earliness[d.finite].max())

    start = network.completed(hi.minimum(w.starts + theta))
    return Answer("optimal", theta, start, certificate=_trees(network, w))


def finish_spread(network: Network) -> Answer:
    """θ = t − min(C x̂), with x̂ = min(hi, t + w), w = (1ᵀC R*)⁻ and t = ‖C lo‖."""
    hi, w = network.hi.starts, network.residual(INF, 0)
    t = network.lo.finishes.max()
    if t == -INF:
        # Nothing holds the finishes up, so go as early as it takes for hi not to bind.
        t = min(0, (hi - w.starts)[w.starts.finite].min())
    start = network.completed(hi.minimum(w.starts + t))
    theta = t - sparse.times(network.project.start_finish, start).min()
    return Answer("optimal", theta, start, certificate=_trees(network, w))


def _trees(network: Network, w: Dates) -> dict[str, Array]:
    return {"earliest": network.lo.tree, "latest": network.hi.tree, "target": w.tree}
