"""CBC: the binary that PuLP bundles, or another. This file alone knows how to call it."""

import os
import re
import shutil
import struct
import time
from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import pulp

from lpmodels.modelfiles import mps_text
from lpmodels.program import Program
from lpmodels.solvers.base import UndecidedError, time_left
from lpmodels.solvers.child import Child
from lpmodels.solvers.scratch import Scratch
from projectdata.errors import InputError

Route = Callable[[Program, float, bool], Sequence[float] | None]

_ATTEMPTS = 3
_PROBE_SECONDS = 5
# CBC leaks a little with each model.
_MODELS_PER_PROCESS = 2000
_MARK = b"zzz"
_LP_OUTCOME = re.compile(rb"(Optimal|PrimalInfeasible|DualInfeasible) objective ")
# Programs with known answers: 10/3, infeasible, and unbounded.
_PROBES = [
    (Program(["v"], [[(0, 3)]], [10], [(0, 1)]), [10 / 3]),
    (Program(["v"], [[(0, 1)], [(0, -1)]], [1, 0], [(0, 1)]), None),
    (Program(["v"], [[(0, 1)]], [1], [(0, -1)]), None),
]


def _without_free_columns(
    route: Route, program: Program, deadline: float, presolve: bool
) -> list[float] | None:
    """With free columns, CBC calls some unbounded models optimal, at values near 10¹⁰."""
    split, width = program.split(), len(program.columns)
    if not any(split.rows):
        # It also aborts on a matrix without entries.
        split = replace(split, rows=[*split.rows, [(0, 1)]], bounds=[*split.bounds, 0])
    values = route(split, deadline, presolve)
    return None if values is None else [values[k] - values[k + width] for k in range(width)]


class Cbc:
    """LPs share one running CBC, if the binary passes a probe of that dialogue.

    Each MILP gets a process of its own: in the dialogue, an infeasible one is reported as optimal.
    """

    def __init__(self, path: str | os.PathLike[str] | None = None) -> None:
        # A str without a folder is looked for on PATH. A Path is not, since it drops a leading ./
        named = Path(path).absolute() if isinstance(path, os.PathLike) else path
        found = shutil.which(named or pulp.PULP_CBC_CMD.pulp_cbc_path)
        if found is None:
            raise InputError(
                f"{path or 'the CBC in PuLP'}: not a program that can be run; name one with --cbc"
            )
        self._path = str(Path(found).absolute())
        self._files = Scratch()
        self._running: Child | None = None
        self._served = 0
        self._lp_route: Route | None = None

    def solve(self, program: Program, deadline: float, *, presolve: bool = True) -> Sequence[float] | None:
        self._lp_route = self._lp_route or self._probe(deadline)
        route = self._lp_route if presolve and not program.binaries else self._run_once
        for _ in range(_ATTEMPTS):
            try:
                return _without_free_columns(route, program, deadline, presolve)
            except TimeoutError:
                raise UndecidedError("the time limit was reached") from None
            except (EOFError, OSError):
                route = self._run_once
        raise UndecidedError(f"CBC crashed or gave no result, {_ATTEMPTS} times")

    def _probe(self, deadline: float) -> Route:
        # The second try at the dialogue is for a process that happened to be killed.
        for route in (self._converse, self._converse, self._run_once):
            patience = min(time_left(deadline) / (1 if route == self._run_once else 3), _PROBE_SECONDS)
            try:
                found = [
                    _without_free_columns(route, p, time.monotonic() + patience, True) for p, _ in _PROBES
                ]
            except (EOFError, OSError, UndecidedError):
                continue
            if [values and [round(value, 9) for value in values] for values in found] == [
                known and [round(value, 9) for value in known] for _, known in _PROBES
            ]:
                return route
            self._stop()
        time_left(deadline)
        raise UndecidedError(f"{Path(self._path).name} hangs, crashes or errs on models with known answers")

    def _converse(self, program: Program, deadline: float, presolve: bool) -> Sequence[float] | None:
        self._offer(program)
        if self._served >= _MODELS_PER_PROCESS:
            self._stop()
        child = self._running = self._running or Child([self._path], cwd=self._files.cwd)
        self._served += 1
        names = self._files.names
        commands = f"import {names['model']}\ninitialSolve\nsaveSolution {names['values']}\n"
        try:
            child.send(commands.encode() + _MARK + b"\n", deadline)
            log = child.read_until(_MARK, deadline)
            # After a failed import, CBC would solve the model before.
            outcomes = _LP_OUTCOME.findall(log) if b"read with 0 errors" in log else []
            if len(outcomes) != 1:
                raise EOFError
            return self._values(program) if outcomes == [b"Optimal"] else None
        except BaseException:
            self._stop()
            raise

    def _run_once(self, program: Program, deadline: float, presolve: bool) -> Sequence[float] | None:
        self._offer(program)
        self._files.write("status", b"")
        names = self._files.names
        command = [self._path, "-import", names["model"]]
        if program.binaries:
            command += [
                "-ratio",
                "0",
                "-integerTolerance",
                "1e-9",
                *([] if presolve else ["-preprocess", "off"]),
            ]
        elif not presolve:
            command += ["-presolve", "off"]
        command += ["-solve" if program.binaries else "-initialSolve"]
        command += ["-saveSolution", names["values"], "-solution", names["status"], "-quit"]
        with closing(Child(command, cwd=self._files.cwd)) as child:
            child.read_to_end(deadline)
        status = self._files.read("status").partition(b" - ")[0].decode(errors="replace")
        if status == "Optimal":
            return self._values(program)
        if status in ("Infeasible", "Integer infeasible", "Unbounded"):
            return None
        if status:
            raise UndecidedError(f"CBC ended with {status[:60]!r}")
        raise EOFError

    def _offer(self, program: Program) -> None:
        self._files.write("model", mps_text(program).encode())
        self._files.write("values", b"")

    def _values(self, program: Program) -> Sequence[float]:
        """The saved solution has full doubles, where the printed one has eight digits.

        It holds the two sizes, the objective, the rows' values and duals, and the columns' values and duals.
        """
        height, width = len(program.rows), len(program.columns)
        data = self._files.read("values")
        if len(data) != 16 * (1 + height + width) or struct.unpack_from("ii", data) != (height, width):
            raise EOFError
        return struct.unpack_from(f"{width}d", data, 16 * (1 + height))

    def version(self) -> str:
        try:
            with closing(Child([self._path, "-quit"])) as child:
                banner = child.read_to_end(time.monotonic() + 2)
        except OSError:
            banner = b""
        found = re.search(rb"Version: *([\w.]+)", banner)
        return f"CBC {found[1].decode() if found else 'of unknown version'}"

    def _stop(self) -> None:
        if self._running:
            self._running.close()
        self._running, self._served = None, 0

    def close(self) -> None:
        self._stop()
        self._files.close()
