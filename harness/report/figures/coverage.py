"""Coverage against its nominal level, against cost, and at every confidence level."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

import numpy as np
from scipy.special import stdtr, stdtrit

from harness.report.cells import Cell, by_problem, grouped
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
from harness.report.figures.scales import fit_x
from harness.report.nominal_level import Promise
from harness.report.pick import HALF_LENGTH, SAMPLE_SIZE, Choice
from harness.studies.study import Column
from procedures.interface import Array

_KEPT: Style = {"color": BLUE, "marker": "o", "linestyle": ""}
_BROKEN: Style = {"color": RED, "marker": "X", "markersize": 5.5, "linestyle": ""}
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


def _promises(cells: Sequence[Cell]) -> list[Promise]:
    return [cell.promise for cell in cells if cell.promise]


def against_nominal(cells: list[Cell]) -> Iterator[Drawing]:
    drawn = [cell for cell in cells if cell.promise]
    if not drawn:
        return
    words = _promises(drawn)[0].words
    frame = Frame(
        key={"nominal": REFERENCE, "no clear shortfall": _KEPT, "clearly below nominal": _BROKEN}
    )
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
        pages, caption = paginate(panels, frame, [1]), "Each mark is one problem."
    caption += (
        " A cross marks a shortfall that is clear after allowing for the number of cells. Failed "
        "runs count as misses."
    )
    yield Drawing("coverage", f"{words.capitalize()} against nominal", caption, pages)


def _percents(promises: list[Promise]) -> Array:
    return 100 * np.array([(p.nominal, p.rate, p.low, p.high) for p in promises]).T


def _percent_range(cells: Sequence[Cell]) -> tuple[float, float]:
    percents = _percents(_promises(cells))
    margin = 0.07 * np.ptp(percents)
    return percents.min() - margin, percents.max() + margin


def _draw_rates(group: Group, axes: Any, _styles: Styles) -> None:
    promises = _promises([*group.members.values()])
    rows = np.arange(len(promises))
    nominal, rate, low, high = _percents(promises)
    broken = np.array([promise.broken for promise in promises])
    if len(set(nominal)) == 1:
        axes.axvline(nominal[0], **REFERENCE)
    else:
        axes.vlines(nominal, rows - 0.5, rows + 0.5, **REFERENCE)
    axes.hlines(rows, low, high, color=np.where(broken, RED, BLUE))
    axes.plot(rate[~broken], rows[~broken], **_KEPT)
    axes.plot(rate[broken], rows[broken], **_BROKEN)
    axes.set_xlim(_percent_range(group.whole))


def _draw_strips(rows: list[list[Cell]], axes: Any, _styles: Styles) -> None:
    """A row's marks are fanned out in the study's order, so that equal ones all show."""
    promises = _promises([cell for row in rows for cell in row])
    y = np.concatenate([i + np.linspace(-0.3, 0.3, len(row)) for i, row in enumerate(rows)])
    nominal, rate, _, _ = _percents(promises)
    broken = np.array([promise.broken for promise in promises])
    axes.axvline(0, **REFERENCE)
    for own, style, size in ((~broken, _KEPT, 2), (broken, _BROKEN, 3.5)):
        axes.plot((rate - nominal)[own], y[own], **style | {"markersize": size}, markeredgewidth=0)


def against_sample_size(cells: list[Cell], choices: list[Choice]) -> Iterator[Drawing]:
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
    caption += " The ring marks the procedure to pick." * bool(picks)
    title = f"{words.capitalize()} against {' or '.join(cost.heading for cost in costs)}"
    yield Drawing("coverage_vs_sample_size", title, caption, paginate(panels, frame))


def _cost(cells: list[Cell]) -> Column | None:
    """What differs among them. Half-lengths compare only on one problem."""
    sizes = [cell.value("sample_size") for cell in cells]
    if max(sizes) > _SAME_SIZE * min(sizes):
        return SAMPLE_SIZE
    lengths = {cell.value("half_length") for cell in cells if cell.has("half_length")}
    return HALF_LENGTH if len(lengths) > 1 and len(by_problem(cells)) == 1 else None


def _draw_costs(group: Group, cost: Column, picks: list[Cell], axes: Any, styles: Styles) -> None:
    cells = list(group.members.values())
    costs = [cell.value(cost.measure) for cell in cells]
    nominal, rate, low, high = _percents(_promises(cells))
    axes.vlines(costs, low, high, color=[styles[x]["color"] for x in group.members], linewidth=0.7)
    for x, y, (label, cell) in zip(costs, rate, group.members.items(), strict=True):
        axes.plot(x, y, **styles[label])
        if cell in picks:
            axes.plot(x, y, **_PICK, zorder=3, clip_on=False)
    for level in sorted(set(nominal)):
        axes.axhline(level, **REFERENCE)
    fit_x(axes, [cell.value(cost.measure) for cell in group.whole])
    axes.set_ylim(_percent_range(group.whole))


def _can_change_level(cell: Cell) -> bool:
    """With a precision target, another level would have stopped the run somewhere else."""
    if not cell.promise or cell.has_precision or "degrees_of_freedom" not in cell.rows:
        return False
    return 0 < cell.succeeded == (cell.rows["degrees_of_freedom"] > 0).sum()


def coverage_at(cell: Cell, levels: Array) -> Array:
    """The coverage that the cell's t intervals would have had at each confidence level."""
    usable = cell.rows["degrees_of_freedom"] > 0
    freedom = np.minimum(cell.rows["degrees_of_freedom"][usable], _NORMAL_FREEDOM)
    distinct, which = np.unique(freedom, return_inverse=True)
    critical = stdtrit(distinct, (1 + cell.value("confidence")) / 2)[which]
    statistic = np.nan_to_num(cell.measures["error_ratio"][usable], posinf=np.inf) * critical
    least_level = np.sort(2 * stdtr(freedom, statistic) - 1)
    return np.searchsorted(least_level, levels, side="right") / len(usable)


def across_levels(cells: list[Cell]) -> Iterator[Drawing]:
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


def _draw_levels(group: Group, axes: Any, styles: Styles) -> None:
    count = min(cell.summary["replications"] for cell in group.members.values())
    chance = 100 * Z_95 * np.sqrt(_LEVELS * (1 - _LEVELS) / count)
    axes.fill_between(100 * _LEVELS, -chance, chance, color=GREY, linewidth=0)
    axes.axhline(0, **REFERENCE)
    for i, (label, cell) in enumerate(group.members.items()):
        excess = 100 * (coverage_at(cell, _LEVELS) - _LEVELS)
        axes.plot(100 * _LEVELS, excess, **styles[label], markevery=(3 * i % 14, 14))
    axes.set_xlim(49, 101)
