"""Run a loop in plain Python while that is cheaper than loading Numba, and compiled from then on.

The plain form also serves arrays of Python ints, so numbers past 64 bits need no second algorithm.
"""

import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache, wraps
from typing import Any, ParamSpec, TypeVar

import numpy as np

from algebraic.kernels import prefetching

P = ParamSpec("P")
R = TypeVar("R")

# Array entries that plain Python may still process: about as long as Numba takes to load.
allowance: float = 600_000

# Kernels allocate nothing, so they need no reference counts, which are slow to compile and to run.
_OPTIONS = {"error_model": "numpy", "no_cfunc_wrapper": True, "_nrt": False}

_helpers: list[Callable[..., Any]] = []


def helper(function: Callable[P, R]) -> Callable[P, R]:
    """Mark a function that kernels call. Keep it in their file: Numba's cache watches only that one."""
    _helpers.append(function)
    return function


def should_compile(entries: int) -> bool:
    """Charge a loop over so many entries to the allowance, and say whether that is used up."""
    global allowance
    allowance -= entries
    return allowance <= 0


@contextmanager
def refunded() -> Iterator[None]:
    """For one of many jobs on tiny arrays, which compiled code would not speed up however many there are."""
    global allowance
    before = allowance
    yield
    allowance = before if allowance > 0 else allowance


def kernel(function: Callable[P, R]) -> Callable[P, R]:
    """Mark a loop over arrays and tuples of arrays."""

    @wraps(function)
    def run(*args: P.args, **kwargs: P.kwargs) -> R:
        entries = 0
        for arg in args:
            for part in arg if type(arg) is tuple else (arg,):
                if type(part) is np.ndarray:
                    if part.dtype.hasobject:
                        return function(*args, **kwargs)
                    entries += len(part)
        chosen: Callable[P, R] = compiled(function) if should_compile(entries) else function
        return chosen(*args, **kwargs)

    return run


@cache
def compiled(function: Callable[..., Any]) -> Any:
    import numba
    from numba.extending import register_jitable

    _prepare_numba()
    while _helpers:
        register_jitable(**_OPTIONS)(_helpers.pop())
    options = {"nogil": True, **_OPTIONS}
    try:
        # Numba caches beside the source or, where that is read-only, in the user's cache folder.
        return numba.njit(cache=True, **options)(function)
    except RuntimeError:
        _say_once("No folder can hold compiled code; set NUMBA_CACHE_DIR to one.")
        return numba.njit(**options)(function)


@cache
def _say_once(message: str) -> None:
    logging.getLogger("algebraic").warning(message)


@cache
def _prepare_numba() -> None:
    prefetching.teach_numba()
    _announce_compilation()


def _announce_compilation() -> None:
    from numba.core import event

    class Announcer(event.Listener):  # type: ignore[misc]
        def on_start(self, started: Any) -> None:
            if started.data["dispatcher"].py_func.__module__.startswith(__package__):
                _say_once("Compiling tropicheck's inner loops. This takes a few seconds, once.")

        def on_end(self, ended: Any) -> None:
            """Numba requires this method; there is nothing to say."""

    event.register("numba:compile", Announcer())
