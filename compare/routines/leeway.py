"""Look within the tolerance of a reply for outputs that meet the claims.

The simplest fractions do not always do. An eigenvector may be shifted by any real number, and its entries,
each rounded alone, are then no eigenvector.
"""

from collections.abc import Iterator

from compare.referee.deciding import Referee
from compare.referee.logic import GaveUpError
from compare.referee.obligations import obligations_of
from compare.routines.replies import Outputs
from compare.theorem.judging import Judge, Solver
from lpmodels.theorem import Outcome, solve
from theorems.terms import Term
from theorems.tree import Rows, Values
from theorems.unrolling import Unknown

EXTREMES = {"greatest": "highest", "least": "lowest"}


def solved(judge: Judge, solver: Solver) -> Outcome:
    """The stated problem, with the extreme solutions if a claim speaks of one."""
    tree = judge.theorem.tree
    return solve(
        judge.sized.problem,
        {variable.name: judge.data.values[variable.name] for variable in tree.given},
        solver.name,
        time_limit=solver.time_limit,
        cbc=solver.cbc,
        extremes=any(claim.kind in EXTREMES for claim in tree.claims),
    )


def nearby(judge: Judge, outputs: Outputs, solver: Solver) -> Values | None:
    """Outputs that are yet to be judged, or None if no numbers within the tolerance can be right."""
    sized, terms, known = judge.sized, judge.sized.terms, dict(judge.data.values)

    def number(rows: Rows) -> Term:
        name = f"known {len(known)}"
        known[name] = rows
        return terms.variable(name, (len(rows), len(rows[0])))

    def conditions() -> Iterator[Term]:
        obligations, best = obligations_of(sized), None
        for output in opened:
            own = terms.variable(output.name, output.shape)
            yield terms.compared(number(outputs.lows[output.name]), "<=", own)
            yield terms.compared(own, "<=", number(outputs.highs[output.name]))
        for claim in sized.claims:
            kind = claim.stated.kind
            if kind == "fact":
                yield terms.holds(claim.condition)
            elif kind in ("value", "solution", *EXTREMES) and judge.holds(obligations.live(claim)):
                if (best := best or solved(judge, solver)).status == "undecided":
                    raise GaveUpError(best.note)
                if claim.point:
                    yield obligations.feasible(claim.point)
                if best.value is not None and best.value < float("inf"):
                    cost = claim.value or obligations.cost(claim.point)
                    yield terms.compared(cost, "=", number(((best.value,),)))
                extreme = getattr(best, EXTREMES[kind]) if kind in EXTREMES else None
                for name, rows in (extreme or {}).items():
                    is_bounded = max(map(max, rows)) < float("inf")
                    yield terms.compared(claim.point[name], "=", number(rows)) if is_bounded else terms.false

    opened = [Unknown(output.name, sized.shape(output.shape), False) for output in sized.tree.outputs]
    wanted = terms.holds(terms.all(*conditions()))
    found = Referee(known, opened, judge.referee.logic.deadline).example(wanted)
    return None if found is None else {name: found[name] for name in outputs.values}
