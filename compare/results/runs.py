"""run.json: what a check was asked to do, and on what it ran."""

import os
import platform
import shlex
from contextlib import suppress
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path
from typing import Any

from compare.text import counted

FORMAT = 1
_KINDS = {
    "wrong": "A wrong answer",
    "malformed": "A reply that is no answer",
    "raised": "An exception",
    "died": "A crash",
    "hung": "A hang",
}


@dataclass(frozen=True)
class Plan:
    """All that decides a run's results. `kind` is "default", "random", "files", "candidate" or "proof".

    `count` is the number of random instances. `digest` identifies the instances that were read from files.
    `full` adds the studies: the ledger, the seeded faults and the timings. Each of the `theorems` gets
    `theorem_count` random instances or, if that is None, enough for every claim.
    """

    kind: str
    solver: str
    time_limit: float
    count: int = 0
    seed: int | None = None
    problems: tuple[str, ...] = ()
    families: tuple[str, ...] = ()
    assume: tuple[str, ...] = ()
    size: int | None = None
    cbc: str | None = None
    full: bool = False
    digest: str = ""
    max_size: int | None = None
    theorems: int = 0
    theorem_count: int | None = None


@dataclass(frozen=True)
class Counterexample:
    """The smallest failure of one `kind` that was found. `instance` is as its file `saved` holds it.

    `count` of the run's instances failed alike. `printed` is the candidate's output on this one.
    """

    reason: str
    instance: dict[str, Any]
    truth: dict[str, Any]
    candidate: Any
    found_in: str
    saved: str
    kind: str = ""
    count: int = 0
    traceback: str = ""
    printed: str = ""

    @property
    def title(self) -> str:
        return failure_title(self.kind, self.count)


def failure_title(kind: str, count: int) -> str:
    title = _KINDS.get(kind, "A failure")
    return f"{title}, on {counted(count, 'instance')}" if count else title


@dataclass(frozen=True)
class Run:
    """`command` repeats the run. `flags` are those of it that repeat the check of one saved instance.

    `total` is the number of instances planned, and `files` are the files that tropicheck wrote here.
    `edition` is that of the generators, and `more_counterexamples` are of other kinds than the first.
    """

    plan: Plan
    total: int
    command: str
    flags: tuple[str, ...]
    started: str
    versions: dict[str, str]
    machine: str
    tolerances: dict[str, str]
    notes: tuple[str, ...] = ()
    candidate: str | None = None
    counterexample: Counterexample | None = None
    finished: bool = False
    seconds: float = 0.0
    files: tuple[str, ...] = ()
    edition: int = 1
    more_counterexamples: tuple[Counterexample, ...] = ()

    @property
    def counterexamples(self) -> tuple[Counterexample, ...]:
        return (self.counterexample, *self.more_counterexamples) if self.counterexample else ()

    def command_for(self, folder: Path, saved: str) -> str:
        """The command that checks one saved instance again, and leaves these results as they are."""
        instance, out = (as_argument(folder / name) for name in (saved, "again"))
        return shlex.join(["tropicheck", "check", instance, *self.flags, "--out", out])

    def command_for_data(self, folder: Path, theorem: str, saved: str) -> str:
        """The command that checks a theorem on saved data again, and leaves these results as they are."""
        file, data, out = map(as_argument, (Path(theorem), folder / saved, folder / "again"))
        return shlex.join(["tropicheck", "check", file, "--data", data, *self.flags, "--out", out])


def as_argument(path: Path) -> str:
    return f"./{path}" if str(path).startswith("-") else str(path)


def library_versions() -> dict[str, str]:
    libraries = {name: version(name) for name in ("tropicheck", "PuLP", "NumPy", "Numba")}
    return {**libraries, "Python": platform.python_version()}


def machine() -> str:
    processor = platform.processor()
    with suppress(OSError, StopIteration), Path("/proc/cpuinfo").open() as lines:
        processor = next(line for line in lines if line.startswith("model name")).partition(":")[2].strip()
    return ", ".join(
        filter(None, [f"{platform.system()} {platform.machine()}", processor, f"{cores()} cores"])
    )


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
