"""CBC: the binary that PuLP bundles, or another. This file alone knows how to call it."""

import os
import re
import shutil
import struct
import time
from collections.abc import Callable, Sequence
from contextlib import closing, suppress
from dataclasses import replace
from functools import partial
from itertools import accumulate, count, pairwise
from pathlib import Path
from typing import TypeVar

import pulp

from lpmodels.modelfiles import dual_mps_text, mps_text
from lpmodels.program import Program
from lpmodels.solvers.base import Solution, UndecidedError, UnprovedError, time_left
from lpmodels.solvers.child import Child
from lpmodels.solvers.scratch import Scratch
from projectdata.errors import InputError

T = TypeVar("T")
Route = Callable[[Program, float], Solution | None]

_ATTEMPTS = 3
_PROBE_SECONDS = 5
# CBC leaks a little with each model.
_MODELS_PER_PROCESS = 2000
# On fewer rows, presolving costs more than it saves.
_PRESOLVED_FROM = 300
_MARK = b"zzz"
_LP_OUTCOME = re.compile(rb"(Optimal|PrimalInfeasible|DualInfeasible) objective ")
_HAS_OPTIMUM = {
    "Optimal": True,
    # The gap that is allowed is 0, so this too says that the bound has met the solution.
    "Optimal (within gap tolerance)": True,
    "Infeasible": False,
    "Integer infeasible": False,
    "Unbounded": False,
}
# Programs with known answers: 10/3, infeasible, and unbounded.
_PROBES = [
    (Program(["v"], [[(0, 3)]], [10], [(0, 1)]), [10 / 3]),
    (Program(["v"], [[(0, 1)], [(0, -1)]], [1, 0], [(0, 1)]), None),
    (Program(["v"], [[(0, 1)]], [1], [(0, -1)]), None),
]


def _first_to_end(routes: Sequence[Callable[[Program, float], T]], program: Program, deadline: float) -> T:
    for route in routes:
        try:
            return route(program, deadline)
        except TimeoutError:
            raise UndecidedError("the time limit was reached") from None
        except (EOFError, OSError):
            continue
    raise UndecidedError(f"CBC crashed or gave no result, {len(routes)} times")


def _only(solutions: Sequence[Solution]) -> Solution | None:
    return solutions[0] if solutions else None


class Cbc:
    """LPs share one running CBC, if the binary passes a probe of that dialogue.

    CBC gets each LP's dual: with free columns it is slow, and calls some unbounded models optimal.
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
        self._served, self._presolving = 0, True
        self._lp_route: Route | None = None
        self._joining = True

    def solve(self, program: Program, deadline: float, *, presolve: bool = True) -> Sequence[float] | None:
        if not program.binaries:
            solution = self.solve_lp(program, deadline, presolve=presolve)
            return solution and solution.values
        self._lp_route = self._lp_route or self._probe(deadline)
        return _first_to_end([partial(self._run_milp, presolve=presolve)] * _ATTEMPTS, program, deadline)

    def solve_lp(self, program: Program, deadline: float, *, presolve: bool = True) -> Solution | None:
        self._lp_route = self._lp_route or self._probe(deadline)
        # A small LP is not presolved at first, so the caller's second try differs by presolving it.
        alone = partial(self._run_lp, presolve=presolve == (len(program.rows) > _PRESOLVED_FROM))
        routes = [self._lp_route if presolve else alone, *[alone] * (_ATTEMPTS - 1)]
        return _first_to_end(routes, program, deadline)

    def solve_together(self, programs: Sequence[Program], deadline: float) -> list[Solution | None]:
        """As one model if each has an optimum, since CBC takes longer to set up a small LP than to solve it.

        After a group in which some LP had none, the next group's LPs are stated one by one.
        """
        with suppress(EOFError, OSError):
            if programs and self._lp_route == self._converse:
                if self._joining and (joint := self._converse_on([programs], deadline)[0]):
                    return [*joint]
                each = self._converse_on([[program] for program in programs], deadline)
                self._joining = all(each)
                return list(map(_only, each))
        return []

    def _probe(self, deadline: float) -> Route:
        # The second try at the dialogue is for a process that happened to be killed.
        for route in (self._converse, self._converse, self._run_lp):
            patience = min(time_left(deadline) / (1 if route == self._run_lp else 3), _PROBE_SECONDS)
            try:
                found = [route(program, time.monotonic() + patience) for program, _ in _PROBES]
            except (EOFError, OSError, UndecidedError):
                continue
            if [each and [round(value, 9) for value in each.values] for each in found] == [
                known and [round(value, 9) for value in known] for _, known in _PROBES
            ]:
                return route
            self._stop()
        time_left(deadline)
        raise UndecidedError(f"{Path(self._path).name} hangs, crashes or errs on models with known answers")

    def _converse(self, program: Program, deadline: float) -> Solution | None:
        return _only(self._converse_on([[program]], deadline)[0])

    def _converse_on(self, models: Sequence[Sequence[Program]], deadline: float) -> list[list[Solution]]:
        """A model is some programs side by side. It gives a solution for each of them, or for none."""
        if self._served >= _MODELS_PER_PROCESS:
            self._stop()
        child = self._running = self._running or Child([self._path], cwd=self._files.cwd)
        self._served += len(models)
        try:
            child.send(b"".join(map(self._commands, models, count())), deadline)
            logs = [child.read_until(_MARK, deadline) for _ in models]
            return list(map(self._outcome, models, logs, count()))
        except BaseException:
            self._stop()
            raise

    def _commands(self, programs: Sequence[Program], slot: int) -> bytes:
        model, values = self._offer(dual_mps_text(*programs), slot)
        commands = f"import {model}\ninitialSolve\nsaveSolution {values}\n"
        if (presolve := any(len(each.rows) > _PRESOLVED_FROM for each in programs)) != self._presolving:
            commands, self._presolving = f"presolve {'on' if presolve else 'off'}\n{commands}", presolve
        return commands.encode() + _MARK + b"\n"

    def _outcome(self, programs: Sequence[Program], log: bytes, slot: int) -> list[Solution]:
        # After a failed import, CBC would solve the model before.
        outcomes = _LP_OUTCOME.findall(log) if b"read with 0 errors" in log else []
        if len(outcomes) != 1:
            raise EOFError
        return self._solutions_of_dual(programs, slot) if outcomes == [b"Optimal"] else []

    def _run_lp(self, program: Program, deadline: float, presolve: bool = True) -> Solution | None:
        options = [*([] if presolve else ["-presolve", "off"]), "-initialSolve"]
        solved = self._run(dual_mps_text(program), options, deadline)
        return self._solutions_of_dual([program])[0] if solved else None

    def _run_milp(self, program: Program, deadline: float, presolve: bool) -> list[float] | None:
        split, width = program.split(), len(program.columns)
        if not any(split.rows):
            split = replace(split, rows=[*split.rows, [(0, 1)]], bounds=[*split.bounds, 0])
        options = ["-ratio", "0", "-integerTolerance", "1e-9", *([] if presolve else ["-preprocess", "off"])]
        if not self._run(mps_text(split), [*options, "-solve"], deadline):
            return None
        _, values = self._saved(len(split.rows), 2 * width)
        return [values[k] - values[k + width] for k in range(width)]

    def _run(self, model: str, options: list[str], deadline: float) -> bool:
        """Whether a process of its own finds an optimum."""
        model, values = self._offer(model)
        self._files.write("status", b"")
        command = [self._path, "-import", model, *options]
        command += ["-saveSolution", values, "-solution", self._files.names["status"], "-quit"]
        with closing(Child(command, cwd=self._files.cwd)) as child:
            child.read_to_end(deadline)
        status = self._files.read("status").partition(b" - ")[0].decode(errors="replace")
        if not status:
            raise EOFError
        if status not in _HAS_OPTIMUM:
            raise UnprovedError(f"CBC ended with {status[:60]!r}")
        return _HAS_OPTIMUM[status]

    def _offer(self, model: str, slot: int = 0) -> tuple[str, str]:
        """The names of the model's file, and of an empty one for its solution."""
        self._files.write(f"model{slot}", model.encode())
        self._files.write(f"values{slot}", b"")
        return self._files.names[f"model{slot}"], self._files.names[f"values{slot}"]

    def _solutions_of_dual(self, programs: Sequence[Program], slot: int = 0) -> list[Solution]:
        columns = [0, *accumulate(len(program.columns) for program in programs)]
        rows = [0, *accumulate(len(program.rows) for program in programs)]
        duals, values = self._saved(columns[-1] + 1, rows[-1] + 1, slot)
        return [
            Solution([-dual for dual in duals[slice(*own_columns)]], values[slice(*own_rows)])
            for own_columns, own_rows in zip(pairwise(columns), pairwise(rows), strict=True)
        ]

    def _saved(self, height: int, width: int, slot: int = 0) -> tuple[Sequence[float], Sequence[float]]:
        """The rows' duals and the columns' values, in full doubles. The printed solution has eight digits.

        The file holds the two sizes, the objective, the rows' values and duals, and the columns' likewise.
        """
        data = self._files.read(f"values{slot}")
        if len(data) != 16 * (1 + height + width) or struct.unpack_from("ii", data) != (height, width):
            raise EOFError
        numbers = struct.unpack_from(f"{height + width}d", data, 16 + 8 * height)
        return numbers[:height], numbers[height:]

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
        self._running, self._served, self._presolving = None, 0, True

    def close(self) -> None:
        self._stop()
        self._files.close()
