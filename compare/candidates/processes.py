"""A candidate in a process of its own, where a crash or a hang is its failure and not the harness's."""

import fcntl
import json
import os
import re
import shlex
import shutil
import signal
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from compare.candidates import host
from compare.candidates.asking import LONGEST_TEXT, Failure, Parameters, Question, Reply, excerpt, heard
from lpmodels.solvers.child import Child
from projectdata import InputError
from projectdata.errors import quoted
from projectdata.instance import FORMAT

_IMPORT_SECONDS = 60
_LEAST_PATIENCE = 0.3
_ERROR_LINE = re.compile(r"\S*(error|exception|fatal)", re.IGNORECASE)


class Process:
    """Speaks JSON lines. It is started when needed, and again after it has ended."""

    hint = ""
    parameters = Parameters()

    def __init__(self, command: Sequence[str], timeout: float) -> None:
        self._command, self._timeout = command, timeout
        self._child: Child | None = None
        self._errors = tempfile.TemporaryFile(buffering=0)  # noqa: SIM115
        # The file is emptied for each question, and the child must then write at its new end.
        fcntl.fcntl(self._errors, fcntl.F_SETFL, os.O_APPEND)
        self._slowest = 0.0

    def ask(self, question: Question, *, hurried: bool = False) -> Reply:
        patience = min(self._timeout, _LEAST_PATIENCE + 2 * self._slowest) if hurried else self._timeout
        has_served = self._child is not None
        request = json.dumps(self._request(question)).encode() + b"\n"
        self._errors.truncate(0)
        try:
            child = self._child or self._start()
            began = time.monotonic()
            child.send(request, began + patience)
            while not (line := child.read_until(b"\n", began + patience).strip()):
                continue
            self._slowest = max(self._slowest, time.monotonic() - began)
        except TimeoutError:
            self._stop()
            reason = f"it gave no answer in {patience:g} s (--candidate-timeout){self.hint}"
            raise Failure("hung", reason, printed=self._printed()) from None
        except EOFError:
            status = self._stop()
            if status == 0 and has_served:
                # A program may well answer one instance and end.
                return self.ask(question, hurried=hurried)
            raise Failure("died", self._ending(status), printed=self._printed()) from None
        try:
            data = json.loads(line)
        except (ValueError, RecursionError):
            self._stop()
            reason = f"it printed {quoted(line.decode(errors='replace'))}, which is not a line of JSON"
            raise Failure("died", reason, origin="not JSON", printed=self._printed()) from None
        return heard(question, data, self._printed())

    def _request(self, question: Question) -> dict[str, Any]:
        """Dense arrays of floats, with null for an infinity, which JSON lacks."""
        data = {
            name: np.where(np.isfinite(part), part.astype(object), np.array(None)).tolist()
            for name, part in question.floats().items()
        }
        # A theorem's data are the object that `--data` reads, in which any name may be the user's.
        return {**({} if question.outputs else {"format": FORMAT}), **question.context, **data}

    def _printed(self) -> str:
        """What it has written to standard error since the last question."""
        file = self._errors.fileno()
        # A character has up to four bytes.
        most = 4 * LONGEST_TEXT
        ends = os.pread(file, most, 0) + os.pread(file, most, max(most, os.fstat(file).st_size - most))
        return excerpt(ends.decode(errors="replace"))

    def _start(self) -> Child:
        self._child = Child(self._command, stderr=self._errors)
        return self._child

    def _stop(self) -> int:
        child, self._child = self._child, None
        return child.close() if child else 0

    def _ending(self, status: int) -> str:
        how = f"exit code {status}" if status >= 0 else f"signal {-status} ({signal.strsignal(-status)})"
        lines = self._printed().splitlines()
        last = ([line for line in lines if _ERROR_LINE.match(line)] or lines)[-1:]
        return f"it ended with {how} and no answer" + "".join(
            f", after printing {line[:200]!r}" for line in last
        )

    def close(self) -> None:
        self._stop()
        self._errors.close()


class Program(Process):
    hint = "; a program must answer each line as it comes, and flush its output"

    def __init__(self, command: str, timeout: float) -> None:
        try:
            words = shlex.split(command)
        except ValueError as error:
            raise InputError(f"--candidate-command: {error}") from None
        if not words or not shutil.which(words[0]):
            raise InputError(
                f"--candidate-command: {quoted(' '.join(words[:1]))} is no program that can be run"
            )
        super().__init__(words, timeout)


class Function(Process):
    def __init__(self, name: str, timeout: float) -> None:
        source, _, function = name.rpartition(":")
        if not source or not function:
            raise InputError(f"--candidate takes FILE.py:FUNCTION, not {quoted(name)}")
        if (source.endswith(".py") or os.sep in source) and not Path(source).is_file():
            raise InputError(f"--candidate {source}: no such file")
        # Unbuffered, so that what it printed outlasts a crash or a hang.
        python = [sys.executable, "-B", "-P", "-u", "-X", "faulthandler"]
        super().__init__([*python, host.__file__, source, function], timeout)
        self._greeting: dict[str, Any] = {}
        try:
            self._start()
        except TimeoutError:
            self._greeting = {"error": f"its import does not end in {_IMPORT_SECONDS} s"}
        except EOFError:
            self._greeting = {"error": self._ending(self._stop())}
        if cause := self._greeting.get("error"):
            self.close()
            raise InputError(f"--candidate {name} cannot be used: {cause.removeprefix('ValueError: ')}")
        self.parameters = Parameters(*self._greeting["parameters"])

    def _request(self, question: Question) -> dict[str, Any]:
        return question.for_function()

    def _start(self) -> Child:
        child = super()._start()
        self._greeting = json.loads(child.read_until(b"\n", time.monotonic() + _IMPORT_SECONDS))
        self._errors.truncate(0)
        return child
