"""The options for the LP side."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Annotated

from typer import Option

_PANEL = "Solver"


class SolverName(StrEnum):
    CBC = "cbc"
    HIGHS = "highs"


@dataclass(frozen=True)
class SolverOptions:
    cbc: Annotated[
        # Not a Path, which would turn ./cbc into the cbc on PATH.
        str | None,
        Option(metavar="PATH", help="A CBC binary, in place of the one in PuLP.", rich_help_panel=_PANEL),
    ] = None
    time_limit: Annotated[
        float, Option(metavar="SECONDS", help="For the solver, on each instance.", rich_help_panel=_PANEL)
    ] = 60.0
