"""The scheduling problems as LP and MILP models in PuLP, solved by CBC or HiGHS.

Nothing here knows max-plus algebra or longest paths: that independence gives agreement its meaning.
"""

from lpmodels.exporting import export
from lpmodels.solving import solve

__all__ = ["export", "solve"]
