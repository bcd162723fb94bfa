"""A Hypothesis strategy for a theorem's data."""

from typing import Any

from hypothesis import reject
from hypothesis import strategies as st

from compare.candidates.asking import Parameters
from compare.routines.calling import Call
from compare.routines.checking import drawn
from compare.routines.floats import meets_assumptions
from compare.routines.trial import sign_of
from compare.theorem.drawing import Drawer, cost_at
from projectdata import InputError
from projectdata.numbers import INF
from theorems import Theorem
from theorems.data import Data

_ENTRIES = st.integers(-9, 9) | st.just(-INF)
_TRIES = 10


def float_data(theorem: Theorem, max_size: int, semifield: str) -> st.SearchStrategy[dict[str, Any]]:
    """Small whole numbers, which shrink well. Where they miss the assumptions, and by chance, hard data."""
    if max_size < 1:
        raise InputError(f"max_size must be at least 1, not {max_size}")
    tree, sign = theorem.tree, sign_of(semifield)

    def arrays(data: Data) -> dict[str, Any]:
        question = Call.of(tree, Parameters()).question(data, sign)
        return {name: part[()] for name, part in question.data.items()} | dict(question.context)

    @st.composite
    def instances(draw: st.DrawFn) -> Data:
        sizes = {name: draw(st.integers(1, max_size)) for name in tree.sizes}
        if cost_at(theorem, tuple(sizes.values())) and not draw(st.booleans()):
            shapes = {each.name: theorem.at(sizes).shape(each.shape) for each in tree.given}
            values = {
                name: tuple(tuple(draw(_ENTRIES) for _ in range(columns)) for _ in range(rows))
                for name, (rows, columns) in shapes.items()
            }
            if meets_assumptions(theorem, data := Data(sizes, values)):
                return data
        drawer = Drawer(theorem, draw(st.integers(0, 2**32)), max_size=max(sizes.values(), default=1))
        return next(filter(None, (drawn(drawer, k).data for k in range(_TRIES))), None) or reject()

    return instances().map(arrays)
