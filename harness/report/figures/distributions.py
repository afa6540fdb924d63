"""What the replications look like one by one: their intervals, sample sizes and Welch's curve."""

from functools import partial

import numpy as np
from matplotlib.axes import Axes

from harness.report.cells import CellResults
from harness.report.figures.grouping import Members, arrange
from harness.report.figures.layout import MOST_ROWS, Drawing, Panel, paginate
from harness.report.figures.scales import log_if_wide
from harness.report.figures.style import BLUE, GREY, RED, REFERENCE, Style, Styles, mark, swatch
from harness.studies.outcomes import succeeded

_MOST_INTERVALS = 200
_PALE_BLUE = "#8FC7E8"
_MEAN, _MEDIAN, _PUBLISHED_RUN = mark("black", "D", 3), mark("black", "|", 7), mark(RED, "v", 6)
_CURVE: Style = {"color": BLUE}
_CUT: Style = {"color": RED, "linestyle": ":"}


def zip_plot(cells: list[CellResults]) -> Drawing:
    """The zip plot of Morris, White and Crowther (2019)."""
    drawn = [cell for cell in cells if cell.has("coverage") and cell.succeeded]
    key = {"covers": swatch(_PALE_BLUE), "misses": swatch(RED), "failed": swatch(GREY)}
    if any(cell.promise for cell in drawn):
        key["nominal"] = REFERENCE
    panels = [Panel(cell.name, partial(_draw_zip, cell), "interval minus truth") for cell in drawn]
    caption = (
        f"Up to {_MOST_INTERVALS} intervals, evenly spaced in the rank of how nearly they miss. "
        "Misses on one side point to bias or skew, and on both to intervals that are too short."
    )
    return Drawing("zip", "Zip plot", caption, paginate(panels, key, "rank, %"))


def _draw_zip(cell: CellResults, axes: Axes, _styles: Styles) -> None:
    ok = succeeded(cell.rows)
    error, low, high = (cell.rows[x][ok] - cell.value("truth") for x in ("estimate", "low", "high"))
    misses = cell.measures["coverage"][ok] == 0
    # The error over the arm that points at the truth, since an interval may be asymmetric.
    with np.errstate(divide="ignore", invalid="ignore"):
        strain = np.nan_to_num(np.abs(error / np.where(error > 0, error - low, high - error)))
    order = np.lexsort((strain, misses))
    count, top = min(len(order), _MOST_INTERVALS), 100 * ok.mean()
    places = (np.arange(count) + 0.5) / count
    shown = order[(places * len(order)).astype(int)]
    points = axes.bbox.height * 72 / axes.figure.dpi * ok.mean() / count
    colours = np.where(misses[shown], RED, _PALE_BLUE)
    # A few very long intervals would squeeze the rest into a line. Infinite ones run off the edge.
    ends = np.abs([error[shown], low[shown], high[shown]])
    reach = np.quantile(np.where(np.isinf(ends), 0, ends).max(axis=0), 0.98, method="higher") or 1
    left, right = np.clip([low[shown], high[shown]], -2 * reach, 2 * reach)
    axes.hlines(top * places, left, right, color=colours, linewidth=min(points, 2.5))
    axes.axhspan(top, 100, color=GREY, linewidth=0)
    axes.axvline(0, color="black", linewidth=0.6)
    if cell.promise:  # in a family, no one interval has a level
        axes.axhline(100 * cell.promise.nominal, **REFERENCE)
    axes.set(ylim=(0, 101), yticks=(0, 50, 100), xlim=(-1.05 * reach, 1.05 * reach))


def sample_size(cells: list[CellResults]) -> Drawing:
    groups = arrange([cell for cell in cells if cell.has("sample_size")], MOST_ROWS)
    key: Styles = {
        "5% to 95%": _CURVE,
        "quartiles": swatch(_PALE_BLUE),
        "median": _MEDIAN,
        "average": _MEAN,
    }
    if any(cell.has("published_run") for cell in cells):
        key["a published run"] = _PUBLISHED_RUN
    panels = [
        Panel(title, partial(_draw_sizes, members), "sample size", tuple(members))
        for title, members in groups
        if any(cell.value("sample_size_se") > 0 for cell in members.values())
    ]
    caption = "Observations used by the runs that succeeded, warm-up included."
    if len(panels) < len(groups):
        caption += " Problems with only fixed sample sizes have no panel."
    return Drawing("sample_size", "Distribution of sample size", caption, paginate(panels, key))


def _draw_sizes(members: Members, axes: Axes, _styles: Styles) -> None:
    cells, rows = members.values(), range(len(members))
    means = [cell.value("sample_size") for cell in cells]
    runs = [cell.value("published_run") for cell in cells]
    low, lower, median, upper, high = np.transpose(
        [np.nanquantile(c.measures["sample_size"], (0.05, 0.25, 0.5, 0.75, 0.95)) for c in cells]
    )
    axes.hlines(rows, low, high, color=BLUE)
    axes.hlines(rows, lower, upper, color=_PALE_BLUE, linewidth=6)
    axes.plot(median, rows, **_MEDIAN)
    axes.plot(means, rows, **_MEAN)
    axes.plot(runs, rows, **_PUBLISHED_RUN)
    log_if_wide(axes, "x", [*low, *high, *means, *runs])


def welch_plot(cells: list[CellResults]) -> Drawing:
    drawn = [c for c in cells if any(x is not None for x in c.rows.get("curve", ())[:1])]
    key = {"moving average": _CURVE, "truncation point": _CUT}
    if any(cell.has("truth") for cell in drawn):
        key["steady-state mean"] = REFERENCE
    panels = [Panel(cell.name, partial(_draw_welch, cell), "observation") for cell in drawn]
    caption = "The first replication's smoothed average of its runs, and where the rule cut it."
    return Drawing("welch", "Welch's plot", caption, paginate(panels, key, "output"))


def _draw_welch(cell: CellResults, axes: Axes, _styles: Styles) -> None:
    axes.plot(cell.rows["curve_index"][0], cell.rows["curve"][0], **_CURVE)
    axes.axvline(cell.rows["truncation"][0], **_CUT)
    if cell.has("truth"):
        axes.axhline(cell.value("truth"), **REFERENCE)
