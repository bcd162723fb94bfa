"""The options for the LP side."""

from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path
from typing import Annotated

from typer import Option

_PANEL = "Solver"


class SolverName(StrEnum):
    CBC = "cbc"
    HIGHS = "highs"


@dataclass(frozen=True)
class SolverOptions:
    cbc: Annotated[
        Path | None, Option(help="A CBC binary, in place of the one in PuLP.", rich_help_panel=_PANEL)
    ] = None
    time_limit: Annotated[
        float, Option(metavar="SECONDS", help="For the solver, on each instance.", rich_help_panel=_PANEL)
    ] = 60.0
