"""The inner loop of the dense product, written so that LLVM vectorises it."""

from algebraic.kernels.compiler import helper
from projectdata.rationals import Array

# Rows of the right factor that stay in the second-level cache while the left factor passes over them.
_PANEL = 128


@helper
def _larger(held: float, offered: float) -> float:
    # In this order a NaN, which comes from −∞ + ∞, loses.
    return offered if offered > held else held


def accumulate(out: Array, left: Array, right: Array) -> None:
    """out ← out ⊕ left ⊗ right, two rows and four terms at a time."""
    height, inner = left.shape
    for panel in range(0, inner, _PANEL):
        for i in range(0, height, 2):
            # At an odd edge, repeat the last row or term: ⊕ is idempotent.
            i1 = min(i + 1, height - 1)
            upper, lower = out[i], out[i1]
            for k in range(panel, min(panel + _PANEL, inner), 4):
                k1, k2, k3 = min(k + 1, inner - 1), min(k + 2, inner - 1), min(k + 3, inner - 1)
                a0, a1, a2, a3 = left[i, k], left[i, k1], left[i, k2], left[i, k3]
                b0, b1, b2, b3 = left[i1, k], left[i1, k1], left[i1, k2], left[i1, k3]
                row0, row1, row2, row3 = right[k], right[k1], right[k2], right[k3]
                for j in range(len(upper)):
                    r0, r1, r2, r3 = row0[j], row1[j], row2[j], row3[j]
                    a = _larger(_larger(_larger(_larger(upper[j], a0 + r0), a1 + r1), a2 + r2), a3 + r3)
                    b = _larger(_larger(_larger(_larger(lower[j], b0 + r0), b1 + r1), b2 + r2), b3 + r3)
                    upper[j], lower[j] = a, b
