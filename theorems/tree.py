"""A theorem as it is written, with every name resolved and every shape known."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Literal, TypeAlias

from projectdata.numbers import Number
from theorems.errors import File, Span

# A number, or the name of a size.
Size: TypeAlias = int | str
Shape: TypeAlias = tuple[Size, Size]
SCALAR: Shape = (1, 1)

# The exact entries of a matrix, vector or scalar, always as rows. `zero` is −∞.
Rows: TypeAlias = tuple[tuple[Number, ...], ...]
Values: TypeAlias = Mapping[str, Rows]


@dataclass(frozen=True, eq=False)
class Node:
    """An operator and its operands. Only a formula has a `shape`.

    | kind       | `op`                                                        | `args`                     |
    |------------|-------------------------------------------------------------|----------------------------|
    | formula    | variable, zero, one, identity, ones                         | none                       |
    |            | let                                                         | a family's arguments       |
    |            | const                                                       | arithmetic                 |
    |            | add, product, min                                           | two or more formulas       |
    |            | transpose, conjugate, star, tr, Tr, lambda, norm, diag,     | formulas                   |
    |            | critical, residual                                          |                            |
    |            | power                                                       | base, arithmetic           |
    |            | subscript                                                   | base, arithmetic or every  |
    |            | sum_over, prod_over, min_over                               | domain, formula            |
    | condition  | compare, compare_numbers (`relations` stand between `args`) | formulas; arithmetic       |
    |            | not, and, or, implies, iff                                  | conditions                 |
    |            | regular, finite, row_regular, column_regular, nonzero,      | a formula                  |
    |            | irreducible                                                 |                            |
    |            | all_over, any_over                                          | domain, condition          |
    | domain     | range (a, b), tuples (k, a, b), permutations, maps          | arithmetic                 |
    | arithmetic | number, size, index                                         | none                       |
    |            | item, the entry of a list index                             | its position               |
    |            | chain (`relations` holds + − * /), negative, raised         | arithmetic                 |

    `name` is that of the variable, let, size or index, or of the index that the node binds.
    """

    op: str
    span: Span
    args: tuple[Node, ...] = ()
    shape: Shape | None = None
    name: str = ""
    number: int | Fraction = 0
    relations: tuple[str, ...] = ()
    definition: Let | None = field(default=None, repr=False)

    @cached_property
    def indices(self) -> tuple[str, ...]:
        """The indices that its value depends on."""
        names = {name for arg in self.args for name in arg.indices}
        if self.op in ("index", "item"):
            names.add(self.name)
        return tuple(sorted(names - {self.name} if self.op.endswith("_over") else names))

    @cached_property
    def depth(self) -> int:
        return 1 + max((part.depth for part in self._parts), default=0)

    @property
    def _parts(self) -> tuple[Node, ...]:
        return (*self.args, self.definition.formula) if self.definition else self.args

    def walk(self, *, through_lets: bool = True) -> Iterator[Node]:
        """This node and those below it, each once, from left to right."""
        seen, pending = set(), [self]
        while pending:
            if (node := pending.pop()) not in seen:
                seen.add(node)
                yield node
                pending += reversed(node._parts if through_lets else node.args)


@dataclass(frozen=True)
class Variable:
    """`sizes` are as declared: none for a scalar, one for a column and two for a matrix."""

    name: str
    role: Literal["given", "output", "unknown", "parameter"]
    sizes: tuple[Size, ...]
    with_zeros: bool
    span: Span

    @property
    def shape(self) -> Shape:
        rows, columns, *_ = (*self.sizes, 1, 1)
        return rows, columns


@dataclass(frozen=True, eq=False)
class Statement:
    line: int
    span: Span


@dataclass(frozen=True, eq=False)
class Let(Statement):
    name: str
    parameters: tuple[str, ...]
    formula: Node


@dataclass(frozen=True, eq=False)
class Requirement(Statement):
    """An `assume` or a `subject to`."""

    condition: Node


@dataclass(frozen=True, eq=False)
class Objective(Statement):
    maximise: bool
    formula: Node


ClaimKind: TypeAlias = Literal[
    "value", "solution", "greatest", "least", "solutions", "solutions_where", "solvable", "fact"
]


@dataclass(frozen=True, eq=False)
class Claim(Statement):
    """`point` has a formula for each unknown, and `parameters` are the variables after `for`."""

    kind: ClaimKind
    value: Node | None = None
    point: Mapping[str, Node] = field(default_factory=dict)
    parameters: tuple[Variable, ...] = ()
    condition: Node | None = None


@dataclass(frozen=True, eq=False)
class Example(Statement):
    """`gives` has the printed numbers of lets, unknowns, outputs and "value"."""

    sizes: Mapping[str, int]
    data: Values
    gives: Values


@dataclass(frozen=True, eq=False, repr=False)
class Tree:
    """All the statements of one file. `sizes` are the named ones, in order of appearance."""

    file: File
    title: str
    source: str
    sizes: tuple[str, ...]
    given: tuple[Variable, ...]
    outputs: tuple[Variable, ...]
    unknowns: tuple[Variable, ...]
    assumptions: tuple[Requirement, ...]
    lets: tuple[Let, ...]
    objective: Objective | None
    constraints: tuple[Requirement, ...]
    claims: tuple[Claim, ...]
    examples: tuple[Example, ...]
    expect_refuted: bool
