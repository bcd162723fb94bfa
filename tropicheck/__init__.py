"""Check max-plus schedules, theorems and routines against independent LP and MILP models."""

import importlib as _importlib
import typing as _typing

if _typing.TYPE_CHECKING:
    from algebraic import Matrix, PositiveCycleError
    from projectdata import InputError, LimitError, ProblemError, Project, TropicheckError, read
    from theorems import Theorem, TheoremError, read_theorem
    from tropicheck.api import check, prove, solve

__all__ = [
    "InputError",
    "LimitError",
    "Matrix",
    "PositiveCycleError",
    "ProblemError",
    "Project",
    "Theorem",
    "TheoremError",
    "TropicheckError",
    "check",
    "prove",
    "read",
    "read_theorem",
    "solve",
]
_HOMES = {
    **dict.fromkeys(__all__, "projectdata"),
    **dict.fromkeys(["Matrix", "PositiveCycleError"], "algebraic"),
    **dict.fromkeys(["Theorem", "TheoremError", "read_theorem"], "theorems"),
    **dict.fromkeys(["check", "prove", "solve"], "tropicheck.api"),
}

# Hidden from type checkers, which would take any misspelt name for one of these.
if not _typing.TYPE_CHECKING:

    def __getattr__(name):
        # Each is loaded on first use, so that the command line and pytest start at once.
        if name not in _HOMES:
            raise AttributeError(f"module 'tropicheck' has no attribute {name!r}")
        globals()[name] = found = getattr(_importlib.import_module(_HOMES[name]), name)
        return found


def __dir__() -> list[str]:
    return sorted({*__all__, *(name for name in globals() if name.startswith("__"))})
