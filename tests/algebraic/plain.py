"""The paper's definitions, written out on lists of Fractions, and the data to try them on."""

import math
from fractions import Fraction
from functools import reduce
from itertools import product

from hypothesis import strategies as st

INF = math.inf
ZERO = -INF


def otimes(a, b):
    return ZERO if ZERO in (a, b) else a + b


def dot(a, b):
    return max((otimes(x, y) for x, y in zip(a, b, strict=True)), default=ZERO)


def columns(a):
    return [list(column) for column in zip(*a, strict=True)]


def apply(a, x):
    return [dot(row, x) for row in a]


def multiply(a, b):
    return [apply(columns(b), row) for row in a]


def join(x, y):
    return [max(pair) for pair in zip(x, y, strict=True)]


def add(a, b):
    return [join(*rows) for rows in zip(a, b, strict=True)]


def shift(c, x):
    return [shift(c, entry) if isinstance(entry, list) else otimes(c, entry) for entry in x]


def below(x, y):
    return all(a <= b for a, b in zip(x, y, strict=True))


def identity(n):
    return [[0 if i == j else ZERO for j in range(n)] for i in range(n)]


def powers(a):
    """A⁰ to Aⁿ."""
    found = [identity(len(a))]
    for _ in a:
        found.append(multiply(found[-1], a))
    return found


def trace(a):
    return max(a[i][i] for i in range(len(a)))


def power_trace(a):
    return max(map(trace, powers(a)[1:]))


def star(a):
    return reduce(add, powers(a)[:-1])


def cross(a):
    return reduce(add, powers(a)[1:])


def rho(x, y):
    return max(0 if a == b else abs(a - b) for a, b in zip(x, y, strict=True))


def residual(a, d):
    """Each x_j as large as the rows that mention it allow."""
    return [
        min((bound - lag for lag, bound in zip(column, d, strict=True) if lag != ZERO), default=INF)
        for column in columns(a)
    ]


def spans(vectors, x):
    best = [shift(residual([[entry] for entry in v], x)[0], v) for v in vectors]
    return reduce(join, best, [ZERO] * len(x)) == x


def reaches(a):
    """Entry [i][j]: whether a path, which may be empty, leads from j to i."""
    return [[entry != ZERO for entry in row] for row in star(a)]


def means_through(a):
    """For each index, the largest mean of a closed walk through it of at most n arcs."""
    walks = list(enumerate(powers(a)))[1:]
    return [
        max((Fraction(p[i][i], k) for k, p in walks if p[i][i] != ZERO), default=ZERO) for i in range(len(a))
    ]


def eigenvalue(a):
    return max(means_through(a))


def cycle_weight(a, cycle):
    return sum(a[head][tail] for tail, head in zip(cycle, [*cycle[1:], cycle[0]], strict=True))


def grid(size, values):
    """Every vector with these values."""
    return [list(x) for x in product(values, repeat=size)]


sizes = st.integers(1, 5)
small = st.integers(-4, 4)
finite = small | st.builds(Fraction, st.integers(-40, 40), st.sampled_from([2, 3, 10]))
# Both sides of the limits of narrow lanes, doubles and 64-bit labels.
huge = st.builds(
    lambda sign, bits, offset: sign * 2**bits + offset,
    st.sampled_from([1, -1]),
    st.sampled_from([12, 24, 29, 51, 52, 53, 58, 59, 60, 62, 63, 64, 200]),
    small,
)
numbers = st.one_of(st.just(ZERO), finite, finite, huge)


def vectors(size, entries=numbers):
    return st.lists(entries, min_size=size, max_size=size)


def matrices(height, width, entries=numbers):
    return vectors(height, vectors(width, entries))


@st.composite
def squares(draw, size=sizes, entries=None):
    """From full to nearly empty, so that most are reducible."""
    n = draw(size)
    entries = draw(st.sampled_from([small, finite, finite | huge])) if entries is None else entries
    lags, gaps = draw(matrices(n, n, entries)), draw(matrices(n, n, st.integers(0, 3)))
    least = draw(st.integers(0, 3))
    return [[lags[i][j] if 3 - gaps[i][j] >= least else ZERO for j in range(n)] for i in range(n)]


@st.composite
def with_eigenvalue(draw, values, matrix=None):
    """A square matrix whose largest cycle mean, if it has a cycle, is one of the `values`."""
    a = draw(squares() if matrix is None else matrix)
    mean = eigenvalue(a)
    return a if mean == ZERO else shift(draw(st.sampled_from(values)) - mean, a)


convergent = with_eigenvalue([0, 0, Fraction(-1, 1000), -2])
