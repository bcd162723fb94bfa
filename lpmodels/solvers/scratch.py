"""The files through which CBC gets a model and gives a solution."""

import os
import tempfile
from pathlib import Path


class Scratch:
    """On Linux the files live in memory, so that not even a killed process leaves one behind.

    Elsewhere they are in a temporary folder. CBC then runs in it and gets bare names, since it
    splits a path at spaces.
    """

    def __init__(self) -> None:
        self._folder = None if _can_share_memory() else tempfile.TemporaryDirectory(prefix="tropicheck-")
        self.cwd = self._folder.name if self._folder else None
        self._files: dict[str, int] = {}
        self.names: dict[str, str] = {}

    def write(self, role: str, data: bytes) -> None:
        """The first write to a role makes its file, and gives it its entry in `names`."""
        if role not in self._files:
            self._make(role)
        written = 0
        while written < len(data):
            written += os.pwrite(self._files[role], data[written:], written)
        os.ftruncate(self._files[role], len(data))

    def _make(self, role: str) -> None:
        if self.cwd:
            self.names[role] = f"{role}.dat"
            self._files[role] = os.open(Path(self.cwd, self.names[role]), os.O_RDWR | os.O_CREAT)
        else:
            self._files[role] = os.memfd_create(role)
            self.names[role] = f"/proc/{os.getpid()}/fd/{self._files[role]}"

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
