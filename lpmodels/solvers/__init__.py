"""One thin adapter for each solver. What they return is only a claim; `lpmodels.exact` tests it."""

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


@atexit.register
def close_all() -> None:
    for key in [key for key in _open if key[0] == os.getpid()]:
        _open.pop(key).close()
