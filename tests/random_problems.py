"""Seeded random problems in the theorem language, and Z3's own reading of them."""

import random
import re
from fractions import Fraction
from functools import reduce

import z3

from projectdata.numbers import INF
from theorems import Theorem
from theorems.terms import Reader

_SHAPES = {"scalar": (1, 1), "vector": ("n", 1), "matrix": ("n", "n")}
_GIVEN = {"scalar": ["r", "s"], "vector": ["p", "q"], "matrix": ["A", "B"]}
_UNKNOWNS = {"scalar": "t", "vector": "x", "matrix": "X"}
_FORMS = {
    "scalar": [
        *("{s} + {s}", "{s} {s}", "min({s}, {s})", "{s}^-", "{s}^-1", "{s}^2", "{s}^(1/3)", "{s}^(-3/2)"),
        *("{s}^0", "{v}^- {v}", "{v}^- {v}", "{v}^T {v}", "norm({v})", "norm({m})", "tr({m})", "{v}[1]"),
        *("{m}[n,1]", "prod(i# = 1..n: {v}[i#])", "min(i# = 1..n: {v}[i#])"),
    ],
    "vector": ["{v} + {v}", "min({v}, {v})", "{m} {v}", "{m} {v}", "{s} {v}", "({v}^-)^T", "{m}[:,n]"],
    "matrix": [
        *("{m} + {m}", "min({m}, {m})", "{m} {m}", "{s} {m}", "{m}^-", "{m}^T", "{m}^3", "{m}^0"),
        *("diag({v})", "{v} {v}^-"),
    ],
}
_CONSTANTS = {"scalar": ["one", "zero", "const(5/2)"], "vector": ["(ones)"], "matrix": ["(I)"]}


def random_problem(seed):
    """A theorem, its problem at some size, and data."""
    rng = random.Random(seed)
    kinds = rng.choice([["vector"], ["vector"], ["vector", "scalar"], ["scalar"], ["matrix", "scalar"]])

    def formula(kind, depth):
        if depth == 0 or rng.random() < 0.2:
            if kind in kinds and rng.random() < 0.65:
                return _UNKNOWNS[kind]
            return rng.choice(_GIVEN[kind] * 4 + _CONSTANTS[kind])
        first, *rest = rng.choice(_FORMS[kind]).replace("#", str(depth)).split("{")
        below = {name[0]: name for name in _SHAPES}
        return "(" + first + "".join(formula(below[part[0]], depth - 1) + part[2:] for part in rest) + ")"

    def with_unknown(kind, depth):
        while not set(re.findall(r"\w+", text := formula(kind, depth))) & set(_UNKNOWNS.values()):
            pass
        return text

    def constraint():
        kind = rng.choice([*kinds, "scalar"])
        if rng.random() < 0.15:
            return f"{rng.choice(['finite', 'nonzero'])}({with_unknown(kind, 2)})"
        relation = rng.choice(["<=", "<=", ">=", "="])
        return f"{with_unknown(kind, 2)} {relation} {formula(kind, rng.randint(0, 2))}"

    sizes = {"scalar": "", "vector": "[n]", "matrix": "[n,n]"}
    declared = (_UNKNOWNS[kind] + sizes[kind] + rng.choice(["", " with zeros"]) for kind in kinds)
    lines = ["given A[n,n], B[n,n], p[n], q[n], r, s", f"find {', '.join(declared)}"]
    if rng.random() < 0.85:
        lines.append(f"{rng.choice(['minimise', 'maximise'])} {with_unknown('scalar', 3)}")
    lines += [f"subject to {constraint()}" for _ in range(rng.randint(0, 2))]
    if rng.random() < 0.4:
        lines += [f"subject to r^- <= {_UNKNOWNS[kind]} <= const(7)" for kind in kinds]
    theorem = Theorem("\n".join([*lines, "claim r = r"]))
    sized = theorem.at({"n": rng.choice([1, 2, 2] if "matrix" in kinds else [1, 2, 2, 3, 3])})
    zeros, odd = (
        rng.choice([0, 0, 0.15, 0.4]),
        rng.choice([0, 0, 0, Fraction(1, 7), Fraction(1, 10**9), 10**18]),
    )

    def number():
        return -INF if rng.random() < zeros else rng.randint(-4, 4) + odd * rng.randint(-1, 1)

    values = {}
    for variable in theorem.tree.given:
        rows, columns = sized.shape(variable.shape)
        values[variable.name] = tuple(tuple(number() for _ in range(columns)) for _ in range(rows))
    return theorem, sized.problem, values


# A scalar is a pair: whether it is finite, and its value if so.
def pair(number):
    return z3.BoolVal(number != -INF), z3.RealVal(str(number) if number != -INF else 0)


def at_most(a, b):
    return z3.Implies(a[0], z3.And(b[0], a[1] <= b[1]))


def _greater(a, b):
    return z3.Or(a[0], b[0]), z3.If(at_most(a, b), b[1], a[1])


def _lesser(a, b):
    return z3.And(a[0], b[0]), z3.If(a[1] <= b[1], a[1], b[1])


def _times(a, b):
    return z3.And(a[0], b[0]), a[1] + b[1]


def _product(a, b):
    return [[reduce(_greater, map(_times, row, column)) for column in zip(*b, strict=True)] for row in a]


def _flat(a):
    return [entry for row in a for entry in row]


class Oracle(Reader):
    """`feasible` is what Z3 must meet, over the pairs in `unknowns`."""

    def __init__(self, problem, values):
        super().__init__()
        self.unknowns = {
            each.name: [
                [
                    (
                        z3.Bool(f"{each.name}{i},{j}?") if each.with_zeros else z3.BoolVal(True),
                        z3.Real(f"{each.name}{i},{j}"),
                    )
                    for j in range(each.shape[1])
                ]
                for i in range(each.shape[0])
            ]
            for each in problem.unknowns
        }
        self.grids = {name: [list(map(pair, row)) for row in rows] for name, rows in values.items()}
        self.feasible = []
        self.feasible.append(self.read(problem.constraints))
        self.objective = problem.objective and self.read(problem.objective)[0][0]

    def exists(self, *conditions):
        solver = z3.SimpleSolver()
        solver.add(*self.feasible, *conditions)
        answer = solver.check()
        assert answer != z3.unknown
        return answer == z3.sat

    def apply(self, term, operands):
        a, b, *_ = *operands, None, None

        def grid(entry):
            return [[entry(i, j) for j in range(term.shape[1])] for i in range(term.shape[0])]

        if term.op == "power" and term.value < 0:
            self.feasible.append(a[0][0][0])
        return {
            "variable": lambda: (self.grids | self.unknowns)[term.value],
            "constant": lambda: grid(lambda i, j: pair(term.value)),
            "identity": lambda: grid(lambda i, j: pair(0 if i == j else -INF)),
            "max": lambda: grid(lambda i, j: reduce(_greater, (each[i][j] for each in operands))),
            "min": lambda: grid(lambda i, j: reduce(_lesser, (each[i][j] for each in operands))),
            "product": lambda: _product(a, b),
            "scale": lambda: grid(lambda i, j: _times(a[0][0], b[i][j])),
            "power": lambda: [[(a[0][0][0], a[0][0][1] * pair(term.value)[1]) if term.value else pair(0)]],
            "matrix_power": lambda: reduce(_product, [a] * int(term.value)),
            "part": lambda: grid(lambda i, j: a[i + (term.value[0] or 0)][j + (term.value[1] or 0)]),
            "transpose": lambda: grid(lambda i, j: a[j][i]),
            "conjugate": lambda: grid(lambda i, j: (a[j][i][0], -a[j][i][1])),
            "diag": lambda: grid(lambda i, j: a[i][0] if i == j else pair(-INF)),
            "norm": lambda: [[reduce(_greater, _flat(a))]],
            "trace": lambda: [[reduce(_greater, (row[i] for i, row in enumerate(a)))]],
            "le": lambda: z3.And(*map(at_most, _flat(a), _flat(b))),
            "eq": lambda: z3.And(*map(at_most, _flat(a) + _flat(b), _flat(b) + _flat(a))),
            "finite": lambda: z3.And(*(finite for finite, _ in _flat(a))),
            "nonzero": lambda: z3.Or(*(finite for finite, _ in _flat(a))),
            "and": lambda: z3.And(*operands),
        }[term.op]()
