"""Welch's plot: the smoothed average of several runs, from which a warm-up is read."""

from functools import partial

from matplotlib.axes import Axes

from harness.report.cells import CellResults
from harness.report.figures.layout import Drawing, Panel, paginate
from harness.report.figures.style import BLUE, RED, REFERENCE, Style, Styles

_CURVE: Style = {"color": BLUE}
_CUT: Style = {"color": RED, "linestyle": ":"}


def welch_plot(cells: list[CellResults]) -> Drawing:
    drawn = [c for c in cells if any(x is not None for x in c.rows.get("curve", ())[:1])]
    key = {"moving average": _CURVE, "truncation point": _CUT}
    if any(cell.has("truth") for cell in drawn):
        key["steady-state mean"] = REFERENCE
    panels = [Panel(cell.name, partial(_draw, cell), "observation") for cell in drawn]
    caption = "The first replication's smoothed average of its runs, and where the rule cut it."
    return Drawing("welch", "Welch's plot", caption, paginate(panels, key, "output"))


def _draw(cell: CellResults, axes: Axes, _styles: Styles) -> None:
    axes.plot(cell.rows["curve_index"][0], cell.rows["curve"][0], **_CURVE)
    axes.axvline(cell.rows["truncation"][0], **_CUT)
    if cell.has("truth"):
        axes.axhline(cell.value("truth"), **REFERENCE)
