"""Time against size, on logarithmic axes."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from tropicheck.reports.figures.canvas import BLUE, GREEN, VERMILION, WIDTH, set_frame
from tropicheck.reports.values import duration

# By method, the seconds at each size.
Curves = Mapping[str, Sequence[tuple[float, float]]]

_LINES: dict[str, dict[str, Any]] = {
    "Algebra": {"color": BLUE, "marker": "o", "linestyle": "-"},
    "CBC": {"color": VERMILION, "marker": "s", "linestyle": "--"},
    "HiGHS": {"color": GREEN, "marker": "^", "linestyle": ":"},
}


def draw_times(figure: Figure, panels: Mapping[str, Curves]) -> None:
    set_frame(figure, WIDTH, 3.1, left=0.85, right=0.2, bottom=0.55, top=0.55)
    figure.subplots_adjust(wspace=0.08)
    row = figure.subplots(1, len(panels), sharey=True, squeeze=False)[0]
    for axes, (title, curves) in zip(row, panels.items(), strict=True):
        _draw_panel(axes, title, curves)
    seconds = [taken for curves in panels.values() for curve in curves.values() for _, taken in curve]
    ticks = [
        10.0**k for k in range(math.floor(math.log10(min(seconds))), math.ceil(math.log10(max(seconds))) + 1)
    ]
    row[0].set_yticks(ticks, map(duration, ticks))
    row[0].set_ylabel("Time to an exact answer")
    lines = {line.get_label(): line for axes in row for line in axes.lines}
    figure.legend(handles=lines.values(), loc="upper center", ncols=len(lines), handlelength=3)


def _draw_panel(axes: Axes, title: str, curves: Curves) -> None:
    for method, curve in curves.items():
        axes.loglog(*zip(*curve, strict=True), label=method, markersize=4.5, **_LINES.get(method, {}))
    low, high = axes.get_xlim()
    ticks = [tick for k in range(9) for tick in (10**k, 3 * 10**k) if low <= tick <= high]
    axes.set_xticks(ticks, [f"{tick:,}" for tick in ticks])
    axes.minorticks_off()
    axes.set(title=title, xlabel="Activities")
    axes.grid()
