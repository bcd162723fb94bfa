"""How the time and the memory of `tropicheck solve` grow with the rows of a task table.

Run it as `python benchmarks/tables.py`, on Linux or macOS.
"""

import csv
import os
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

# The smallest table measures the start-up.
SIZES = (10, 10_000, 100_000)
REPEATS = 3
LINK_FORMS = ("{}", "{}", "{}FS+2 days", "{}SS+1d", "{}FF-1")


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def task_rows(count: int) -> Iterator[list[object]]:
    """A header, and tasks with up to three links of any kind to the fifty tasks before them."""
    rng = random.Random(count)
    yield ["ID", "Task Name", "Duration", "Predecessors"]
    for task in range(1, count + 1):
        recent = range(max(1, task - 50), task)
        before = rng.sample(recent, min(len(recent), rng.randint(1, 3)))
        links = ",".join(rng.choice(LINK_FORMS).format(key) for key in before)
        yield [task, f"Task {task}", f"{rng.randint(1, 20)} days", links]


def write_table(path: Path, count: int) -> None:
    if path.suffix == ".csv":
        with path.open("w", newline="") as stream:
            csv.writer(stream).writerows(task_rows(count))
        return
    from openpyxl import Workbook

    book = Workbook(write_only=True)
    sheet = book.create_sheet()
    for row in task_rows(count):
        sheet.append(row)
    book.save(path)


def cost_of_solving(path: Path) -> Cost:
    """The wall time and the peak memory of the whole command, with the printing of its table."""
    began = time.perf_counter()
    with subprocess.Popen([sys.executable, "-m", "compare", "solve", path], stdout=subprocess.DEVNULL) as run:
        _, status, usage = os.wait4(run.pid, 0)
    if status:
        raise SystemExit(f"tropicheck solve {path} failed")
    unit = 1 if sys.platform == "darwin" else 1024
    return Cost(time.perf_counter() - began, usage.ru_maxrss * unit / 1e6)


def main() -> None:
    print(f"{'format':<8}{'rows':>8}{'seconds':>10}{'peak MB':>10}")
    with tempfile.TemporaryDirectory() as folder:
        for suffix in ("csv", "xlsx"):
            costs = []
            for count in SIZES:
                write_table(path := Path(folder, f"plan.{suffix}"), count)
                costs.append(min(cost_of_solving(path) for _ in range(REPEATS)))
                print(
                    f"{suffix:<8}{count:>8,}{costs[-1].seconds:>10.2f}{costs[-1].megabytes:>10.0f}",
                    flush=True,
                )
            seconds, memory = (
                (large - base) / (small - base) for base, small, large in zip(*costs, strict=True)
            )
            print(f"Beyond start-up, 10× the rows take {seconds:.1f}× the time and {memory:.1f}× the memory.")


if __name__ == "__main__":
    main()
