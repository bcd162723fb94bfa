"""The files through which CBC gets a model and gives a solution."""

import os
import tempfile
from pathlib import Path

ROLES = ("model", "values", "status")


class Scratch:
    """On Linux the files live in memory, so that not even a killed process leaves one behind.

    Elsewhere they are in a temporary folder. CBC then runs in it and gets bare names, since it
    splits a path at spaces.
    """

    def __init__(self) -> None:
        self._folder = None if _can_share_memory() else tempfile.TemporaryDirectory(prefix="tropicheck-")
        self.cwd = self._folder.name if self._folder else None
        if self.cwd:
            self.names = {role: f"{role}.dat" for role in ROLES}
            flags = os.O_RDWR | os.O_CREAT
            self._files = {role: os.open(Path(self.cwd, name), flags) for role, name in self.names.items()}
        else:
            self._files = {role: os.memfd_create(role) for role in ROLES}
            self.names = {role: f"/proc/{os.getpid()}/fd/{fd}" for role, fd in self._files.items()}

    def write(self, role: str, data: bytes) -> None:
        written = 0
        while written < len(data):
            written += os.pwrite(self._files[role], data[written:], written)
        os.ftruncate(self._files[role], len(data))

    def read(self, role: str) -> bytes:
        return os.pread(self._files[role], os.fstat(self._files[role]).st_size, 0)

    def close(self) -> None:
        while self._files:
            os.close(self._files.popitem()[1])
        if self._folder:
            self._folder.cleanup()


def _can_share_memory() -> bool:
    try:
        return hasattr(os, "memfd_create") and Path("/proc/self").readlink().name == str(os.getpid())
    except OSError:
        return False
