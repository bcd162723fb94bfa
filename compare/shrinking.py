"""Shrink failing arrays, a project's or a theorem's, with Hypothesis.

Hypothesis shrinks only what it has drawn itself. So each step gives it a strategy over variants of the
arrays, whose usual draw is the arrays themselves and whose simplest draw is the smallest variant.
"""

import math
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import partial
from itertools import product
from random import Random
from typing import Any, NamedTuple

from hypothesis import HealthCheck, Phase, Verbosity, find, settings
from hypothesis import strategies as st
from hypothesis.errors import Flaky, NoSuchExample

_SECONDS = 15
# The choices in one step. More would make the arrays themselves a rare draw.
_AT_ONCE = 12
_SMALL = range(-9, 10)
_SETTINGS = settings(
    max_examples=150,
    database=None,
    deadline=None,
    phases=(Phase.generate, Phase.shrink),
    verbosity=Verbosity.quiet,
    suppress_health_check=list(HealthCheck),
)

# An array's name, and the index of an entry in it.
Place = tuple[str, tuple[int, ...]]


class Sketch(NamedTuple):
    """Arrays that are easy to cut: the indices that are left on each axis, and the finite entries.

    `arrays` has the axes of each. An axis that is not among the `indices` has a fixed length.
    """

    arrays: tuple[tuple[str, tuple[Any, ...]], ...]
    indices: tuple[tuple[str, tuple[int, ...]], ...]
    numbers: tuple[tuple[Place, Fraction], ...]

    @property
    def lengths(self) -> dict[str, int]:
        return {axis: len(left) for axis, left in self.indices}

    def entries(self) -> dict[str, dict[tuple[int, ...], Fraction]]:
        """Each array's finite entries, with the indices that are left counted from 0."""
        ranks = {(axis, old): new for axis, left in self.indices for new, old in enumerate(left)}
        axes = dict(self.arrays)
        entries: dict[str, dict[tuple[int, ...], Fraction]] = {name: {} for name in axes}
        for (name, index), number in self.numbers:
            entries[name][tuple(ranks.get(at, at[1]) for at in zip(axes[name], index, strict=True))] = number
        return entries

    def without(self, axes: Sequence[str], indices: Sequence[int]) -> "Sketch":
        gone, axes_of = set(product(axes, indices)), dict(self.arrays)
        return Sketch(
            self.arrays,
            tuple((axis, tuple(k for k in left if (axis, k) not in gone)) for axis, left in self.indices),
            tuple(
                ((name, index), number)
                for (name, index), number in self.numbers
                if gone.isdisjoint(zip(axes_of[name], index, strict=True))
            ),
        )

    def changed(self, changes: Mapping[Place, Fraction | None]) -> "Sketch":
        numbers = ((place, changes.get(place, number)) for place, number in self.numbers)
        return self._replace(
            numbers=tuple((place, number) for place, number in numbers if number is not None)
        )

    @property
    def size(self) -> tuple[int, int, int]:
        return (
            sum(self.lengths.values()),
            len(self.numbers),
            sum(_size(x) for _, x in self.numbers),
        )


def _size(number: Fraction) -> int:
    return 2 * abs(number.numerator) - (number > 0) + 40 * (number.denominator - 1)


def shrunk(sketch: Sketch, fails: Callable[[Sketch], bool], seconds: float = _SECONDS) -> Sketch:
    """The smallest variant that was found to fail: in its lengths, then its entries, then its numbers."""
    search = _Search(sketch, fails, seconds)
    before = None
    while search.best != before and search.has_time:
        before = search.best
        search.drop_indices()
        search.drop_entries()
        search.redraw_numbers()
        search.lower_numbers()
    return search.best


class _Search:
    def __init__(self, sketch: Sketch, fails: Callable[[Sketch], bool], seconds: float) -> None:
        self.best, self._fails = sketch, fails
        self._known = {sketch: True}
        self._deadline = time.monotonic() + seconds

    @property
    def has_time(self) -> bool:
        return time.monotonic() < self._deadline

    def drop_indices(self) -> None:
        """From all axes at once first, which keeps a square project square, and then from each."""
        names = tuple(self.best.lengths)
        for axes in dict.fromkeys([names, *((axis,) for axis in names)]):
            indices = sorted({k for axis, left in self.best.indices if axis in axes for k in left})
            self._drop(indices, partial(self.best.without, axes))

    def drop_entries(self) -> None:
        base = self.best
        self._drop([place for place, _ in base.numbers], lambda gone: base.changed(dict.fromkeys(gone)))

    def _drop(self, items: Sequence[Any], without: Callable[[list[Any]], Sketch]) -> None:
        width = math.ceil(len(items) / (2 * _AT_ONCE)) or 1
        groups = [_pick([items[k : k + width]], ()) for k in range(0, len(items), width)]
        self._step(st.tuples(*groups).map(lambda gone: without([item for group in gone for item in group])))

    def redraw_numbers(self) -> None:
        """Small whole numbers in the same places often fail too, where no single number could be lowered."""
        base = self.best
        if len(base.numbers) <= 4 * _AT_ONCE:
            small = st.integers(_SMALL[0], _SMALL[-1]).map(Fraction)
            self._step(st.fixed_dictionaries({place: small for place, _ in base.numbers}).map(base.changed))

    def lower_numbers(self) -> None:
        base = self.best
        dates = {place: number for place, number in base.numbers if len(place[1]) == 1}
        shifts = [
            base.changed({p: d - origin for p, d in dates.items()})
            for origin in sorted({*dates.values()})[:3]
        ]
        self._step(_pick(shifts, base))
        for first in range(0, len(base.numbers), _AT_ONCE):
            some = self.best.numbers[first : first + _AT_ONCE]
            lower = {place: _pick(_simpler(number), number) for place, number in some}
            self._step(st.fixed_dictionaries(lower).map(self.best.changed))

    def _step(self, variants: st.SearchStrategy[Sketch]) -> None:
        if self.has_time:
            with suppress(NoSuchExample, Flaky):
                find(variants, self._is_failing, settings=_SETTINGS, random=Random(0))

    def _is_failing(self, sketch: Sketch) -> bool:
        if sketch not in self._known:
            self._known[sketch] = self.has_time and self._fails(sketch)
        if self._known[sketch] and sketch.size < self.best.size:
            self.best = sketch
        return self._known[sketch]


def _pick(simpler: Sequence[Any], original: Any) -> st.SearchStrategy[Any]:
    """Mostly the original. Bytes are drawn evenly, where Hypothesis's integers favour the small ones."""
    return st.binary(min_size=1, max_size=1).map(
        lambda byte: [*simpler, original][min(byte[0], len(simpler))]
    )


def _simpler(number: Fraction) -> list[Fraction]:
    whole = int(number)
    # Steps in the second digit, so that a large number does not creep down by ones.
    step = 10 ** max(len(str(abs(whole))) - 2, 0)
    near = [(int(number / step) + k) * step for k in (-1, 0, 1)]
    options = {*map(Fraction, (0, 1, -1, 2, 3, whole // 1000, whole // 10, whole // 2, *near)), -number}
    options |= {number - whole, round(number, 1)}
    return sorted((option for option in options if _size(option) < _size(number)), key=_size)
