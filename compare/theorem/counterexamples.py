"""From data that break a claim to a counterexample that a reader can check by hand."""

import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

from compare.referee.deciding import Referee, open_data
from compare.referee.logic import Formula, GaveUpError
from compare.referee.obligations import obligations_of
from compare.referee.scalars import Scalar, Scalars
from compare.results.theorems import Refutation
from compare.theorem.explaining import explained
from compare.theorem.judging import Judge, Solver
from projectdata import LimitError
from projectdata.numbers import INF, Number, is_finite, ratio
from theorems import Theorem
from theorems.data import Data
from theorems.tree import Claim

_SHRINKING_SECONDS, _TIDYING_SECONDS, _TRY_SECONDS = 15, 5, 1
_SMALL = (0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5)


def confirmed(theorem: Theorem, data: Data, solver: Solver, found_by: str) -> Refutation | None:
    """The first claim that fails on the data, by `algebraic` and by Z3, and with the model's view of it."""
    judge = Judge(theorem, data, solver.time_limit)
    if judge.unmet_assumption() is not None:
        return None
    judged = judge.judgement(solver)
    if not judged.faults:
        return None
    readers, fault = ["the algebra", "Z3"], next(iter(judge.faults.values()))
    if judged.model != "agrees":
        judge.outcome = None
    elif fault.obligation.claim and fault.obligation.claim.stated.kind != "fact":
        readers.append({"cbc": "CBC", "highs": "HiGHS"}[solver.name])
    return replace(explained(judge, fault), found_by=found_by, confirmed_by=tuple(readers))


def shrunk(theorem: Theorem, data: Data, fails: Callable[[Data], bool]) -> Data:
    """The smallest variant of the data that was found to fail."""
    from compare import shrinking

    given = theorem.tree.given

    def variant(sketch: shrinking.Sketch) -> Data:
        sizes, entries, values = sketch.lengths, sketch.entries(), {}
        for variable in given:
            rows, columns = (range(sizes.get(size, size)) for size in variable.shape)  # type: ignore[arg-type]
            exact = {at: ratio(*x.as_integer_ratio()) for at, x in entries[variable.name].items()}
            values[variable.name] = tuple(
                tuple(exact.get((i, j)[: len(variable.sizes)], -INF) for j in columns) for i in rows
            )
        return Data(sizes, values)

    sketch = shrinking.Sketch(
        tuple((variable.name, variable.sizes) for variable in given),
        tuple((name, tuple(range(size))) for name, size in data.sizes.items()),
        tuple(
            ((variable.name, (i, j)[: len(variable.sizes)]), Fraction(entry))
            for variable in given
            for i, row in enumerate(data.values[variable.name])
            for j, entry in enumerate(row)
            if is_finite(entry)
        ),
    )
    return variant(
        shrinking.shrunk(sketch, lambda s: all(s.lengths.values()) and fails(variant(s)), _SHRINKING_SECONDS)
    )


def breaks(theorem: Theorem, claim: Claim, data: Data) -> bool:
    with suppress(GaveUpError, LimitError):
        return Judge(theorem, data, _TRY_SECONDS).fails(claim)
    return False


def tidied(theorem: Theorem, data: Data) -> Data:
    """Data of the same sizes that break the same obligation, with few entries and small whole numbers.

    Z3 can move several entries together, as a tie needs, where shrinking moves one at a time.
    """
    judge = Judge(theorem, data, _TIDYING_SECONDS)
    judge.judgement()
    if not judge.faults:
        return data
    obligation, sized = next(iter(judge.faults.values())).obligation, judge.sized
    assert obligation.claim
    # Standing alone, the obligation must not take the stated value for the true one.
    obligations, terms = obligations_of(sized), sized.terms
    alone = next((each for each in obligations.of(obligation.claim) if judge.breaks(each)), obligation)
    fault = terms.all(terms.holds(sized.assumptions), obligations.live(obligation.claim), alone.fault)
    referee = Referee(data.values, open_data(sized), time.monotonic() + _TIDYING_SECONDS)
    scalars, grids = referee.translation.scalars, referee.translation.values
    best, granted = data.values, list[Formula]()
    cells = [
        (name, i, j) for name, rows in best.items() for i, row in enumerate(rows) for j in range(len(row))
    ]

    def grant(wish: Formula) -> bool:
        nonlocal best
        if (found := search.values([*granted, wish])) is not None:
            granted.append(wish)
            best = {name: found[name] for name in best}
        return found is not None

    with suppress(GaveUpError):
        search = referee.search(replace(alone, fault=fault))
        for name, i, j in cells:
            grant(-scalars.is_finite(grids[name][i][j]))
        left = [(name, i, j) for name, i, j in cells if is_finite(best[name][i][j])]
        for most in (3, 5, len(_SMALL)):
            if grant(referee.logic.all(_among(scalars, grids[n][i][j], _SMALL[:most]) for n, i, j in left)):
                break
        for name, i, j in left:
            now = best[name][i][j]
            any(grant(scalars.equal(grids[name][i][j], number)) for number in (*_SMALL, round(now), now))
    return min(Data(data.sizes, best), data, key=_untidiness)


def _among(scalars: Scalars, entry: Scalar, numbers: tuple[Number, ...]) -> Formula:
    return scalars.logic.any(scalars.equal(entry, number) for number in numbers)


def _untidiness(data: Data) -> tuple[int, int]:
    finite = [Fraction(x) for rows in data.values.values() for row in rows for x in row if is_finite(x)]
    return len(finite), sum(abs(x.numerator) + 40 * (x.denominator - 1) for x in finite)
