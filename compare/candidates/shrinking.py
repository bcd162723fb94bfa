"""Shrink a failing project with Hypothesis.

Hypothesis shrinks only what it has drawn itself. So each step gives it a strategy over variants of the
project, whose usual draw is the project itself and whose simplest draw is the smallest variant.
"""

import math
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from random import Random
from typing import Any, NamedTuple

from hypothesis import HealthCheck, Phase, Verbosity, find, settings
from hypothesis import strategies as st
from hypothesis.errors import Flaky, NoSuchExample

from projectdata import InputError, Project
from projectdata.numbers import is_finite
from projectdata.project import AXES, MATRIX_FIELDS

_SECONDS = 15
# The choices in one step. More would make the project itself a rare draw.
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

# A field, and the index of a link or a date in it.
Place = tuple[str, tuple[int, ...]]


class Sketch(NamedTuple):
    """A project that is easy to cut: the starts and the finishes that are left, and their numbers."""

    fields: tuple[str, ...]
    starts: tuple[int, ...]
    finishes: tuple[int, ...]
    numbers: tuple[tuple[Place, Fraction], ...]

    @classmethod
    def of(cls, project: Project) -> "Sketch":
        numbers: list[tuple[Place, Fraction]] = []
        for field in project.given:
            part = getattr(project, field)
            if field in MATRIX_FIELDS:
                numbers += [
                    ((field, (i, j)), Fraction(lag, project.denominator)) for i, j, lag in part.entries()
                ]
            else:
                numbers += [((field, (i,)), Fraction(date)) for i, date in enumerate(part) if is_finite(date)]
        return cls(project.given, tuple(range(project.n)), tuple(range(project.m)), tuple(numbers))

    def project(self) -> Project:
        rank = {
            axis: {old: new for new, old in enumerate(getattr(self, axis))} for axis in ("starts", "finishes")
        }
        entries: dict[str, list[list[Any]]] = {field: [] for field in self.fields}
        for (field, index), number in self.numbers:
            entries[field].append(
                [*(rank[axis][k] for axis, k in zip(AXES[field], index, strict=True)), number]
            )
        fields: dict[str, Any] = {}
        for field, listed in entries.items():
            shape = [len(rank[axis]) for axis in AXES[field]]
            is_matrix = field in MATRIX_FIELDS
            fields[field] = (
                {"shape": shape, "entries": listed}
                if is_matrix
                else list(map(dict(listed).get, range(shape[0])))
            )
        return Project(**fields)

    def without(self, starts: Sequence[int], finishes: Sequence[int]) -> "Sketch":
        gone = {"starts": set(starts), "finishes": set(finishes)}
        return Sketch(
            self.fields,
            tuple(k for k in self.starts if k not in gone["starts"]),
            tuple(k for k in self.finishes if k not in gone["finishes"]),
            tuple(
                ((field, index), number)
                for (field, index), number in self.numbers
                if not any(k in gone[axis] for axis, k in zip(AXES[field], index, strict=True))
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
            len(self.starts) + len(self.finishes),
            len(self.numbers),
            sum(_size(x) for _, x in self.numbers),
        )


def _size(number: Fraction) -> int:
    return 2 * abs(number.numerator) - (number > 0) + 40 * (number.denominator - 1)


def shrunk(project: Project, fails: Callable[[Project], bool]) -> Project:
    """The smallest variant that was found to fail: in starts and finishes, then links, then numbers."""
    search = _Search(Sketch.of(project), fails)
    before = None
    while search.best != before and search.has_time:
        before = search.best
        search.drop_activities()
        search.drop_links()
        search.redraw_numbers()
        search.lower_numbers()
    return search.best.project()


class _Search:
    def __init__(self, sketch: Sketch, fails: Callable[[Project], bool]) -> None:
        self.best, self._fails = sketch, fails
        self._known = {sketch: True}
        self._deadline = time.monotonic() + _SECONDS

    @property
    def has_time(self) -> bool:
        return time.monotonic() < self._deadline

    def drop_activities(self) -> None:
        """In pairs first, which keeps a square project square, and then singly."""
        for of_starts, of_finishes in ((True, True), (True, False), (False, True)):
            self._drop_events(of_starts, of_finishes)

    def _drop_events(self, of_starts: bool, of_finishes: bool) -> None:
        base = self.best
        events = sorted({*base.starts * of_starts, *base.finishes * of_finishes})
        self._drop(events, lambda gone: base.without(gone * of_starts, gone * of_finishes))

    def drop_links(self) -> None:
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
        dates = {place: number for place, number in base.numbers if place[0] not in MATRIX_FIELDS}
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
            try:
                project = sketch.project() if self.has_time else None
            except InputError:
                project = None
            self._known[sketch] = project is not None and self._fails(project)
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
