"""Welch's plot: the smoothed average of several runs, from which a warm-up is read."""

from collections.abc import Iterator

from harness.report.cells import Cell
from harness.report.figures.grouping import MOST_PANELS, left_out
from harness.report.figures.panels import BLUE, RED, REFERENCE, Drawing, Sheet, Style

_CURVE: Style = {"color": BLUE}
_CUT: Style = {"color": RED, "linestyle": ":"}


def _has_curve(cell: Cell) -> bool:
    return any(curve is not None for curve in cell.rows.get("curve", ())[:1])


def welch_plot(cells: list[Cell]) -> Iterator[Drawing]:
    usable = [cell for cell in cells if _has_curve(cell)]
    if not usable:
        return
    drawn = usable[:MOST_PANELS]
    legend = {"moving average": _CURVE, "truncation point": _CUT}
    if any(cell.has("truth") for cell in drawn):
        legend["steady-state mean"] = REFERENCE
    sheet = Sheet([cell.name for cell in drawn], "observation", "output", legend=legend)
    for axes, cell in zip(sheet.panels, drawn, strict=True):
        axes.plot(cell.rows["curve_index"][0], cell.rows["curve"][0], **_CURVE)
        axes.axvline(cell.rows["truncation"][0], **_CUT)
        if cell.has("truth"):
            axes.axhline(cell.value("truth"), **REFERENCE)
    caption = "The first replication's smoothed average of its runs, and where the rule cut it."
    yield Drawing("welch", "Welch's plot", caption + left_out(len(drawn), len(usable)), sheet)
