"""A project as the arrays that `compare.shrinking` cuts."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any

from compare import shrinking
from compare.shrinking import Place, Sketch
from projectdata import InputError, Project
from projectdata.numbers import is_finite
from projectdata.project import AXES, MATRIX_FIELDS


def shrunk(project: Project, fails: Callable[[Project], bool]) -> Project:
    def is_failing(sketch: Sketch) -> bool:
        try:
            variant = _project(sketch)
        except InputError:
            return False
        return fails(variant)

    return _project(shrinking.shrunk(_sketch(project), is_failing))


def _sketch(project: Project) -> Sketch:
    numbers: list[tuple[Place, Fraction]] = []
    for field in project.given:
        part = getattr(project, field)
        if field in MATRIX_FIELDS:
            numbers += [((field, (i, j)), Fraction(lag, project.denominator)) for i, j, lag in part.entries()]
        else:
            numbers += [((field, (i,)), Fraction(date)) for i, date in enumerate(part) if is_finite(date)]
    indices = ("starts", tuple(range(project.n))), ("finishes", tuple(range(project.m)))
    return Sketch(tuple((field, AXES[field]) for field in project.given), indices, tuple(numbers))


def _project(sketch: Sketch) -> Project:
    fields: dict[str, Any] = {}
    for field, entries in sketch.entries().items():
        shape = [sketch.lengths[axis] for axis in AXES[field]]
        if field in MATRIX_FIELDS:
            fields[field] = {"shape": shape, "entries": [[*index, lag] for index, lag in entries.items()]}
        else:
            fields[field] = [entries.get((k,)) for k in range(shape[0])]
    return Project(**fields)
