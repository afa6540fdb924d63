"""What all the panels draw with."""

import math

from matplotlib.axes import Axes

from harness.text.fonts import wrapped
from procedures import Interval

COLOURS = ("#0072B2", "#009E73", "#CC79A7", "#56B4E9", "#000000")
CAUTION = "#D55E00"
WARMUP = "#E69F00"


def literal(text: str, width: int = 60, lines: int = 2) -> str:
    """Wrapped, and with its dollar signs escaped: a column named "$ per $" is no formula."""
    return wrapped(text, width, lines).replace("$", r"\$")


def interval_bar(axes: Axes, interval: Interval, y: float, colour: str) -> None:
    """A one-sided interval's estimate is an arrowhead, which points to its open end."""
    limits = [x for x in (interval.low, interval.high) if math.isfinite(x)]
    marker = "o" if len(limits) == 2 else "<" if math.isinf(interval.low) else ">"
    points = [interval.estimate, *limits]
    axes.plot(limits, [y] * len(limits), "|", color=colour)
    axes.plot(points, [y] * len(points), marker=marker, markevery=[0], markersize=5, color=colour)
