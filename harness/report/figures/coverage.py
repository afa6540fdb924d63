"""Coverage against its nominal level, against cost, and at every confidence level."""

from collections.abc import Iterable, Iterator
from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from scipy.special import stdtr, stdtrit

from harness.report.cells import CellResults, by_problem, grouped
from harness.report.figures.grouping import LARGE_STUDY, MOST_PAGES, Members, arrange, in_parts
from harness.report.figures.layout import MOST_ROWS, Drawing, Panel, paginate
from harness.report.figures.scales import log_if_wide
from harness.report.figures.style import BLUE, GREY, RED, REFERENCE, SERIES, Z_95, Styles, mark
from harness.report.nominal_level import Promise
from harness.report.pick import Pick
from harness.studies.measures import words_for
from harness.text.formatting import number
from procedures.interface import Array

_KEPT, _BROKEN, _UNPROMISED = mark(BLUE), mark(RED, "X", 5.5), mark("0.4", "s")
_PICK = mark("black", size=10) | {"fillstyle": "none"}
_LEVELS = np.linspace(0.5, 0.99, 50)
_NORMAL_FREEDOM = 1e9
_SAME_SIZE = 1.01  # a fixed sample may be rounded to whole batches
_FAR_BELOW = 0.5  # of the nominal level


def _promises(cells: Iterable[CellResults]) -> list[Promise]:
    return [cell.promise for cell in cells if cell.promise]


def against_nominal(cells: list[CellResults]) -> Iterator[Drawing]:
    drawn = [cell for cell in cells if cell.promise]
    if not drawn:
        return
    words = _promises(drawn)[0].words
    made = {promise.made for promise in _promises(drawn)}
    key = {"nominal": REFERENCE}
    if True in made:
        key |= {"no clear shortfall": _KEPT, "clearly below nominal": _BROKEN}
    if False in made:
        key["fixed budget: no level promised"] = _UNPROMISED
    panels = [
        Panel(title, partial(_draw_rates, members), f"{words}, %", tuple(members))
        for title, members in arrange(drawn, MOST_ROWS)
    ]
    pages, caption = paginate(panels, key), "Bars are 95% Wilson intervals, each on its own."
    if len(cells) > LARGE_STUDY and len(pages) > MOST_PAGES:
        strips = grouped(drawn, lambda cell: cell.procedure)
        label = f"{words} minus nominal, points"
        panels = [
            Panel("every problem", partial(_draw_strips, [strips[x] for x in rows]), label, rows)
            for rows in in_parts(list(strips), MOST_ROWS)
        ]
        pages, caption = paginate(panels, key), "Each mark is one problem."
    caption += (
        " A cross marks a shortfall that is clear after allowing for the number of cells. Failed "
        "runs count as misses."
    )
    yield Drawing("coverage", f"{words.capitalize()} against nominal", caption, pages)


def _percents(promises: list[Promise]) -> Array:
    return 100 * np.array([(p.nominal, p.rate, p.low, p.high) for p in promises]).T


def _draw_verdicts(axes: Axes, promises: list[Promise], x: Array, y: Array, scale: float) -> None:
    verdicts = [_BROKEN if p.broken else _KEPT if p.made else _UNPROMISED for p in promises]
    for style in (_UNPROMISED, _KEPT, _BROKEN):
        own = [verdict is style for verdict in verdicts]
        axes.plot(x[own], y[own], **style | {"markersize": scale * style["markersize"]}, mew=0)


def _draw_rates(members: Members, axes: Axes, _styles: Styles) -> None:
    promises, rows = _promises(members.values()), np.arange(len(members), dtype=float)
    nominal, rate, low, high = _percents(promises)
    axes.vlines(nominal, rows - 0.5, rows + 0.5, **REFERENCE)
    axes.hlines(rows, low, high, color=[RED if promise.broken else BLUE for promise in promises])
    _draw_verdicts(axes, promises, rate, rows, 1.2)


def _draw_strips(rows: list[list[CellResults]], axes: Axes, _styles: Styles) -> None:
    """A row's marks are fanned out in the study's order, so that equal ones all show."""
    promises = _promises([cell for row in rows for cell in row])
    y = np.concatenate([i + np.linspace(-0.3, 0.3, len(row)) for i, row in enumerate(rows)])
    nominal, rate, _, _ = _percents(promises)
    axes.axvline(0, **REFERENCE)
    _draw_verdicts(axes, promises, rate - nominal, y, 0.6)


def against_sample_size(cells: list[CellResults], choices: list[Pick]) -> Iterator[Drawing]:
    drawn = [cell for cell in cells if cell.promise and cell.has("sample_size")]
    picks = [choice.best for choice in choices if choice.best]
    groups = arrange(drawn, len(SERIES))
    if not any(_cost(members) for _, members in groups):
        return
    costs = [_cost(members) or "sample_size" for _, members in groups]
    panels = [
        Panel(title, partial(_draw_costs, own, x, picks), f"average {words_for(x)}", (), (*own,))
        for (title, own), x in zip(groups, costs, strict=True)
    ]
    words = _promises(drawn)[0].words
    key = {"nominal level": REFERENCE} | ({"the pick": _PICK} if picks else {})
    pages = paginate(panels, key, f"{words}, %")
    caption = "Best is on or above the line and far to the left. Bars are 95% Wilson intervals."
    if "half_length" in costs:
        caption += " Where sample sizes are within 1% of each other, the cost is the half-length."
    if picks:
        caption += " The ring marks the procedure to pick."
    if len(drawn) < len(_promises(cells)):
        caption += " A procedure that failed in every run has no cost, and so no mark."
    title = f"{words.capitalize()} against {' or '.join(map(words_for, dict.fromkeys(costs)))}"
    yield Drawing("coverage_vs_sample_size", title, caption, pages)


def _cost(members: Members) -> str | None:
    """What differs among them. Half-lengths compare only on one problem."""
    cells = members.values()
    sizes = [cell.value("sample_size") for cell in cells]
    if max(sizes) > _SAME_SIZE * min(sizes):
        return "sample_size"
    lengths = {cell.value("half_length") for cell in cells}
    return "half_length" if len(lengths) > 1 and len(by_problem(cells)) == 1 else None


def _draw_costs(
    members: Members, cost: str, picks: list[CellResults], axes: Axes, styles: Styles
) -> None:
    """A few intervals that are infinite or far too short are listed, to leave room for the rest."""
    costs = np.array([cell.value(cost) for cell in members.values()])
    nominal, rate, low, high = _percents(_promises(members.values()))
    far = (rate < _FAR_BELOW * nominal) & (cost == "half_length")
    listed = ~np.isfinite(costs) | (far & (2 * far.sum() < len(far)))
    off_scale = {}
    for i, (label, cell) in enumerate(members.items()):
        if listed[i]:
            off_scale[Line2D([], [], **styles[label])] = f"{rate[i]:.0f}% at {number(costs[i], 2)}"
            continue
        axes.vlines(costs[i], low[i], high[i], color=styles[label]["color"], linewidth=0.7)
        axes.plot(costs[i], rate[i], **styles[label])
        if cell in picks:
            axes.plot(costs[i], rate[i], **_PICK, zorder=3, clip_on=False)
    for level in np.unique(nominal):
        axes.axhline(level, **REFERENCE)
    if off_scale:
        bottom, top = axes.get_ylim()  # the list gets a strip under the marks
        axes.set_ylim(max(bottom - (top - bottom) * (len(off_scale) + 1) / 4, min(bottom, 0)))
        small = {"fontsize": 5, "title_fontsize": 5, "handlelength": 1, "labelspacing": 0.2}
        box = {"title": "off scale", "loc": "lower right", "frameon": True}
        axes.legend([*off_scale], off_scale.values(), **box | small)
    log_if_wide(axes, "x", costs[~listed])


def _can_change_level(cell: CellResults) -> bool:
    """With a precision target, another level would have stopped the run somewhere else."""
    if not (cell.promise and cell.has("half_length")) or cell.has_precision:
        return False
    return 0 < cell.succeeded == (cell.rows["degrees_of_freedom"] > 0).sum()


def coverage_at(cell: CellResults, levels: Array) -> Array:
    """The coverage that the cell's t intervals would have had at each confidence level."""
    usable = cell.rows["degrees_of_freedom"] > 0
    freedom = np.minimum(cell.rows["degrees_of_freedom"][usable], _NORMAL_FREEDOM)
    distinct, which = np.unique(freedom, return_inverse=True)
    critical = stdtrit(distinct, (1 + cell.value("confidence")) / 2)[which]
    # An interval of no width has no error ratio, and covers at every level or at none.
    ratio = cell.measures["error_ratio"]
    ratio = np.where(np.isnan(ratio), np.where(cell.measures["coverage"] == 1, 0, np.inf), ratio)
    statistic = ratio[usable] * critical
    least_level = np.sort(2 * stdtr(freedom, statistic) - 1)
    return np.searchsorted(least_level, levels, side="right") / len(usable)


def across_levels(cells: list[CellResults]) -> Drawing:
    drawn = [cell for cell in cells if _can_change_level(cell)]
    panels = [
        Panel(title, partial(_draw_levels, members), "confidence level, %", series=(*members,))
        for title, members in arrange(drawn, len(SERIES))
    ]
    caption = (
        "Each replication's interval, worked out again at other confidence levels. An exact "
        "procedure stays in the grey band about 95% of the time at any one level."
    )
    if others := len(_promises(cells)) - len(drawn):
        caption += (
            f" That cannot be done for {others:,} of the cells, which have a precision target or "
            "no plain t interval."
        )
    pages = paginate(panels, {}, "coverage minus level, points")
    return Drawing("coverage_function", "Coverage function", caption, pages)


def _draw_levels(members: Members, axes: Axes, styles: Styles) -> None:
    count = min(cell.summary["replications"] for cell in members.values())
    chance = 100 * Z_95 * np.sqrt(_LEVELS * (1 - _LEVELS) / count)
    axes.fill_between(100 * _LEVELS, -chance, chance, color=GREY, linewidth=0)
    axes.axhline(0, **REFERENCE)
    for i, (label, cell) in enumerate(members.items()):
        excess = 100 * (coverage_at(cell, _LEVELS) - _LEVELS)
        axes.plot(100 * _LEVELS, excess, **styles[label], markevery=(3 * i % 14, 14))
    axes.set_xlim(49, 101)
