"""A child process that is spoken to over pipes, under a deadline, and that does not outlive its parent."""

import ctypes
import os
import select
import signal
import subprocess
import sys
import time
from collections.abc import Sequence
from contextlib import suppress
from functools import cache
from typing import IO, cast

_PR_SET_PDEATHSIG = 1
_prctl = ctypes.CDLL(None).prctl if sys.platform == "linux" else None
# A child that prints without end must not fill the memory.
_MOST_OUTPUT = 1 << 26


def die_with_parent() -> None:
    if _prctl:
        _prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)


@cache
def _launcher() -> list[str]:
    """A prefix that does the work of `die_with_parent`. To call that, Python must fork, which is slow."""
    prefix = ["setpriv", "--pdeathsig", "KILL", "--"]
    with suppress(OSError):
        if subprocess.run([*prefix, "true"], capture_output=True, check=False).returncode == 0:
            return prefix
    return []


class Child:
    """Its methods raise `TimeoutError` at the deadline, and `EOFError` if the process has gone."""

    def __init__(
        self, command: Sequence[str], *, cwd: str | None = None, stderr: int | IO[bytes] = subprocess.STDOUT
    ):
        self._process = subprocess.Popen(
            [*_launcher(), *command],
            cwd=cwd,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=stderr,
            bufsize=0,
            start_new_session=True,
            preexec_fn=None if _launcher() else die_with_parent,
        )
        self._input = cast(IO[bytes], self._process.stdin)
        self._output = cast(IO[bytes], self._process.stdout)
        os.set_blocking(self._input.fileno(), False)
        self._received = bytearray()

    def send(self, data: bytes, deadline: float) -> None:
        while data:
            _wait(self._input, select.POLLOUT, deadline)
            try:
                data = data[os.write(self._input.fileno(), data) :]
            except BrokenPipeError:
                raise EOFError from None

    def read_until(self, marker: bytes, deadline: float) -> bytes:
        """The output before the next `marker`."""
        searched = 0
        while (end := self._received.find(marker, searched)) < 0:
            searched = max(0, len(self._received) - len(marker))
            self._receive(deadline)
        before = bytes(self._received[:end])
        del self._received[: end + len(marker)]
        return before

    def read_to_end(self, deadline: float) -> bytes:
        self._input.close()
        with suppress(EOFError):
            while True:
                self._receive(deadline)
        return bytes(self._received)

    def _receive(self, deadline: float) -> None:
        _wait(self._output, select.POLLIN, deadline)
        chunk = os.read(self._output.fileno(), 1 << 16)
        if not chunk or len(self._received) > _MOST_OUTPUT:
            raise EOFError
        self._received += chunk

    def close(self) -> int:
        """Kill it and whatever it started. Returns its exit status, which is negative for a signal."""
        if self._process.returncode is None:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self._process.pid, signal.SIGKILL)
        self._input.close()
        self._output.close()
        return self._process.wait()


def _wait(pipe: IO[bytes], event: int, deadline: float) -> None:
    poll = select.poll()
    poll.register(pipe, event)
    while (seconds := deadline - time.monotonic()) > 0:
        if poll.poll(1000 * min(seconds, 3600)):
            return
    raise TimeoutError
