"""The algebra's own error."""

from collections.abc import Sequence

from projectdata.errors import TropicheckError


class PositiveCycleError(TropicheckError):
    """A star diverges. `cycle` lists the indices along a cycle of positive weight, in the arcs' direction.

    In min-plus it is a negative cycle that makes a star diverge, and `is_negative` says so.
    """

    def __init__(self, cycle: Sequence[int], is_negative: bool = False) -> None:
        super().__init__(cycle)
        self.cycle, self.is_negative = list(cycle), is_negative

    def __str__(self) -> str:
        shown = [*self.cycle[:12], *["..."] * (len(self.cycle) > 12), self.cycle[0]]
        sign = "negative" if self.is_negative else "positive"
        return f"the star diverges on the {sign} cycle {' → '.join(map(str, shown))}"
