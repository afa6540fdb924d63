"""The result in plain words, and as JSON fields."""

import math
from typing import Any

from harness.analysis.intervals import Outcome
from harness.analysis.series import Series
from procedures import Interval, Quantile, Request


def target_name(request: Request, series: Series) -> str:
    target = request.target
    name = f"{target.p}-quantile" if isinstance(target, Quantile) else "mean"
    return f"time-weighted {name}" if series.time else name


def percent(fraction: float) -> str:
    return f"{100 * fraction:.10g}%"


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def figures(interval: Interval) -> tuple[str, ...]:
    """The estimate and its bounds, to the third significant digit of the half-length."""
    numbers = (interval.estimate, interval.low, interval.high)
    if interval.half_length == 0:
        return tuple(f"{x:.10g}" for x in numbers)
    place = math.floor(math.log10(interval.half_length)) - 2
    largest = math.floor(math.log10(max(map(abs, numbers))))
    if -5 < largest < 12:
        return tuple(f"{x:.{max(0, -place)}f}" for x in numbers)
    return tuple(f"{x:.{min(16, largest - place)}e}" for x in numbers)


def what_was_read(name: str, series: Series) -> list[str]:
    source = "standard input" if name == "-" else name
    count = _counted(series.values_read, "value")
    lines = [f"Read {count} from {series.column} of {source} ({'; '.join(series.notes)})."]
    if series.rows_filtered_out:
        lines.append(f"--where left out {_counted(series.rows_filtered_out, 'row')}.")
    if series.time:
        lines.append(
            f"Weighted by time from {series.time}: each observation below is one of "
            f"{sum(map(len, series.runs)):,} equal slices of {series.slice_width:.4g} time units."
        )
    if series.replication:
        shortest, longest = min(map(len, series.runs)), max(map(len, series.runs))
        lengths = f"{shortest:,}" + (f" to {longest:,}" if longest > shortest else "")
        runs = _counted(len(series.runs), "run")
        lines.append(f"Split by {series.replication} into {runs} of {lengths}.")
    return lines + [f"Warning: {warning}." for warning in series.warnings]


def what_was_found(outcome: Outcome, series: Series, procedure: str) -> list[str]:
    interval, request = outcome.interval, outcome.request
    assert interval is not None
    estimate, low, high = figures(interval)
    spread = f"half-length {interval.half_length:.3g}"
    if interval.half_length < abs(interval.estimate):  # near 0, a percentage means nothing
        spread += f", {100 * interval.half_length / abs(interval.estimate):.3g}% of the estimate"
    total = sum(map(len, series.runs))
    used = (
        f"all {total:,}"
        if outcome.sample_size == total
        else f"{outcome.sample_size:,} of the {total:,}"
    )
    name = target_name(request, series)
    return [
        f"{name[0].upper()}{name[1:]}: {estimate}",
        f"  {percent(request.confidence)} confidence interval: {low} to {high} ({spread})",
        f"  Procedure: {procedure}, on {used} observations",
        f"  Warm-up: {_warmup(interval.warmup or 0, series)}",
        *([f"  Precision: {_precision(outcome, series)}"] if request.has_precision else []),
        *(f"  Warning: {warning}" for warning in outcome.warnings),
    ]


def _warmup(count: int, series: Series) -> str:
    if not count:
        return "nothing dropped"
    span = f" ({count * series.slice_width:.4g} time units)" if series.slice_width else ""
    scope = " per run" if series.replication else ""
    return f"dropped the first {_counted(count, 'observation')}{span}{scope}"


def _precision(outcome: Outcome, series: Series) -> str:
    request, total = outcome.request, sum(map(len, series.runs))
    goal = percent(request.precision) if request.precision else f"{request.absolute_precision:g}"
    if outcome.precision_met:
        return f"{goal} is met"
    if outcome.needed is None:
        return f"{goal} is out of reach of any run length"
    if outcome.runs_needed:
        more = outcome.runs_needed - len(series.runs)
        return f"{goal} needs about {outcome.runs_needed:,} such runs, {more:,} more"
    width = series.slice_width
    span = f" ({outcome.needed * width:.3g} time units)" if width else ""
    comparison = _compared(outcome.needed, total)
    return f"{goal} needs about {outcome.needed:,} observations{span}, {comparison}"


def _compared(needed: int, total: int) -> str:
    if needed <= total:
        return "which the file has"
    if needed < 2 * total:
        return f"{needed - total:,} more than there are"
    return f"{needed / total:,.{int(needed < 10 * total)}f} times as many as there are"


def as_json(outcome: Outcome, series: Series, procedure: str) -> dict[str, Any]:
    interval, request = outcome.interval, outcome.request
    p = request.target.p if isinstance(request.target, Quantile) else None
    return {
        "estimate": interval and float(interval.estimate),
        "low": interval and float(interval.low),
        "high": interval and float(interval.high),
        "sample_size": outcome.sample_size and int(outcome.sample_size),
        "warmup": interval and int(interval.warmup or 0),
        "warnings": [*series.warnings, *outcome.warnings],
        "target": "mean" if p is None else "quantile",
        "p": p,
        "confidence": request.confidence,
        "procedure": procedure,
        "column": series.column.name or series.column.index + 1,
        "values_read": series.values_read,
        "runs": len(series.runs),
        "slice_width": series.slice_width,
        "precision_met": outcome.precision_met,
        "needed": outcome.needed,
        "error": outcome.error,
    }
