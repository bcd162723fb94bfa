"""What a solver of either kind says about a project."""

from __future__ import annotations

import copy
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

import numpy as np

from projectdata import notebook
from projectdata.arrays import read_vector
from projectdata.errors import InputError, located, quoted, unknown
from projectdata.numbers import Number, exact, to_json, to_text
from projectdata.problems import known_problem
from projectdata.project import Project, read_ids
from projectdata.rationals import Rationals
from projectdata.versions import require_format

FORMAT = 1
STATUSES = ("optimal", "infeasible", "unbounded", "undecided")
SCHEDULES = ("start", "earliest", "latest")
RESULTS = ("status", "value", *SCHEDULES, "front")

# Keys that `tropicheck solve --json` prints beside an answer, for readers.
_ANNOTATIONS = (
    "name",
    "names",
    "notes",
    "finish",
    "float",
    "critical",
    "critical_links",
    "dates",
    "conflict",
    "differs_from_file",
)


@dataclass(frozen=True)
class Answer:
    """An answer to one problem. Numbers are exact; vectors may be given as lists or arrays.

    `earliest` and `latest` are the range of each start over all optimal schedules, and `front` the
    (flow time, makespan) corners. `note` says why an answer is undecided or not exact.
    `drift` is how far a floating-point solver's own figure was from `value`.
    """

    status: str = "optimal"
    value: Number | None = None
    start: Rationals | None = None
    earliest: Rationals | None = None
    latest: Rationals | None = None
    front: list[list[Number]] | None = None
    problem: str | None = None
    ids: Sequence[str] | None = field(default=None, repr=False)
    exact: bool = True
    certificate: Mapping[str, Any] | None = field(default=None, repr=False, compare=False)
    note: str | None = None
    drift: float | None = field(default=None, repr=False, compare=False)

    def __post_init__(self) -> None:
        if not isinstance(self.status, str) or self.status not in STATUSES:
            raise unknown("status", self.status, STATUSES)
        if self.value is not None:
            with located("value"):
                object.__setattr__(self, "value", exact(self.value))
        for name in SCHEDULES:
            if (schedule := getattr(self, name)) is not None:
                object.__setattr__(self, name, read_vector(schedule, name, None))
        if self.front is not None:
            object.__setattr__(self, "front", _read_front(self.front))

    def _repr_html_(self) -> str:
        parts = {name: getattr(self, name) for name in RESULTS[1:] if getattr(self, name) is not None}
        return notebook.heading(self.problem, self.status, self.note) + notebook.equations(parts)

    def about(self, project: Project, problem: str) -> Answer:
        """This answer, marked with what it answers."""
        note = self.note or (project.grid and f"the data was rounded to multiples of {to_text(project.grid)}")
        # Unlike `replace`, this does not read the numbers again.
        marked = copy.copy(self)
        marks = {"problem": problem, "ids": project.ids, "exact": not project.grid, "note": note or None}
        for name, mark in marks.items():
            object.__setattr__(marked, name, mark)
        return marked

    def to_dict(self, *, certificate: bool = True) -> dict[str, Any]:
        """The answer in JSON's types, without the parts that it lacks."""
        data = {
            "format": FORMAT,
            "problem": self.problem,
            "status": self.status,
            "value": self.value,
            **{name: getattr(self, name) for name in SCHEDULES},
            "front": self.front,
            "ids": self.ids and list(self.ids),
            "exact": self.exact,
            "note": self.note,
            "certificate": self.certificate if certificate else None,
        }
        return {key: plain(value) for key, value in data.items() if value is not None}

    @classmethod
    def from_dict(cls, data: Any) -> Answer:
        """The inverse of `to_dict`."""
        if not isinstance(data, Mapping):
            raise InputError(f"an answer is a JSON object, not {quoted(data)}")
        require_format(data, FORMAT)
        keys = (*RESULTS, "problem", "ids", "exact", "certificate", "note")
        for key in data:
            if key not in (*keys, "format", *_ANNOTATIONS):
                raise unknown("field", key, keys)
        parts = {key: data[key] for key in keys if data.get(key) is not None}
        for key, kind in (("exact", bool), ("certificate", Mapping), ("note", str)):
            if key in parts and not isinstance(parts[key], kind):
                raise InputError(f"{key}: cannot be {quoted(parts[key])}")
        if "problem" in parts:
            known_problem(parts["problem"])
        if "ids" in parts:
            parts["ids"] = read_ids(parts["ids"])
        return cls(**parts)


def _read_front(front: Any) -> list[list[Number]]:
    if not isinstance(front, list | tuple | np.ndarray):
        raise InputError(f"front: expected a list of [flow time, makespan], got {quoted(front)}")
    corners = [read_vector(corner, f"front[{k}]", None).tolist() for k, corner in enumerate(front)]
    for k, corner in enumerate(corners):
        if len(corner) != 2:
            raise InputError(f"front[{k}]: expected [flow time, makespan], got {len(corner)} numbers")
    return corners


def plain(value: Any) -> Any:
    """Exact numbers, and any lists or mappings of them, in JSON's types."""
    if isinstance(value, Rationals):
        return value.to_json()
    if isinstance(value, np.ndarray):
        return value.tolist()
    if isinstance(value, Mapping):
        return {key: plain(part) for key, part in value.items()}
    if isinstance(value, list | tuple):
        return [plain(part) for part in value]
    return to_json(value) if isinstance(value, Fraction | float) else value
