"""Clocks, the comparison of answers, and Markdown tables."""

import gc
import time
from collections.abc import Callable
from importlib import import_module
from types import ModuleType
from typing import Generic, NamedTuple, TypeVar

T = TypeVar("T")


class UnavailableError(Exception):
    """A peer or a file is missing. The message says how to get it."""


class Timed(NamedTuple, Generic[T]):
    seconds: float
    result: T


def once(work: Callable[[], T]) -> Timed[T]:
    start = time.perf_counter()
    result = work()
    return Timed(time.perf_counter() - start, result)


def best(work: Callable[[], T], runs: int = 30, budget: float = 2.0) -> Timed[T]:
    """The shortest wall time of at least two runs, the first to warm up; more while `budget` lasts."""
    gc.collect()
    shortest, result = once(work)
    spent = 0.0
    for _ in range(runs - 1):
        seconds, result = once(work)
        shortest, spent = min(shortest, seconds), spent + seconds
        if spent > budget:
            break
    return Timed(shortest, result)


def confirm(equal: object, what: str) -> None:
    if not equal:
        raise SystemExit(f"The answers differ: {what}")


def peer(module: str) -> ModuleType:
    try:
        return import_module(module)
    except ImportError:
        raise UnavailableError(f"{module} is not installed; pip install '.[bench]'") from None


def duration(seconds: float) -> str:
    return f"{_figure(seconds)} s" if seconds >= 1 else f"{_figure(1000 * seconds)} ms"


def factor(ratio: float) -> str:
    return f"{_figure(ratio)}×"


def _figure(number: float) -> str:
    return f"{number:,.0f}" if number >= 10 else f"{number:.1f}"


def heading(title: str, *columns: str) -> None:
    print(f"\n### {title}\n")
    row(*columns)
    print("|" + "---|" * len(columns))


def row(*cells: object) -> None:
    print(f"| {' | '.join(map(str, cells))} |", flush=True)
