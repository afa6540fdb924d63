"""The figure of `replay --plot`: a replication's path, warm-up, interval and truth."""

import math
from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from harness.report.figures.layout import Panel, paginate
from harness.report.figures.style import BLUE, GREY, ORANGE, RED, REFERENCE, Z_95, Style, Styles
from harness.text.formatting import cell_label, is_set
from procedures.interface import Array

_BLOCKS, _MOST_RUNS = 200, 10
_WARMUP: Style = {"color": ORANGE, "alpha": 0.3, "linewidth": 0, "zorder": 1.5}
_KEY: Styles = {
    "block means": {"color": BLUE},
    "their range": {"color": GREY, "linewidth": 6},
    "warm-up": {"color": ORANGE, "linewidth": 6, "alpha": 0.3},
    "estimate and interval": {"color": RED, "marker": "o"},
    "truth": REFERENCE,
    "running estimate": {"color": "k", "linewidth": 0.7},
}

_Row = Mapping[str, Any]
"""With its cell's columns. A run that failed has no estimate."""


def replay_figure(replays: Sequence[tuple[_Row, Sequence[Array]]]) -> Figure:
    """From each replication's row, and the runs that its procedure read."""
    panels = []
    for row, runs in replays:
        title = f"{cell_label(row)}, replication {row['replication']}"
        if len(runs) > _MOST_RUNS:
            title += f" ({_MOST_RUNS} of {len(runs):,} runs)"
        outcome = "close up" if is_set(row.get("estimate")) else "no estimate"
        panels += [
            Panel(title, partial(_draw_path, row, runs), "observation"),
            Panel(outcome, partial(_draw_close_up, row, runs), "observation"),
        ]
    return paginate(panels, _KEY, "output", across=2, tallest=math.inf)[0]()


def _draw_path(row: _Row, runs: Sequence[Array], axes: Axes, _styles: Styles) -> None:
    for run in runs[:_MOST_RUNS]:
        starts = np.unique(np.linspace(0, len(run), _BLOCKS, endpoint=False).astype(int))
        low, high, total = (f.reduceat(run, starts) for f in (np.minimum, np.maximum, np.add))
        axes.fill_between(starts, low, high, color=GREY, linewidth=0)
        axes.plot(starts, total / np.diff(starts, append=len(run)), color=BLUE, linewidth=0.6)
    # A probability or a variance parameter is not in the path's units.
    if not is_set(row.get("threshold")) and _is_about_the_path(row):
        _draw_answer(row, runs, axes)
    axes.axvspan(0, _warmup(row), **_WARMUP)


def _draw_close_up(row: _Row, runs: Sequence[Array], axes: Axes, _styles: Styles) -> None:
    start = _warmup(row)
    kept = [run[start:] for run in runs if len(run) > start]
    if kept and _is_about_the_path(row):
        longest = max(map(len, kept))
        ends = np.unique(np.linspace(0, longest, 26).astype(int)[2:].clip(1))
        so_far = [_statistic(row, np.concatenate([run[:end] for run in kept])) for end in ends]
        axes.plot(start + ends, so_far, color="k", linewidth=0.7)
    _draw_answer(row, runs, axes)
    axes.axvspan(0, start, **_WARMUP)


def _is_about_the_path(row: _Row) -> bool:
    return "low" in row or "truncation" in row


def _statistic(row: _Row, values: Array) -> float:
    if is_set(row.get("p")):
        return float(np.quantile(values, row["p"], method="inverted_cdf"))
    return float(np.mean(values > row["threshold"] if is_set(row.get("threshold")) else values))


def _warmup(row: _Row) -> int:
    return next((int(row[name]) for name in ("warmup", "truncation") if is_set(row.get(name))), 0)


def _draw_answer(row: _Row, runs: Sequence[Array], axes: Axes) -> None:
    end = max(map(len, runs), default=1)
    if is_set(row["truth"]):
        arm = Z_95 * row.get("truth_se", 0)
        axes.axhspan(row["truth"] - arm, row["truth"] + arm, color="k", alpha=0.12, linewidth=0)
        axes.axhline(row["truth"], **REFERENCE)
    if is_set(row.get("low")):
        limits = [row["low"], row["high"]]
        axes.update_datalim([(end, limit) for limit in limits])
        axes.autoscale_view()
        edges = axes.set_ylim(axes.get_ylim())  # an infinite limit is drawn to the edge
        axes.vlines(end, *np.clip(limits, *edges), color=RED, linewidth=2, zorder=3)
    if is_set(row.get("estimate")):
        axes.plot(end, row["estimate"], color=RED, marker="o", zorder=3)
