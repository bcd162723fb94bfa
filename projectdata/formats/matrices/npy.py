"""NumPy's .npy files."""

import io
import math
from pathlib import Path

import numpy as np

from projectdata import limits
from projectdata.errors import InputError
from projectdata.formats.damage import damage_reported
from projectdata.formats.matrices.labelled import Labelled
from projectdata.formats.text import read_bytes


def read_npy(path: Path) -> Labelled:
    data = read_bytes(path)
    stream = io.BytesIO(data)
    with damage_reported("a NumPy .npy file"):
        old = np.lib.format.read_magic(stream) == (1, 0)
        read_header = np.lib.format.read_array_header_1_0 if old else np.lib.format.read_array_header_2_0
        shape, _, dtype = read_header(stream)
        limits.require_within(max(shape, default=0), limits.ACTIVITIES, "rows or columns")
        limits.require_within(math.prod(shape), limits.DENSE_CELLS, "cells")
        if len(shape) not in (1, 2):
            raise InputError(f"has the shape {shape}, which is neither a matrix nor a vector")
        if dtype.kind not in "iuf":
            raise InputError(f"holds values of the type {dtype.name}, not integers or floats")
        if stream.tell() + math.prod(shape) * dtype.itemsize > len(data):
            raise InputError(f"is too short for its shape {shape}; is it cut off?")
        return Labelled(np.load(io.BytesIO(data), allow_pickle=False))
