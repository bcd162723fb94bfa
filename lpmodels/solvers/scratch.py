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
        self._descriptors = [os.memfd_create(role) for role in ROLES] if _can_share_memory() else []
        self._folder = None if self._descriptors else tempfile.TemporaryDirectory(prefix="tropicheck-")
        self.cwd = self._folder.name if self._folder else None
        names = [f"/proc/{os.getpid()}/fd/{fd}" for fd in self._descriptors] or [
            f"{role}.dat" for role in ROLES
        ]
        self.names = dict(zip(ROLES, names, strict=True))
        self._paths = {role: Path(self.cwd or "", name) for role, name in self.names.items()}

    def write(self, role: str, data: bytes) -> None:
        self._paths[role].write_bytes(data)

    def read(self, role: str) -> bytes:
        return self._paths[role].read_bytes()

    def close(self) -> None:
        while self._descriptors:
            os.close(self._descriptors.pop())
        if self._folder:
            self._folder.cleanup()


def _can_share_memory() -> bool:
    try:
        return hasattr(os, "memfd_create") and Path("/proc/self").readlink().name == str(os.getpid())
    except OSError:
        return False
