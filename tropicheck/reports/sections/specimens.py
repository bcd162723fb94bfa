"""Two answers drawn: a critical path and a Pareto front."""

from collections.abc import Iterator
from functools import partial

from compare.results.folder import STUDIES
from compare.results.studies import Specimen
from compare.text import counted
from projectdata import Answer, InputError, Instance
from projectdata.errors import located
from projectdata.numbers import is_finite
from tropicheck.reports.chart import stored_chart
from tropicheck.reports.document import Code, Figure, Paragraph, Section
from tropicheck.reports.summary import Summary


def specimens(summary: Summary, *, figures: bool) -> Iterator[Section]:
    if not figures or not summary.studies or not summary.studies.specimens:
        return
    with located(f"{summary.folder.path / STUDIES}: specimens"):
        drawings = list(map(_figure, summary.studies.specimens))
    opening = (
        "Two small projects, solved in closed form. ",
        Code("tropicheck solve --plot"),
        " draws any other.",
    )
    yield Section("What an answer looks like", [Paragraph(opening), *drawings])


def _figure(specimen: Specimen) -> Figure:
    from tropicheck.reports.figures.canvas import drawn
    from tropicheck.reports.figures.front import draw_front
    from tropicheck.reports.figures.gantt import draw_gantt

    instance, answer = Instance.from_dict(specimen.instance), Answer.from_dict(specimen.answer)
    if answer.front:
        if not all(is_finite(part) for corner in answer.front for part in corner):
            raise InputError("a corner of the front is infinite")
        caption = (
            f"{instance.name}: the least makespan for each bound on the flow time."
            f" The front is piecewise linear, with {counted(len(answer.front), 'corner')}."
        )
        images = drawn(partial(draw_front, front=answer.front))
        return Figure("front", "Pareto front of flow time against makespan", caption, images)
    caption = (
        f"{instance.name}: each activity at its earliest start. The critical path is hatched and named in"
        " bold. A line shows how far an activity can slip without delaying the end."
    )
    images = drawn(partial(draw_gantt, chart=stored_chart(instance.project, answer)))
    return Figure("gantt", "Gantt chart with float and the critical path", caption, images)
