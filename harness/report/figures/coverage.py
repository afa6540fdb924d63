"""Coverage against its nominal level, against cost, and at every confidence level."""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from scipy.special import stdtr, stdtrit

from harness.formatting import number
from harness.report.cells import CellResults, by_problem, grouped
from harness.report.figures.grouping import (
    LARGE_STUDY,
    MOST_PAGES,
    Group,
    arrange,
    in_parts,
    procedures_of,
)
from harness.report.figures.layout import MOST_ROWS, Frame, paginate
from harness.report.figures.panels import (
    BLUE,
    GREY,
    RED,
    REFERENCE,
    SERIES,
    Z_95,
    Drawing,
    Panel,
    Style,
    Styles,
)
from harness.report.figures.scales import log_if_wide
from harness.report.nominal_level import Promise
from harness.report.pick import HALF_LENGTH, SAMPLE_SIZE, Pick
from harness.studies.study import MeasureColumn
from procedures.interface import Array

_KEPT: Style = {"color": BLUE, "marker": "o", "linestyle": ""}
_BROKEN: Style = {"color": RED, "marker": "X", "markersize": 5.5, "linestyle": ""}
_UNPROMISED: Style = {"color": "0.4", "marker": "s", "linestyle": ""}
_PICK: Style = {
    "color": "black",
    "marker": "o",
    "markersize": 10,
    "fillstyle": "none",
    "linestyle": "",
}
_LEVELS = np.linspace(0.5, 0.99, 50)
_NORMAL_FREEDOM = 1e9
_SAME_SIZE = 1.01  # a fixed sample may be rounded to whole batches
_FAR_BELOW = 0.5  # of the nominal level


def _promises(cells: Sequence[CellResults]) -> list[Promise]:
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
    frame = Frame(key=key)
    panels = [
        Panel(group.title, partial(_draw_rates, group), f"{words}, %", tuple(group.members))
        for group in arrange(drawn, MOST_ROWS)
    ]
    pages, caption = paginate(panels, frame), "Bars are 95% Wilson intervals, each on its own."
    if len(cells) > LARGE_STUDY and len(pages) > MOST_PAGES:
        procedures = grouped(drawn, lambda cell: cell.procedure)
        label = f"{words} minus nominal, points"
        panels = [
            Panel(
                "every problem", partial(_draw_strips, [procedures[x] for x in rows]), label, rows
            )
            for rows in in_parts(list(procedures), MOST_ROWS)
        ]
        pages, caption = paginate(panels, frame), "Each mark is one problem."
    caption += (
        " A cross marks a shortfall that is clear after allowing for the number of cells. Failed "
        "runs count as misses."
    )
    yield Drawing("coverage", f"{words.capitalize()} against nominal", caption, pages)


def _percents(promises: list[Promise]) -> Array:
    return 100 * np.array([(p.nominal, p.rate, p.low, p.high) for p in promises]).T


def _percent_range(cells: Sequence[CellResults]) -> tuple[float, float]:
    percents = _percents(_promises(cells))
    margin = 0.07 * np.ptp(percents)
    return percents.min() - margin, percents.max() + margin


def _verdicts(promises: list[Promise]) -> list[Style]:
    return [_BROKEN if p.broken else _KEPT if p.made else _UNPROMISED for p in promises]


def _by_verdict(promises: list[Promise]) -> Iterator[tuple[list[bool], Style]]:
    """Each mark, with a mask of the promises that get it."""
    verdicts = _verdicts(promises)
    for style in (_UNPROMISED, _KEPT, _BROKEN):
        yield [verdict is style for verdict in verdicts], style


def _draw_rates(group: Group, axes: Axes, _styles: Styles) -> None:
    promises = _promises([*group.members.values()])
    rows = np.arange(len(promises))
    nominal, rate, low, high = _percents(promises)
    if len(set(nominal)) == 1:
        axes.axvline(nominal[0], **REFERENCE)
    else:
        axes.vlines(nominal, rows - 0.5, rows + 0.5, **REFERENCE)
    axes.hlines(rows, low, high, color=[style["color"] for style in _verdicts(promises)])
    for own, style in _by_verdict(promises):
        axes.plot(rate[own], rows[own], **style)
    axes.set_xlim(_percent_range(group.whole))


def _draw_strips(rows: list[list[CellResults]], axes: Axes, _styles: Styles) -> None:
    """A row's marks are fanned out in the study's order, so that equal ones all show."""
    promises = _promises([cell for row in rows for cell in row])
    y = np.concatenate([i + np.linspace(-0.3, 0.3, len(row)) for i, row in enumerate(rows)])
    nominal, rate, _, _ = _percents(promises)
    axes.axvline(0, **REFERENCE)
    for own, style in _by_verdict(promises):
        size = 3.5 if style is _BROKEN else 2
        axes.plot((rate - nominal)[own], y[own], **style | {"markersize": size}, markeredgewidth=0)


def against_sample_size(cells: list[CellResults], choices: list[Pick]) -> Iterator[Drawing]:
    drawn = [cell for cell in cells if cell.promise and cell.has("sample_size")]
    picks = [choice.best for choice in choices if choice.best]
    groups = arrange(drawn, len(SERIES))
    if not any(_cost(group.whole) for group in groups):
        return
    costed = [(group, _cost(group.whole) or SAMPLE_SIZE) for group in groups]
    panels = [
        Panel(
            group.title,
            partial(_draw_costs, group, cost, picks),
            f"average {cost.heading}",
            series=tuple(group.members),
        )
        for group, cost in costed
    ]
    words = _promises(drawn)[0].words
    key = {"nominal level": REFERENCE} | ({"the pick": _PICK} if picks else {})
    frame = Frame(f"{words}, %", key, procedures_of(cells), lines=False)
    costs = dict.fromkeys(cost for _, cost in costed)
    caption = "Best is on or above the line and far to the left. Bars are 95% Wilson intervals."
    if HALF_LENGTH in costs:
        caption += " Where sample sizes are within 1% of each other, the cost is the half-length."
    if picks:
        caption += " The ring marks the procedure to pick."
    if len(drawn) < len(_promises(cells)):
        caption += " A procedure that failed in every run has no cost, and so no mark."
    title = f"{words.capitalize()} against {' or '.join(cost.heading for cost in costs)}"
    yield Drawing("coverage_vs_sample_size", title, caption, paginate(panels, frame))


def _cost(cells: list[CellResults]) -> MeasureColumn | None:
    """What differs among them. Half-lengths compare only on one problem."""
    sizes = [cell.value("sample_size") for cell in cells]
    if max(sizes) > _SAME_SIZE * min(sizes):
        return SAMPLE_SIZE
    lengths = {cell.value("half_length") for cell in cells}
    return HALF_LENGTH if len(lengths) > 1 and len(by_problem(cells)) == 1 else None


def _on_scale(cells: list[CellResults], cost: MeasureColumn) -> list[CellResults]:
    """A few intervals that are far too short would squeeze the rest into a corner of both axes.

    An infinite width has no place on the scale either.
    """
    finite = [cell for cell in cells if cell.has(cost.measure)]
    near = [c for c in finite if c.promise and c.promise.rate >= _FAR_BELOW * c.promise.nominal]
    return near if cost == HALF_LENGTH and 2 * len(near) > len(finite) else finite


def _draw_costs(
    group: Group, cost: MeasureColumn, picks: list[CellResults], axes: Axes, styles: Styles
) -> None:
    scaled, off_scale = _on_scale(group.whole, cost), {}
    points = {
        label: (cell.value(cost.measure), *_percents([cell.promise])[1:, 0])
        # The pick comes last, so that the mark seen in its ring is its own.
        for label, cell in sorted(group.members.items(), key=lambda member: member[1] in picks)
        if cell.promise
    }
    for i, (label, (x, rate, low, high)) in enumerate(points.items()):
        if group.members[label] not in scaled:
            off_scale[Line2D([], [], **styles[label])] = f"{rate:.0f}% at {number(x, 2)}"
            continue
        # A mark that later ones would hide is drawn larger.
        hidden_by = [point[:2] for point in points.values()][i + 1 :].count((x, rate))
        axes.vlines(x, low, high, color=styles[label]["color"], linewidth=0.7)
        axes.plot(x, rate, **styles[label], markersize=4 + 4 * hidden_by**0.5)
        if group.members[label] in picks:
            axes.plot(x, rate, **_PICK, zorder=3, clip_on=False)
    for level in sorted({100 * p.nominal for p in _promises([*group.members.values()])}):
        axes.axhline(level, **REFERENCE)
    if off_scale:
        small = {"fontsize": 5, "title_fontsize": 5, "handlelength": 1, "labelspacing": 0.2}
        axes.legend([*off_scale], off_scale.values(), title="off scale", frameon=True, **small)
    costs = [cell.value(cost.measure) for cell in scaled]
    log_if_wide(axes, "x", costs)
    axes.update_datalim([(x, 0) for x in costs], updatey=False)  # one scale for all the parts
    axes.set_ylim(_percent_range(scaled or group.whole))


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


def across_levels(cells: list[CellResults]) -> Iterator[Drawing]:
    drawn = [cell for cell in cells if _can_change_level(cell)]
    if not drawn:
        return
    panels = [
        Panel(
            group.title,
            partial(_draw_levels, group),
            "confidence level, %",
            series=tuple(group.members),
        )
        for group in arrange(drawn, len(SERIES))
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
    frame = Frame("coverage minus level, points", procedures=procedures_of(cells))
    yield Drawing("coverage_function", "Coverage function", caption, paginate(panels, frame))


def _draw_levels(group: Group, axes: Axes, styles: Styles) -> None:
    count = min(cell.summary["replications"] for cell in group.members.values())
    chance = 100 * Z_95 * np.sqrt(_LEVELS * (1 - _LEVELS) / count)
    axes.fill_between(100 * _LEVELS, -chance, chance, color=GREY, linewidth=0)
    axes.axhline(0, **REFERENCE)
    for i, (label, cell) in enumerate(group.members.items()):
        excess = 100 * (coverage_at(cell, _LEVELS) - _LEVELS)
        axes.plot(100 * _LEVELS, excess, **styles[label], markevery=(3 * i % 14, 14))
    axes.set_xlim(49, 101)
