"""The general equation A x ⊕ b = C x ⊕ d beside its MILP, and on large dense systems."""

import time
from functools import partial
from itertools import count
from typing import NamedTuple

import numpy as np

from algebraic import general_equation
from benchmarks.measuring import best, confirm, duration, factor, heading, once, row
from benchmarks.tables import cost_of
from lpmodels.program import Program
from lpmodels.solvers import SOLVERS, solver_named
from lpmodels.solvers.base import UndecidedError

KINDS = ("solvable", "unsolvable", "chain")
LARGE = 500
_RANGE, _SEEDS = 1000, 3


class System(NamedTuple):
    a: np.ndarray
    b: np.ndarray
    c: np.ndarray
    d: np.ndarray
    upper: np.ndarray

    def sides(self, x: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        return np.maximum((self.a + x).max(axis=1), self.b), np.maximum((self.c + x).max(axis=1), self.d)


def system(kind: str, size: int, seed: int = 0, scale: int = 1) -> System:
    """Dense and square. All but the unsolvable kind have a solution x ≥ 0."""
    random, nodes = np.random.default_rng(seed), np.arange(size)
    draw = partial(random.integers, 0, _RANGE * scale)
    made = System(draw((size, size)), draw(size), draw((size, size)), draw(size), _RANGE * scale + draw(size))
    if kind == "chain":
        # Row i says x_i = x_(i−1), and one low bound must pass down the chain, a link in each round.
        made.a[nodes, nodes] = made.c[nodes, np.maximum(nodes - 1, 0)] = 4 * _RANGE * scale
        made.upper[:] = _RANGE * scale
        made.upper[0] = 0
        return made
    x, columns = draw(size), random.integers(size, size=size)
    left, right = made.sides(x)
    for matrix, lower in ((made.a, left < right), (made.c, right < left)):
        matrix[nodes[lower], columns[lower]] = (np.maximum(left, right) - x[columns])[lower]
    if kind == "unsolvable":
        # Row 0 asks for a little more than the other rows' greatest solution gives.
        made.a[0], made.b[0] = made.c[0], made.d[0]
        made.b[0] = made.sides(np.asarray(general_equation(*made), dtype=np.int64))[0][0] + 1
    return made


def milp(given: System) -> Program:
    """Maximise Σ x. Both sides of row i equal y_i, and a binary says which term attains each.

    The model is told that x ≥ 0. That gives each term its own least big-M, and spares the binary of any
    term that can never be the largest.
    """
    size = len(given.upper)
    floors, tops = np.maximum(*given.sides(np.zeros(size, int))), np.minimum(*given.sides(given.upper))
    rows = [([(j, sign)], bound) for j in range(size) for sign, bound in ((1, 0), (-1, -given.upper[j]))]
    binaries = count(2 * size)
    for matrix, constants in ((given.a, given.b), (given.c, given.d)):
        for i, y in enumerate(range(size, 2 * size)):
            terms = [([(j, -1)], matrix[i, j], given.upper[j]) for j in range(size)] + [([], constants[i], 0)]
            picks = []
            for minus_x, entry, upper in terms:
                if entry + upper >= floors[i]:
                    big = int(max(tops[i] - entry, 1))
                    picks.append((pick := next(binaries), 1))
                    rows.append(([(y, 1), *minus_x], entry))
                    rows.append(([(y, -1), *((j, 1) for j, _ in minus_x), (pick, -big)], -entry - big))
            rows += [(picks, 1), ([(y, -1)], -tops[i])]
    width = next(binaries)
    return Program(
        [f"v{k}" for k in range(width)],
        [terms for terms, _ in rows],
        [int(bound) for _, bound in rows],
        [(j, -1) for j in range(size)],
        frozenset(range(2 * size, width)),
        free=False,
    )


def _race(given: System, solver: str, limit: float) -> tuple[float, float] | None:
    """Our time and the solver's, which leaves out building the model; None if it runs out of time."""
    ours, program = best(partial(general_equation, *given), runs=5), milp(given)
    try:
        theirs = once(lambda: solver_named(solver).solve(program, time.monotonic() + limit))
    except UndecidedError:
        return None
    found = theirs.result and [round(value) for value in theirs.result[: len(given.upper)]]
    confirm(ours.result == found, f"the general equation of size {len(given.upper)}, by {solver}")
    return ours.seconds, theirs.seconds


def beside_milp(limit: float) -> None:
    """The size grows until neither solver solves any of its systems."""
    heading("The general equation beside its MILP", "n", "seed", *SOLVERS, "our time", "speed-up")
    for size in count(10, 10):
        solved = False
        for seed in range(_SEEDS):
            races = [_race(system("solvable", size, seed), solver, limit) for solver in SOLVERS]
            if finished := list(filter(None, races)):
                solved, (ours, theirs) = True, map(min, zip(*finished, strict=True))
                cells = (duration(race[1]) if race else "–" for race in races)
                row(size, seed, *cells, duration(ours), factor(theirs / ours))
        if not solved:
            print(f"\nA dash, or no row: undecided after {limit:g} s. Neither solves any of size {size}.")
            return


def solve_large(kind: str, scale: int) -> None:
    given = system(kind, LARGE, scale=scale)
    x = general_equation(*given)
    holds = x is not None and np.array_equal(*given.sides(np.asarray(x, dtype=np.int64)))
    confirm(x is None if kind == "unsolvable" else holds, f"the {kind} system of size {LARGE}")


def large() -> None:
    heading(f"Dense {LARGE}×{LARGE} systems", "kind", "entries to", "our time", "peak memory")
    for kind in KINDS:
        for scale in (1, 10**9):
            seconds = best(partial(general_equation, *system(kind, LARGE, scale=scale)), runs=2).seconds
            cost = cost_of("-c", f"from {__name__} import solve_large; solve_large({kind!r}, {scale})")
            row(kind, f"{_RANGE * scale:.0e}", duration(seconds), f"{cost.megabytes:.0f} MB")


def main(limit: float) -> None:
    large()
    beside_milp(limit)
