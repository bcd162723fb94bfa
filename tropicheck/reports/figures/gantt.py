"""A Gantt chart. It grows in height with the plan, so that every row can be read."""

from typing import Any

from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure
from rich.cells import cell_len, set_cell_size

from compare.text import printable
from projectdata.numbers import INF, Number, is_finite
from projectdata.workdays import Calendar
from tropicheck.reports.chart import Bar, Chart
from tropicheck.reports.figures.canvas import BLUE, FAINT, INK, SKY, VERMILION, WIDTH, set_frame, set_title
from tropicheck.reports.figures.fonts import widest
from tropicheck.reports.figures.scales import Scale

# Beyond this many rows the chart grows no taller, and labels only some of them.
MOST_LABELS = 800

_ROW, _LABEL_POINTS, _LONGEST_LABEL = 0.19, 8, 52
_LONG_PLAN, _HALF_BAR = 30, 0.3
_CRITICAL: dict[str, Any] = {"facecolor": VERMILION, "edgecolor": "#5c2800", "hatch": "/////"}
_PLAIN: dict[str, Any] = {"facecolor": SKY, "edgecolor": BLUE}


def shortened(text: str, most: int) -> str:
    text = printable(" ".join(text.split()))
    return text if cell_len(text) <= most else set_cell_size(text, most - 1).rstrip() + "…"


def row_label(bar: Bar) -> str:
    return shortened(f"{bar.id} · {bar.name}" if bar.name and bar.name != bar.id else bar.id, _LONGEST_LABEL)


def draw_gantt(figure: Figure, chart: Chart, title: str = "") -> None:
    count = len(chart.bars)
    step = max(-(-count // MOST_LABELS), 1)
    labels = {row: row_label(chart.bars[row]) for row in range(0, count, step)}
    left, is_long = widest(labels.values(), _LABEL_POINTS) + 0.5, count > _LONG_PLAN
    heading = 0.3 * bool(title)
    top = heading + (0.65 if is_long else 0.4)
    width = max(WIDTH, left + (7.5 if is_long else 5.5))
    height = top + max(len(labels), 3) * _ROW + 0.55
    set_frame(figure, width, height, left=left, right=0.45, bottom=0.55, top=top)
    set_title(figure, title)

    axes = figure.subplots()
    plot = _Plot(axes, chart)
    plot.draw_stripes(step)
    plot.draw_bars()
    plot.draw_links()
    plot.draw_ranges()
    plot.draw_points()
    plot.draw_time_axis(above_too=is_long)
    _draw_labels(axes, chart, labels)
    axes.set_ylim(max(count, 1) - 0.4, -0.6)
    figure.text(
        0.15 / width, (height - top + 0.55) / 2 / height, "Activity", rotation=90, ha="center", va="center"
    )
    handles = axes.get_legend_handles_labels()[0]
    figure.legend(
        handles=handles,
        loc="upper right",
        bbox_to_anchor=(1 - 0.3 / width, 1 - heading / height),
        ncols=max(len(handles), 1),
        fontsize=8,
        columnspacing=1.2,
    )


def _draw_labels(axes: Axes, chart: Chart, labels: dict[int, str]) -> None:
    """As plain texts, since ticks take several times as long."""
    axes.set_yticks([])
    for row, label in labels.items():
        axes.text(
            -0.012,
            row,
            label,
            transform=axes.get_yaxis_transform(),
            ha="right",
            va="center_baseline",
            fontsize=_LABEL_POINTS,
            fontweight="bold" if chart.bars[row].critical else "normal",
        )


def _finite(time: Number | None) -> Number | None:
    return time if time is not None and is_finite(time) else None


class _Plot:
    """The marks within the axes. A kind of mark is in the legend only if it occurs."""

    def __init__(self, axes: Axes, chart: Chart) -> None:
        self._axes, self._chart = axes, chart
        times = [time for bar in chart.bars for time in (bar.start, bar.finish, bar.due, *_reach(bar))]
        self._scale = Scale(time for time in times if time is not None)
        margin = 0.025 * (self._scale.high - self._scale.low)
        self._left, self._right = self._scale.low - margin, self._scale.high + margin
        axes.set_xlim(self._left, self._right)

    def _x(self, time: Number) -> float:
        """An infinite time lies on the edge."""
        return min(max(self._scale(time), self._left), self._right)

    def _mark(self, points: list[tuple[Number, int]], marker: str, label: str, **style: Any) -> None:
        if points:
            xs, rows = [self._x(time) for time, _ in points], [row for _, row in points]
            style = {"markersize": 5, "color": INK, "clip_on": False, "zorder": 4, **style}
            self._axes.plot(xs, rows, linestyle="none", marker=marker, label=label, **style)

    def draw_stripes(self, step: int) -> None:
        rows = range(0, len(self._chart.bars), 2 * step)
        stripes = [_box(self._left, self._right, row, step / 2) for row in rows]
        self._axes.add_collection(PolyCollection(stripes, facecolor="#f4f6f8", linewidth=0, zorder=0))

    def draw_bars(self) -> None:
        plain = "Activity" if all(bar.critical is None for bar in self._chart.bars) else "Not critical"
        for critical, label, style in ((True, "Critical", _CRITICAL), (False, plain, _PLAIN)):
            spans = [
                (start, finish, row)
                for row, bar in enumerate(self._chart.bars)
                if bool(bar.critical) == critical
                and (start := _finite(bar.start)) is not None
                and (finish := _finite(bar.finish)) is not None
            ]
            if boxes := [_box(self._x(a), self._x(b), row, _HALF_BAR) for a, b, row in spans if a != b]:
                self._axes.add_collection(
                    PolyCollection(boxes, linewidth=0.6, zorder=3, label=label, **style)
                )
            self._mark(
                [(start, row) for start, finish, row in spans if start == finish],
                "D",
                "Critical milestone" if critical else "Milestone",
                markerfacecolor=INK if critical else "white",
            )

    def draw_links(self) -> None:
        bars, paths = self._chart.bars, []
        for before, after, kind in self._chart.critical_links:
            tail = bars[before].start if kind[0] == "S" else bars[before].finish
            head = bars[after].start if kind[1] == "S" else bars[after].finish
            if tail is not None and head is not None:
                paths.append([(self._x(tail), before), (self._x(tail), after), (self._x(head), after)])
        if paths:
            links = LineCollection(paths, color=VERMILION, linewidth=0.9, zorder=2, label="Critical link")
            self._axes.add_collection(links)

    def draw_ranges(self) -> None:
        lines, ends = [], []
        for row, bar in enumerate(self._chart.bars):
            first, last = _reach(bar)
            if first is not None and last is not None and bar.earliest != bar.latest:
                lines.append([(self._x(first), row), (self._x(last), row)])
                for end, moves in ((first, bar.earliest != bar.start), (last, bar.latest != bar.start)):
                    if moves:
                        ends.append((end, row))
        if lines:
            label = "Range over optimal schedules" if self._chart.bars[0].critical is None else "Float"
            self._axes.add_collection(
                LineCollection(
                    lines, color=FAINT, linewidth=0.9, linestyle=(0, (2, 1.5)), zorder=2, label=label
                )
            )
        self._mark([end for end in ends if is_finite(end[0])], "|", "", color=FAINT)
        self._mark_open(ends, "")

    def _mark_open(self, points: list[tuple[Number, int]], label: str) -> None:
        self._mark([point for point in points if point[0] == -INF], "<", label and f"{label} −∞", color=FAINT)
        self._mark([point for point in points if point[0] == INF], ">", label and f"{label} +∞", color=FAINT)

    def draw_points(self) -> None:
        """The times that are the end of no bar."""
        starts, finishes, open_starts, dates = [], [], [], []
        for row, bar in enumerate(self._chart.bars):
            start, finish = _finite(bar.start), _finite(bar.finish)
            if start is not None and finish is None:
                starts.append((start, row))
            if start is None and finish is not None:
                finishes.append((finish, row))
            if start is None and bar.start is not None:
                open_starts.append((bar.start, row))
            if (due := _finite(bar.due)) is not None:
                dates.append((due, row))
        self._mark(starts, "o", "Start", color=BLUE)
        self._mark(finishes, "s", "Finish", color=BLUE)
        self._mark(dates, "x", "Due date")
        self._mark_open(open_starts, "Start at")

    def draw_time_axis(self, *, above_too: bool) -> None:
        axes, calendar = self._axes, self._chart.calendar
        axes.grid(axis="x")
        axes.tick_params(axis="x", top=above_too, labeltop=above_too, labelsize=8)
        axes.ticklabel_format(axis="x", useOffset=False)
        axes.set_xlabel(self._scale.label("Time"))
        if calendar and not self._scale.origin:
            self._draw_dates(calendar)
        elif self._right - self._left > 2:
            axes.locator_params("x", integer=True, steps=[1, 2, 5, 10])

    def _draw_dates(self, calendar: Calendar) -> None:
        self._axes.locator_params("x", integer=True, nbins=6, min_n_ticks=1)
        days = [int(tick) for tick in self._axes.get_xticks() if self._left <= tick <= self._right]
        self._axes.set_xticks(days, [str(day or "") for day in calendar.start_dates([*days])])
        skips_days = calendar.workdays < 7 or calendar.holidays
        self._axes.set_xlabel("Date (working days only)" if skips_days else "Date")


def _reach(bar: Bar) -> tuple[Number | None, Number | None]:
    """From where to where the bar can slide."""
    if bar.start is None or bar.earliest is None or bar.latest is None or not is_finite(bar.start):
        return None, None
    finish = _finite(bar.finish)
    return bar.earliest, bar.latest + (0 if finish is None else finish - bar.start)


def _box(left: float, right: float, row: int, half: float) -> list[tuple[float, float]]:
    return [(left, row - half), (right, row - half), (right, row + half), (left, row + half)]
