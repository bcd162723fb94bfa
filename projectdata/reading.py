"""Read any supported file, by its extension."""

import importlib
from os import PathLike
from pathlib import Path
from typing import Any

from projectdata.answer import Answer
from projectdata.errors import InputError, located
from projectdata.formats.jsonfiles import json_values
from projectdata.formats.options import ReadOptions
from projectdata.formats.text import read_text
from projectdata.instance import Instance
from projectdata.project import Project

# Module and function by extension; a reader's libraries load only when its format is met.
_READERS = {
    ".json": ("jsonfiles", "read_json"),
    ".jsonl": ("jsonfiles", "read_json_lines"),
    ".sm": ("psplib", "read_psplib"),
    ".sch": ("psplib", "read_rcpsp_max"),
    ".rcp": ("psplib", "read_patterson"),
}
EXTENSIONS = tuple(_READERS)


def read_instances(path: str | PathLike[str], **options: Any) -> list[Instance]:
    """Every instance in a file. The options are the fields of `ReadOptions`."""
    file = Path(path)
    with located(file):
        if file.suffix.lower() not in _READERS:
            cause = (
                f"the extension must be one of {', '.join(EXTENSIONS)}" if file.exists() else "no such file"
            )
            raise InputError(cause)
        module, function = _READERS[file.suffix.lower()]
        reader = getattr(importlib.import_module(f"projectdata.formats.{module}"), function)
        instances: list[Instance] = reader(file, ReadOptions(**options))
        if not instances:
            raise InputError("holds no instance")
        return instances


def read(path: str | PathLike[str], **options: Any) -> Project:
    """The project in a file that holds one."""
    instances = read_instances(path, **options)
    if len(instances) > 1:
        raise InputError(f"{path}: holds {len(instances)} instances; use read_instances")
    return instances[0].project


def read_answers(path: str | PathLike[str]) -> list[Answer]:
    """Saved answers: one JSON object, or one a line as `tropicheck solve --json` prints them."""
    with located(path):
        text = read_text(Path(path), ReadOptions())
        answers = []
        for number, data in json_values(text, lines=text.strip().partition("\n")[0].rstrip().endswith("}")):
            with located(f"line {number}"):
                answers.append(Answer.from_dict(data))
        return answers
