"""Read any supported file, by its extension."""

import importlib
from collections.abc import Mapping
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from projectdata.answer import Answer
from projectdata.errors import InputError, located
from projectdata.formats.jsonfiles import json_values
from projectdata.formats.options import ReadOptions
from projectdata.formats.text import read_text
from projectdata.formats.words import listed
from projectdata.instance import Instance
from projectdata.project import Project

# Module and function by extension; a reader's libraries load only when its format is met.
_READERS = {
    ".json": ("jsonfiles", "read_json"),
    ".jsonl": ("jsonfiles", "read_json"),
    ".sm": ("psplib", "read_psplib"),
    ".sch": ("psplib", "read_rcpsp_max"),
    ".rcp": ("psplib", "read_patterson"),
    **dict.fromkeys((".csv", ".tsv", ".txt"), ("tables.sources", "read_delimited")),
    **dict.fromkeys((".xlsx", ".xlsm"), ("tables.sources", "read_workbook")),
}
EXTENSIONS = tuple(_READERS)
_ADVICE = {
    **dict.fromkeys((".npy", ".mtx", ".mat"), "say which field it holds, as in --start-finish FILE"),
    **dict.fromkeys((".xls", ".xlsb", ".ods", ".numbers"), "save the sheet as xlsx or CSV"),
    **dict.fromkeys((".mpp", ".xml", ".xer"), "export the table of tasks as xlsx or CSV"),
}


def read_instances(path: str | PathLike[str], **options: Any) -> list[Instance]:
    """Every instance in a file. The options are the fields of `ReadOptions`."""
    file, settings = Path(path), ReadOptions(**options)
    with located(file):
        if file.suffix.lower() not in _READERS:
            raise InputError(_why_unread(file))
        module, function = _READERS[file.suffix.lower()]
        reader = getattr(importlib.import_module(f"projectdata.formats.{module}"), function)
        instances: list[Instance] = reader(file, settings)
        if not instances:
            raise InputError("holds no instance")
        return [_dated(instance, settings) for instance in instances]


def _why_unread(file: Path) -> str:
    if not file.exists():
        return "no such file"
    cause = f"the extension must be one of {', '.join(EXTENSIONS)}"
    return f"{cause}; {advice}" if (advice := _ADVICE.get(file.suffix.lower())) else cause


def read_fields(
    files: Mapping[str, str | PathLike[str]], base: Instance | None = None, **options: Any
) -> Instance:
    """An instance from one matrix or vector file for each field, or `base` with those fields replaced."""
    from projectdata.formats.matrices.fields import assemble

    settings = ReadOptions(**options)
    if not files:
        raise InputError("no file is given for any field")
    if base and base.calendar and settings.start is None:
        # The fields' dates count from the first day that the table gave.
        settings = replace(settings, start=base.calendar.start)
    if base and base.calendar and settings.workdays is None:
        settings = replace(settings, workdays=base.calendar.workdays)
    instance = assemble(files, base, settings)
    return _dated(replace(instance, calendar=settings.calendar or instance.calendar), settings)


def _dated(instance: Instance, options: ReadOptions) -> Instance:
    if (calendar := instance.calendar or options.calendar) is None:
        if options.holidays:
            raise InputError("--holidays needs --start, the project's first day")
        return instance
    note = (
        f"Time 0 is the morning of {calendar.start_dates([0])[0]}, and a week has {calendar.workdays} "
        f"working days (--workdays). Holidays: {listed(calendar.holidays) or 'none'}."
    )
    return replace(instance, calendar=calendar, notes=tuple(dict.fromkeys((*instance.notes, note))))


def read(path: str | PathLike[str], **options: Any) -> Project:
    """The project in a file that holds one."""
    instances = read_instances(path, **options)
    if len(instances) > 1:
        raise InputError(f"{path}: holds {len(instances)} instances; use read_instances")
    return instances[0].project


def read_answers(path: str | PathLike[str]) -> list[Answer]:
    """Saved answers: one JSON object, or one a line as `tropicheck solve --json` prints them."""
    return [answer for answer, _ in read_annotated_answers(path)]


def read_annotated_answers(path: str | PathLike[str]) -> list[tuple[Answer, Mapping[str, Any]]]:
    """Each saved answer with its JSON object, which also has the keys that an `Answer` passes over."""
    with located(path):
        text, _ = read_text(Path(path), ReadOptions())
        answers = []
        for number, data in json_values(text):
            with located(f"line {number}"):
                answers.append((Answer.from_dict(data), data))
        return answers
