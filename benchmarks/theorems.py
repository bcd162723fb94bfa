"""The library's theorems through the whole commands: how long `check` takes, and how far `prove` reaches."""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

from benchmarks.commands import ROOT
from benchmarks.measuring import confirm, duration, factor, heading, row
from theorems import read_theorem
from theorems.theorem import library, library_file


class Finished(NamedTuple):
    result: dict[str, Any]
    seconds: float
    megabytes: int


def _files(names: Sequence[str], *, true_only: bool) -> list[Path]:
    trees = {path: read_theorem(path).tree for path in map(library_file, names or library())}
    return [
        path for path, tree in trees.items() if not tree.outputs and not (true_only and tree.expect_refuted)
    ]


def _run(*arguments: object) -> Finished:
    """The memory is that of the largest process."""
    with tempfile.TemporaryDirectory() as folder:
        began = time.perf_counter()
        command = [sys.executable, "-m", "tropicheck", *map(str, arguments), "--json"]
        with subprocess.Popen(
            command, cwd=folder, env=os.environ | {"PYTHONPATH": str(ROOT)}, stdout=subprocess.PIPE
        ) as process:
            output = process.stdout.read()
            usage = os.wait4(process.pid, 0)[2]
        return Finished(
            json.loads(output)["theorems"][0], time.perf_counter() - began, usage.ru_maxrss // 1024
        )


def check(names: Sequence[str]) -> None:
    """No other tool does this job, so the yardstick is our own shortest run."""
    heading("A plain check of each theorem", "theorem", "time", "memory", "instances", "proved up to")
    runs = []
    for path in _files(names, true_only=False):
        runs.append(run := _run("check", path))
        result = run.result
        confirm(result["verdict"] == ("refuted" if result["expect_refuted"] else "holds"), path.stem)
        least = min(claim["instances"] for claim in result["claims"])
        row(path.stem, duration(run.seconds), f"{run.megabytes} MB", least, result["proved_up_to"])
    median, start_up = (
        statistics.median(run.seconds for run in runs),
        _run("prove", "lemma-2", "--up-to", 1).seconds,
    )
    print(
        f"\nThe median is {duration(median)}, {factor(median / start_up)} a proof at size 1;"
        f" the longest {duration(max(run.seconds for run in runs))};"
        f" the largest process {max(run.megabytes for run in runs)} MB."
    )


def reach(names: Sequence[str], up_to: int, time_limit: float) -> None:
    heading(
        f"Proofs up to size {up_to}, at {time_limit:g} s each", "theorem", "proved up to", "time", "memory"
    )
    reached = []
    for path in _files(names, true_only=True):
        run = _run("prove", path, "--up-to", up_to, "--time-limit", time_limit)
        confirm(run.result["verdict"] != "refuted", path.stem)
        reached.append(run.result["proved_up_to"])
        row(path.stem, reached[-1], duration(run.seconds), f"{run.megabytes} MB")
    counts = (f"{sum(each >= size for each in reached)} to size {size}" for size in range(2, up_to + 1))
    print(f"\nOf {len(reached)} true theorems, {', '.join(counts)}.")
