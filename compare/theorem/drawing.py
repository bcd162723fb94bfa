"""Random instances of a theorem. Instance k depends on the theorem, the seed, the options and k alone."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache, partial
from itertools import chain
from random import Random
from typing import NamedTuple, TypeVar

from compare.referee.deciding import open_data
from compare.referee.obligations import obligations_of
from compare.text import named_sizes
from compare.theorem import aiming
from compare.theorem.families import FAMILIES, Dealer
from compare.theorem.repairing import Repair
from projectdata.errors import unknown
from projectdata.numbers import Number, is_finite
from theorems import Theorem
from theorems.data import Data
from theorems.errors import TheoremLimitError
from theorems.terms import Term
from theorems.tree import Values
from theorems.unrolling import Sized, SizedClaim, Unknown

T = TypeVar("T")

# How often each is the largest size.
_LEVELS = {1: 3, 2: 8, 3: 11, 4: 12, 5: 10, 6: 7, 7: 1, 8: 1}
_COMMON = 6
_AIMED, _AIMED_LEVELS = "long-aimed", {4: 1, 5: 5, 6: 2}
_HIGHEST_STOP = 10
# A deal costs 1, plus the square of the moves that repair it: many moves leave little of its long path.
_DEALING_EFFORT = 400
# In steps of unrolling: past the first a size is drawn more rarely, and past the second never.
_CHEAP, _AFFORDABLE = 1500, 25_000
# In additions of two numbers, for one instance: about twenty seconds.
_MOST_ADDITIONS = 200_000_000
# So far is a theorem followed whose assumptions rule out all the usual sizes.
_HIGHEST_START = 30
_TRIES, _SIZES_TRIED, _SIZES_DRAWN = 3, 20, 500
_PRODUCTS = ("product", "matrix_power", "residual")
_WALKS = ("star", "eigenvalue", "power_trace", "critical", "irreducible")


class Draw(NamedTuple):
    """`data` is None if none were found to meet the assumptions. `left_out` has sizes that cost too much."""

    data: Data | None
    family: str
    left_out: tuple[str, ...]


class _Goal(NamedTuple):
    """A condition to meet besides the assumptions, for some values of the `hidden` variables."""

    condition: Term
    hidden: tuple[Unknown, ...] = ()


def _weighted(random: Random, weights: Mapping[T, int]) -> T:
    return random.choices(list(weights), list(weights.values()))[0]


@dataclass(frozen=True)
class Drawer:
    """`size` fixes the largest size, and `max_size` bounds it."""

    theorem: Theorem
    seed: int = 0
    size: int | None = None
    max_size: int | None = None
    families: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        for name in set(self.families) - set(FAMILIES):
            raise unknown("family for a theorem", name, FAMILIES)

    def draw(self, k: int) -> Draw:
        random, left_out = Random(f"{self.seed}/{k}"), list[str]()
        for attempt in range(_TRIES):
            family = random.choice(self.families) if self.families else _weighted(random, FAMILIES)
            sizes = self._sizes(
                random, self._aimed_levels if family == _AIMED else _LEVELS, left_out, halved=attempt > 0
            )
            if sizes is None:
                continue
            sized = self.theorem.at(sizes)
            goals = _goals(sized)
            # The last try gives up on the goal, which may be out of reach.
            goal = (
                goals[k % len(goals)]
                if attempt < _TRIES - 1 and family != _AIMED
                else _Goal(sized.terms.true)
            )
            if (values := self._values(random, family, sized, goal)) is not None:
                return Draw(Data(sizes, values), family, tuple(left_out))
        return Draw(None, "", tuple(left_out))

    def _values(self, random: Random, family: str, sized: Sized, goal: _Goal) -> Values | None:
        dealer = partial(Dealer, random, family, self._constants)
        values = _met(sized, goal, dealer())
        if values is None or family != _AIMED:
            return values
        if self._stops:
            values = aiming.most_telling(sized, chain([values], _cheap_deals(sized, dealer)))
        return aiming.with_vectors_chosen(sized, values)

    @cached_property
    def _stops(self) -> list[int]:
        """The highest exponents that are the same at every size, as in I + A + A^2."""
        names, levels = self.theorem.tree.sizes, (self._start + 1, self._start + 2)
        if not all(cost_at(self.theorem, (level,) * len(names)) for level in levels):
            return []
        smaller, larger = (
            {power.value for power in aiming.last_powers(self.theorem.at(dict.fromkeys(names, level)))}
            for level in levels
        )
        return sorted(stop for stop in smaller & larger if 1 < stop <= _HIGHEST_STOP)

    @cached_property
    def _aimed_levels(self) -> dict[int, int]:
        """Past a stop at k lies a path through k + 2 indices, and it may take one more to show the fault."""
        return _AIMED_LEVELS | {stop + more: 4 * more for more in (2, 3) for stop in self._stops}

    @cached_property
    def _constants(self) -> list[Number]:
        parts = self.theorem.at(dict.fromkeys(self.theorem.tree.sizes, 1)).parts
        return sorted(
            {term.value for term in parts if term.op == "constant" and term.value and is_finite(term.value)}
        )

    @cached_property
    def _start(self) -> int:
        """The least level that is not ruled out, as by `assume n >= 10`, with all sizes alike."""
        count = len(self.theorem.tree.sizes)
        levels = range(1, (self.max_size or _HIGHEST_START) + 1)[:_HIGHEST_START]
        return next((level for level in levels if cost_at(self.theorem, (level,) * count) != 0), 1)

    def _sizes(
        self, random: Random, usual: dict[int, int], left_out: list[str], *, halved: bool
    ) -> dict[str, int] | None:
        names = self.theorem.tree.sizes
        if self._start > _COMMON:
            beyond = {level: weight for level, weight in usual.items() if level > max(self._start, *_LEVELS)}
            usual, halved = {self._start: 3, self._start + 1: 1} | beyond, False
        levels = {level: weight for level, weight in usual.items() if level <= (self.max_size or level)}
        levels = levels or {self.max_size or 1: 1}
        # Sizes that an assumption such as n = m + 6 rules out cost next to nothing, and are not counted.
        tried = 0
        for _ in range(_SIZES_DRAWN):
            level = _weighted(random, levels)
            level = self.size or (random.randint(1, level) if halved else level)
            sizes = {name: random.choice((level, random.randint(1, level))) for name in names}
            sizes |= {random.choice(names): level} if names else {}
            steps = cost_at(self.theorem, tuple(sizes.values()))
            is_wanted = level == 1 or not names or (self.size and len(set(sizes.values())) == 1)
            is_slow = steps and level > max(_LEVELS) and _additions(self.theorem.at(sizes)) > _MOST_ADDITIONS
            if steps is None or is_slow or (steps > _AFFORDABLE and not is_wanted):
                left_out.append(named_sizes(sizes))
            elif steps and (is_wanted or random.random() * steps < _CHEAP):
                return sizes
            if (tried := tried + (steps != 0)) == _SIZES_TRIED:
                break
        return None


@lru_cache(maxsize=4096)
def cost_at(theorem: Theorem, sizes: tuple[int, ...]) -> int | None:
    """The steps of unrolling it: 0 if an assumption rules the sizes out, and None past the limit."""
    sized = Sized(theorem.tree, dict(zip(theorem.tree.sizes, sizes, strict=True)))
    try:
        sized.parts  # noqa: B018
    except TheoremLimitError:
        return None
    return 0 if sized.is_ruled_out else sized.steps + 1


def _additions(sized: Sized) -> int:
    """About how many it takes to evaluate everything once. To draw an entry is worth a hundred."""

    def for_each_entry(term: Term) -> int:
        return 100 if term.op == "variable" else term.args[0].shape[1] if term.op in _PRODUCTS else 1

    walked = {term.args[0] for term in sized.parts if term.op in _WALKS}
    entries = sum(math.prod(term.shape) * for_each_entry(term) for term in sized.parts)
    return entries + sum(matrix.shape[0] ** 4 for matrix in walked)


@lru_cache(maxsize=128)
def _goals(sized: Sized) -> list[_Goal]:
    """They take turns. There are as many at every size."""
    obligations, terms = obligations_of(sized), sized.terms
    goals = [goal for claim in sized.claims for goal in _aims(sized, claim)]
    if sized.tree.unknowns:
        # Data that are built around a feasible point owe nothing to the claimed condition for one.
        goals += [_Goal(obligations.feasible(obligations.x), obligations.unknowns)] * (2 if goals else 1)
    return [*goals, _Goal(terms.true)]


def _aims(sized: Sized, claim: SizedClaim) -> Iterator[_Goal]:
    terms, stated = sized.terms, claim.stated
    if not stated.condition or any(part.name in _outputs(sized) for part in stated.condition.walk()):
        return
    if stated.kind == "solvable":
        yield from map(_Goal, (claim.condition, terms.negated(claim.condition), claim.condition))
    elif stated.kind == "fact" and stated.condition.op == "iff":
        sides = list(map(sized.term, stated.condition.args))
        yield from map(_Goal, (*sides, *map(terms.negated, sides)))
    elif stated.kind == "fact" and any(part.op == "implies" for part in stated.condition.walk()):
        yield from [_Goal(claim.exercised)] * 3


def _outputs(sized: Sized) -> list[str]:
    return [output.name for output in sized.tree.outputs]


def _met(sized: Sized, goal: _Goal, dealer: Dealer) -> Values | None:
    given = open_data(sized)
    repair = Repair(dealer, (*given, *goal.hidden))
    whole = sized.terms.all(sized.assumptions, goal.condition)
    if not (repair.by_moves(whole) or _solved(repair, sized, whole)):
        return None
    return _values_of(repair, given)


def _cheap_deals(sized: Sized, dealer: Callable[[], Dealer]) -> Iterator[Values]:
    """More data that meet the assumptions, as far as a fixed effort finds them without Z3."""
    given, effort = open_data(sized), _DEALING_EFFORT
    while effort > 0:
        repair = Repair(dealer(), given)
        if repair.by_moves(sized.assumptions):
            yield _values_of(repair, given)
        effort -= 1 + repair.moves**2


def _values_of(repair: Repair, given: tuple[Unknown, ...]) -> Values:
    return {variable.name: tuple(map(tuple, repair.tables[variable.name])) for variable in given}


def _solved(repair: Repair, sized: Sized, whole: Term) -> bool:
    """Z3 is quick with a vector or two to choose, and slow with every matrix at a large size."""
    names = sorted(whole.variables)
    vectors = [name for name in names if min(repair.variables[name].shape) == 1]
    if not repair.holds(sized.assumptions):
        repair.by_moves(sized.assumptions)
    if vectors and repair.by_solver(whole, vectors, keep_zeros=False):
        return True
    entries = sum(is_finite(entry) for name in names for row in repair.tables[name] for entry in row)
    if vectors == names:
        return False
    if entries <= 24 and repair.by_solver(whole, names, keep_zeros=True):
        return True
    is_small = sum(len(row) for name in names for row in repair.tables[name]) <= 20
    return (is_small or not sized.sizes) and repair.by_solver(whole, names, keep_zeros=False)
