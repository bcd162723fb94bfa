"""Put a project together from one file for each field, matching their labels."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from projectdata.arrays import read_flat, read_vector
from projectdata.errors import InputError, located, quoted, unknown
from projectdata.formats.matrices.labelled import Labelled
from projectdata.formats.matrices.market import has_banner, read_market
from projectdata.formats.matrices.npy import read_npy
from projectdata.formats.matrices.plain import read_plain_matrix, read_plain_vector
from projectdata.formats.options import ReadOptions
from projectdata.formats.text import read_text
from projectdata.instance import Instance
from projectdata.links import Links, is_sparse, read_links, sparse_parts
from projectdata.project import AXES, FIELDS, MATRIX_FIELDS, NO_BOUND, Project
from projectdata.rationals import Rationals

_MATLAB = re.compile(r"(.*\.mat)(?::(\w+))?", re.IGNORECASE | re.DOTALL)


def assemble(
    files: Mapping[str, str | PathLike[str]], base: Instance | None, options: ReadOptions
) -> Instance:
    for name in files.keys() - set(FIELDS):
        raise unknown("field", name, FIELDS)
    axes = _Axes(base.project if base else None)
    fields: dict[str, Any] = {}
    notes = list(base.notes) if base else []
    for name in filter(files.__contains__, FIELDS):
        with located(files[name]):
            size = axes.sizes.get(AXES[name][0])
            found = read_array(str(files[name]), name, options, size, is_matrix=name in MATRIX_FIELDS)
            fields[name] = axes.fitted(name, _exact(name, found.data), found.labels, str(files[name]))
        notes += [f"{files[name]}: {note}" for note in found.notes]
    source = ", ".join(map(str, files.values()))
    if base is None:
        with located(source):
            project = Project(**fields, ids=axes.ids())
        return Instance(
            project, None, Path(next(iter(files.values()))).stem, source=source, notes=tuple(notes)
        )
    notes += [
        f"{name} comes from {files[name]}, not {base.source}." for name in fields if base.project.uses(name)
    ]
    with located(source):
        project = base.project.replace(**fields)
    links = base.links if fields.keys().isdisjoint(MATRIX_FIELDS) else None
    return replace(base, project=project, expected=None, notes=tuple(notes), links=links, file_dates=None)


def file_of(argument: str) -> Path:
    """The file that an argument names, without the variable in `FILE.mat:VARIABLE`."""
    matlab = _MATLAB.fullmatch(argument)
    return Path(matlab[1] if matlab else argument)


def read_array(file: str, name: str, options: ReadOptions, size: int | None, *, is_matrix: bool) -> Labelled:
    """A matrix, or a vector that is known to have `size` entries if that is given."""
    path = file_of(file)
    if matlab := _MATLAB.fullmatch(file):
        from projectdata.formats.matrices.matlab import read_matlab

        return read_matlab(path, name, matlab[2])
    if path.suffix.lower() == ".npy":
        return read_npy(path)
    if path.suffix.lower() in (".xlsx", ".xlsm", ".xls", ".npz", ".json"):
        raise InputError("a field is read from CSV or plain text, .npy, .mtx or .mat")
    text, notes = read_text(path, options)
    if path.suffix.lower() in (".mtx", ".mm") or has_banner(text):
        found = read_market(text)
    elif "# type: sparse" in text:
        raise InputError("is a sparse matrix as Octave writes it in text; save it again with save -v7")
    elif is_matrix:
        found = read_plain_matrix(text, options)
    else:
        found = read_plain_vector(text, name, options, size)
    return replace(found, notes=notes + found.notes)


def _exact(name: str, data: Any) -> Links | Rationals:
    if name in MATRIX_FIELDS:
        return read_links(data, name)
    absent = NO_BOUND[name]
    if is_sparse(data):
        shape, rows, columns, stored = sparse_parts(data, name)
        if min(shape) != 1:
            raise InputError(f"{name}: expected one row or one column, got {shape[0]}×{shape[1]}")
        places = np.asarray(rows if shape[1] == 1 else columns, dtype=np.int64)
        if len(np.unique(places)) < len(places):
            raise InputError(f"{name}: an entry is given twice")
        values = read_flat(stored, lambda k: f"{name}[{places[k]}]", absent)
        ticks = np.full(max(shape), absent, dtype=values.ticks.dtype)
        ticks[places] = values.ticks
        return values.with_ticks(ticks)
    is_line = isinstance(data, np.ndarray) and data.ndim == 2 and 1 in data.shape
    return read_vector(data.ravel() if is_line else data, name, absent)


class _Axes:
    """The number and the order of the starts and of the finishes. The first file to show either sets it."""

    def __init__(self, project: Project | None) -> None:
        self.sizes: dict[str, int] = {}
        self._labels: dict[str, Sequence[str]] = {}
        self._sources: dict[str, str] = {}
        if project is not None:
            self.sizes = {"starts": project.n} | ({"finishes": project.m} if project.m else {})
            self._labels = {axis: project.ids for axis, size in self.sizes.items() if size == project.n}
            self._sources = dict.fromkeys(self.sizes, "the project")

    def ids(self) -> Sequence[str] | None:
        paired = self.sizes.get("starts") == self.sizes.get("finishes")
        return self._labels.get("starts") or (self._labels.get("finishes") if paired else None)

    def fitted(
        self, name: str, field: Links | Rationals, labels: Sequence[list[str] | None], file: str
    ) -> Links | Rationals:
        """The field in the project's order."""
        labels = list(labels[: len(field.shape)])
        if len(set(field.shape)) == 1:
            # Labels on one side of a square matrix speak for both.
            labels = [own or next(filter(None, labels), None) for own in labels]
        axes = list(zip(AXES[name], field.shape, labels, strict=True))
        # The columns go first, so that a square matrix's rows are put in their order.
        places = [self._places(*axis, file) for axis in reversed(axes)][::-1]
        if isinstance(field, Links):
            return Links.from_entries(
                field.shape, places[0][field.rows], places[1][field.columns], field.lags
            )
        return field.with_ticks(field.ticks[np.argsort(places[0])])

    def _places(self, axis: str, size: int, labels: list[str] | None, file: str) -> Any:
        source = self._sources.setdefault(axis, file)
        if self.sizes.setdefault(axis, size) != size:
            cause = "it must be square" if source == file else f"{source} has {self.sizes[axis]}"
            raise InputError(f"has {size} {axis}, but {cause}")
        if labels is None:
            return np.arange(size)
        _require_distinct(labels, size)
        if axis not in self._labels:
            self._labels[axis] = next(
                (known for known in self._labels.values() if _reorders(labels, known)), labels
            )
        positions = {label: k for k, label in enumerate(self._labels[axis])}
        spellings = {label.casefold(): label for label in positions}
        if len(spellings) == size:
            labels = [spellings.get(label.casefold(), label) for label in labels]
            _require_distinct(labels, size)
        if strange := [label for label in labels if label not in positions]:
            raise unknown("label", strange[0], self._labels[axis][:20])
        return np.array([positions[label] for label in labels])


def _require_distinct(labels: list[str], size: int) -> None:
    if len(labels) != size:
        raise InputError(f"has {len(labels)} labels for {size} entries")
    if "" in labels:
        raise InputError(f"label {labels.index('') + 1} of {size} is blank")
    for label, count in Counter(labels).items():
        if count > 1:
            raise InputError(f"the label {quoted(label)} is given twice")


def _reorders(labels: list[str], known: Sequence[str]) -> bool:
    """Whether the labels are as many as the known ones and show some of them in another place."""
    places = {label.casefold(): k for k, label in enumerate(known)}
    return len(labels) == len(known) and any(
        label != known[k] and places.get(label.casefold(), k) != k for k, label in enumerate(labels)
    )
