"""LEMON's `HowardMmc`, compiled on demand and called in this process."""

import ctypes
import os
import subprocess
import tempfile
from fractions import Fraction
from functools import cache
from pathlib import Path

import numpy as np

from benchmarks.measuring import UnavailableError
from projectdata.rationals import Array

_SOURCE = Path(__file__).with_name("howard_mmc.cpp")


@cache
def library() -> ctypes.CDLL:
    with tempfile.TemporaryDirectory() as folder:
        built = Path(folder, "howard_mmc.so")
        flags = ["-std=c++17", "-O3", "-march=native", "-DNDEBUG", "-shared", "-fPIC"]
        command = [os.environ.get("CXX", "c++"), *flags, str(_SOURCE), "-llemon", "-o", str(built)]
        try:
            subprocess.run(command, check=True, capture_output=True)
        except (OSError, subprocess.CalledProcessError):
            raise UnavailableError("this needs a C++ compiler and LEMON (Debian: liblemon-dev)") from None
        return ctypes.CDLL(str(built))


def largest_cycle_mean(size: int, tails: Array, heads: Array, weights: Array) -> Fraction:
    arrays: list[Array] = [np.ascontiguousarray(array, np.int32) for array in (tails, heads, weights)]
    found = np.zeros(2, np.int64)
    pointers = [array.ctypes.data_as(ctypes.c_void_p) for array in [*arrays, found]]
    library().largest_cycle_mean(ctypes.c_int64(size), ctypes.c_int64(len(tails)), *pointers)
    return Fraction(*found.tolist())
