"""The benchmark formats of project scheduling: PSPLIB (.sm), RCPSP/max (.sch) and Patterson (.rcp).

Every count that a file states is held against what it holds, so a cut-off file cannot pass.
"""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TypeAlias

from projectdata import limits
from projectdata.errors import InputError, quoted
from projectdata.formats.options import ReadOptions
from projectdata.formats.text import read_text
from projectdata.instance import Instance
from projectdata.project import Project

# The successor's position, the predecessor's position, and the lag.
_Link: TypeAlias = tuple[int, int, int]

_WHOLE = re.compile(r"[+-]?[0-9]{1,18}")
_RULE = re.compile(r"[*\s]+|[-\s]+")


class _Lines:
    """A cursor over the lines that hold something. Its errors name the line that was read last."""

    def __init__(self, text: str) -> None:
        lines = enumerate(text.replace("−", "-").split("\n"), start=1)
        self._lines = ((number, line) for number, line in lines if line.strip())
        self.number = 1

    def __iter__(self) -> Iterator[str]:
        for number, line in self._lines:
            self.number = number
            yield line

    def error(self, cause: str) -> InputError:
        return InputError(f"line {self.number}: {cause}")

    def cut_off(self, what: str) -> InputError:
        return self.error(f"the file ends before {what}; is it cut off?")

    def take(self, what: str) -> str:
        if (line := next(iter(self), None)) is None:
            raise self.cut_off(what)
        return line

    def seek(self, pattern: str, what: str) -> str:
        """Skip to the next line that starts with the pattern."""
        while not re.match(rf"\s*+{pattern}", line := self.take(what), re.IGNORECASE):
            pass
        return line

    def heading(self, pattern: str, what: str) -> None:
        """Pass a heading, before which only rules may stand."""
        while _RULE.fullmatch(line := self.take(what)):
            pass
        if not re.match(rf"\s*+{pattern}", line, re.IGNORECASE):
            raise self.error(f"expected {what}, got {quoted(line.strip())}; is the number of jobs right?")

    def parse(self, line: str, what: str, count: int | None = None) -> list[int]:
        words = line.replace("[", " ").replace("]", " ").split()
        for word in words:
            if not _WHOLE.fullmatch(word):
                raise self.error(f"expected {what} in whole numbers, got {quoted(word)}")
        if count is not None and len(words) != count:
            raise self.error(f"expected {count} numbers for {what}, got {len(words)}")
        return list(map(int, words))

    def numbers(self, what: str, count: int | None = None) -> list[int]:
        return self.parse(self.take(what), what, count)

    def natural(self, number: int, what: str) -> int:
        if number < 0:
            raise self.error(f"{what} cannot be negative, but is {number}")
        return number

    def position(self, successor: int, job: int, jobs: range) -> int:
        if successor not in jobs:
            raise self.error(
                f"job {job} has the unknown successor {successor}; the jobs are {jobs[0]} to {jobs[-1]}"
            )
        return successor - jobs[0]

    def jobs(self, first: int, count: int) -> range:
        if count < 1:
            raise self.error(f"the number of jobs must be at least 1, but is {count}")
        limits.require_within(count, limits.ACTIVITIES, f"jobs, as line {self.number} states,")
        return range(first, first + count)

    def end(self) -> None:
        for line in self:
            if not _RULE.fullmatch(line):
                raise self.error(
                    f"expected the end of the file, got {quoted(line.strip())}; is the number of jobs right?"
                )


def read_psplib(path: Path, options: ReadOptions) -> list[Instance]:
    text, notes = read_text(path, options)
    lines = _Lines(text)
    if (projects := _stated(lines, "projects")) != 1:
        raise lines.error(f"the file holds {projects} projects; only one can be read")
    jobs = lines.jobs(1, _stated(lines, "jobs"))
    resources = sum(_stated(lines, kind) for kind in ("renewable", "nonrenewable", "doubly constrained"))
    lines.seek("pronr", "the project information")
    release = lines.numbers("the project information", 6)[2]

    lines.heading("PRECEDENCE RELATIONS", "the precedence relations")
    lines.heading("jobnr", "the headings of the precedence relations")
    links = [link for job in jobs for link in _successors(lines, job, jobs, lagged=False)]
    lines.heading("REQUESTS/DURATIONS", "the durations")
    lines.heading("jobnr", "the headings of the durations")
    durations = [_duration(lines, job, resources) for job in jobs]
    lines.heading("RESOURCE ?AVAILABILITIES", "the resource availabilities")
    if resources:
        lines.take("the resources' names")
        lines.numbers("the resource availabilities", resources)
    if not _RULE.fullmatch(last := lines.take("its closing line of stars")):
        raise lines.error(f"expected the closing line of stars, got {quoted(last.strip())}")
    lines.end()

    project = _project(jobs, durations, "finish_start", links)
    return _instance(path, notes, project.replace(release=[release] * len(jobs)) if release else project)


def read_rcpsp_max(path: Path, options: ReadOptions) -> list[Instance]:
    text, notes = read_text(path, options)
    lines = _Lines(text)
    real_jobs, *resource_counts = _counts(lines, (2, 3, 4))
    jobs, resources = lines.jobs(0, real_jobs + 2), sum(resource_counts)
    links = [link for job in jobs for link in _successors(lines, job, jobs, lagged=True)]
    durations = [_duration(lines, job, resources) for job in jobs]
    if resources:
        lines.numbers("the resource capacities", resources)
    lines.end()
    return _instance(path, notes, _project(jobs, durations, "start_start", links))


def read_patterson(path: Path, options: ReadOptions) -> list[Instance]:
    text, notes = read_text(path, options)
    lines = _Lines(text)
    count, resources = _counts(lines, (2,))
    jobs = lines.jobs(1, count)
    if resources:
        lines.numbers("the resource capacities", resources)
    # A job's numbers may wrap across lines.
    numbers = (number for line in lines for number in lines.parse(line, "a job"))

    def take(what: str) -> int:
        if (number := next(numbers, None)) is None:
            raise lines.cut_off(what)
        return lines.natural(number, what)

    durations, links = [], []
    for job in jobs:
        durations.append(take(f"the duration of job {job}"))
        for _ in range(resources):
            take(f"a resource demand of job {job}")
        for _ in range(take(f"the number of successors of job {job}")):
            links.append((lines.position(take(f"a successor of job {job}"), job, jobs), job - 1, 0))
    if next(numbers, None) is not None:
        raise lines.error(f"more numbers follow job {count}; is the number of jobs right?")
    if links and links[-1][1] == count - 1 and not text[-1].isspace():
        raise lines.cut_off("the line end that shows the last successor to be whole")
    return _instance(path, notes, _project(jobs, durations, "finish_start", links))


def _stated(lines: _Lines, key: str) -> int:
    """The number in a header line such as `jobs (incl. supersource/sink ):  32`."""
    what = f"the number of {key}" + ("" if key.endswith("s") else " resources")
    value = lines.seek(rf"(-\s*)?{key}\b[^:]*:", what).partition(":")[2]
    return lines.natural(lines.parse(" ".join(value.split()[:1]), what, 1)[0], what)


def _counts(lines: _Lines, widths: Sequence[int]) -> list[int]:
    """The first line of numbers. A title may stand above it."""
    what = "the numbers of jobs and resources"
    counts = lines.parse(lines.seek(r"[-+0-9\s]+$", what), what)
    if len(counts) not in widths:
        raise lines.error(f"expected {what}, got {len(counts)} numbers")
    return [lines.natural(count, "a count") for count in counts]


def _job_line(lines: _Lines, job: int, what: str) -> list[int]:
    """What follows the job's number and its mode."""
    while _RULE.fullmatch(line := lines.take(what)) and "*" not in line:
        pass
    numbers = lines.parse(line, what)
    if len(numbers) < 3:
        raise lines.error(f"expected {what}, got only {quoted(line.strip())}")
    if numbers[0] != job:
        raise lines.error(f"expected {what}, got a line for job {numbers[0]}")
    if numbers[1] != 1:
        raise lines.error(f"job {job} has {numbers[1]} modes; only single-mode files can be read")
    return numbers[2:]


def _successors(lines: _Lines, job: int, jobs: range, *, lagged: bool) -> list[_Link]:
    count, *rest = _job_line(lines, job, f"the successors of job {job}")
    if len(rest) != count * (1 + lagged):
        stated = f"{count} successors" + (", each with a lag" if lagged else "")
        raise lines.error(f"job {job} states {stated}, but {len(rest)} numbers follow")
    lags = rest[count:] if lagged else [0] * count
    return [
        (lines.position(successor, job, jobs), job - jobs[0], lag)
        for successor, lag in zip(rest[:count], lags, strict=True)
    ]


def _duration(lines: _Lines, job: int, resources: int) -> int:
    duration, *demands = _job_line(lines, job, f"the duration of job {job}")
    if len(demands) != resources:
        raise lines.error(f"job {job} has {len(demands)} demands, but there are {resources} resources")
    return lines.natural(duration, f"the duration of job {job}")


def _project(jobs: range, durations: list[int], field: str, links: list[_Link]) -> Project:
    shape = [len(jobs)] * 2
    diagonal = [(k, k, duration) for k, duration in enumerate(durations)]
    fields = {"start_finish": diagonal, field: links}
    return Project(ids=jobs, **{name: {"shape": shape, "entries": part} for name, part in fields.items()})


def _instance(path: Path, notes: list[str], project: Project) -> list[Instance]:
    note = "Resources are left out: only durations and time lags are read."
    return [Instance(project, "critical-path", path.stem, source=str(path), notes=(*notes, note))]
