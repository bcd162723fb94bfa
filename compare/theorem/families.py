"""Raw data for any theorem, in families that reach the edges. `repairing` makes them meet the assumptions."""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from random import Random
from typing import TypeAlias

from projectdata.numbers import INF, Number, exact
from theorems.unrolling import Unknown

Table: TypeAlias = list[list[Number]]
Entry: TypeAlias = Callable[[int, int], Number]

_DENSITIES = {"dense": 1, "sparse": 0.35, "acyclic": 0.7, "reducible": 0.8}
FAMILIES = (
    *("dense", "sparse", "ties", "zero-cycle", "long-cycle", "long-path", "reducible"),
    *("acyclic", "fractions", "fine", "wide-range", "mixed"),
)
# Faults that need a long cycle or a tie are the hardest to meet.
WEIGHTS = (2, 2, 3, 2, 4, 4, 1, 1, 1, 1, 1, 2)


class Dealer:
    """Deals the arrays of one instance, which share a hidden order and a hidden schedule of the indices.

    `constants` are the numbers that the theorem itself names. Entries often differ by just these.
    """

    def __init__(self, random: Random, family: str, constants: Sequence[Number] = ()) -> None:
        self.random, self.family, self.constants = random, family, constants
        self._places: dict[int, list[int]] = {}
        self._times = [self.number() for _ in range(16)]
        self._owners: dict[tuple[int, int], float] = {}
        self._shares_arcs, self._gaps = random.random() < 0.4, random.choice((0, 0, 0.4))
        self._step = random.choice((0, 1, 3, 5, 10, -2))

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
            entry = (
                self._vector(rows * columns) if turn is None else self._matrix(variable, turn, len(matrices))
            )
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
        family = random.choice(FAMILIES) if self.family == "mixed" else self.family
        density = _DENSITIES.get(family) or random.choice((0.4, 0.7, 1))
        cut, shift = random.randrange(1, length), random.choice((0, 0, -6, 6)) * (family != "ties")
        if family.startswith("long"):
            return self._along_path(length, turn, matrices, closed=family == "long-cycle")
        if family == "zero-cycle":
            slacks = random.choice(((0, 0, 1, 3), (0, 1, 2, 3, 4)))
            return lambda i, j: self._perhaps(density, self._time(i) - self._time(j) - random.choice(slacks))

        def entry(i: int, j: int) -> Number:
            is_absent = (family == "reducible" and i < cut <= j) or (family == "acyclic" and i <= j)
            return -INF if is_absent else self._perhaps(density, self.number() + shift)

        return entry

    def _along_path(self, length: int, turn: int, matrices: int, *, closed: bool) -> Entry:
        """Heavy arcs through all indices, perhaps shared out among the matrices, and little else."""
        random, rest = self.random, self.random.choice((0, 0, 0.2, 1))
        loops = random.choice((None, None, None, 0, -1))

        def entry(i: int, j: int) -> Number:
            if i == j + 1 or (closed and (i, j) == (0, length - 1)):
                owner = int(self._owners.setdefault((i, j), random.random()) * matrices)
                if owner == turn or not self._shares_arcs:
                    return self._step + random.randint(0, 2)
            return loops if i == j and loops is not None else self._perhaps(rest, random.randint(-60, -40))

        return entry

    def _vector(self, length: int) -> Entry:
        random = self.random
        if self.family.startswith("long") and length > 1:
            end, rest = random.choice((0, length - 1)), random.choice((-INF, -40, -40, 40, 40, 0))
            return lambda i, j: random.randint(-2, 2) + (0 if i + j == end else rest)
        if self.family == "zero-cycle":
            return lambda i, j: self._perhaps(1 - self._gaps, self._time(i + j) + random.randint(-1, 1))
        return lambda i, j: self._perhaps(1 - self._gaps * (self.family != "dense"), self.number())
