"""The algebra's own error."""

from collections.abc import Sequence

from projectdata.errors import TropicheckError


class PositiveCycleError(TropicheckError):
    """A star diverges. `cycle` lists the indices along a cycle of positive weight, in the arcs' direction."""

    def __init__(self, cycle: Sequence[int]) -> None:
        super().__init__(cycle)
        self.cycle = list(cycle)

    def __str__(self) -> str:
        shown = [*self.cycle[:12], *["..."] * (len(self.cycle) > 12), self.cycle[0]]
        return f"the star diverges on the positive cycle {' → '.join(map(str, shown))}"
