"""The corners of the Pareto front of two objectives, by weighted sums."""

import math
from fractions import Fraction
from typing import TypeAlias

from lpmodels.model import Model, Variable
from lpmodels.session import Optimum, Session, capped

Corner: TypeAlias = tuple[int | Fraction, int | Fraction]


def corners(
    model: Model, flow: Variable, span: Variable, session: Session
) -> tuple[list[Corner], Optimum] | None:
    """The corners by rising flow time, and an optimum at the first; None if the model is infeasible."""

    def lexicographic(first: Variable, second: Variable) -> Optimum | None:
        best = session.attempt(model.minimising([(first, 1)]))
        return best and session.optimum(capped(model.minimising([(second, 1)]), first, best[first]))

    if (left := lexicographic(flow, span)) is None or (right := lexicographic(span, flow)) is None:
        return None
    front: list[Corner] = [(left[flow], left[span])]
    ahead: list[Corner] = [(right[flow], right[span])] if right[flow] > left[flow] else []
    while ahead:
        slope = _slope(front[-1], ahead[-1])
        # With flow time fixed the rows form a network matrix, so every edge of the front has a whole slope.
        # A half-integer weight therefore separates the same corners as the chord's, in small numbers.
        weight = slope if slope.denominator == 1 else math.floor(slope) + Fraction(1, 2)
        found = session.optimum(model.minimising([(flow, weight.numerator), (span, weight.denominator)]))
        if found[span] + slope * found[flow] < front[-1][1] + slope * front[-1][0]:
            ahead.append((found[flow], found[span]))
            continue
        if len(front) > 1 and _slope(front[-2], front[-1]) == slope:
            front.pop()
        front.append(ahead.pop())
    return front, left


def _slope(left: Corner, right: Corner) -> Fraction:
    return Fraction(left[1] - right[1]) / (right[0] - left[0])
