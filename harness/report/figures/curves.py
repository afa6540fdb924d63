"""Measures against a setting: the batch size, the number of systems, the precision, or a sweep."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import product
from typing import Any, Literal

import numpy as np
from matplotlib.axes import Axes

from harness.report.cells import CellResults, grouped, joined
from harness.report.figures.grouping import arrange, in_parts
from harness.report.figures.layout import MOST_ROWS, Drawing, Pages, Panel, paginate
from harness.report.figures.scales import log_if_wide
from harness.report.figures.style import BLUE, REFERENCE, SERIES, Z_95, Style, Styles, mark
from harness.studies.measures import is_percent, scale_of, words_for
from harness.studies.statistics import wilson_interval
from harness.studies.truth_error import added_error
from harness.text.formatting import is_set, request_label, target_label
from procedures.interface import Array
from procedures.settings import is_number

_THEORY: Style = {"color": "0.25", "linestyle": ":", "marker": "_", "markersize": 8}
_UNSEEN = 0.1  # of a standard error: differences this small draw as a level line
_PRECISIONS = {"precision": "relative precision", "absolute_precision": "absolute precision"}
_BARS = "Bars are 1.96 standard errors either way or, for a percentage, 95% Wilson intervals."

_Rows = tuple[str, ...]
_Lines = dict[str, dict[Any, CellResults]]
"""The cells of each series, by their place on the axis."""


@dataclass(frozen=True)
class _Axis:
    """What runs along x, and the swept settings that it stands for."""

    label: str
    group: str
    """The process, the procedure or the request."""
    settings: tuple[str, ...]
    is_swept: bool = False
    """Whether x is the first setting as it was swept, and not the summary's column of that name."""

    def value(self, cell: CellResults) -> Any:
        """NaN for a cell that lacks it. None is a value, since a sweep may include it."""
        source = cell.stored.swept[self.group] if self.is_swept else cell.summary
        return source.get(self.settings[0], math.nan)

    def without(self, group: str) -> tuple[str, ...]:
        return self.settings if group == self.group else ()

    def series(self, cell: CellResults) -> str:
        return cell.label("procedure", self.without("procedure"))

    def problem(self, cell: CellResults) -> tuple[str, str, str]:
        request = request_label(cell.summary | dict.fromkeys(self.without("request")))
        return cell.label("process", self.without("process")), target_label(cell.summary), request

    def varies(self, cells: list[CellResults]) -> bool:
        lines = grouped(cells, lambda cell: (self.problem(cell), self.series(cell))).values()
        return any(len({str(self.value(cell)) for cell in line}) > 1 for line in lines)


def _measured(cells: list[CellResults], measures: Iterable[str]) -> list[str]:
    """Those that have a standard error, and a value in some cell."""
    with_errors = (measure for measure in measures if cells and f"{measure}_se" in cells[0].summary)
    return [measure for measure in with_errors if any(is_set(c.value(measure)) for c in cells)]


def estimator_error(cells: list[CellResults]) -> Drawing:
    rest = [cell for cell in cells if cell.has("mse")]
    measures = _measured(rest, ["bias", "estimate_sd", "mse"])
    batched = [cell for cell in rest if cell.has("batch_size")]
    axis, pages = _Axis("batch size", "procedure", ("batch_size", "batches")), []
    if axis.varies(batched):
        pages = _curves(batched, axis, measures)
        rest = [cell for cell in rest if not cell.has("batch_size")]
    panels = []
    for (name, members), measure in product(arrange(rest, MOST_ROWS), measures):
        title, rows = f"{name}: {cells[0].heading(measure)}", tuple(members)
        draw = partial(_draw_rows, rows, {"": members}, measure)
        panels.append(Panel(title, draw, "", rows, group=name))
    pages += paginate(panels, {}, across=len(measures))
    return Drawing("estimator_error", "Bias and MSE", _BARS, pages)


def against_settings(cells: list[CellResults], measures: list[str]) -> Iterator[Drawing]:
    systems = _Axis("number of systems", "process", ("systems",))
    yield from _against("selection_cost", systems, cells, ["sample_size", "per_system"])
    # `sweep` is for the first swept setting, `sweep_2` for the second, and so on.
    swept = [(group, key) for c in cells for group, own in c.stored.swept.items() for key in own]
    for i, (group, key) in enumerate(dict.fromkeys(swept)):
        axis = _Axis(key, group, (key,), is_swept=True)
        yield from _against(f"sweep_{i + 1}" if i else "sweep", axis, cells, measures)
    # `precision` is for the relative one, and `precision_2` for the absolute if both vary.
    name = "precision"
    for key, label in _PRECISIONS.items():
        for drawing in _against(name, _Axis(label, "request", (key,)), cells, measures):
            yield drawing
            name = "precision_2"


def _against(
    name: str, axis: _Axis, cells: list[CellResults], measures: list[str]
) -> Iterator[Drawing]:
    usable = [cell for cell in cells if axis.value(cell) is None or is_set(axis.value(cell))]
    measured = _measured(usable, measures)
    shown = [measure for measure in measured if _moves(usable, axis, measure)]
    if not (shown and axis.varies(usable)):
        return
    caption = _BARS
    if constant := joined(words_for(x) for x in measured if x not in shown):
        caption += f" Not drawn, being constant or fixed by the settings: {constant}."
    if len(usable) < len(cells):
        caption += f" Cells with no {axis.label} have no line."
    yield Drawing(name, f"Results against {axis.label}", caption, _curves(usable, axis, shown))


def _moves(cells: list[CellResults], axis: _Axis, measure: str) -> bool:
    """Whether the measure differs within some problem. One with a nominal level always counts."""
    if any(cell.promise and cell.promise.measure == measure for cell in cells):
        return True
    for own in grouped(cells, axis.problem).values():
        # A sample size against the setting that fixes it says nothing.
        values = [x for c in own if is_set(x := c.value(measure)) and x != axis.value(c)]
        error = np.nanmax([0, *(cell.value(f"{measure}_se") for cell in own)])
        if values and (np.isinf(values).any() or np.ptp(values) > _UNSEEN * error):
            return True
    return False


def _curves(cells: list[CellResults], axis: _Axis, measures: list[str]) -> Pages:
    """A row of panels for each problem, one for each measure, with a line for each procedure."""
    problems, labels = grouped(cells, axis.problem), list(grouped(cells, axis.series))
    varying = [i for i in range(3) if len({problem[i] for problem in problems}) > 1] or [0]
    numeric = all(is_number(axis.value(cell)) for cell in cells)
    place = axis.value if numeric else lambda cell: f"{axis.label}={axis.value(cell)}"
    panels = []
    for part in in_parts(labels, len(SERIES)):
        for problem, all_series in problems.items():
            own = [cell for cell in all_series if axis.series(cell) in part]
            lines = {
                label: {place(cell): cell for cell in line}
                for label, line in grouped(own, axis.series).items()
            }
            parts = in_parts(list(grouped(own, place)), MOST_ROWS // len(part))
            for rows, measure in product([()] if numeric and own else parts, measures):
                title = f"{joined(problem[i] for i in varying)}: {cells[0].heading(measure)}"
                draw = partial(partial(_draw_rows, rows) if rows else _draw_lines, lines, measure)
                x_label = "" if rows else axis.label
                panels.append(Panel(title, draw, x_label, rows, (*lines,), (part, problem)))
    has_theory = numeric and "bias" in measures and any(c.has("predicted_bias") for c in cells)
    key = {"bias in theory": _THEORY} if has_theory else {}
    return paginate(panels, key, across=2 if len(panels) == 4 else 4)


def _intervals(cells: Iterable[CellResults], measure: str) -> Array:
    """Three rows: the measure as drawn, and the ends of its 95% interval."""
    found = []
    for cell in cells:
        value, arm = cell.value(measure), Z_95 * cell.value(f"{measure}_se")
        limits = value - arm, value + arm
        if is_percent(measure):
            added = added_error(cell.shifts.get(measure, 0.0))
            limits = wilson_interval(cell.measures[measure], added)
        found.append((value, *limits))
    return scale_of(measure) * np.reshape(found, (-1, 3)).T


def _draw_lines(lines: _Lines, measure: str, axes: Axes, styles: Styles) -> None:
    for label, line in lines.items():
        x, colour = sorted(line), styles[label]["color"]
        y, low, high = _intervals(map(line.__getitem__, x), measure)
        axes.plot(x, y, **styles[label])
        axes.vlines(x, low, high, color=colour, linewidth=0.7)
        if measure == "bias":
            theory = [line[each].value("predicted_bias") for each in x]
            axes.plot(x, theory, **_THEORY | {"color": colour})
    values = sorted({x for line in lines.values() for x in line})
    log_if_wide(axes, "x", values)
    axes.set_xticks(values)
    _scale(axes, "y", lines, measure)


def _draw_rows(rows: _Rows, lines: _Lines, measure: str, axes: Axes, styles: Styles) -> None:
    """Values that are not numbers get a row each, which has room for any name."""
    for i, (label, line) in enumerate(lines.items()):
        offset = 0.7 * ((i + 0.5) / len(lines) - 0.5)
        style = styles.get(label, mark(BLUE)) | {"linestyle": ""}
        placed = {j + offset: line[row] for j, row in enumerate(rows) if row in line}
        x, low, high = _intervals(placed.values(), measure)
        axes.plot(x, list(placed), **style)
        axes.hlines(list(placed), low, high, color=style["color"], linewidth=0.7)
    _scale(axes, "x", lines, measure)


def _scale(axes: Axes, which: Literal["x", "y"], lines: _Lines, measure: str) -> None:
    """A line at the ideal value if the measure has one, and otherwise perhaps a log scale."""
    cells = [cell for line in lines.values() for cell in line.values()]
    reference = axes.axvline if which == "x" else axes.axhline
    values = _intervals(cells, measure)[0]
    if infinite := np.isinf(values).sum():
        note = f"{infinite} infinite, not drawn"
        axes.text(1, 1, note, transform=axes.transAxes, ha="right", va="top", size=6, color="0.3")
    if measure == "bias":
        reference(0, **REFERENCE)
    elif is_percent(measure):
        promises = [cell.promise for cell in cells if cell.promise]
        for nominal in sorted({p.nominal for p in promises if p.measure == measure}):
            reference(100 * nominal, **REFERENCE)
    else:
        log_if_wide(axes, which, values)
