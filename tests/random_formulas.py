"""Random formulas and conditions over every operator of the language, and data with zeros and ties."""

import re
from fractions import Fraction

from projectdata.numbers import INF

GIVEN = "given A[n,n], B[n,n], C[m,n], x[n], y[m], r, s\n"
# S is a scalar, V a column of n, M an n×n matrix, and ? a condition.
_LEAVES = {
    "S": ["r", "s", "r", "zero", "one", "const(-3/2)", "x[1]", "A[1,n]", "C[m,1]"],
    "V": ["x", "x", "ones[n]", "A[:,n]", "C^T y", "C[1,:]^T", "C^- y"],
    "M": ["A", "B", "A", "I[n]", "C^- C"],
    "?": ["r <= s", "A = B", "row_regular(C)", "column_regular(C)", "regular(y)", "r^-1 <= s"],
}
_RULES = {
    "S": [
        *("S + S", "S S", "min(S, S)", "S^-1", "S^(2/3)", "S^(-1/2)", "S^0", "S^-", "S^*", "tr(M)", "Tr(M)"),
        *("lambda(M)", "norm(M)", "V^- V", "V^T V", "residual(V, V)", "residual(S, S)"),
        *("min(k = 2..n: tr(M^k))", "prod(k = 1..n: V[k])", "sum(p = permutations(n): M[1,p[n]])"),
    ],
    "V": ["V + V", "M V", "S V", "min(V, V)", "residual(M, V)", "residual(C, y) + V", "(V^- M)^-"],
    "M": [
        *("M + M", "M M", "S M", "min(M, M)", "M^T", "M^-", "M^*", "M^0", "M^2", "M^3", "critical(M)"),
        *("critical(lambda(A)^-1 A) + M", "diag(V)", "V V^-", "residual(M, M)", "residual(S, M)", "A^19"),
    ],
    "?": [
        *("S <= S", "S < S", "V = V", "V != V", "M <= M", "V > S", "M >= M", "finite(M)", "nonzero(V)"),
        *("row_regular(M)", "column_regular(M)", "irreducible(M)", "not ?", "? and ?", "? or ?"),
        *("? implies ?", "? iff ?", "all(i = 1..n: V[i]^-1 <= S)", "any(i = 1..n: V[i]^-1 <= S)"),
    ],
}
SHAPES = [(kind, rule) for kind, rules in _RULES.items() for rule in rules]


def filled(random, rule, depth):
    """The rule with a random formula in each of its places."""

    def operand(kind):
        if not depth or random.random() < 0.3:
            return random.choice(_LEAVES[kind])
        without_index = [each for each in _RULES[kind] if not re.search(r"\([kpi] =", each)]
        return filled(random, random.choice(without_index), depth - 1)

    return "".join(f"({operand(letter)})" if letter in _RULES else letter for letter in rule)


def random_values(random, sized):
    zeros = random.choice((0, 0.2, 0.6))
    numbers = random.choice(((0, -1, 1), (0, -1, -2, -3), (Fraction(1, 3), -2, 5, Fraction(-7, 2))))
    return {
        variable.name: tuple(
            tuple(-INF if random.random() < zeros else random.choice(numbers) for _ in range(columns))
            for _ in range(rows)
        )
        for variable in sized.tree.given
        for rows, columns in [sized.shape(variable.shape)]
    }
