"""The four panels that explain one series, and what they draw with."""

import math
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from harness.analysis.estimate import combined
from harness.analysis.estimate.answer import Answer
from harness.analysis.findings import figures, percent
from harness.analysis.present.phrases import target_name
from harness.analysis.select.series import Series
from harness.text.fonts import wrapped
from procedures import Exceedance, Interval, Mean, ProcedureError, Quantile
from procedures.interface import Array, Target
from procedures.multivariate.batches import standard_error
from procedures.numerics.batching import batch_means
from procedures.steady import examine

COLOURS = ("#0072B2", "#009E73", "#CC79A7", "#56B4E9", "#000000")

_WARMUP = "#E69F00"
_POINTS = 600
_RUNS_DRAWN = 10
_STEPS = 60
_QUANTILE_SAMPLE = 200_000
_BATCHES, _FEWEST_BATCHES = 32, 8
_BELOW_THE_AXES = {"loc": "upper center", "bbox_to_anchor": (0.5, -0.22), "ncols": 2}
_MARKS: dict[str, Target] = {"5%": Quantile(0.05), "mean": Mean(), "95%": Quantile(0.95)}


def literal(text: str, width: int = 60, lines: int = 2) -> str:
    """Wrapped, and with its dollar signs escaped: a column named "$ per $" is no formula."""
    return wrapped(text, width, lines).replace("$", r"\$")


def interval_bar(axes: Axes, interval: Interval, y: float, colour: str) -> None:
    """A one-sided interval's estimate is an arrowhead, which points to its open end."""
    limits = [x for x in (interval.low, interval.high) if math.isfinite(x)]
    marker = "o" if len(limits) == 2 else "<" if math.isinf(interval.low) else ">"
    points = [interval.estimate, *limits]
    axes.plot(limits, [y] * len(limits), "|", color=colour)
    axes.plot(points, [y] * len(points), marker=marker, markevery=[0], markersize=5, color=colour)


def series_panel(axes: Axes, series: Series, answers: Sequence[Answer]) -> None:
    step, runs = series.slice_width or 1, series.runs[:_RUNS_DRAWN]
    for run in runs:
        _draw_run(axes, run, step)
    _draw_local_mean(axes, series.runs, step)
    for i, answer in enumerate(answers):
        _draw_running(axes, answer, step, COLOURS[i % len(COLOURS)])
    if longest := max((answer.warmup for answer in answers), default=0):
        which = "longest warm-up" if len({o.warmup for o in answers}) > 1 else "warm-up"
        label = f"{which}: {longest * step:,.6g}"
        axes.axvspan(0, longest * step, color=_WARMUP, alpha=0.35, label=label, zorder=3, lw=0)
    title = "The run" if len(series.runs) == 1 else f"{len(runs)} of {len(series.runs):,} runs"
    axes.set(title=f"{title} and the running estimate", ylabel=literal(series.name, 35))
    axes.set_xlabel("time since the first row" if series.slice_width else "observation")
    axes.margins(x=0.01)
    axes.locator_params(axis="x", nbins=5)
    if axes.get_legend_handles_labels()[1]:
        axes.legend(**_BELOW_THE_AXES)


def _draw_run(axes: Axes, run: Array, step: float) -> None:
    """A long run is drawn as the range of each stretch, so that no spike is lost."""
    if len(run) <= 2 * _POINTS:
        style = "-" if len(run) > 1 else "."
        axes.plot((np.arange(len(run)) + 0.5) * step, run, style, color="0.7", linewidth=0.6)
        return
    starts = np.linspace(0, len(run), _POINTS, endpoint=False).astype(int)
    lows, highs = np.minimum.reduceat(run, starts), np.maximum.reduceat(run, starts)
    axes.fill_between(starts * step, lows, highs, color="0.75", alpha=0.7, linewidth=0.4)


def _draw_local_mean(axes: Axes, runs: list[Array], step: float) -> None:
    """Batch means, averaged over the runs. They show a slow drift that the raw values hide."""
    size = min(map(len, runs)) // _BATCHES
    if size > 1:
        means = np.mean([batch_means(run[: size * _BATCHES], size) for run in runs], axis=0)
        x = (np.arange(_BATCHES) + 0.5) * size * step
        axes.plot(x, means, color="0.25", linewidth=0.8, label="local mean", zorder=4)


def _draw_running(axes: Axes, answer: Answer, step: float, colour: str) -> None:
    """The estimate from the end of the warm-up to each point, and the final interval."""
    interval, target, runs = answer.interval, answer.request.target, answer.kept()
    assert interval
    label = "{}: {} ({} to {})".format(target_name(answer), *figures(interval))
    if isinstance(target, Exceedance):  # a probability is not on this scale
        axes.axhline(target.threshold, color=colour, linestyle=":", label=label)
        return
    ends = np.unique(np.linspace(0, max(map(len, runs)), _STEPS + 1).astype(int))[1:]
    if isinstance(target, Quantile):
        gap = -(-sum(map(len, runs)) // _QUANTILE_SAMPLE)
        starts = (np.concatenate([run[:end:gap] for run in runs]) for end in ends)
        running = [np.quantile(start, target.p, method="inverted_cdf") for start in starts]
    else:
        stretches = zip([0, *ends], ends, strict=False)
        sums = np.cumsum([sum(run[a:b].sum() for run in runs) for a, b in stretches])
        running = list(sums / [sum(min(len(run), end) for run in runs) for end in ends])
    x = (answer.warmup + ends) * step
    span = [answer.warmup * step, x[-1]]
    axes.fill_between(span, interval.low, interval.high, color=colour, alpha=0.3, zorder=4, lw=0)
    axes.plot(x, running, color=colour, linewidth=1.3, label=label, zorder=5)


def _averaged(answer: Answer) -> tuple[list[Any], str]:
    """The kept values or, for a quantile or a probability, their indicators; and a label."""
    target, runs = answer.request.target, answer.kept()
    if isinstance(target, Exceedance):
        return [run > target.threshold for run in runs], f"share above {target.threshold:.6g}"
    if isinstance(target, Quantile) and answer.interval:
        level = answer.interval.estimate
        return [run <= level for run in runs], f"share at or below {level:.4g}"
    return runs, "mean"


def batch_panel(axes: Axes, answer: Answer) -> None:
    runs, name = _averaged(answer)
    whole = len(runs) > _BATCHES / 2
    size = max(1, sum(map(len, runs)) // _BATCHES)
    means = [batch_means(run, len(run) if whole else min(size, len(run))) for run in runs]
    start = 1
    for i, part in enumerate([np.concatenate(means)] if whole else means):
        style = {"color": COLOURS[i % 2], "markersize": 3.5, "linewidth": 0.6}
        axes.plot(start + np.arange(len(part)), part, "o" if whole else "o-", **style)
        start += len(part)
    axes.axhline(np.concatenate(means).mean(), color="0.5", linewidth=0.8, linestyle="--")
    title = "Run means" if whole else f"Means of batches of {size:,}"
    unit = "run" if whole else "batch, run by run" if len(runs) > 1 else "batch"
    axes.set_title(f"{title} after the warm-up" if answer.warmup else title)
    axes.set(xlabel=unit, ylabel=name)


def error_panel(axes: Axes, answer: Answer) -> None:
    runs, name = _averaged(answer)
    largest = min(sum(map(len, runs)) // _FEWEST_BATCHES, max(map(len, runs)))
    sizes, errors, counts = [], [], []
    size = max(1, sum(map(len, runs)) // 2**20)
    means = [batch_means(run, size) for run in runs]
    while size <= largest and len(pooled := np.concatenate(means)) > 1:
        sizes.append(size)
        counts.append(len(pooled))
        errors.append(standard_error(pooled))
        means, size = [batch_means(run, 2) for run in means], 2 * size
    spread = np.array(errors) / np.sqrt(2 * (np.array(counts) - 1))
    style = {"color": COLOURS[0], "markersize": 3.5, "linewidth": 1}
    axes.errorbar(sizes, errors, spread, fmt="o-", **style)
    kept = sum(map(len, runs))
    if (worth := answer.effective_size) and kept > 1:
        implied = standard_error(np.concatenate(runs, dtype=float)) * np.sqrt(kept / worth)
        label = "as the checks estimate it"
        axes.axhline(implied, color="0.3", linestyle="--", linewidth=0.9, label=label)
        axes.legend(loc="lower right")
    if sizes:
        axes.set_xscale("log")
    axes.set(title=f"Standard error of the {name}: it should level off", xlabel="batch size")
    axes.set(ylabel="standard error", ylim=(0, 1.05 * axes.get_ylim()[1]))


def more_panel(axes: Axes, answer: Answer, reported: Sequence[Answer]) -> None:
    """Nelson's measure of risk and error: the spread of the output, and the error in its marks."""
    confidence = answer.request.confidence
    axes.set(xlabel=literal(answer.series.name), ylabel="density")
    axes.set_title(f"Distribution (MORE plot), with {percent(confidence)} intervals")
    try:
        found = answer.distribution or combined.distribution(answer, confidence)
    except ProcedureError:
        axes.text(0.5, 0.5, "too few distinct values", ha="center", transform=axes.transAxes)
        return
    edges, bins = found.edges.copy(), found.probability
    if len(edges) > 3:  # the outer bins are drawn as wide as the rest, whatever tails they hold
        width = edges[2] - edges[1]
        edges[0], edges[-1] = edges[1] - width, edges[-2] + width
    centres, widths = (edges[1:] + edges[:-1]) / 2, np.diff(edges)
    axes.bar(centres, bins.estimate / widths, widths, color="0.85", edgecolor="white")
    axes.vlines(centres, bins.low / widths, bins.high / widths, color="0.4", linewidth=0.8)
    density = found.density
    axes.fill_between(found.points, density.low, density.high, color="0.3", alpha=0.25, lw=0)
    axes.plot(found.points, density.estimate, color="0.3", linewidth=1)
    top, runs = axes.get_ylim()[1], answer.kept(Quantile(0.5))
    for row, (name, target) in enumerate(_MARKS.items()):
        with suppress(ProcedureError):
            own = next((x.interval for x in reported if x.request.target == target), None)
            interval = own or examine(runs, target, confidence).interval
            height, colour = top * (1 + 0.06 * row), COLOURS[row]
            interval_bar(axes, interval, height, colour)
            label = f"{name}: {figures(interval)[0]}"
            axes.vlines(interval.estimate, 0, height, color=colour, linestyle=":", label=label)
            axes.legend(**_BELOW_THE_AXES | {"ncols": len(_MARKS)})
