"""What a candidate is sent, and the ways in which it can fail."""

from collections.abc import Callable, Sequence
from typing import Any, Protocol

import numpy as np

from compare.candidates import host
from projectdata import InputError, Project, limits
from projectdata.instance import FORMAT
from projectdata.project import MATRIX_FIELDS


class Failure(Exception):
    """`kind` is "wrong", "malformed", "raised", "died" or "hung". `reply` is what could be read of it."""

    def __init__(self, kind: str, reason: str, reply: dict[str, Any] | None = None) -> None:
        super().__init__(reason)
        self.kind, self.reason, self.reply = kind, reason, reply or {}


class Candidate(Protocol):
    """`fields` are those that it takes; any, if there are none. `hurried` cuts the wait for a hang short."""

    fields: tuple[str, ...]

    def ask(self, project: Project, problem: str, *, hurried: bool = False) -> Any:
        """Its reply in JSON's types, or a `Failure`."""


class InProcess:
    def __init__(self, function: Callable[..., Any]) -> None:
        try:
            self.fields = tuple(host.fields_of(function))
        except ValueError as error:
            raise InputError(f"the candidate cannot be called: {error}") from None
        self._function = function

    def ask(self, project: Project, problem: str, *, hurried: bool = False) -> Any:
        return host.call(self._function, request(project, problem, self.fields))


def request(project: Project, problem: str, fields: Sequence[str]) -> dict[str, Any]:
    """The instance as its file could hold it, with dense matrices, floats, and null for what is absent."""
    data: dict[str, Any] = {"format": FORMAT, "problem": problem}
    for field in fields or project.given:
        part = getattr(project, field)
        if field in MATRIX_FIELDS:
            limits.require_within(part.shape[0] * part.shape[1], limits.DENSE_CELLS, "cells for a candidate")
            part = part.dense()
        numbers = np.asarray(part, dtype=float)
        data[field] = np.where(np.isfinite(numbers), numbers.astype(object), np.array(None)).tolist()
    return data
