"""The instances in a folder. What is plainly something else is skipped, and named on standard error."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

from projectdata import InputError, Instance, read_instances
from projectdata.errors import NoProjectError
from projectdata.formats.words import listed
from projectdata.reading import EXTENSIONS
from tropicheck.cli.paths import is_theorem
from tropicheck.cli.terminal import complain

if TYPE_CHECKING:
    from theorems import Theorem

_RESULTS_MARK, _THEOREM = "run.json", ".trop"
# Hidden files, Office's lock files, and what macOS and Python leave behind.
_HIDDEN = (".", "~$", "__MACOSX", "__pycache__")

# The paths that were skipped, by cause.
_Skipped = dict[str, list[Path]]


def read_theorems(paths: list[Path], *, with_outputs: bool = False) -> "tuple[list[Theorem], list[Path]]":
    """The theorems among the paths and in their folders, and the paths that may hold instances."""
    theorems: list[Theorem] = []
    others = []
    for path in paths:
        below = list(_files(path, defaultdict(list), {path.resolve()}, (_THEOREM,))) if path.is_dir() else []
        is_one = path.suffix.lower() not in EXTENSIONS and not path.is_dir() and is_theorem(path)
        others += [path] * (not is_one)
        if is_one or below:
            from theorems import read_theorem

            read = [read_theorem(file, for_candidate=with_outputs) for file in below or [path]]
            unfit = [theorem for theorem in read if below and bool(theorem.tree.outputs) != with_outputs]
            if unfit:
                cause = "no output for a candidate" if with_outputs else "it needs a candidate"
                complain(f"{path}: skipped {listed(theorem.name for theorem in unfit)} ({cause})")
            theorems += [theorem for theorem in read if theorem not in unfit]
    return theorems, others


def read_path(path: Path, options: dict[str, Any], *, beside_theorems: bool = False) -> list[Instance]:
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
    files = list(_files(path, skipped, {path.resolve()}, (*EXTENSIONS, *[_THEOREM] * beside_theorems)))
    projects = [file for file in files if file.suffix.lower() != _THEOREM]
    for file in projects:
        try:
            instances += read_instances(file, **options)
        except NoProjectError:
            skipped["no project found; give the file itself to see why"].append(file)
    for cause, entries in skipped.items():
        complain(f"{path}: skipped {listed(entry.relative_to(path) for entry in entries)} ({cause})")
    if not instances and files == projects:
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


def _files(
    folder: Path, skipped: _Skipped, visited: set[Path], suffixes: Collection[str] = EXTENSIONS
) -> Iterator[Path]:
    for entry in sorted(folder.iterdir()):
        if cause := _cause_to_skip(entry, visited, suffixes):
            skipped[cause].append(entry)
        elif entry.is_dir():
            visited.add(entry.resolve())
            yield from _files(entry, skipped, visited, suffixes)
        else:
            yield entry


def _cause_to_skip(entry: Path, visited: set[Path], suffixes: Collection[str]) -> str | None:
    if entry.name.startswith(_HIDDEN):
        return "hidden or temporary"
    if not entry.is_dir():
        return None if entry.suffix.lower() in suffixes else "not a format that holds a project"
    if (entry / _RESULTS_MARK).is_file():
        return "results of a check"
    return "already read under another name" if entry.resolve() in visited else None
