"""One entry of a formula: a linear form in the unknowns and in maxima of such forms, or else `zero`."""

from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from lpmodels.solvers.base import UndecidedError, time_left
from projectdata.numbers import INF, Number

Rational: TypeAlias = int | Fraction
# Flags, by number, that must all be set. A flag is a binary of the model.
Guard: TypeAlias = frozenset[int]
# Pairs of a column and its weight, in the order of the columns.
Weights: TypeAlias = tuple[tuple[int, Rational], ...]

ALWAYS: Guard = frozenset()
# Maxima inside a maximum are written out while that gives no more pieces than this.
_FLAT_PIECES = 64
# Past this, the model would fill the memory before it reached any time limit.
_MOST_TERMS = 2_000_000


class Form(NamedTuple):
    """Σ weight · column + constant where the guard holds, and `zero` elsewhere."""

    guard: Guard
    weights: Weights
    constant: Rational

    def plus(self, other: "Form") -> "Form":
        weights = self.weights or other.weights
        if self.weights and other.weights:
            total = dict(self.weights)
            for column, weight in other.weights:
                total[column] = total.get(column, 0) + weight
            weights = tuple(sorted(pair for pair in total.items() if pair[1]))
        guard = self.guard | other.guard if self.guard and other.guard else self.guard or other.guard
        return Form(guard, weights, self.constant + other.constant)

    def times(self, factor: Rational) -> "Form":
        """`factor` is not 0."""
        if factor == 1:
            return self
        weights = tuple((column, weight * factor) for column, weight in self.weights)
        return Form(self.guard, weights, self.constant * factor)

    def minus(self, other: "Form") -> "Form":
        return self.plus(other.times(-1))

    def under(self, guard: Guard) -> "Form":
        return Form(guard, self.weights, self.constant)


# None is `zero` at every point.
Entry: TypeAlias = Form | None
ONE = Form(ALWAYS, (), 0)


def fixed(number: Number) -> Entry:
    return None if isinstance(number, float) and number == -INF else Form(ALWAYS, (), number)  # type: ignore[arg-type]


class Maximum(NamedTuple):
    """The greatest of the pieces whose guards hold. `guard` holds exactly if one of theirs does."""

    guard: Guard
    pieces: tuple[Form, ...]


class Entries:
    """Makes columns, flags and maxima, and each maximum only once. Nothing here is a row yet."""

    def __init__(self, deadline: float) -> None:
        self.deadline = deadline
        self.maxima: dict[int, Maximum] = {}
        # Each of these flags is set exactly if one of its guards holds.
        self.alternatives: dict[int, tuple[Guard, ...]] = {}
        self._maximum_of: dict[frozenset[Form], Form] = {}
        self._flag_of: dict[frozenset[Guard], int] = {}
        self._count = self._terms = 0

    def fresh(self) -> int:
        """A number that no column or flag has."""
        self._count += 1
        return self._count

    def column(self, guard: Guard = ALWAYS) -> Form:
        return Form(guard, ((self.fresh(), 1),), 0)

    def spend(self, terms: int) -> None:
        time_left(self.deadline)
        self._terms += terms
        if self._terms > _MOST_TERMS:
            raise UndecidedError(f"the model passes the limit of {_MOST_TERMS:,} terms")

    def maximum(self, entries: Iterable[Entry]) -> Entry:
        time_left(self.deadline)
        pieces = _undominated(filter(None, entries))
        if len(pieces) > 1:
            pieces = self._flattened(pieces)
        if len(pieces) < 2:
            return pieces[0] if pieces else None
        if (key := frozenset(pieces)) not in self._maximum_of:
            self.spend(sum(1 + len(piece.weights) for piece in pieces))
            made = self._maximum_of[key] = self.column(self._any([piece.guard for piece in pieces]))
            self.maxima[made.weights[0][0]] = Maximum(made.guard, tuple(pieces))
        return self._maximum_of[key]

    def minimum(self, entries: Iterable[Entry]) -> Entry:
        listed = list(entries)
        if None in listed:
            return None
        forms = list(filter(None, listed))
        guard = ALWAYS.union(*(form.guard for form in forms))
        negated = self.maximum(form.times(-1).under(guard) for form in forms)
        return negated and negated.times(-1)

    def _any(self, guards: list[Guard]) -> Guard:
        common = frozenset.intersection(*guards)
        if common in guards:
            return common
        rest = tuple(dict.fromkeys(guard - common for guard in guards))
        flag = self._flag_of.setdefault(frozenset(rest), self.fresh())
        self.alternatives.setdefault(flag, rest)
        return common | {flag}

    def _flattened(self, pieces: list[Form]) -> list[Form]:
        """max(a + max(b, c), d) as max(a + b, a + c, d), which is one choice in place of two."""
        flat: list[Form] = []
        for piece in pieces:
            inner = [pair for pair in piece.weights if pair[0] in self.maxima and pair[1] > 0]
            if len(inner) == 1:
                (column, weight), others = inner[0], tuple(pair for pair in piece.weights if pair != inner[0])
                maximum = self.maxima[column]
                rest = Form(piece.guard - maximum.guard, others, piece.constant)
                flat += [each.times(weight).plus(rest) for each in maximum.pieces]
            else:
                flat.append(piece)
            if len(flat) > _FLAT_PIECES:
                return pieces
        return _undominated(flat)


def _undominated(forms: Iterable[Form]) -> list[Form]:
    """Of forms that differ only in their constants, the greatest."""
    best: dict[tuple[Guard, Weights], Form] = {}
    for form in forms:
        if form.constant > best.setdefault(key := form[:2], form).constant:
            best[key] = form
    return list(best.values())
