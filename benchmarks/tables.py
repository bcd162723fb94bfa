"""How the time and the memory of reading and of solving a task table grow with its rows.

Run it as `python benchmarks/tables.py`, on Linux or macOS.
"""

import csv
import os
import random
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

TINY, SIZES = 10, (10_000, 100_000)
READ = ("-c", "import sys, projectdata; projectdata.read(sys.argv[1])")
SOLVE = ("-m", "compare", "solve")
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


def cost_of(*arguments: str | Path) -> Cost:
    """The processor time, which other work disturbs less than wall time, and the peak memory of a process."""
    with subprocess.Popen([sys.executable, *arguments], stdout=subprocess.DEVNULL) as run:
        _, status, usage = os.wait4(run.pid, 0)
    if status:
        raise SystemExit(f"failed: python {' '.join(map(str, arguments))}")
    unit = 1 if sys.platform == "darwin" else 1024
    return Cost(usage.ru_utime + usage.ru_stime, usage.ru_maxrss * unit / 1e6)


def report(title: str, costs: list[Cost], start_up: Cost) -> None:
    seconds, memory = (
        (large - base) / (small - base) for base, small, large in zip(start_up, *costs, strict=True)
    )
    figures = "".join(f"{cost.seconds:>9.1f} s{cost.megabytes:>5.0f} MB" for cost in costs)
    print(f"{title:<12}{figures}{seconds:>8.1f}×{memory:>8.1f}×", flush=True)


def main() -> None:
    print(f"{'':<12}{''.join(f'{count:>14,} rows' for count in SIZES)}{'time':>9}{'memory':>9}")
    with tempfile.TemporaryDirectory() as folder:
        for suffix in ("csv", "xlsx"):
            tiny, *tables = paths = [Path(folder, f"{count}.{suffix}") for count in (TINY, *SIZES)]
            for path in paths:
                write_table(path, int(path.stem))
            report(f"read {suffix}", [cost_of(*READ, path) for path in tables], cost_of(*READ, tiny))
            # The first run may compile the inner loops.
            cost_of(*SOLVE, tables[0])
            report(f"solve {suffix}", [cost_of(*SOLVE, path) for path in tables], Cost(0, 0))
    print("The ratios of reading leave out the start-up. Those of solving are of the whole command.")


if __name__ == "__main__":
    main()
