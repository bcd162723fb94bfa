"""The inner loops of the dense product and star, written so that LLVM vectorises them."""

from typing import Any

from algebraic.kernels.compiler import helper
from projectdata.rationals import Array

# Rows of the right factor that stay in the second-level cache while the left factor passes over them.
_PANEL = 64


@helper
def _larger(held: Any, offered: Any) -> Any:
    # In this order a NaN, which comes from −∞ + ∞, loses.
    return offered if offered > held else held


def accumulate(out: Array, left: Array, right: Array) -> None:
    """out ← out ⊕ left ⊗ right, two rows and four terms at a time."""
    # Numba widens every sum of integers to 64 bits, unless it is cast back.
    lane = out.dtype.type
    height, inner = left.shape
    for panel in range(0, inner, _PANEL):
        for i in range(0, height, 2):
            # At an odd edge, repeat the last row or term: ⊕ is idempotent.
            i1 = min(i + 1, height - 1)
            for k in range(panel, min(panel + _PANEL, inner), 4):
                k1, k2, k3 = min(k + 1, inner - 1), min(k + 2, inner - 1), min(k + 3, inner - 1)
                a0, a1, a2, a3 = left[i, k], left[i, k1], left[i, k2], left[i, k3]
                b0, b1, b2, b3 = left[i1, k], left[i1, k1], left[i1, k2], left[i1, k3]
                for j in range(out.shape[1]):
                    r0, r1, r2, r3 = right[k, j], right[k1, j], right[k2, j], right[k3, j]
                    a = _larger(_larger(out[i, j], lane(a0 + r0)), lane(a1 + r1))
                    b = _larger(_larger(out[i1, j], lane(b0 + r0)), lane(b1 + r1))
                    out[i, j] = _larger(_larger(a, lane(a2 + r2)), lane(a3 + r3))
                    out[i1, j] = _larger(_larger(b, lane(b2 + r2)), lane(b3 + r3))


def close(paths: Array, pivot: Array) -> bool:
    """Floyd–Warshall in place, with `pivot` as room for one row. Returns False at a positive cycle."""
    lane = paths.dtype.type
    for k in range(len(paths)):
        for j in range(len(paths)):
            if paths[j, j] > 0:
                return False
            pivot[j] = paths[k, j]
        for i in range(len(paths)):
            lead = paths[i, k]
            for j in range(len(paths)):
                paths[i, j] = _larger(paths[i, j], lane(lead + pivot[j]))
    return True
