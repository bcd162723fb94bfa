"""MATLAB's .mat files, up to version 7."""

import io
import math
import struct
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import scipy.io

from projectdata import limits
from projectdata.errors import InputError, LimitError, quoted, unknown
from projectdata.formats.damage import damage_reported
from projectdata.formats.matrices.labelled import Labelled
from projectdata.formats.text import read_bytes
from projectdata.formats.words import fold, listed

_NUMERIC = {
    "double",
    "single",
    "sparse",
    *(f"{sign}int{bits}" for sign in ("", "u") for bits in (8, 16, 32, 64)),
}
_HEADER_BYTES = 128
# Codes of the file format: the types of elements, the class of sparse arrays, and the flag of complex ones.
_NUMBER_TYPES, _COMPRESSED = {1, 2, 3, 4, 5, 6, 7, 9, 12, 13}, 15
_SPARSE, _COMPLEX = 5, 0x800


def read_matlab(path: Path, field: str, variable: str | None) -> Labelled:
    """The named variable; else the only numeric one, or the one that is called like the field."""
    data = read_bytes(path)
    if data.startswith(b"# Created by Octave"):
        raise InputError("is in Octave's text format; save it again with save -v7")
    stream: Any = io.BytesIO(data)
    with damage_reported("a MATLAB .mat file"):
        version, _ = scipy.io.matlab.matfile_version(stream)
        if version > 1:
            raise InputError("is in MATLAB's format 7.3; save it again with save(..., '-v7')")
        contents = scipy.io.whosmat(stream)
        name = _chosen([name for name, _, kind in contents if kind in _NUMERIC], field, variable)
        position = [name for name, _, _ in contents].index(name)
        _, shape, kind = contents[position]
        limits.require_within(max(shape), limits.ACTIVITIES, f"rows or columns in {name}")
        if kind != "sparse":
            limits.require_within(math.prod(shape), limits.DENSE_CELLS, f"cells in {name}")
        if version == 1:
            _require_sound(data, position, math.prod(shape))
        matrix: Any = scipy.io.loadmat(stream, variable_names=[name])[name]
        if matrix.dtype.kind not in "iuf":
            raise InputError(f"the variable {quoted(name)} does not hold real numbers")
        notes = [f"The variable {name} was read."] if len(contents) > 1 else []
        if kind == "sparse":
            if matrix.format == "csc":
                matrix.check_format(full_check=True)
            notes.append("MATLAB stores no zeros in a sparse matrix, so each zero in it was read as no link.")
        return Labelled(matrix, notes=notes)


def _chosen(names: list[str], field: str, variable: str | None) -> str:
    if not names:
        raise InputError("holds no numeric variable")
    if variable is not None:
        if variable not in names:
            raise unknown("numeric variable", variable, names)
        return variable
    fitting = names if len(names) == 1 else [name for name in names if fold(name) == fold(field)]
    if len(fitting) != 1:
        raise InputError(
            f"holds the variables {listed(map(quoted, names))}; choose one as in FILE.mat:{names[0]}"
        )
    return fitting[0]


def _require_sound(data: bytes, position: int, cells: int) -> None:
    """Check the variable's parts: SciPy trusts their types and sizes, and a wrong one can crash it."""
    order = "<" if data[_HEADER_BYTES - 2 : _HEADER_BYTES] == b"IM" else ">"
    kind, body = list(_elements(memoryview(data)[_HEADER_BYTES:], order))[position]
    if kind == _COMPRESSED:
        head = zlib.decompressobj().decompress(body, 24)
        _, size, _, _, flags, stored = struct.unpack(f"{order}6I", head)
        room = 16 * min(stored, cells) + 4 * limits.ACTIVITIES if flags & 0xFF == _SPARSE else 16 * cells
        if size > min(room + 1024, limits.FILE_BYTES):
            raise LimitError(f"unpacks to {size:,} bytes, past the limit for its shape")
        _, body = next(_elements(memoryview(zlib.decompressobj().decompress(body, size + 8)), order))
    parts = list(_elements(body, order))
    (flags,) = struct.unpack_from(f"{order}I", parts[0][1])
    if flags & _COMPLEX:
        raise InputError("holds complex numbers")
    # The flags, the shape, the name, and the values: a sparse matrix has rows and column starts before them.
    expected = 6 if flags & 0xFF == _SPARSE else 4
    if len(parts) != expected or any(kind not in _NUMBER_TYPES for kind, _ in parts[3:]):
        raise InputError("is damaged: a variable's parts are not those of a matrix")


def _elements(data: memoryview, order: str) -> Iterator[tuple[int, memoryview]]:
    at = 0
    while at < len(data):
        kind, size = struct.unpack_from(f"{order}2I", data, at)
        # Up to four bytes share their eight with the type and the size.
        kind, size, begin = (kind & 0xFFFF, kind >> 16, at + 4) if kind >> 16 else (kind, size, at + 8)
        if begin + size > len(data):
            raise InputError("ends in the middle of a variable; is it cut off?")
        yield kind, data[begin : begin + size]
        at = begin + size if kind == _COMPRESSED else at + max(8, -(-(begin + size - at) // 8) * 8)
