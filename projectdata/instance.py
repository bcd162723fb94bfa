"""A project as a file holds it: with its question, its name and what is expected of it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from projectdata.answer import RESULTS, Answer
from projectdata.errors import InputError, located, quoted, unknown
from projectdata.filedates import FileDates
from projectdata.numbers import Number
from projectdata.problems import known_problem
from projectdata.project import FIELDS, Project, read_ids
from projectdata.versions import require_format
from projectdata.workdays import Calendar

FORMAT = 1
_PROJECT_KEYS = (*FIELDS, "ids", "names")
_KEYS = (*_PROJECT_KEYS, "problem", "format", "name", "expected")


class TaskLink(NamedTuple):
    """A link as a planner states it, between two activities' positions. `kind` is FS, SS, FF or SF."""

    predecessor: int
    successor: int
    kind: str
    lag: Number
    maximum: Number | None = None


@dataclass(frozen=True)
class Instance:
    """`expected` maps parts of an answer to exact values. `source` is the file and line, for messages,
    and `notes` say what the reader assumed or left out. `family` names the generator of a random instance.
    `calendar` turns times into dates. `links` are a task table's links as it states them; the project
    holds the same links as lags. `file_dates` are the starts and finishes that the table itself gives.
    """

    project: Project
    problem: str | None = None
    name: str = ""
    expected: Mapping[str, Any] | None = None
    source: str = ""
    notes: tuple[str, ...] = ()
    family: str = "file"
    calendar: Calendar | None = None
    links: tuple[TaskLink, ...] | None = None
    file_dates: FileDates | None = None

    @classmethod
    def from_dict(cls, data: Any, *, name: str = "", source: str = "") -> Instance:
        if not isinstance(data, Mapping):
            raise InputError(f"an instance is a JSON object, not {quoted(data)}")
        require_format(data, FORMAT)
        for key in data:
            if key not in _KEYS:
                raise unknown("field", key, _KEYS)
        if not isinstance(data.get("name") or "", str | int):
            raise InputError(f"name: expected a text, got {quoted(data['name'])}")
        project, stated = Project(**{key: data.get(key) for key in _PROJECT_KEYS}), data.get("expected")
        with located("expected"):
            expected = None if stated is None else read_expected(stated)
            if stated and stated.get("ids") and project.ids != read_ids(stated["ids"]):
                raise InputError("its ids are not the project's, in the same order")
        return cls(
            project,
            None if data.get("problem") is None else known_problem(data["problem"]),
            str(data.get("name") or name),
            expected,
            source,
        )

    def to_dict(self) -> dict[str, Any]:
        header = {"format": FORMAT, "name": self.name, "problem": self.problem}
        data = {key: value for key, value in header.items() if value} | self.project.to_dict()
        if self.expected:
            written = Answer(**self.expected).to_dict()
            data["expected"] = {key: written[key] for key in self.expected}
        return data


def read_expected(data: Any) -> dict[str, Any]:
    """The parts of an answer that `data` states, as exact values. A whole saved answer will do."""
    answer = Answer.from_dict(data)
    for key in () if "format" in data else data:
        if key not in (*RESULTS, "problem", "ids", "exact", "note", "certificate"):
            raise InputError(f"{quoted(key)} cannot be checked; state any of {', '.join(RESULTS)}")
    return {key: getattr(answer, key) for key in RESULTS if data.get(key) is not None}
