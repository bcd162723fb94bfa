"""A candidate in a process of its own, where a crash or a hang is its failure and not the harness's."""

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

from compare.candidates import host
from compare.candidates.asking import Failure, request
from lpmodels.solvers.child import Child
from projectdata import InputError, Project
from projectdata.errors import quoted

_IMPORT_SECONDS = 60
_LEAST_PATIENCE = 0.3
_ERROR_LINE = re.compile(r"\S*(error|exception)", re.IGNORECASE)


class Process:
    """Speaks JSON lines. It is started when needed, and again after it has ended."""

    hint = ""

    def __init__(self, command: Sequence[str], fields: Sequence[str], timeout: float) -> None:
        self.fields, self._command, self._timeout = tuple(fields), command, timeout
        self._child: Child | None = None
        self._errors = tempfile.TemporaryFile("a+b", buffering=0)  # noqa: SIM115
        self._slowest = 0.0

    def ask(self, project: Project, problem: str, *, hurried: bool = False) -> Any:
        patience = min(self._timeout, _LEAST_PATIENCE + 2 * self._slowest) if hurried else self._timeout
        has_served = self._child is not None
        self._errors.truncate(0)
        try:
            child = self._child or self._start()
            began = time.monotonic()
            child.send(json.dumps(request(project, problem, self.fields)).encode() + b"\n", began + patience)
            while not (line := child.read_until(b"\n", began + patience).strip()):
                continue
            self._slowest = max(self._slowest, time.monotonic() - began)
        except TimeoutError:
            self._stop()
            raise Failure(
                "hung", f"it gave no answer in {patience:g} s (--candidate-timeout){self.hint}"
            ) from None
        except EOFError:
            status = self._stop()
            if status == 0 and has_served:
                # A program may well answer one instance and end.
                return self.ask(project, problem, hurried=hurried)
            raise Failure("died", self._ending(status)) from None
        try:
            return json.loads(line)
        except (ValueError, RecursionError):
            self._stop()
            printed = quoted(line.decode(errors="replace"))
            raise Failure("died", f"it printed {printed}, which is not a line of JSON") from None

    def _start(self) -> Child:
        self._child = Child(self._command, stderr=self._errors)
        return self._child

    def _stop(self) -> int:
        child, self._child = self._child, None
        return child.close() if child else 0

    def _ending(self, status: int) -> str:
        how = f"exit code {status}" if status >= 0 else f"signal {-status} ({signal.strsignal(-status)})"
        self._errors.seek(max(0, os.fstat(self._errors.fileno()).st_size - 4000))
        lines = self._errors.read().decode(errors="replace").strip().splitlines()
        last = ([line for line in lines if _ERROR_LINE.match(line)] or lines)[-1:]
        return f"it ended with {how} and no answer" + "".join(
            f", after printing {line[:200]!r}" for line in last
        )

    def close(self) -> None:
        self._stop()
        self._errors.close()


class Program(Process):
    hint = "; a program must answer each line as it comes, and flush its output"

    def __init__(self, command: str, fields: Sequence[str], timeout: float) -> None:
        try:
            words = shlex.split(command)
        except ValueError as error:
            raise InputError(f"--candidate-command: {error}") from None
        if not words or not shutil.which(words[0]):
            raise InputError(
                f"--candidate-command: {quoted(' '.join(words[:1]))} is no program that can be run"
            )
        super().__init__(words, fields, timeout)


class Function(Process):
    def __init__(self, name: str, fields: Sequence[str], timeout: float) -> None:
        source, _, function = name.rpartition(":")
        if not source or not function:
            raise InputError(f"--candidate takes FILE.py:FUNCTION, not {quoted(name)}")
        if (source.endswith(".py") or os.sep in source) and not Path(source).is_file():
            raise InputError(f"--candidate {source}: no such file")
        super().__init__([sys.executable, "-B", "-P", host.__file__, source, function], fields, timeout)
        self._greeting: dict[str, Any] = {}
        try:
            self._start()
        except TimeoutError:
            self._greeting = {"error": f"its import does not end in {_IMPORT_SECONDS} s"}
        except EOFError:
            self._greeting = {"error": self._ending(self._stop())}
        named = self._greeting.get("fields")
        cause = "it names its own fields; drop --fields" if named and fields else self._greeting.get("error")
        if cause:
            self.close()
            raise InputError(f"--candidate {name} cannot be used: {cause.removeprefix('ValueError: ')}")
        self.fields = tuple(named or fields)

    def _start(self) -> Child:
        child = super()._start()
        self._greeting = json.loads(child.read_until(b"\n", time.monotonic() + _IMPORT_SECONDS))
        return child
