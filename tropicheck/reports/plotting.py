"""One answer as a picture, for `solve --plot`."""

from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from projectdata.numbers import to_text
from projectdata.problems import CATALOGUE
from tropicheck.reports.chart import Bar, Chart
from tropicheck.reports.figures.canvas import drawn
from tropicheck.reports.figures.fonts import fonts_for
from tropicheck.reports.figures.front import draw_front
from tropicheck.reports.figures.gantt import MOST_LABELS, draw_gantt, row_label, shortened
from tropicheck.reports.values import clipped

if TYPE_CHECKING:
    from tropicheck.schedule import Schedule

_LONGEST_VALUE = 14


class Plot(NamedTuple):
    """`caveats` say what the picture could not show."""

    image: bytes
    caveats: list[str]


def plot(schedule: "Schedule", kind: str) -> Plot:
    """The front if the answer has one, else the Gantt chart, as a file of the kind: svg, pdf or png."""
    title, caveats = _title(schedule), []
    if front := schedule.answer.front:
        draw, text = partial(draw_front, front=front, title=title), title
    else:
        chart = _chart(schedule)
        draw, text = (
            partial(draw_gantt, chart=chart, title=title),
            title + "".join(map(row_label, chart.bars)),
        )
        if len(chart.bars) > MOST_LABELS:
            caveats.append(f"with more than {MOST_LABELS} rows, only some are labelled")
    fonts, missing = ([], "") if kind == "svg" else fonts_for(text)
    if missing:
        caveats.append(
            f"no installed font has {clipped(missing, 12)}; an .svg leaves the fonts to its viewer"
        )
    return Plot(drawn(draw, [kind], fonts)[kind], caveats)


def _title(schedule: "Schedule") -> str:
    answer, name = schedule.answer, shortened(schedule.instance.name, 32)
    if answer.status != "optimal":
        return f"{name}: {answer.problem}, {answer.status}"
    if answer.value is None:
        return f"{name}: {answer.problem}"
    value = to_text(answer.value)
    if len(value) > _LONGEST_VALUE:
        value = f"≈ {float(answer.value):.6g}"
    if answer.problem == "critical-path" and (days := list(filter(None, schedule.dates.get("finish", ())))):
        value += f" ({max(days)})"
    return f"{name}: {CATALOGUE[str(answer.problem)].value} {value}"


def _chart(schedule: "Schedule") -> Chart:
    project = schedule.instance.project
    bars = [Bar(*(getattr(row, part) for part in Bar._fields)) for row in schedule.rows]
    # Finishes that pair with no start have rows of their own, below the starts.
    offset = {"S": 0, "F": 0 if project.m == project.n else project.n}
    links = [
        (link.predecessor + offset[link.kind[0]], link.successor + offset[link.kind[1]], link.kind)
        for link in schedule.critical_links or ()
    ]
    return Chart(bars, links, schedule.instance.calendar)
