"""The hypotheses of a theorem, to which random projects can be narrowed."""

from collections.abc import Callable, Collection, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from algebraic import Matrix
from algebraic.graph import Graph
from compare.generators.families import Recipe
from projectdata import Project
from projectdata.links import Links
from projectdata.project import MATRIX_FIELDS, NO_BOUND


class Assumption(NamedTuple):
    about: str
    holds: Callable[[Project], bool]


def _matrices(project: Project) -> Iterator[Links]:
    return (getattr(project, field) for field in project.given if field in MATRIX_FIELDS)


def _dated(project: Project) -> bool:
    return all(getattr(project, field).finite.all() for field in project.given if field in NO_BOUND)


def _square(project: Project) -> bool:
    return project.m in (0, project.n)


def _irreducible(project: Project) -> bool:
    return _square(project) and all(len(a) and Matrix(a).is_irreducible() for a in _matrices(project))


def _acyclic(project: Project) -> bool:
    """In the graph of all events, where the finishes come after the starts."""
    graph, ends, links = Graph.of(project.start_start), project.start_finish, project.finish_start
    graph = graph.extended(ends.columns, ends.rows + project.n, ends.lags, project.m)
    graph = graph.extended(links.columns + project.n, links.rows, links.lags)
    return not np.any(graph.components[graph.tails] == graph.components[graph.heads])


def _cpm(project: Project) -> bool:
    only_durations = not project.m or (project.has_durations and len(project.start_finish) == project.n)
    only_hand_overs = not project.uses("start_start") and project.finish_start.lags.min() >= 0
    begins_at_0 = project.release[project.release.finite].min() >= 0
    return only_durations and only_hand_overs and begins_at_0 and _acyclic(project)


def largest_tick(project: Project) -> int:
    numbers = [*(a.lags for a in _matrices(project)), *(getattr(project, field) for field in NO_BOUND)]
    return max(array.magnitude for array in numbers)


def _small(project: Project) -> bool:
    return largest_tick(project) <= 1000 * project.denominator


def _decimal(project: Project) -> bool:
    places = next((k for k in range(16) if 10**k % project.denominator == 0), None)
    return places is not None and largest_tick(project) * 10**places < 10**15 * project.denominator


ASSUMPTIONS = {
    "irreducible": Assumption("every matrix is square and irreducible", _irreducible),
    "square": Assumption("as many finishes as starts", _square),
    "integer": Assumption("whole numbers only", lambda project: project.denominator == 1),
    "dense": Assumption(
        "no infinity anywhere",
        lambda project: (
            _dated(project) and all(len(a) == a.shape[0] * a.shape[1] for a in _matrices(project))
        ),
    ),
    "regular": Assumption(
        "no matrix has an empty row, and every date is given",
        lambda project: _dated(project) and all(a.linked_rows().all() for a in _matrices(project)),
    ),
    "dated": Assumption("every date is given", _dated),
    "durations": Assumption(
        "start_finish has a diagonal ≥ 0", lambda project: project.has_durations or not project.m
    ),
    "nonnegative": Assumption(
        "no negative lag in start_finish, or in start_start if that is the only matrix",
        lambda project: all(a.lags.min() >= 0 for a in list(_matrices(project))[:1]),
    ),
    "acyclic": Assumption("no cycle of links, through starts or finishes", _acyclic),
    "cpm": Assumption(
        "durations, finish-to-start lags and releases are ≥ 0; no other link, and no cycle", _cpm
    ),
    "small": Assumption("no number is past 1,000", _small),
    "decimal": Assumption("every number has at most 15 digits, so that its float prints as it", _decimal),
}


def steered(recipe: Recipe, assume: Collection[str]) -> Recipe:
    """The recipe, changed so that most of its projects meet the assumptions."""
    if "integer" in assume:
        recipe = replace(recipe, ticks=(1,))
    if "dense" in assume:
        recipe = replace(recipe, pattern="any", density=(1,))
    if {"dense", "regular", "dated"} & set(assume):
        recipe = replace(recipe, dated=(1,))
    if {"irreducible", "square", "durations"} & set(assume):
        recipe = replace(recipe, rectangular=False)
    if "cpm" in assume:
        recipe = replace(recipe, plan=True)
    if {"acyclic", "cpm"} & set(assume) and recipe.pattern != "chain":
        recipe = replace(recipe, pattern="acyclic")
    if {"nonnegative", "cpm"} & set(assume):
        recipe = replace(recipe, lags=(0, max(map(abs, recipe.lags))))
    return recipe
