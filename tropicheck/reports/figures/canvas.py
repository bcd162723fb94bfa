"""One style for all figures, and files whose bytes depend on the figure alone."""

import io
import logging
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import matplotlib
from matplotlib.figure import Figure

# From Okabe and Ito's palette, which stays distinct under colour blindness.
BLUE, SKY, VERMILION, GREEN = "#0072b2", "#a9d3ee", "#d55e00", "#009e73"
INK, FAINT, RULE = "#1b2128", "#58626e", "#dfe3e8"
WIDTH = 7.0

_STYLE: dict[Any, Any] = {
    "font.size": 9,
    "font.sans-serif": ["DejaVu Sans", "Verdana", "Arial"],
    # A name such as "$5 or $6" is no formula.
    "text.parse_math": False,
    **dict.fromkeys(("text.color", "axes.labelcolor", "xtick.labelcolor", "ytick.labelcolor"), INK),
    **dict.fromkeys(("axes.edgecolor", "xtick.color", "ytick.color"), FAINT),
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "axes.titlesize": 10,
    "grid.color": RULE,
    "grid.linewidth": 0.6,
    "hatch.linewidth": 0.7,
    "legend.frameon": False,
    # Text stays text, so that the viewer finds a font for any script.
    "svg.fonttype": "none",
    "svg.hashsalt": "tropicheck",
    "savefig.dpi": 150,
}
_METADATA: dict[str, dict[str, Any]] = {
    "svg": {"Date": None, "Creator": None},
    "pdf": {"CreationDate": None, "Creator": None, "Producer": None},
    "png": {"Software": None},
}


def drawn(
    draw: Callable[[Figure], None], kinds: Sequence[str] = ("svg", "pdf"), fonts: Sequence[str] = ()
) -> dict[str, bytes]:
    """The figure as each kind of file. `fonts` supply the letters that the usual font lacks."""
    images = {}
    with _styled(fonts):
        figure = Figure()
        draw(figure)
        for kind in kinds:
            stream = io.BytesIO()
            figure.savefig(stream, format=kind, metadata=_METADATA[kind])
            images[kind] = stream.getvalue()
    return images


@contextmanager
def _styled(fonts: Sequence[str]) -> Iterator[None]:
    # A further font may have no bold face, which is not worth a line on the terminal.
    log = logging.getLogger("matplotlib.font_manager")
    level = log.level
    log.setLevel(logging.ERROR)
    try:
        with matplotlib.rc_context(), warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
            matplotlib.rcdefaults()
            matplotlib.rcParams.update(_STYLE)
            matplotlib.rcParams["font.family"] = ["sans-serif", *fonts]
            # Journals refuse Type 3 fonts, but only those can be made from every installed font.
            matplotlib.rcParams["pdf.fonttype"] = 3 if fonts else 42
            yield
    finally:
        log.setLevel(level)


def set_frame(figure: Figure, width: float, height: float, **margins: float) -> None:
    """Size the figure, with margins in inches. A layout engine would draw it twice."""
    figure.set_size_inches(width, height)
    figure.subplots_adjust(
        left=margins["left"] / width,
        right=1 - margins["right"] / width,
        bottom=margins["bottom"] / height,
        top=1 - margins["top"] / height,
    )


def set_title(figure: Figure, title: str) -> None:
    width, height = figure.get_size_inches()
    figure.text(0.12 / width, 1 - 0.26 / height, title, fontsize=10.5, fontweight="bold")
