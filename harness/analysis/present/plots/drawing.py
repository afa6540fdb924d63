"""What all the panels draw with."""

from typing import Any

from matplotlib.axes import Axes

from harness.fonts import wrapped
from procedures import Interval

COLOURS = ("#0072B2", "#009E73", "#CC79A7", "#56B4E9", "#000000")
CAUTION = "#D55E00"
WARMUP = "#E69F00"


def literal(text: str, width: int = 60, lines: int = 2) -> str:
    """Wrapped, and with its dollar signs escaped: a column named "$ per $" is no formula."""
    return wrapped(text, width, lines).replace("$", r"\$")


def interval_bar(axes: Axes, interval: Interval, y: float, colour: str, **options: Any) -> None:
    axes.plot([interval.low, interval.high], [y, y], "|-", color=colour, **options)
    axes.plot([interval.estimate], [y], "o", color=colour, markersize=4, **options)
