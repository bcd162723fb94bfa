"""Formulas to try with `tropicheck check --candidate examples/formulas.py:NAME --problem P`."""

import numpy as np

from algebraic import paper


def residual(start_finish, due):
    """For `latest`: x_j = min_i (d_i − c_ij). It is right."""
    return np.min(due[:, None] - start_finish, axis=0)


def section_4_4(start_finish, due):
    """For `flow-time`: the greatest eigenvector that meets the due dates. It is often too early."""
    return paper.minimum_flow_time(start_finish, due)
