"""Draws the series with its warm-up, and beside it each interval on a scale of its own."""

import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib import rc_context
from matplotlib.backend_bases import FigureCanvasBase
from matplotlib.figure import Figure

from harness.analysis.intervals import Outcome
from harness.analysis.series import Series
from harness.analysis.wording import figures, percent, target_name
from harness.errors import UsageError
from procedures.interface import Array

_POINTS = 1500
_RUNS_DRAWN = 10
_COLOURS = ("#0072B2", "#009E73", "#CC79A7", "#56B4E9", "#000000")
_WARMUP_COLOUR = "#E69F00"
# A column named "cost $ per $" is text, not a formula.
_STYLE = {"text.parse_math": False, "text.usetex": False, "svg.fonttype": "none"}


def check_plot_path(path: Path) -> None:
    if path.suffix[1:].lower() not in FigureCanvasBase.get_supported_filetypes():
        raise UsageError(f"--plot {path}: end the name with .png, .svg or .pdf")
    if not path.parent.is_dir():
        raise UsageError(f"--plot {path}: there is no folder {path.parent}")


def save_plot(path: Path, series: Series, outcomes: Sequence[Outcome]) -> None:
    with rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        try:
            draw(series, outcomes).savefig(path, dpi=150)
        except OSError as error:
            raise UsageError(f"--plot: cannot write {path}: {error.strerror or error}") from None


def draw(series: Series, outcomes: Sequence[Outcome]) -> Figure:
    found = [outcome for outcome in outcomes if outcome.interval]
    figure = Figure(figsize=(10, 4.5), layout="constrained")
    grid = figure.add_gridspec(max(1, len(found)), 2, width_ratios=(5, 1.4 if found else 0.01))
    axes = figure.add_subplot(grid[:, 0])
    step = series.slice_width or 1
    for run in series.runs[:_RUNS_DRAWN]:
        _draw_run(axes, run, step)
    end = max(map(len, series.runs[:_RUNS_DRAWN])) * step
    for i, outcome in enumerate(found):
        colour = _COLOURS[i % len(_COLOURS)]
        _draw_on_series(axes, outcome, series, end, colour)
        _draw_enlarged(figure.add_subplot(grid[len(found) - 1 - i, 1]), outcome, series, colour)
    warmups = [outcome.interval.warmup or 0 for outcome in found if outcome.interval]
    if longest := max(warmups, default=0):
        which = "longest warm-up" if len(set(warmups)) > 1 else "warm-up"
        label = f"{which}: {longest * step:,.6g}"
        axes.axvspan(0, longest * step, color=_WARMUP_COLOUR, alpha=0.4, label=label, zorder=3)
    axes.set_xlabel("time since the first row" if series.time else "observation")
    axes.set_ylabel(series.column.name or str(series.column))
    axes.margins(x=0.01)
    if series.replication:
        count = len(series.runs)
        axes.set_title(f"{min(count, _RUNS_DRAWN)} of {count:,} runs", fontsize="medium")
    if found:
        figure.legend(loc="outside lower center", ncols=3, frameon=False, fontsize="small")
    return figure


def _draw_run(axes: Any, run: Array, step: float) -> None:
    """A long run is drawn as the range of each stretch, so that no spike is lost."""
    if len(run) <= 2 * _POINTS:
        axes.plot((np.arange(len(run)) + 0.5) * step, run, color="0.6", linewidth=0.6)
        return
    starts = np.linspace(0, len(run), _POINTS, endpoint=False).astype(int)
    lows, highs = np.minimum.reduceat(run, starts), np.maximum.reduceat(run, starts)
    axes.fill_between(starts * step, lows, highs, color="0.7", alpha=0.7, linewidth=0.4)


def _draw_on_series(axes: Any, outcome: Outcome, series: Series, end: float, colour: str) -> None:
    """The interval, over the stretch of the run from which it was made."""
    interval, step = outcome.interval, series.slice_width or 1
    assert interval and outcome.sample_size is not None
    span = [
        (interval.warmup or 0) * step,
        end if series.replication else outcome.sample_size * step,
    ]
    estimate, low, high = figures(interval)
    label = f"{target_name(outcome.request, series)}: {estimate} ({low} to {high})"
    axes.fill_between(span, interval.low, interval.high, color=colour, alpha=0.35, zorder=4)
    axes.plot(span, [interval.estimate] * 2, color=colour, linewidth=1.2, label=label, zorder=5)


def _draw_enlarged(axes: Any, outcome: Outcome, series: Series, colour: str) -> None:
    interval = outcome.interval
    assert interval
    axes.plot([interval.low, interval.high], [0, 0], "|-", color=colour, markersize=12)
    axes.plot([interval.estimate], [0], "o", color=colour)
    axes.set_xticks([interval.low, interval.high], figures(interval)[1:], fontsize="small")
    axes.set_yticks([])
    axes.margins(x=0.25)
    name = target_name(outcome.request, series)
    axes.set_title(f"{name}\n{percent(outcome.request.confidence)} interval", fontsize="small")
