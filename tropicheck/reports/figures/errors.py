"""The distribution of the solver's error."""

from collections.abc import Sequence

from matplotlib.figure import Figure

from tropicheck.reports.figures.canvas import BLUE, INK, SKY, WIDTH, set_frame
from tropicheck.reports.values import power_of_ten

_MOST_LABELS = 12


def draw_errors(figure: Figure, zeros: int, decades: Sequence[tuple[int, int]], solver: str) -> None:
    """`decades` pairs each power of ten with its count. Zero has no logarithm, so it stands apart."""
    set_frame(figure, WIDTH, 2.7, left=0.85, right=0.2, bottom=0.55, top=0.15)
    axes = figure.subplots()
    first, last = decades[0][0], decades[-1][0] + 1
    step = -(-(last - first) // _MOST_LABELS)
    apart = first - 1.2 * step
    bars = [
        axes.bar([apart], [zeros], 0.94, color=SKY, edgecolor=BLUE, linewidth=0.6),
        axes.bar([k + 0.5 for k, _ in decades], [count for _, count in decades], 0.94, color=BLUE),
    ]
    for group in bars if step == 1 else bars[:1]:
        axes.bar_label(group, fmt="{:,.0f}", padding=2, fontsize=8, color=INK)
    edges = range(first, last + 1, step)
    axes.set_xticks([apart, *edges], ["0", *map(power_of_ten, edges)])
    axes.set_xlabel(f"|{solver}'s objective − exact value|, in units of time")
    axes.set_ylabel("Instances")
    axes.locator_params("y", integer=True, nbins=5)
    axes.yaxis.set_major_formatter("{x:,.0f}")
    axes.margins(x=0.02, y=0.12)
    axes.grid(axis="y")
