"""A sparse matrix of lags."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import chain
from typing import Any

import numpy as np

from projectdata import limits
from projectdata.arrays import Place, read_dense, read_flat
from projectdata.errors import InputError, quoted, unknown
from projectdata.numbers import INF, to_json
from projectdata.rationals import Array, Rationals

_CHUNK = 1 << 16
_DENSE_JSON_CELLS = 400


@dataclass(frozen=True, eq=False)
class Links:
    """Entry k is a finite lag `lags[k]` from `columns[k]` to `rows[k]`. Entries are unique, row by row."""

    shape: tuple[int, int]
    rows: Array
    columns: Array
    lags: Rationals

    def __post_init__(self) -> None:
        self.rows.flags.writeable = self.columns.flags.writeable = False

    @classmethod
    def empty(cls, shape: tuple[int, int], denominator: int = 1) -> Links:
        return cls(shape, np.empty(0, np.int32), np.empty(0, np.int32), Rationals(np.empty(0), denominator))

    @classmethod
    def from_entries(cls, shape: tuple[int, int], rows: Any, columns: Any, lags: Rationals) -> Links:
        """From entries in any order. −∞ is no link, and of duplicates the largest holds."""
        rows, columns = np.asarray(rows, dtype=np.int32), np.asarray(columns, dtype=np.int32)
        if lags.min() == -INF:
            linked = lags.finite
            rows, columns, lags = rows[linked], columns[linked], lags[linked]
        column_bits = shape[1].bit_length()
        keys = np.left_shift(rows, column_bits, dtype=np.int64)
        keys |= columns
        if (keys[1:] > keys[:-1]).all():
            return cls(shape, rows.copy(), columns.copy(), lags)
        keys, order = _sorted(keys, shape[0].bit_length() + column_bits)
        ticks = lags.ticks.take(order)
        if len(repeats := np.flatnonzero(keys[1:] == keys[:-1])):
            # Each run of equal keys keeps its last entry.
            last = keys.searchsorted(keys[repeats], side="right") - 1
            np.maximum.at(ticks, last, ticks[repeats])
            keys, ticks = np.delete(keys, repeats), np.delete(ticks, repeats)
        columns = keys.astype(np.int32) & (1 << column_bits) - 1
        keys >>= column_bits
        return cls(shape, keys.astype(np.int32), columns, lags.with_ticks(ticks))

    @classmethod
    def from_dense(cls, dense: Rationals) -> Links:
        rows, columns = np.nonzero(dense.finite)
        height, width = dense.shape
        return cls((height, width), rows.astype(np.int32), columns.astype(np.int32), dense[rows, columns])

    def __len__(self) -> int:
        return len(self.rows)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Links)
            and self.shape == other.shape
            and np.array_equal(self.rows, other.rows)
            and np.array_equal(self.columns, other.columns)
            and self.lags == other.lags
        )

    def with_lags(self, lags: Rationals) -> Links:
        return self if lags is self.lags else Links(self.shape, self.rows, self.columns, lags)

    def entries(self) -> Iterator[tuple[int, int, int]]:
        """Each link as (row, column, lag in ticks), in plain ints."""
        if len(self) <= _CHUNK:
            return zip(self.rows.tolist(), self.columns.tolist(), self.lags.whole_ticks(), strict=True)
        parts = (slice(start, start + _CHUNK) for start in range(0, len(self), _CHUNK))
        return chain.from_iterable(
            Links(self.shape, self.rows[part], self.columns[part], self.lags[part]).entries()
            for part in parts
        )

    def linked_rows(self) -> Array:
        return np.bincount(self.rows, minlength=self.shape[0]) > 0

    def diagonal(self) -> Rationals:
        ticks = np.full(min(self.shape), -INF, dtype=self.lags.ticks.dtype)
        on_diagonal = self.rows == self.columns
        ticks[self.rows[on_diagonal]] = self.lags.ticks[on_diagonal]
        return self.lags.with_ticks(ticks)

    def dense(self) -> Rationals:
        limits.require_within(self.shape[0] * self.shape[1], limits.DENSE_CELLS, "cells in a dense matrix")
        ticks = np.full(self.shape, -INF, dtype=self.lags.ticks.dtype)
        ticks[self.rows, self.columns] = self.lags.ticks
        return self.lags.with_ticks(ticks)

    def to_json(self) -> Any:
        """A list of rows if the matrix is small, else its shape and entries."""
        if 0 < self.shape[0] * self.shape[1] <= _DENSE_JSON_CELLS:
            return [[None if lag == -INF else to_json(lag) for lag in row] for row in self.dense().tolist()]
        entries = zip(self.rows.tolist(), self.columns.tolist(), self.lags.to_json(), strict=True)
        return {"shape": list(self.shape), "entries": [list(entry) for entry in entries]}


def _sorted(keys: Array, key_bits: int) -> tuple[Array, Array]:
    """The keys in rising order, and where each came from. The array given is used up."""
    index_bits = len(keys).bit_length()
    if key_bits + index_bits > 64:
        order = keys.argsort()
        return keys.take(order), order
    # Sorting keys that carry their index is several times as fast as `argsort`.
    packed = keys.view(np.uint64)
    packed <<= index_bits
    keys |= np.arange(len(keys))
    packed.sort()
    order = keys & (1 << index_bits) - 1
    packed >>= index_bits
    return keys, order


def is_sparse(data: Any) -> bool:
    return isinstance(data, Links | Mapping) or hasattr(data, "tocoo")


def read_links(data: Any, name: str) -> Links:
    """From a list of rows, an array, a SciPy sparse matrix or `{"shape": ..., "entries": ...}`."""
    if isinstance(data, Links):
        return data
    if not is_sparse(data):
        dense = read_dense(data, name, -INF)
        _refuse_plus_infinity(dense, lambda k: f"{name}[{k // dense.shape[1]}][{k % dense.shape[1]}]")
        return Links.from_dense(dense)
    shape, rows, columns, values = sparse_parts(data, name)

    def place(k: int) -> str:
        return f"{name}[{rows[k]}][{columns[k]}]"

    lags = read_flat(values, place, -INF)
    _refuse_plus_infinity(lags, place)
    return Links.from_entries(shape, rows, columns, lags)


def sparse_parts(data: Any, name: str) -> tuple[tuple[int, int], Any, Any, Any]:
    """The shape, rows, columns and values of a sparse matrix, as stored."""
    if isinstance(data, Links):
        return data.shape, data.rows, data.columns, data.lags
    # SciPy's DOK matrices are mappings too.
    return _stored(data, name) if hasattr(data, "tocoo") else _listed(data, name)


def _refuse_plus_infinity(lags: Rationals, place: Place) -> None:
    if lags.max() == INF:
        raise InputError(f"{place(lags.argmax())}: a lag cannot be +inf; no link is null or -inf")


def _read_shape(shape: Any, name: str) -> tuple[int, int]:
    if not (isinstance(shape, list | tuple) and len(shape) == 2 and all(map(_is_index, shape))):
        raise InputError(f"{name}: the shape must be [rows, columns], not {quoted(shape)}")
    limits.require_within(max(shape), limits.ACTIVITIES, f"rows or columns in the shape of {name}")
    return int(shape[0]), int(shape[1])


def _is_index(value: Any) -> bool:
    return isinstance(value, int | np.integer) and not isinstance(value, bool) and bool(value >= 0)


def _stored(matrix: Any, name: str) -> tuple[tuple[int, int], Any, Any, Any]:
    shape = _read_shape(matrix.shape, name)
    limits.require_within(matrix.nnz, limits.LINKS, f"links in {name}")
    if matrix.format == "dia":
        # Converting this format drops stored zeros, so convert the entries' positions instead.
        positions = np.arange(1, matrix.data.size + 1).reshape(matrix.data.shape)
        stored = type(matrix)((positions, matrix.offsets), shape=shape).tocoo()
        return shape, stored.row, stored.col, matrix.data.ravel()[stored.data - 1]
    stored = matrix.tocoo(copy=False)
    return shape, stored.row, stored.col, stored.data


def _listed(data: Mapping[str, Any], name: str) -> tuple[tuple[int, int], Any, Any, Any]:
    for key in data:
        if key not in ("shape", "entries"):
            raise unknown(f"key in {name}:", key, ("shape", "entries"))
    shape, entries = _read_shape(data.get("shape"), name), data.get("entries")
    if not isinstance(entries, list | tuple):
        raise InputError(f"{name}: 'entries' must be a list of [row, column, lag], not {quoted(entries)}")
    limits.require_within(len(entries), limits.LINKS, f"links in {name}")
    for k, entry in enumerate(entries):
        if not (isinstance(entry, list | tuple) and len(entry) == 3 and all(map(_is_index, entry[:2]))):
            raise InputError(f"{name}.entries[{k}]: expected [row, column, lag] from 0, got {quoted(entry)}")
        if entry[0] >= shape[0] or entry[1] >= shape[1]:
            raise InputError(f"{name}.entries[{k}]: {quoted(entry)} lies outside the shape {list(shape)}")
    rows, columns, values = ([entry[part] for entry in entries] for part in range(3))
    return shape, rows, columns, values
