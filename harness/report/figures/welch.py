"""Welch's plot: the smoothed average of several runs, from which a warm-up is read."""

from collections.abc import Iterator
from functools import partial

from matplotlib.axes import Axes

from harness.report.cells import CellResults
from harness.report.figures.layout import Drawing, Panel, paginate
from harness.report.figures.style import BLUE, RED, REFERENCE, Style, Styles

_CURVE: Style = {"color": BLUE}
_CUT: Style = {"color": RED, "linestyle": ":"}


def _has_curve(cell: CellResults) -> bool:
    return any(curve is not None for curve in cell.rows.get("curve", ())[:1])


def welch_plot(cells: list[CellResults]) -> Iterator[Drawing]:
    drawn = [cell for cell in cells if _has_curve(cell)]
    if not drawn:
        return
    key = {"moving average": _CURVE, "truncation point": _CUT}
    if any(cell.has("truth") for cell in drawn):
        key["steady-state mean"] = REFERENCE
    panels = [Panel(cell.name, partial(_draw, cell), "observation") for cell in drawn]
    caption = "The first replication's smoothed average of its runs, and where the rule cut it."
    yield Drawing("welch", "Welch's plot", caption, paginate(panels, key, "output"))


def _draw(cell: CellResults, axes: Axes, _styles: Styles) -> None:
    axes.plot(cell.rows["curve_index"][0], cell.rows["curve"][0], **_CURVE)
    axes.axvline(cell.rows["truncation"][0], **_CUT)
    if cell.has("truth"):
        axes.axhline(cell.value("truth"), **REFERENCE)
