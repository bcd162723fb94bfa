"""Follow pointers: round a cycle, or up a tree."""

import numpy as np

from algebraic.kernels.compiler import kernel
from projectdata.rationals import Array


def loops(successors: Array, starts: Array) -> Array:
    """From each start, the nodes met until it comes round again or the successor is out of range."""
    nodes = np.empty(len(successors), np.int32)
    return nodes[: _follow(successors, starts, nodes)]


@kernel
def _follow(successors: Array, starts: Array, nodes: Array) -> int:
    count = 0
    for start in starts:
        node = start
        while 0 <= node < len(successors):
            nodes[count] = node
            count += 1
            node = successors[node]
            if node == start:
                break
    return count
