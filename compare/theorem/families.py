"""Raw data for any theorem, in families that reach the edges. `repairing` makes them meet the assumptions."""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from random import Random
from typing import TypeAlias

from projectdata.numbers import INF, Number, exact
from theorems.unrolling import Unknown

Table: TypeAlias = list[list[Number]]
Entry: TypeAlias = Callable[[int, int], Number]

# A path through so many indices is long.
_LONG = 5
_DENSITIES = {"dense": 1, "sparse": 0.35, "acyclic": 0.7, "reducible": 0.8}
# With their weights. Faults that need a long cycle or a tie are the hardest to meet.
FAMILIES = {
    **{"dense": 2, "sparse": 2, "ties": 3, "zero-cycle": 2, "reducible": 1, "acyclic": 1},
    **{"long-cycle": 3, "long-path": 3, "long-aimed": 4},
    **{"fractions": 1, "fine": 1, "wide-range": 1, "mixed": 1, "blank": 1},
}


def _blank(i: int, j: int) -> Number:
    return -INF


class Dealer:
    """Deals the arrays of one instance, which share a hidden order and a hidden schedule of the indices.

    `constants` are the numbers that the theorem itself names. Entries often differ by just these.
    """

    def __init__(self, random: Random, family: str, constants: Sequence[Number] = ()) -> None:
        self.random, self.family, self.constants = random, family, constants
        self._places: dict[int, list[int]] = {}
        self._times = [self.number() for _ in range(16)]
        self._owners: dict[tuple[int, int], float] = {}
        self._gaps = random.choice((0, 0, 0.4))
        # Whether a long path lies in every matrix, in one of them, or in one for each arc.
        self._sharing, self._owner = random.choice(("all", "one", "one", "one", "each")), random.random()
        self._is_bare = family == "long-aimed" or random.random() < 0.6
        self._is_closed = family == "long-cycle" or (family == "long-aimed" and random.random() < 0.25)
        self._is_reversed = random.random() < 0.2
        self._step = random.choice((0, 1, 3, 5, 10, -2))
        self._leaves_one_out = family == "long-aimed" and random.random() < 0.6

    def number(self) -> Number:
        random, whole = self.random, self.random.randint(-6, 6)
        if self.constants and self.family in ("ties", "mixed", "sparse"):
            return random.choice((0, 0, 1, 1, -1, 2)) * random.choice(self.constants) + whole // 6
        match self.family:
            case "ties":
                return whole // 5
            case "fractions":
                return exact(Fraction(random.randint(-30, 30), random.choice((1, 2, 3, 4, 7))))
            case "fine":
                return exact(whole // 4 + Fraction(random.randint(-2, 2), 10**9))
            case "wide-range":
                return whole * random.choice((1, 1, 100, 10**4, 10**10))
        return whole

    def filler(self) -> Number:
        """For a zero that an assumption forbids. It leaves a long cycle or path the heaviest."""
        return self.random.randint(-60, -40) if self.family.startswith("long") else self.number()

    def tables(self, variables: Iterable[Unknown]) -> dict[str, Table]:
        listed = list(variables)
        matrices = [variable for variable in listed if min(variable.shape) > 1]
        tables = {}
        for variable in listed:
            rows, columns = variable.shape
            turn = matrices.index(variable) if variable in matrices else None
            entry = self._vector(variable) if turn is None else self._matrix(variable, turn, len(matrices))
            if self.family == "blank" and self.random.random() < 0.75:
                entry = _blank
            tables[variable.name] = [
                [entry(self._place(rows, i), self._place(columns, j)) for j in range(columns)]
                for i in range(rows)
            ]
            if not variable.with_zeros:
                tables[variable.name] = [
                    [self.filler() if x == -INF else x for x in r] for r in tables[variable.name]
                ]
        return tables

    def _place(self, length: int, index: int) -> int:
        if length not in self._places:
            self._places[length] = self.random.sample(range(length), length)
        return self._places[length][index]

    def _perhaps(self, chance: float, number: Number) -> Number:
        return number if self.random.random() < chance else -INF

    def _time(self, place: int) -> Number:
        return self._times[place % len(self._times)]

    def _matrix(self, variable: Unknown, turn: int, matrices: int) -> Entry:
        random, length = self.random, max(variable.shape)
        family = random.choice(list(FAMILIES)) if self.family == "mixed" else self.family
        density = _DENSITIES.get(family) or random.choice((0.4, 0.7, 1))
        cut, shift = random.randrange(1, length), random.choice((0, 0, -6, 6)) * (family != "ties")
        if family == "long-aimed" and self._sharing == "one":
            return self._on_or_beside_path(length, turn, matrices)
        if family.startswith("long"):
            return self._along_path(length, turn, matrices)
        if family == "zero-cycle":
            slacks = random.choice(((0, 0, 1, 3), (0, 1, 2, 3, 4)))
            return lambda i, j: self._perhaps(density, self._time(i) - self._time(j) - random.choice(slacks))

        def entry(i: int, j: int) -> Number:
            is_absent = (family == "reducible" and i < cut <= j) or (family == "acyclic" and i <= j)
            return -INF if is_absent else self._perhaps(density, self.number() + shift)

        return entry

    def _along_path(self, length: int, turn: int, matrices: int) -> Entry:
        """Heavy arcs through all indices, perhaps shared out among the matrices, and little else."""
        random, rest = self.random, 0 if self._is_bare else self.random.choice((0, 0.2, 1))
        loops = random.choice((None, None, None, 0, -1))

        def entry(i: int, j: int) -> Number:
            if i == j + 1 or (self._is_closed and (i, j) == (0, length - 1)):
                owner = (
                    self._owners.setdefault((i, j), random.random())
                    if self._sharing == "each"
                    else self._owner
                )
                if self._sharing == "all" or int(owner * matrices) == turn:
                    return self._step + random.randint(0, 2)
            return loops if i == j and loops is not None else self._perhaps(rest, random.randint(-60, -40))

        return entry

    def _on_or_beside_path(self, length: int, turn: int, matrices: int) -> Entry:
        """One matrix has the path, which may leave an index out. The others have loops and an arc at most."""
        end = length - 1 - (self._leaves_one_out and length > _LONG)
        if int(self._owner * matrices) == turn:
            path = self._along_path(end + 1, turn, matrices)
            return lambda i, j: path(i, j) if max(i, j) <= end or i == j else -INF
        loop = self.random.choice((0, 0, -INF))
        arc = self.random.choice((None, None, None, (0, end), (0, length - 1), (length - 1, end)))
        return lambda i, j: loop if i == j else 0 if (i, j) == arc else -INF

    def _vector(self, variable: Unknown) -> Entry:
        random, last = self.random, max(variable.shape) - 1
        if self.family.startswith("long") and self._is_bare:
            # A vector that may hold zero is mostly a lower bound, which counts at the path's start.
            is_low = variable.with_zeros != (random.random() < (0.3 if self.family == "long-aimed" else 0.15))
            end = None if random.random() < 0.3 else 0 if is_low != self._is_reversed else last
            if self._leaves_one_out and last >= _LONG:
                end = last if random.random() < 0.4 else end and end - 1
            rest = random.choice((-INF, -90)) if is_low else 90
            return lambda i, j: random.randint(-9, 9) if i + j == end else rest
        if self.family == "zero-cycle":
            return lambda i, j: self._perhaps(1 - self._gaps, self._time(i + j) + random.randint(-1, 1))
        return lambda i, j: self._perhaps(1 - self._gaps * (self.family != "dense"), self.number())
