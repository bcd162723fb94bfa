"""A candidate's smallest failure of one kind, for the terminal."""

from collections.abc import Iterator
from itertools import islice
from typing import Any

from compare.results.folder import Folder
from compare.results.runs import Counterexample
from compare.text import shown
from projectdata import Answer, Instance, Project
from projectdata.answer import RESULTS
from projectdata.numbers import is_finite
from projectdata.project import MATRIX_FIELDS

# A larger matrix is shown as a list of its links.
_ROWS_UP_TO = 4
_MOST_SHOWN = 30


def lines(folder: Folder, found: Counterexample) -> Iterator[str]:
    project = Instance.from_dict(found.instance).project
    parts = {
        **{field: _field(project, field) for field in project.given},
        "truth": _answer(found.truth),
        "candidate": _answer(found.candidate) if found.candidate else "no answer",
        "reason": found.reason,
        "traceback": found.traceback,
        "printed": found.printed,
        "repeat": folder.run.command_for(folder.path, found.saved),
    }
    yield f"{found.title}. Smallest counterexample, shrunk from {found.found_in}:"
    for label, text in parts.items():
        for k, line in enumerate(text.expandtabs().splitlines()):
            yield f"  {'' if k else label:<13} {line}"


def _field(project: Project, field: str) -> str:
    data = getattr(project, field)
    if field not in MATRIX_FIELDS:
        return shown([date if is_finite(date) else None for date in data], _MOST_SHOWN)
    if max(data.shape) <= _ROWS_UP_TO:
        return shown([[lag if is_finite(lag) else None for lag in row] for row in data.dense().tolist()])
    entries = islice(zip(data.rows, data.columns, data.lags, strict=True), _MOST_SHOWN)
    links = [f"[{i}][{j}] = {shown(lag)}" for i, j, lag in entries]
    return ", ".join(["{}×{}".format(*data.shape), *links, *["…"] * (len(data) > _MOST_SHOWN)])


def _answer(data: dict[str, Any]) -> str:
    answer = Answer.from_dict(data)
    return ", ".join(
        f"{part} {shown(getattr(answer, part), _MOST_SHOWN)}" for part in RESULTS if part in data
    )
