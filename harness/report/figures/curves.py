"""Measures against a setting: the batch size, the number of systems, or whatever was swept."""

import textwrap
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from harness.formatting import request_label, target_label
from harness.report.cells import Cell, grouped, joined, starred
from harness.report.figures.grouping import MOST_ROWS, MOST_SERIES, arrange, left_out
from harness.report.figures.panels import (
    BLUE,
    REFERENCE,
    Z_95,
    Drawing,
    Sheet,
    Style,
    series_styles,
)
from harness.report.figures.scales import fit_x, log_if_wide, nudged, tick_label
from harness.report.pick import MSE, SAMPLE_SIZE
from harness.studies.statistics import wilson_interval
from harness.studies.study import Column
from procedures.settings import is_number

_BIAS = Column("bias", "bias")
_THEORY: Style = {"color": "0.25", "linestyle": ":", "marker": "_", "markersize": 8}
_BARS = "Bars are 1.96 standard errors either way."
_MOST_PANELS = 18
_MOST_SWEEPS = 3
_MOST_MARKED_VALUES = 6


@dataclass(frozen=True)
class _Axis:
    """What runs along x, and the swept settings that it stands for."""

    label: str
    value: Callable[[Cell], Any]
    group: str
    settings: tuple[str, ...]

    def name(self, cell: Cell, group: str) -> str:
        """The process or procedure, with only its other swept settings."""
        swept = cell.stored.swept[group]
        others = joined(
            f"{key}={value}"
            for key, value in swept.items()
            if group != self.group or key not in self.settings
        )
        return getattr(cell.stored, group) + f"({others})" * bool(others)

    def series(self, cell: Cell) -> str:
        return starred(self.name(cell, "procedure"), cell.stored)

    def problem(self, cell: Cell) -> tuple[str, str, str]:
        return self.name(cell, "process"), target_label(cell.summary), request_label(cell.summary)

    def varies(self, cells: list[Cell]) -> bool:
        lines = grouped(cells, lambda cell: (self.problem(cell), self.series(cell))).values()
        return any(len({str(self.value(cell)) for cell in line}) > 1 for line in lines)


def estimator_error(cells: list[Cell]) -> Iterator[Drawing]:
    usable = [cell for cell in cells if cell.has("mse")]
    batched = [cell for cell in usable if cell.has("batch_size")]
    settings = ("batch_size", "batches")
    axis = _Axis("batch size", lambda cell: cell.value("batch_size"), "procedure", settings)
    if axis.varies(batched):
        sheet, note = _curves(batched, axis, [_BIAS, MSE])
        note += left_out(len(batched), len(usable), "those with a batch size")
        yield Drawing("estimator_error", "Bias and MSE by batch size", _BARS + note, sheet)
    elif usable:
        sheet, note = _errors_by_procedure(usable)
        yield Drawing("estimator_error", "Bias and MSE", _BARS + note, sheet)


def selection_cost(cells: list[Cell]) -> Iterator[Drawing]:
    usable = [cell for cell in cells if cell.has("systems") and cell.has("sample_size")]
    axis = _Axis("number of systems", lambda cell: cell.value("systems"), "process", ("systems",))
    if axis.varies(usable):
        sheet, note = _curves(usable, axis, [SAMPLE_SIZE, Column("per_system", "per system")])
        caption = f"Average observations, in all and per system. {_BARS}{note}"
        yield Drawing("selection_cost", "Cost against the number of systems", caption, sheet)


def sweeps(cells: list[Cell], columns: Sequence[Column]) -> Iterator[Drawing]:
    """`sweep` is for the first swept setting, `sweep_2` for the second, and so on."""
    settings = dict.fromkeys(
        (group, key)
        for cell in cells
        for group, swept in cell.stored.swept.items()
        for key in swept
    )
    for i, (group, key) in enumerate(list(settings)[:_MOST_SWEEPS]):
        axis = _swept_axis(group, key)
        usable = [cell for cell in cells if key in cell.stored.swept[group]]
        measured = [
            column
            for column in columns
            if f"{column.measure}_se" in cells[0].summary and _is_worth_drawing(usable, column)
        ]
        if measured and axis.varies(usable):
            sheet, note = _curves(usable, axis, measured)
            note += left_out(len(usable), len(cells), "those with this setting")
            if len(settings) > _MOST_SWEEPS:
                note += f" Only the first {_MOST_SWEEPS} swept settings are drawn."
            wilson = " For a percentage they are 95% Wilson intervals."
            caption = _BARS + wilson * any(column.percent for column in measured) + note
            name = f"sweep_{i + 1}" if i else "sweep"
            yield Drawing(name, f"Results against {key}", caption, sheet)


def _swept_axis(group: str, key: str) -> _Axis:
    return _Axis(key, lambda cell: cell.stored.swept[group][key], group, (key,))


def _is_worth_drawing(cells: list[Cell], column: Column) -> bool:
    """Not so a measure that is the same everywhere, such as a fixed sample size."""
    return len({cell.value(column.measure) for cell in cells if cell.has(column.measure)}) > 1


def _interval(cell: Cell, column: Column) -> tuple[float, float, float]:
    """The measure as drawn, with the ends of its 95% interval."""
    value = cell.value(column.measure)
    if column.percent:
        low, high = wilson_interval(cell.measures[column.measure])
        return 100 * value, 100 * low, 100 * high
    arm = Z_95 * cell.value(f"{column.measure}_se")
    return value, value - arm, value + arm


def _curves(cells: list[Cell], axis: _Axis, columns: list[Column]) -> tuple[Sheet, str]:
    """A panel for each problem and measure, with a line for each procedure."""
    problems = dict(list(grouped(cells, axis.problem).items())[: _MOST_PANELS // len(columns)])
    labels = dict.fromkeys(axis.series(cell) for group in problems.values() for cell in group)
    styles = series_styles(list(labels)[:MOST_SERIES])
    varying = [i for i in range(3) if i == 0 or len({problem[i] for problem in problems}) > 1]
    titles = [
        f"{joined(problem[i] for i in varying)}: {column.heading}"
        for problem in problems
        for column in columns
    ]
    theory = _BIAS in columns and any(cell.has("predicted_bias") for cell in cells)
    legend = styles | ({"bias in theory": _THEORY} if theory else {})
    sheet = Sheet(
        titles, axis.label, legend=legend, columns=len(columns) if len(columns) < 4 else 2
    )
    panels, shown = iter(sheet.panels), 0
    for group in problems.values():
        drawn = [cell for cell in group if axis.series(cell) in styles]
        shown += len(drawn)
        for column in columns:
            _draw_panel(next(panels), drawn, axis, column, styles)
    return sheet, " Lines are nudged apart." * (len(styles) > 1) + left_out(shown, len(cells))


def _draw_panel(
    axes: Any, cells: list[Cell], axis: _Axis, column: Column, styles: dict[str, Style]
) -> None:
    place = _place_along_x(axes, cells, axis)
    heights: list[float] = []
    lines = grouped(sorted(cells, key=place.__getitem__), axis.series)
    for i, (label, line) in enumerate(lines.items()):
        steps = (i - (len(lines) - 1) / 2) * min(1, 5 / len(lines))
        x, colour = nudged(axes, [place[cell] for cell in line], steps), styles[label]["color"]
        y, low, high = np.transpose([_interval(cell, column) for cell in line])
        axes.plot(x, y, **styles[label])
        axes.vlines(x, low, high, color=colour, linewidth=0.7)
        heights += [*y, *high, *low[low > 0]]
        if column == _BIAS:
            axes.plot(x, [c.value("predicted_bias") for c in line], **_THEORY | {"color": colour})
    if column == _BIAS:
        axes.axhline(0, **REFERENCE)
    elif column.percent:
        promises = [cell.promise for cell in cells if cell.promise]
        for nominal in sorted({p.nominal for p in promises if p.column == column}):
            axes.axhline(100 * nominal, **REFERENCE)
    elif all(cell.value(column.measure) != 0 for cell in cells):
        log_if_wide(axes, "y", heights)


def _place_along_x(axes: Any, cells: list[Cell], axis: _Axis) -> dict[Cell, float]:
    """Numbers go at their values, and anything else at equal steps."""
    values = {cell: axis.value(cell) for cell in cells}
    if not all(map(is_number, values.values())):
        names = list(dict.fromkeys(map(str, values.values())))
        room = int(axes.bbox.width / axes.figure.dpi * 16 / max(1, len(names)))
        labels = [textwrap.fill(name, max(3, room), max_lines=2, placeholder="…") for name in names]
        axes.set_xticks(range(len(names)), labels)
        axes.set_xlim(-0.5, max(1, len(names)) - 0.5)
        return {cell: names.index(str(value)) for cell, value in values.items()}
    distinct = sorted(set(values.values()))
    logarithmic = fit_x(axes, distinct)
    if 1 < len(distinct) <= _MOST_MARKED_VALUES:
        steps = np.diff(np.log(distinct) if logarithmic else distinct)
        labels = [tick_label(value) for value in distinct]
        characters = steps.min() / steps.sum() * axes.bbox.width / axes.figure.dpi * 12
        if characters > max(map(len, labels)):
            axes.set_xticks(distinct, labels)
    return values


def _errors_by_procedure(cells: list[Cell]) -> tuple[Sheet, str]:
    arranged = arrange(cells, MOST_ROWS, _MOST_PANELS // 2)
    titles = [f"{title}: {column.heading}" for title in arranged.titles for column in (_BIAS, MSE)]
    sheet = Sheet(titles, "", rows=arranged.labels, columns=2)
    panels = iter(sheet.panels)
    for members in arranged.members:
        rows = [arranged.labels.index(label) for label in members]
        for column in (_BIAS, MSE):
            axes = next(panels)
            x, low, high = np.transpose([_interval(cell, column) for cell in members.values()])
            axes.hlines(rows, low, high, color=BLUE)
            axes.plot(x, rows, "o", color=BLUE)
            if column == _BIAS or not log_if_wide(axes, "x", [*x, *high, *low[low > 0]]):
                axes.axvline(0, **REFERENCE)
    return sheet, arranged.left_out
