"""Write a theorem out at fixed sizes. All that has no bearing on the meaning of an operator is done here."""

import operator
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property, reduce
from itertools import pairwise
from typing import Any

from projectdata.numbers import INF
from theorems import limits
from theorems.arithmetic import Calculator, Indices
from theorems.errors import TheoremLimitError
from theorems.shapes import shape_of
from theorems.terms import Term, Terms, below, settled
from theorems.tree import SCALAR, Claim, Node, Requirement, Shape, Tree, Variable

_RENAMED = {"tr": "trace", "Tr": "power_trace", "lambda": "eigenvalue", "regular": "finite"}
RELATIONS = {
    **{"<=": operator.le, "<": operator.lt, "=": operator.eq},
    **{">=": operator.ge, ">": operator.gt, "!=": operator.ne},
}


@dataclass(frozen=True)
class Unknown:
    """An unknown or a parameter at fixed sizes."""

    name: str
    shape: tuple[int, int]
    with_zeros: bool


@dataclass(frozen=True)
class Problem:
    """All that the model side may know of a theorem.

    A point is feasible where the constraints hold and the objective is defined.
    """

    unknowns: tuple[Unknown, ...]
    constraints: Term
    objective: Term | None
    maximise: bool


@dataclass(frozen=True, eq=False)
class SizedClaim:
    """`exercised` says whether data put a fact to the test: the left side of some `implies` holds."""

    stated: Claim
    value: Term | None
    point: Mapping[str, Term]
    parameters: tuple[Unknown, ...]
    condition: Term
    exercised: Term

    @property
    def formulas(self) -> list[Term]:
        return list(filter(None, (self.value, self.condition, *self.point.values())))


class Sized:
    """A theorem at fixed sizes. Each part is written out when it is first asked for."""

    def __init__(self, tree: Tree, sizes: Mapping[str, int], most_terms: int = limits.TERMS) -> None:
        self.tree, self.sizes, self.terms = tree, dict(sizes), Terms()
        self._numbers = Calculator(tree.file, self.sizes)
        self._written: dict[tuple[Any, ...], Term] = {}
        self._counted: set[tuple[Any, ...]] = set()
        self._most, self.steps = most_terms, 0

    def shape(self, shape: Shape) -> tuple[int, int]:
        rows, columns = (self.sizes[size] if isinstance(size, str) else size for size in shape)
        return rows, columns

    def unknown(self, variable: Variable) -> Unknown:
        return Unknown(variable.name, self.shape(variable.shape), variable.with_zeros)

    @cached_property
    def assumptions(self) -> Term:
        return self._required(self.tree.assumptions)

    @property
    def is_ruled_out(self) -> bool:
        """Whether an assumption such as n >= 2 fails. The rest need make no sense at these sizes."""
        return settled(self.assumptions) is False

    @cached_property
    def problem(self) -> Problem:
        objective = self.tree.objective
        return Problem(
            tuple(map(self.unknown, self.tree.unknowns)),
            self._required(self.tree.constraints),
            self.term(objective.formula) if objective else None,
            bool(objective and objective.maximise),
        )

    @cached_property
    def claims(self) -> tuple[SizedClaim, ...]:
        return tuple(map(self._claim, self.tree.claims))

    @cached_property
    def parts(self) -> list[Term]:
        """Every term of the assumptions, the problem and the claims."""
        roots: list[Term | None] = [self.assumptions]
        if not self.is_ruled_out:
            roots += [self.problem.constraints, self.problem.objective]
            roots += [term for claim in self.claims for term in claim.formulas]
        return below(filter(None, roots))

    def _required(self, requirements: tuple[Requirement, ...]) -> Term:
        return self.terms.joined("and", (self.term(each.condition) for each in requirements))

    def _claim(self, claim: Claim) -> SizedClaim:
        shapes = {unknown.name: self.shape(unknown.shape) for unknown in self.tree.unknowns}
        point = {name: self.terms.spread(self.term(node), shapes[name]) for name, node in claim.point.items()}
        condition = self.term(claim.condition) if claim.condition else self.terms.true
        return SizedClaim(
            claim,
            self.term(claim.value) if claim.value else None,
            point,
            tuple(map(self.unknown, claim.parameters)),
            self.terms.substituted(condition, point),
            self._exercised(claim.condition, {})
            if claim.condition and claim.kind == "fact"
            else self.terms.true,
        )

    def _exercised(self, node: Node, indices: Indices) -> Term:
        terms = self.terms
        if node.op == "implies":
            premise = terms.holds(self.term(node.args[0], indices))
            if settled(premise) is False:
                return terms.false
            return terms.all(premise, self._exercised(node.args[1], indices))
        if node.op == "and" and all(arg.op in ("implies", "all_over") for arg in node.args):
            return terms.joined("or", (self._exercised(arg, indices) for arg in node.args))
        if node.op == "all_over":
            return terms.joined("or", (self._exercised(node.args[1], at) for at in self.each(node, indices)))
        return terms.true

    def term(self, node: Node, indices: Indices | None = None) -> Term:
        indices = indices or {}
        key = (node, *(indices[name] for name in node.indices))
        if key not in self._written:
            self._require_room(node, 1)
            self.steps += 1
            write = self._formula if node.shape else self._condition
            self._written[key] = write(node, indices)
        return self._written[key]

    def _require_room(self, node: Node, steps: int) -> None:
        if self.steps + steps > self._most:
            cause = f"written out, this passes the limit of {self._most:,} terms"
            raise self._numbers.error(node.span, {}, cause, "Use smaller ranges or sizes.", TheoremLimitError)

    def each(self, node: Node, indices: Indices) -> Iterator[Indices]:
        """The indices within a sum, or the like, for each of its terms."""
        if (key := (node, *(indices[name] for name in node.indices))) not in self._counted:
            self._require_room(node, count := self._numbers.count(node.args[0], indices))
            self._counted.add(key)
            self.steps += count
        return ({**indices, node.name: value} for value in self._numbers.domain(node.args[0], indices))

    def arguments(self, node: Node, indices: Indices) -> Indices:
        """The indices within the definition of a let, where this node uses it."""
        assert node.definition
        values = (self._numbers.value(arg, indices) for arg in node.args)
        return dict(zip(node.definition.parameters, values, strict=True))

    def _formula(self, node: Node, indices: Indices) -> Term:
        terms, shape = self.terms, self.shape(shape_of(node))
        args = (self.term(arg, indices) for arg in node.args)
        match node.op:
            case "variable":
                return terms.variable(node.name, shape)
            case "zero" | "one" | "ones":
                return terms.constant(-INF if node.op == "zero" else 0, shape)
            case "const":
                return terms.constant(self._numbers.value(node.args[0], indices))
            case "identity":
                return terms.make("identity", (), shape)
            case "let":
                assert node.definition
                return self.term(node.definition.formula, self.arguments(node, indices))
            case "add" | "min":
                return terms.entrywise("max" if node.op == "add" else "min", args, shape)
            case "product":
                return reduce(terms.product, args)
            case "sum_over" | "min_over" | "prod_over":
                each = (self.term(node.args[1], at) for at in self.each(node, indices))
                if node.op != "prod_over":
                    return terms.entrywise("max" if node.op == "sum_over" else "min", each, shape)
                return reduce(terms.product, each, next(each, terms.make("identity", (), shape)))
            case "power":
                return self._power(node, next(args), indices)
            case "subscript":
                return terms.make("part", (base := next(args),), shape, self._picked(node, base, indices))
            case "diag":
                vector = next(args)
                return terms.make(
                    "diag", (vector if vector.shape[1] == 1 else terms.turned("transpose", vector),), shape
                )
            case "residual" if node.args[0].shape == SCALAR:
                scalar, bound = args
                left = terms.product(scalar, terms.make("identity", (), (shape[0], shape[0])))
                return terms.make("residual", (left, bound), shape)
        return terms.make(_RENAMED.get(node.op, node.op), tuple(args), shape)

    def _power(self, node: Node, base: Term, indices: Indices) -> Term:
        written = node.args[1]
        exponent = self._numbers.value(written, indices)
        if max(abs(exponent.numerator), exponent.denominator) > limits.EXPONENT:
            cause = f"the exponent is past the limit of {limits.EXPONENT:,}"
            raise self._numbers.error(written.span, indices, cause, "Use a smaller one.", TheoremLimitError)
        if exponent == 1:
            return base
        if node.shape == SCALAR:
            return self.terms.make("power", (base,), base.shape, exponent)
        if self._numbers.whole(written, indices) < 0:
            advice = "A matrix has whole powers from 0. Check the range, or leave the size out: assume n >= 2"
            raise self._numbers.error(written.span, indices, f"this exponent is {exponent}", advice)
        if exponent:
            return self.terms.make("matrix_power", (base,), base.shape, exponent)
        identity = self.terms.make("identity", (), base.shape)
        if not any(term.op in ("power", "residual", "undefined") for term in below([base])):
            return identity
        # The base may be undefined, and then so is this.
        unit = self.terms.make("power", (self.terms.make("norm", (base,), (1, 1)),), (1, 1), 0)
        return self.terms.product(unit, identity)

    def _picked(self, node: Node, base: Term, indices: Indices) -> tuple[int | None, ...]:
        picks = node.args[1:]
        if len(picks) == 1:
            position = self._numbers.position(picks[0], indices, max(base.shape))
            return (position, 0) if base.shape[1] == 1 else (0, position)
        return tuple(
            None if pick.op == "every" else self._numbers.position(pick, indices, length)
            for pick, length in zip(picks, base.shape, strict=True)
        )

    def _condition(self, node: Node, indices: Indices) -> Term:
        terms = self.terms
        args = (self.term(arg, indices) for arg in node.args)
        match node.op:
            case "compare":
                pairs = zip(pairwise(args), node.relations, strict=True)
                return terms.joined(
                    "and", (terms.compared(left, sign, right) for (left, right), sign in pairs)
                )
            case "compare_numbers":
                numbers = pairwise(self._numbers.value(arg, indices) for arg in node.args)
                holds = all(
                    RELATIONS[sign](*pair) for sign, pair in zip(node.relations, numbers, strict=True)
                )
                return terms.true if holds else terms.false
            case "not":
                return terms.negated(next(args))
            case "and" | "or":
                return terms.joined(node.op, args)
            case "implies":
                return terms.joined("or", (arg if k else terms.negated(arg) for k, arg in enumerate(args)))
            case "all_over" | "any_over":
                each = (self.term(node.args[1], at) for at in self.each(node, indices))
                return terms.joined("and" if node.op == "all_over" else "or", each)
            case "column_regular":
                return terms.condition("row_regular", terms.turned("transpose", next(args)))
        return terms.condition(_RENAMED.get(node.op, node.op), *args)
