"""What would break each claim of a theorem at fixed sizes. A claim holds if none of it can happen."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import TypeAlias

from theorems.terms import Term, below
from theorems.unrolling import Sized, SizedClaim, Unknown

Point: TypeAlias = Mapping[str, Term]

# No name of the language has a prime.
BOUND = "bound'"


@dataclass(frozen=True, eq=False)
class Excuse:
    """Some values of the `variables` meet the condition. The `guesses` are formulas that often do."""

    variables: tuple[Unknown, ...]
    condition: Term
    guesses: tuple[Point, ...]


@dataclass(frozen=True, eq=False)
class Obligation:
    """No data and no values of the `free` variables meet the `fault`, unless one of the `excuses` holds.

    `kind` is a key of `FAULTS`.
    """

    claim: SizedClaim | None
    kind: str
    fault: Term
    free: tuple[Unknown, ...] = ()
    excuses: tuple[Excuse, ...] = ()


FAULTS = {
    "undefined": "a formula is undefined on data that meet the assumptions, so an assumption is missing",
    "false": "the condition does not hold",
    "solvable": "the condition fails, but a feasible point exists",
    "unsolvable": "the condition holds, but no point is feasible",
    "beaten": "a feasible point is better than the stated value",
    "unreached": "no feasible point reaches the stated value",
    "bounded": "the stated value is zero, but the objective is bounded",
    "infeasible": "a stated point is not feasible",
    "suboptimal": "a stated point is not optimal",
    "not-greatest": "another solution is not below the stated one",
    "not-least": "another solution is not above the stated one",
    "missed": "a solution is not among the stated ones",
    "empty": "no point is stated, though a solution must exist",
}


class Obligations:
    def __init__(self, sized: Sized) -> None:
        self.sized, self.terms, self.problem = sized, sized.terms, sized.problem
        self.unknowns = self.problem.unknowns
        self.x = self._point(self.unknowns)
        self.bound = self.terms.variable(BOUND, (1, 1))
        # A second point, to hold against the first.
        self.rivals = tuple(replace(unknown, name=f"{unknown.name}'") for unknown in self.unknowns)
        self.y = dict(zip(self.x, self._point(self.rivals).values(), strict=True))

    def claims(self, *kinds: str) -> list[SizedClaim]:
        return [
            claim for claim in sorted(self.sized.claims, key=_rank) if claim.stated.kind in kinds or not kinds
        ]

    def live(self, claim: SizedClaim) -> Term:
        """Whether data that meet the assumptions put the claim to the test."""
        if claim.stated.kind in ("fact", "solvable"):
            return self.terms.any(claim.exercised, self._undefined(claim.condition))
        return self.terms.all(*(self.terms.holds(each.condition) for each in self.claims("solvable")))

    def of(self, claim: SizedClaim, optimum: Term | None = None) -> list[Obligation]:
        """Those of one claim, on live data. `optimum` is the optimal value, if that is established."""
        return list(getattr(self, f"_of_{claim.stated.kind}")(claim, optimum))

    @cached_property
    def joint(self) -> list[Obligation]:
        """Those of the whole theorem, for any data. All of them together prove it, and each is needed.

        The claims about the problem lean on one another, so none is proved before all are.
        """
        terms, values = self.terms, self.claims("value")
        optimum, found = values[0].value if values else None, []
        for claim in self.claims():
            premises = [terms.holds(self.sized.assumptions)]
            premises += [] if claim.stated.kind in ("fact", "solvable") else [self.live(claim)]
            for each in filter(None, map(self._shortened, self.of(claim, optimum))):
                found.append(replace(each, fault=terms.all(*premises, each.fault)))
        return found

    def _shortened(self, obligation: Obligation) -> Obligation | None:
        """That a point exists follows from any claim that names one, once that claim's points are sound."""
        values, families = self.claims("value"), self.claims("solutions")
        names_a_point = bool(self.claims("solution", "greatest", "least"))
        if obligation.kind == "unsolvable" and len(self.claims("solvable")) > 1:
            # The other claims speak only of data that meet every such condition.
            return obligation
        if obligation.kind == "unsolvable" and (values or names_a_point):
            return None
        is_first_value = obligation.claim in values[:1]
        if obligation.kind in ("unreached", "bounded") and is_first_value and names_a_point:
            return None
        needs_a_solution = obligation.kind == "unsolvable" and not self.problem.objective
        if families and (needs_a_solution or (obligation.kind == "unreached" and is_first_value)):
            stated = self._excuse(
                families[0].parameters, families[0].condition, _members(self.sized, families[0])
            )
            return replace(obligation, kind="empty", excuses=(stated,))
        return obligation

    # The problem.

    def _point(self, variables: tuple[Unknown, ...]) -> dict[str, Term]:
        return {variable.name: self.terms.variable(variable.name, variable.shape) for variable in variables}

    def _in_domain(self, variables: tuple[Unknown, ...]) -> Term:
        points = self._point(tuple(variable for variable in variables if not variable.with_zeros))
        return self.terms.all(*(self.terms.condition("finite", term) for term in points.values()))

    def feasible(self, point: Point) -> Term:
        terms, objective = self.terms, self.problem.objective
        parts = [self._in_domain(self.unknowns), terms.holds(self.problem.constraints)]
        parts += [terms.condition("defined", objective)] if objective else []
        return terms.substituted(terms.all(*parts), point)

    def cost(self, point: Point) -> Term:
        """Without an objective, all points cost the same."""
        return self.terms.substituted(self.problem.objective or self.terms.constant(0), point)

    def _is_better(self, cost: Term, other: Term) -> Term:
        if cost is other:
            return self.terms.false
        return self.terms.compared(cost, ">" if self.problem.maximise else "<", other)

    def _reaches(self, point: Point, cost: Term) -> Term:
        return self.terms.all(
            self.feasible(point), self.terms.negated(self._is_better(cost, self.cost(point)))
        )

    def beats(self, cost: Term) -> Term:
        """The point x is feasible, and better than this."""
        return self.terms.all(self.feasible(self.x), self._is_better(self.cost(self.x), cost))

    def bounded(self) -> Obligation:
        """It is broken by a number that no feasible point reaches."""
        excuses = self._some_point(self._reaches(self.y, self.bound))
        return Obligation(None, "bounded", self.terms.true, (Unknown(BOUND, (1, 1), False),), excuses)

    def _undefined(self, *formulas: Term) -> Term:
        return self.terms.negated(
            self.terms.all(*(self.terms.condition("defined", each) for each in formulas))
        )

    def _excuse(self, variables: tuple[Unknown, ...], condition: Term, guesses: list[Point]) -> Excuse:
        return Excuse(variables, self.terms.all(self._in_domain(variables), condition), tuple(guesses))

    def _some_point(self, condition: Term) -> tuple[Excuse, ...]:
        """Some rival meets the condition. The points that the claims name are the guesses."""
        guesses: list[Point] = [
            {f"{name}'": self.terms.substituted(term, member) for name, term in claim.point.items()}
            for claim in self.claims("solution", "greatest", "least", "solutions")
            for member in _members(self.sized, claim)
        ]
        return (self._excuse(self.rivals, condition, guesses),)

    # One method for each kind of claim.

    def _of_fact(self, claim: SizedClaim, _: Term | None) -> Iterator[Obligation]:
        yield Obligation(claim, "undefined", self._undefined(claim.condition))
        for part in claim.condition.args if claim.condition.op == "and" else [claim.condition]:
            yield Obligation(claim, "false", self.terms.negated(part))

    def _of_solvable(self, claim: SizedClaim, _: Term | None) -> Iterator[Obligation]:
        terms = self.terms
        yield Obligation(claim, "undefined", self._undefined(claim.condition))
        yield Obligation(
            claim, "solvable", terms.all(self.feasible(self.x), terms.negated(claim.condition)), self.unknowns
        )
        yield Obligation(claim, "unsolvable", claim.condition, (), self._some_point(self.feasible(self.y)))

    def _of_value(self, claim: SizedClaim, _: Term | None) -> Iterator[Obligation]:
        """A finite optimum is attained: for each pattern of zeros all is closed and piecewise linear."""
        terms, value = self.terms, claim.value
        assert value
        yield Obligation(claim, "undefined", self._undefined(value))
        yield Obligation(claim, "beaten", self.beats(value), self.unknowns)
        attainable = terms.true if self.problem.maximise else terms.condition("finite", value)
        yield Obligation(claim, "unreached", attainable, (), self._some_point(self._reaches(self.y, value)))
        if not self.problem.maximise:
            yield replace(self.bounded(), claim=claim, fault=terms.negated(attainable))

    def _of_solution(self, claim: SizedClaim, optimum: Term | None) -> Iterator[Obligation]:
        """Every stated point is a solution."""
        terms, stated = self.terms, claim.condition
        point, free = (claim.point, claim.parameters) if claim.point else (self.x, self.unknowns)
        undefined = terms.any(self._undefined(stated), terms.all(stated, self._undefined(*point.values())))
        yield Obligation(claim, "undefined", undefined, free)
        yield Obligation(claim, "infeasible", terms.all(stated, terms.negated(self.feasible(point))), free)
        if optimum:
            yield Obligation(
                claim, "suboptimal", terms.all(stated, self._is_better(optimum, self.cost(point))), free
            )
        elif self.problem.objective:
            beaten = terms.all(
                stated, self.feasible(self.y), self._is_better(self.cost(self.y), self.cost(point))
            )
            yield Obligation(claim, "suboptimal", beaten, (*free, *self.rivals))

    def _of_greatest(self, claim: SizedClaim, optimum: Term | None) -> Iterator[Obligation]:
        terms, relation = self.terms, "<=" if claim.stated.kind == "greatest" else ">="
        yield from self._of_solution(claim, optimum)
        ordered = terms.all(
            *(terms.compared(self.x[name], relation, term) for name, term in claim.point.items())
        )
        fault = terms.all(self._reaches(self.x, optimum or self.cost(claim.point)), terms.negated(ordered))
        yield Obligation(claim, f"not-{claim.stated.kind}", fault, self.unknowns)

    _of_least = _of_greatest

    def _of_solutions(self, claim: SizedClaim, optimum: Term | None) -> Iterator[Obligation]:
        terms, excuses = self.terms, []
        yield from self._of_solution(claim, optimum)
        fault = self._reaches(self.x, optimum) if optimum else self.feasible(self.x)
        stated = terms.all(
            claim.condition, *(terms.compared(t, "=", self.x[name]) for name, t in claim.point.items())
        )
        if claim.parameters:
            excuses.append(self._excuse(claim.parameters, stated, _preimages(self.sized, claim, self.x)))
        else:
            fault = terms.all(fault, terms.negated(stated))
        if self.problem.objective and not optimum:
            better = terms.all(self.feasible(self.y), self._is_better(self.cost(self.y), self.cost(self.x)))
            excuses += self._some_point(better)
        yield Obligation(claim, "missed", fault, self.unknowns, tuple(excuses))

    _of_solutions_where = _of_solutions


@lru_cache(maxsize=128)
def obligations_of(sized: Sized) -> Obligations:
    return Obligations(sized)


def _rank(claim: SizedClaim) -> int:
    """What other claims lean on comes first."""
    return {"solvable": 0, "value": 1}.get(claim.stated.kind, 2)


def _members(sized: Sized, claim: SizedClaim) -> list[Point]:
    """Guesses at parameters that meet the claim's `where`: each one's upper bound, or else a lower one."""
    terms, guess = sized.terms, {}
    names = {parameter.name for parameter in claim.parameters}
    sides = [part.args for part in below([claim.condition]) if part.op in ("le", "eq")]
    for parameter in claim.parameters:
        own = terms.variable(parameter.name, parameter.shape)
        highs = [high for low, high in sides if low is own and names.isdisjoint(high.variables)]
        lows = [low for low, high in sides if high is own and names.isdisjoint(low.variables)]
        bounds = highs or [*lows, terms.constant(0)]
        guess[parameter.name] = terms.entrywise("min" if highs else "max", bounds, parameter.shape)
    return [guess]


def _preimages(sized: Sized, claim: SizedClaim, x: Point) -> list[Point]:
    """Guesses at the parameters that give x: x itself, as for a star, and the generator's residual."""
    terms, (member,) = sized.terms, _members(sized, claim)
    itself, greatest = dict(member), dict(member)
    for parameter in claim.parameters:
        own = terms.variable(parameter.name, parameter.shape)
        for name, formula in claim.point.items():
            if parameter.name in formula.variables and parameter.shape == formula.shape:
                itself[parameter.name] = x[name]
            for part in below([formula]):
                if own in part.args and part.shape == formula.shape and part.op in ("product", "scale"):
                    factor = part.args[part.args[0] is own]
                    fits = (factor.shape[1], part.shape[1]) == parameter.shape and factor.shape[
                        0
                    ] == part.shape[0]
                    if fits and member.keys().isdisjoint(factor.variables):
                        greatest[parameter.name] = terms.make("residual", (factor, x[name]), parameter.shape)
    return [guess for guess in (itself, greatest) if guess != member]
