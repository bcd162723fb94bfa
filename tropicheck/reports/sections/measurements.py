"""How far the solver's floats were from the exact values, and how long each method took."""

import math
import shlex
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

from compare.results.runs import as_argument
from compare.text import counted, printable
from tropicheck.reports.document import Block, Code, Column, Figure, Paragraph, Section, Table, Text
from tropicheck.reports.summary import Summary, is_duration, method_name
from tropicheck.reports.values import duration, power_of_ten, share

# Fewer instances have no distribution to speak of, and fewer sizes no trend.
_LEAST_INSTANCES, _LEAST_SIZES = 10, 3
_TIMED = (
    "Each time runs from a project in memory to an exact answer. For a solver it includes building the model"
    " and rounding the solution to exact fractions. Checking the certificate is not included."
)


class _Times(NamedTuple):
    problem: str
    size: float
    sizes: str
    instances_or_links: int
    seconds: dict[str, float]


def accuracy(summary: Summary, *, figures: bool) -> Iterator[Section]:
    count, zeros, solver = summary.errors.total(), summary.errors[None], summary.solver
    if not count or summary.judges_candidate:
        return
    decades = sorted((k, errors) for k, errors in summary.errors.items() if k is not None)
    text = f"{solver} computes in floats. On {counted(count, 'instance')} with a value, its objective was "
    if decades:
        text += f"less than {power_of_ten(decades[-1][0] + 1)} from the exact one."
    else:
        text += "the exact one, as far as a double can tell."
    blocks: list[Block] = [Paragraph(f"{text} The verdicts use its solution rounded to exact fractions.")]
    if decades and count >= _LEAST_INSTANCES:
        rows = [("0", zeros), *((f"{power_of_ten(k)} to {power_of_ten(k + 1)}", n) for k, n in decades)]
        table = Table(
            [Column("Error"), Column("Instances", numeric=True), Column("Share", numeric=True)],
            [[label, f"{n:,}", share(n, count)] for label, n in rows],
            f"The absolute error of {solver}'s objective, before rounding.",
            "errors",
        )
        blocks += [_error_figure(zeros, decades, solver) if figures else _left_out(summary), table]
    yield Section("The solver's error", blocks)


def _error_figure(zeros: int, decades: list[tuple[int, int]], solver: str) -> Figure:
    from tropicheck.reports.figures.canvas import drawn
    from tropicheck.reports.figures.errors import draw_errors

    caption = (
        f"The distance of {solver}'s floating-point objective from the exact value. The solver works on a"
        " model that is centred and scaled to integers, so large dates and decimals cost it few digits."
    )
    images = drawn(partial(draw_errors, zeros=zeros, decades=decades, solver=solver))
    return Figure("errors", "Histogram of the solver's error, by power of ten", caption, images)


def _left_out(summary: Summary) -> Paragraph:
    command = Code(shlex.join(["tropicheck", "report", as_argument(summary.folder.path)]))
    return Paragraph(("To save time the check drew no figure of this; ", command, " does."))


def speed(summary: Summary, *, figures: bool) -> Iterator[Section]:
    if summary.studies and summary.studies.timings:
        rows = [
            _Times(timing.problem, timing.n, f"{timing.n:,}", timing.links, _by_method(timing.seconds))
            for timing in summary.studies.timings
            if timing.n > 0
        ]
        counts, what = "Links", "Time on one random instance of each size."
        caveat = "Small sizes are the best of a few runs, and large ones a single run."
    elif summary.all.verdicts["agree"] >= _LEAST_INSTANCES and not summary.judges_candidate:
        rows = list(_medians(summary))
        counts, what = "Instances", "The median time of the instances that agree, by size."
        caveat = "Each worker's first instances also pay for loading libraries and starting the solver."
    else:
        return
    if not any(row.seconds for row in rows):
        return
    blocks: list[Block] = [Paragraph(f"These times show a trend, and are no benchmark. {caveat}")]
    if len({row.size for row in rows if row.seconds}) >= _LEAST_SIZES:
        blocks.append(_time_figure(rows, f"{what} {_TIMED}") if figures else _left_out(summary))
    caption = what if isinstance(blocks[-1], Figure) else f"{what} {_TIMED}"
    yield Section("Time against size", [*blocks, _time_table(rows, counts, caption)])


def _by_method(seconds: dict[str, float]) -> dict[str, float]:
    return {method_name(method): taken for method, taken in seconds.items() if is_duration(taken)}


def _medians(summary: Summary) -> Iterator[_Times]:
    problem = next(iter(summary.by_problem)) if len(summary.by_problem) == 1 else "all problems"
    for band, medians in sorted(summary.seconds.items()):
        group = summary.by_size[band]
        middle = math.sqrt(max(group.smallest, 1) * max(group.largest, 1))
        seconds = {summary.side_name(s): medians[s].value for s in ("algebra", "solver") if s in medians}
        yield _Times(problem, middle, group.sizes, group.verdicts["agree"], seconds)


def _time_table(rows: Sequence[_Times], counts: str, caption: str) -> Table:
    methods = list(dict.fromkeys(method for row in rows for method in row.seconds))
    columns = [Column("Problem"), *(Column(name, numeric=True) for name in ("Activities", counts, *methods))]
    cells: list[list[Text]] = [
        [
            row.problem,
            row.sizes,
            f"{row.instances_or_links:,}",
            *(duration(row.seconds[method]) if method in row.seconds else "–" for method in methods),
        ]
        for row in rows
    ]
    return Table(columns, cells, caption, "times")


def _time_figure(rows: Sequence[_Times], caption: str) -> Figure:
    from tropicheck.reports.figures.canvas import drawn
    from tropicheck.reports.figures.times import draw_times

    panels: dict[str, dict[str, list[tuple[float, float]]]] = defaultdict(lambda: defaultdict(list))
    for row in rows:
        for method, seconds in row.seconds.items():
            panels[printable(row.problem)][printable(method)].append((row.size, seconds))
    description = "Time against the number of activities for each method, on logarithmic axes"
    return Figure("times", description, caption, drawn(partial(draw_times, panels=panels)))
