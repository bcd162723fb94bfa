"""The one data model: starts, finishes, and the lags and dates that bind them."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cached_property
from numbers import Integral
from typing import Any

import numpy as np

from projectdata import limits
from projectdata.arrays import read_vector
from projectdata.errors import InputError, LimitError, located, quoted
from projectdata.links import Links, read_links
from projectdata.numbers import INF, LARGEST, is_finite, to_json
from projectdata.rationals import Rationals

# What each axis of each field counts.
AXES = {
    "start_finish": ("finishes", "starts"),
    "start_start": ("starts", "starts"),
    "finish_start": ("starts", "finishes"),
    "release": ("starts",),
    "latest_start": ("starts",),
    "due": ("finishes",),
}
FIELDS = tuple(AXES)
MATRIX_FIELDS = FIELDS[:3]
NO_BOUND = {"release": -INF, "latest_start": INF, "due": INF}


class Project:
    """A project of n starts x and m finishes y. Entry [i][j] of a matrix is a lag from j to i.

    - `start_finish` (m×n): y_i = max_j (x_j + c_ij). The diagonal holds the durations.
    - `start_start` (n×n): x_i ≥ x_j + b_ij.
    - `finish_start` (n×m): x_i ≥ y_j + d_ij.
    - `release`, `latest_start` (n): the bounds on x. `due` (m): the bound on y.

    Every field is optional, and takes lists, NumPy arrays or SciPy sparse matrices. No link or no bound
    is None or the matching infinity; 0 is a lag of zero. `ids` are unique; `names` are for display.
    The data is copied, and all fields share one `denominator`.

    >>> Project(start_finish=[[2, None], [0.5, 1]], due=[5, None]).to_dict()
    {'start_finish': [[2, None], ['1/2', 1]], 'due': [5, None]}
    """

    def __init__(
        self,
        *,
        start_finish: Any = None,
        start_start: Any = None,
        finish_start: Any = None,
        release: Any = None,
        latest_start: Any = None,
        due: Any = None,
        ids: Iterable[str | int] | None = None,
        names: Iterable[str] | None = None,
    ) -> None:
        raw = dict(
            zip(FIELDS, (start_finish, start_start, finish_start, release, latest_start, due), strict=True)
        )
        fields = {name: _read_field(name, data) for name, data in raw.items() if data is not None}
        self._ids = None if ids is None else read_ids(ids)
        self.names = None if names is None else _read_texts(names, "names")
        self.given = tuple(fields)
        self.n, self.m = _count(fields, {"ids": self._ids, "names": self.names})

        numbers = [field.lags if isinstance(field, Links) else field for field in fields.values()]
        self.denominator: int = math.lcm(*(array.denominator for array in numbers))
        if self.denominator > LARGEST:
            raise LimitError(f"the fields' common denominator is past 10^{limits.DIGITS}")
        self.grid: Fraction | None = max((array.grid for array in numbers if array.grid), default=None)

        self.start_finish = self._matrix(fields.get("start_finish"), (self.m, self.n))
        self.start_start = self._matrix(fields.get("start_start"), (self.n, self.n))
        self.finish_start = self._matrix(fields.get("finish_start"), (self.n, self.m))
        self.release = self._vector(fields.get("release"), self.n, -INF)
        self.latest_start = self._vector(fields.get("latest_start"), self.n, INF)
        self.due = self._vector(fields.get("due"), self.m, INF)

    def _matrix(self, links: Any, shape: tuple[int, int]) -> Links:
        if links is None:
            return Links.empty(shape, self.denominator)
        scaled: Links = links.with_lags(links.lags.over(self.denominator))
        return scaled

    def _vector(self, dates: Any, size: int, absent: float) -> Rationals:
        if dates is None:
            return Rationals(np.full(size, absent), self.denominator)
        scaled: Rationals = dates.over(self.denominator)
        return scaled

    @cached_property
    def ids(self) -> Sequence[str]:
        """The activities' ids; "1", "2", ... unless others were given."""
        return self._ids or _Numbered(self.n)

    @property
    def link_count(self) -> int:
        return len(self.start_finish) + len(self.start_start) + len(self.finish_start)

    @cached_property
    def has_durations(self) -> bool:
        """Whether every activity has its own finish, at a lag ≥ 0 from its start."""
        return self.m == self.n and self.start_finish.diagonal().min() >= 0

    def uses(self, field: str) -> bool:
        """Whether the field holds at least one link or date."""
        value = getattr(self, field)
        return field in self.given and bool(len(value) if field in MATRIX_FIELDS else value.finite.any())

    def label(self, activity: int) -> str:
        """An activity as messages name it: its id, and its name if it has another."""
        key, name = self.ids[activity], self.names[activity] if self.names else ""
        return f"{key} ({name})" if name and name != key else key

    def finish_label(self, finish: int) -> str:
        return self.label(finish) if self.m == self.n else str(finish + 1)

    def replace(self, **changes: Any) -> Project:
        """A copy with some fields replaced; None removes one."""
        fields = {name: getattr(self, name) for name in self.given}
        return Project(**{**fields, "ids": self._ids, "names": self.names, **changes})

    def to_dict(self) -> dict[str, Any]:
        """The given fields, as an instance file holds them."""
        data: dict[str, Any] = {}
        for name in self.given:
            field = getattr(self, name)
            data[name] = (
                field.to_json()
                if name in MATRIX_FIELDS
                else [to_json(x) if is_finite(x) else None for x in field]
            )
        labels = {"ids": self._ids, "names": self.names}
        return data | {key: list(texts) for key, texts in labels.items() if texts}

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Project) and all(
            getattr(self, name) == getattr(other, name) for name in (*FIELDS, "ids", "names")
        )

    def __repr__(self) -> str:
        if max(self.n, self.m) > 20:
            return f"<Project of {self.n} starts, {self.m} finishes and {self.link_count} links>"
        return f"Project({', '.join(f'{key}={value}' for key, value in self.to_dict().items())})"


class _Numbered(Sequence[str]):
    """The default ids, without a million strings for a million activities."""

    def __init__(self, count: int) -> None:
        self._numbers = range(1, count + 1)

    def __len__(self) -> int:
        return len(self._numbers)

    def __getitem__(self, index: Any) -> Any:
        return (
            tuple(map(str, self._numbers[index])) if isinstance(index, slice) else str(self._numbers[index])
        )

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and tuple(self) == tuple(other)

    def __repr__(self) -> str:
        return repr(tuple(self))


def _read_field(name: str, data: Any) -> Links | Rationals:
    # The algebra's arrays hand over what they hold, which stays sparse, and marked if it was rounded.
    if hasattr(data, "as_field"):
        with located(name):
            data = data.as_field()
    if name in MATRIX_FIELDS:
        return read_links(data, name)
    absent = NO_BOUND[name]
    dates = read_vector(data, name, absent)
    if (impossible := dates.ticks == -absent).any():
        raise InputError(
            f"{name}[{impossible.argmax()}]: cannot be {-absent:+}; no bound is null or {absent:+}"
        )
    return dates


def _read_texts(values: Any, name: str) -> tuple[str, ...]:
    if isinstance(values, str | bytes | dict | set | frozenset) or not isinstance(values, Iterable):
        raise InputError(f"{name}: expected a list of texts, got {quoted(values)}")
    texts = tuple(values)
    for k, text in enumerate(texts):
        if not isinstance(text, str | Integral) or isinstance(text, bool):
            raise InputError(f"{name}[{k}]: expected a text or a whole number, got {quoted(text)}")
    return tuple(map(str, texts))


def read_ids(values: Any) -> tuple[str, ...]:
    ids = _read_texts(values, "ids")
    first: dict[str, int] = {}
    for k, key in enumerate(ids):
        if first.setdefault(key, k) != k:
            raise InputError(f"ids[{k}]: {quoted(key)} is already ids[{first[key]}]")
    return ids


def _count(
    fields: dict[str, Links | Rationals], labels: dict[str, tuple[str, ...] | None]
) -> tuple[int, int]:
    """The numbers of starts and finishes, on which all fields must agree."""
    shapes = [(name, field.shape, AXES[name]) for name, field in fields.items()]
    shapes += [(name, (len(texts),), ("starts",)) for name, texts in labels.items() if texts is not None]
    counts: dict[str, tuple[int, str]] = {}
    for name, shape, axes in shapes:
        for size, axis in zip(shape, axes, strict=True):
            count, source = counts.setdefault(axis, (size, name))
            if size != count:
                has = f"is {shape[0]}×{shape[1]}" if len(shape) == 2 else f"has {size} entries"
                cause = "it must be square" if source == name else f"{source} gives {count} {axis}"
                raise InputError(f"{name}: {has}, but {cause}")
    n, m = (counts.get(axis, (0, ""))[0] for axis in ("starts", "finishes"))
    if n == 0:
        raise InputError("the project has no activities; give start_finish, start_start or release")
    return n, m
