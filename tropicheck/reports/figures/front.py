"""The Pareto front of flow time against makespan."""

from collections.abc import Sequence

from matplotlib.figure import Figure

from projectdata.numbers import Number, to_json
from tropicheck.reports.figures.canvas import BLUE, FAINT, RULE, SKY, WIDTH, set_frame, set_title
from tropicheck.reports.figures.scales import Scale
from tropicheck.reports.values import number

_LONGEST_LABEL = 24
# The least distance between two labelled corners, as a share of the front's extent.
_APART = 0.07


def draw_front(figure: Figure, front: Sequence[Sequence[Number]], title: str = "") -> None:
    set_frame(figure, WIDTH, 3.4, left=0.85, right=0.2, bottom=0.55, top=0.45 if title else 0.15)
    set_title(figure, title)
    axes = figure.subplots()
    across, up = Scale(corner[0] for corner in front), Scale(corner[1] for corner in front)
    xs, ys = [across(corner[0]) for corner in front], [up(corner[1]) for corner in front]
    width, height = across.high - across.low, up.high - up.low
    right, top = across.high + 0.25 * width, up.high + 0.2 * height
    edge = [xs[0], *xs, right], [top, *ys, ys[-1]]
    axes.plot(*edge, color=FAINT, linewidth=0.8, linestyle=":")
    axes.plot(xs, ys, color=BLUE, marker="o", markersize=5, label="Pareto front and its corners")
    axes.fill_between(*edge, top, color=SKY, alpha=0.3, linewidth=0, label="Bounds that a schedule can meet")
    labelled = top
    for corner, x, y in zip(front, xs, ys, strict=True):
        label = f"({', '.join(number(to_json(part)) for part in corner)})"
        if labelled - y >= _APART * height and len(label) <= _LONGEST_LABEL:
            axes.annotate(label, (x, y), xytext=(6, 4), textcoords="offset points", fontsize=8)
            labelled = y
    axes.set(xlim=(across.low - 0.08 * width, right), ylim=(up.low - 0.12 * height, top))
    axes.set(xlabel=across.label("Flow time"), ylabel=up.label("Makespan"))
    axes.ticklabel_format(useOffset=False)
    axes.legend(loc="upper right", frameon=True, framealpha=1, edgecolor=RULE, fancybox=False)
    axes.grid()
