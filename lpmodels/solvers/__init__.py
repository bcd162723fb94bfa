"""One thin adapter for each solver. What they return is not trusted; `lpmodels.exact` tests it."""

import atexit
import os
import threading

from lpmodels.solvers.base import Solver
from projectdata.errors import InputError, unknown

SOLVERS = ("cbc", "highs")

_open: dict[tuple[object, ...], Solver] = {}


def solver_named(name: str, cbc: str | os.PathLike[str] | None = None) -> Solver:
    """This thread's adapter, which is kept because it may hold a running CBC."""
    if name not in SOLVERS:
        raise unknown("solver", name, SOLVERS)
    if cbc is not None and name != "cbc":
        raise InputError(f"a CBC binary is given, but the solver is {name}")
    key = (os.getpid(), threading.get_ident(), name, cbc)
    if key not in _open:
        if name == "cbc":
            from lpmodels.solvers.cbc import Cbc

            _open[key] = Cbc(cbc)
        else:
            from lpmodels.solvers.highs import Highs

            _open[key] = Highs()
    return _open[key]


def close_thread_solvers() -> None:
    _close(os.getpid(), threading.get_ident())


@atexit.register
def close_all() -> None:
    _close(os.getpid())


def _close(*owner: int) -> None:
    for key in list(_open):
        if key[: len(owner)] == owner:
            _open.pop(key).close()
