"""Coverage against its nominal level, against cost, and at every confidence level."""

from collections.abc import Iterator

import numpy as np
from scipy.special import stdtr, stdtrit

from harness.report.cells import Cell
from harness.report.figures.grouping import MOST_ROWS, MOST_SERIES, arrange
from harness.report.figures.panels import (
    BLUE,
    GREY,
    RED,
    REFERENCE,
    Z_95,
    Drawing,
    Sheet,
    Style,
)
from harness.report.figures.scales import fit_x, nudged
from harness.report.nominal_level import Promise
from harness.report.pick import HALF_LENGTH, SAMPLE_SIZE, Choice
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
_MOST_CURVES = 8
_NORMAL_FREEDOM = 1e9


def _promises(members: dict[str, Cell]) -> dict[str, Promise]:
    return {label: cell.promise for label, cell in members.items() if cell.promise}


def against_nominal(cells: list[Cell]) -> Iterator[Drawing]:
    promises = [cell.promise for cell in cells if cell.promise]
    if not promises:
        return
    words = promises[0].words
    panels = arrange([cell for cell in cells if cell.promise], MOST_ROWS)
    legend = {"nominal": REFERENCE, "no clear shortfall": _KEPT, "clearly below nominal": _BROKEN}
    sheet = Sheet(panels.titles, f"{words}, %", rows=panels.labels, legend=legend)
    for axes, members in zip(sheet.panels, panels.members, strict=True):
        own = _promises(members)
        rows = np.array([panels.labels.index(label) for label in own])
        nominal, rate, low, high = (
            100 * np.array([(p.nominal, p.rate, p.low, p.high) for p in own.values()]).T
        )
        broken = np.array([promise.broken for promise in own.values()])
        if len(set(nominal)) == 1:
            axes.axvline(nominal[0], **REFERENCE)
        else:
            axes.vlines(nominal, rows - 0.5, rows + 0.5, **REFERENCE)
        axes.hlines(rows, low, high, color=np.where(broken, RED, BLUE))
        axes.plot(rate[~broken], rows[~broken], **_KEPT)
        axes.plot(rate[broken], rows[broken], **_BROKEN)
        axes.set_xlim(_percent_range(min(*low, *nominal), max(*high, *nominal)))
    caption = (
        "Bars are 95% Wilson intervals, each on its own. A cross marks a shortfall that is clear "
        "after allowing for the number of cells. Failed runs count as misses."
    )
    title = f"{words.capitalize()} against nominal"
    yield Drawing("coverage", title, caption + panels.left_out, sheet)


def _percent_range(low: float, high: float) -> tuple[float, float]:
    margin = 0.06 * (high - low)
    return low - margin, high + margin


def against_sample_size(cells: list[Cell], choices: list[Choice]) -> Iterator[Drawing]:
    drawn = [cell for cell in cells if cell.promise and cell.has("sample_size")]
    if len(drawn) < 2 or not drawn[0].promise:
        return
    words, picks = drawn[0].promise.words, [choice.best for choice in choices if choice.best]
    panels = arrange(drawn, MOST_SERIES)
    styles = panels.styles(cells)
    legend = {label: style | {"linestyle": ""} for label, style in styles.items()}
    legend |= {"nominal level": REFERENCE} | ({"the pick": _PICK} if picks else {})
    equal_sizes = all(
        len({cell.value("sample_size") for cell in members.values()}) == 1
        for members in panels.members
    )
    cost = HALF_LENGTH if equal_sizes and drawn[0].has("half_length") else SAMPLE_SIZE
    sheet = Sheet(panels.titles, f"average {cost.heading}", f"{words}, %", legend=legend)
    for axes, members in zip(sheet.panels, panels.members, strict=True):
        own = _promises(members)
        costs = [cell.value(cost.measure) for cell in members.values()]
        fit_x(axes, costs)
        ties = [(costs[:i].count(x), costs.count(x)) for i, x in enumerate(costs)]
        places = nudged(axes, costs, [(i - (n - 1) / 2) * min(1.5, 6 / n) for i, n in ties])
        low, high = 100 * np.array([(p.low, p.high) for p in own.values()]).T
        axes.vlines(places, low, high, color=[styles[x]["color"] for x in own], linewidth=0.7)
        for x, (label, promise) in zip(places, own.items(), strict=True):
            axes.plot(x, 100 * promise.rate, **styles[label])
            if members[label] in picks:
                axes.plot(x, 100 * promise.rate, **_PICK, zorder=3, clip_on=False)
        for nominal in sorted({promise.nominal for promise in own.values()}):
            axes.axhline(100 * nominal, **REFERENCE)
    caption = "Sample sizes are equal, so the cost is the half-length. " * (cost == HALF_LENGTH)
    caption += (
        "Best is on or above the line and far to the left. Bars are 95% Wilson intervals, and "
        "equal costs are nudged apart."
    )
    caption += " The ring marks the procedure to pick." * bool(picks) + panels.left_out
    title = f"{words.capitalize()} against {cost.heading}"
    yield Drawing("coverage_vs_sample_size", title, caption, sheet)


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
    panels = arrange(drawn, _MOST_CURVES)
    styles = panels.styles(cells)
    labels = "confidence level, %", "coverage minus level, points"
    sheet = Sheet(panels.titles, *labels, legend=styles)
    for axes, members in zip(sheet.panels, panels.members, strict=True):
        count = min(cell.summary["replications"] for cell in members.values())
        chance = 100 * Z_95 * np.sqrt(_LEVELS * (1 - _LEVELS) / count)
        axes.fill_between(100 * _LEVELS, -chance, chance, color=GREY, linewidth=0)
        axes.axhline(0, **REFERENCE)
        for i, (label, cell) in enumerate(members.items()):
            excess = 100 * (coverage_at(cell, _LEVELS) - _LEVELS)
            axes.plot(100 * _LEVELS, excess, **styles[label], markevery=(3 * i % 14, 14))
        axes.set_xlim(49, 101)
    caption = (
        "Each replication's interval, worked out again at other confidence levels. An exact "
        "procedure stays in the grey band about 95% of the time at any one level."
    )
    if others := sum(bool(cell.promise) for cell in cells) - len(drawn):
        caption += (
            f" Left out for a precision target or no plain t interval: {others:,} of the cells."
        )
    yield Drawing("coverage_function", "Coverage function", caption + panels.left_out, sheet)
