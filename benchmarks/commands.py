"""Whole commands, from the start of Python to its end."""

import json
import os
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

import pulp

import algebraic
from benchmarks.measuring import best, confirm, duration, factor, heading, once, row
from compare.generators import Generator
from projectdata import Project

ROOT = Path(__file__).parent.parent
INSTANCES = 8_000
# The plain loop's time is proportional to the count, so it runs on the first of them only.
LOOPED = 1_000
_EVERY_KERNEL = """
import algebraic.kernels.compiler as compiler, algebraic, projectdata
compiler.allowance = 0
algebraic.solve(projectdata.Project(start_start=[[-1, 1], [1, -1]]), "cycle-time")
"""


def python(*arguments: object, **environment: str) -> str:
    command = [sys.executable, *map(str, arguments)]
    run = subprocess.run(command, cwd=ROOT, env=os.environ | environment, capture_output=True, text=True)
    if run.returncode:
        raise SystemExit(f"{' '.join(command)} failed:\n{run.stderr}")
    return run.stdout


_tropicheck = partial(python, "-m", "compare")


def _plain_cycle_time(lags: list[list[float]]) -> float:
    """What a user would write: one PuLP model and one CBC process."""
    model = pulp.LpProblem("cycle_time", pulp.LpMinimize)
    period, starts = model.add_variable("t"), [model.add_variable(f"x{i}") for i in range(len(lags))]
    model += period
    # With every start free, CBC may drift to 10¹⁰ and lose the period's last digits.
    model += starts[0] == 0
    for late, lags_to_late in zip(starts, lags, strict=True):
        for early, lag in zip(starts, lags_to_late, strict=True):
            model += early + lag <= period + late
    model.solve(pulp.PULP_CBC_CMD(msg=False))
    return float(period.value())


def _float_lags(project: Project) -> list[list[float]]:
    return [[float(lag) for lag in lags] for lags in project.start_start.dense()]


def check() -> None:
    generator = Generator(seed=0, problems=("cycle-time",), families=("dense",), size=8)
    projects = [generator.instance(k).project for k in range(LOOPED)]
    matrices = [_float_lags(project) for project in projects]
    looped, values = once(lambda: [_plain_cycle_time(lags) for lags in matrices])
    for project, value in zip(projects, values, strict=True):
        exact = algebraic.solve(project, "cycle-time").value
        confirm(exact is not None and abs(value - exact) < 1e-6, "cycle time, by the plain loop")
    theirs = looped * INSTANCES / LOOPED

    heading(f"`check` on {INSTANCES:,} dense 8×8 instances", "run", "time", "for each instance", "speed-up")
    row("plain PuLP loop", duration(theirs), duration(theirs / INSTANCES), "")
    instances = [
        "--random",
        INSTANCES,
        "--seed",
        0,
        "--problem",
        "cycle-time",
        "--size",
        8,
        "--family",
        "dense",
    ]
    for flags in ([], ["--jobs", "1"]):
        with tempfile.TemporaryDirectory() as folder:
            ours, output = best(
                partial(_tropicheck, "check", *instances, *flags, "--out", folder, "--json"), runs=2
            )
        confirm(json.loads(output)["agree"] == INSTANCES, "cycle time, in `check`")
        name = " ".join(["tropicheck check", *flags])
        row(f"`{name}`", duration(ours), duration(ours / INSTANCES), factor(theirs / ours))


def start_up() -> None:
    heading("Start-up", "command", "time")
    for arguments in (["--help"], ["solve", "examples/assembly.json"], ["solve", "examples/shed.sm"]):
        row(
            f"`tropicheck {' '.join(arguments)}`",
            duration(best(partial(_tropicheck, *arguments), runs=5).seconds),
        )
    with tempfile.TemporaryDirectory() as cache:
        for state in ("compiling the sparse kernels, once", "loading them from the cache"):
            row(state, duration(once(partial(python, "-c", _EVERY_KERNEL, NUMBA_CACHE_DIR=cache)).seconds))
