"""Mistakes that no theorem file can state: those of a program that reads the data and does the arithmetic."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from algebraic import Matrix, Vector, solve
from projectdata import PROBLEMS, Answer, Project
from projectdata.numbers import INF
from projectdata.project import FIELDS, MATRIX_FIELDS
from projectdata.rationals import Rationals

Solve: TypeAlias = Callable[[Project, str], Answer]


class Slip(NamedTuple):
    about: str
    problems: tuple[str, ...]
    solve: Solve


FAULTS: dict[str, Slip] = {}


def _fault(name: str, problems: tuple[str, ...] = PROBLEMS) -> Callable[[Solve], Solve]:
    """The function takes the place of `algebraic.solve`. Its docstring says what is wrong with it."""

    def register(function: Solve) -> Solve:
        FAULTS[name] = Slip(function.__doc__ or name, problems, function)
        return function

    return register


def _misread(project: Project, fields: tuple[str, ...], read: Callable[[Rationals], Any]) -> Project:
    stored = {field: getattr(project, field) for field in fields if field in project.given}
    dense = {field: part.dense() if field in MATRIX_FIELDS else part for field, part in stored.items()}
    return project.replace(**{field: read(numbers).tolist() for field, numbers in dense.items()})


def _rounded(numbers: Rationals, kind: type) -> Any:
    return np.array(numbers.tolist(), kind).astype(float) if numbers.denominator == 1 else numbers


def _all_lags(project: Project) -> Matrix:
    c, b, d = (Matrix(getattr(project, field)) for field in MATRIX_FIELDS)
    return b + d @ c


@_fault("0 taken for no link")
def _zero_is_no_link(project: Project, problem: str) -> Answer:
    """A lag of 0 is dropped, as the paper's typography invites."""
    return solve(_misread(project, MATRIX_FIELDS, lambda lags: lags.where(lags.ticks != 0, -INF)), problem)


@_fault("no link taken for 0")
def _no_link_is_zero(project: Project, problem: str) -> Answer:
    """The gaps in C are filled with 0."""
    return solve(_misread(project, ("start_finish",), lambda lags: lags.where(lags.finite, 0)), problem)


@_fault("−10⁹ for −∞", ("earliest", "latest", "cycle-time"))
def _finite_infinity(project: Project, problem: str) -> Answer:
    """A large negative number stands in for no link in B."""
    return solve(_misread(project, ("start_start",), lambda lags: lags.where(lags.finite, -(10**9))), problem)


@_fault("a missing release taken for 0", ("earliest",))
def _released_at_zero(project: Project, problem: str) -> Answer:
    """The convention of the critical path method is applied to every problem."""
    return solve(_misread(project, ("release",), lambda dates: dates.where(dates.finite, 0)), problem)


@_fault("doubles for large integers")
def _doubles(project: Project, problem: str) -> Answer:
    """The lags pass through 53 bits."""
    return solve(_misread(project, MATRIX_FIELDS, lambda lags: _rounded(lags, np.float64)), problem)


@_fault("single floats for dates")
def _singles(project: Project, problem: str) -> Answer:
    """The dates pass through 24 bits."""
    fields = FIELDS[len(MATRIX_FIELDS) :]
    return solve(_misread(project, fields, lambda dates: _rounded(dates, np.float32)), problem)


@_fault("integer division in λ", ("cycle-time",))
def _whole_mean(project: Project, problem: str) -> Answer:
    """The cycle mean of whole lags is rounded down."""
    answer = solve(project, problem)
    return (
        replace(answer, value=math.floor(answer.value))
        if answer.value and project.denominator == 1
        else answer
    )


@_fault("float equality")
def _float_equality(project: Project, problem: str) -> Answer:
    """Tr R ≤ 0 is tested in floats, where 0.1 + 0.2 − 0.3 is above 0."""
    paths = np.asarray(_all_lags(project))
    for k in range(len(paths)):
        paths = np.maximum(paths, paths[:, k, None] + paths[k])
    is_positive = problem != "cycle-time" and paths.diagonal().max() > 0
    return Answer("infeasible") if is_positive else solve(project, problem)


@_fault("a fixed number of passes", ("earliest",))
def _fixed_passes(project: Project, problem: str) -> Answer:
    """A* stops at A¹⁰, whatever the size."""
    answer, r = solve(project, problem), _all_lags(project)
    if answer.start is None:
        return answer
    return replace(answer, start=((r + r**0) ** 10 @ Vector(project.release)).image)


@_fault("the front as a straight line", ("trade-off",))
def _two_corners(project: Project, problem: str) -> Answer:
    """Only the two ends of the front are given."""
    answer = solve(project, problem)
    return replace(answer, front=answer.front and answer.front[:1] + answer.front[1:][-1:])
