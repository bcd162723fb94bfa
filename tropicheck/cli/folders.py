"""The instances in a folder. What is plainly something else is skipped, and named on standard error."""

from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from projectdata import InputError, Instance, read_instances
from projectdata.errors import NoProjectError
from projectdata.formats.words import listed
from projectdata.reading import EXTENSIONS
from tropicheck.cli.terminal import complain

_RESULTS_MARK = "run.json"
# Hidden files, Office's lock files, and what macOS and Python leave behind.
_HIDDEN = (".", "~$", "__MACOSX", "__pycache__")

# The paths that were skipped, by cause.
_Skipped = dict[str, list[Path]]


def read_path(path: Path, options: dict[str, Any]) -> list[Instance]:
    """The instances in a file, or in a folder and all below it. A faulty instance is an error in either."""
    if not path.is_dir():
        return read_instances(path, **options)
    if (path / _RESULTS_MARK).is_file():
        raise InputError(
            f"{path}: holds the results of a check, not instances; "
            f"any that it disagreed on are in {path / 'disagreements'}"
        )
    instances: list[Instance] = []
    skipped: _Skipped = defaultdict(list)
    for file in _files(path, skipped, {path.resolve()}):
        try:
            instances += read_instances(file, **options)
        except NoProjectError:
            skipped["no project found; give the file itself to see why"].append(file)
    for cause, entries in skipped.items():
        complain(f"{path}: skipped {listed(entry.relative_to(path) for entry in entries)} ({cause})")
    if not instances:
        raise InputError(f"{path}: the folder holds no instance; the formats are {', '.join(EXTENSIONS)}")
    return instances


def is_read_through(path: Path, file: Path, options: dict[str, Any]) -> bool:
    """Whether `file` is the path itself, or a file below it that holds a project."""
    try:
        if not path.is_dir():
            return path.samefile(file)
        below = _files(path, defaultdict(list), {path.resolve()})
        return any(entry.samefile(file) and read_instances(entry, **options) for entry in below)
    except (OSError, NoProjectError):
        return False


def _files(folder: Path, skipped: _Skipped, visited: set[Path]) -> Iterator[Path]:
    for entry in sorted(folder.iterdir()):
        if cause := _cause_to_skip(entry, visited):
            skipped[cause].append(entry)
        elif entry.is_dir():
            visited.add(entry.resolve())
            yield from _files(entry, skipped, visited)
        else:
            yield entry


def _cause_to_skip(entry: Path, visited: set[Path]) -> str | None:
    if entry.name.startswith(_HIDDEN):
        return "hidden or temporary"
    if not entry.is_dir():
        return None if entry.suffix.lower() in EXTENSIONS else "not a format that holds a project"
    if (entry / _RESULTS_MARK).is_file():
        return "results of a check"
    return "already read under another name" if entry.resolve() in visited else None
