"""The problem that a theorem states, compiled to linear rows and solved by CBC or HiGHS. It sees no claim."""

from lpmodels.theorem.solving import Outcome, solve

__all__ = ["Outcome", "solve"]
