"""Max-plus and min-plus routines in plain NumPy and SciPy, as docs/how-to/test-a-routine.md tests them."""

import numpy as np
from scipy.sparse.csgraph import csgraph_from_dense, floyd_warshall


def star(A):
    S = A.copy()
    for k in range(len(A)):
        S = np.maximum(S, S[:, [k]] + S[[k], :])
    np.fill_diagonal(S, 0)
    return S


def careless_star(A):
    """Forgets the paths without an arc."""
    S = A.copy()
    for k in range(len(A)):
        S = np.maximum(S, S[:, [k]] + S[[k], :])
    return S


def eigenvector(A):
    power, t = A, -np.inf
    for k in range(1, len(A) + 1):
        t = max(t, power.diagonal().max() / k)
        power = (power[:, :, None] + A).max(axis=1)
    S = star(A - t)
    cycles = (A - t + S.T).max(axis=1)
    return t, S[:, cycles.argmax()]


def distances(weights):
    return floyd_warshall(csgraph_from_dense(weights, null_value=np.inf))


def careless_distances(weights):
    """SciPy takes a 0 in a dense matrix for a missing arc."""
    return floyd_warshall(weights)
