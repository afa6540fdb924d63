"""A result as plain data, for JSON and for a DataFrame."""

from dataclasses import asdict
from typing import Any

import numpy as np

from harness.analysis.outcome import Outcome
from procedures import Exceedance, Mean, Quantile

_TARGETS = {Mean: "mean", Quantile: "quantile", Exceedance: "exceedance"}


def as_record(outcome: Outcome) -> dict[str, Any]:
    interval, series, target = outcome.interval, outcome.series, outcome.request.target
    record = {
        "estimate": interval and interval.estimate,
        "low": interval and interval.low,
        "high": interval and interval.high,
        "sample_size": outcome.sample_size,
        "warmup": interval and outcome.warmup,
        "warnings": outcome.all_warnings,
        "target": "ratio" if outcome.over else _TARGETS[type(target)],
        "p": getattr(target, "p", None),
        "threshold": getattr(target, "threshold", None),
        "confidence": outcome.request.confidence,
        "joint_confidence": outcome.joint_confidence,
        "procedure": outcome.procedure,
        "column": f"{series.name}/{outcome.over}" if outcome.over else series.column,
        "group": series.group,
        "minus": outcome.minus,
        "could_be_best": outcome.could_be_best,
        "values_read": series.values_read,
        "runs": len(series.lengths),
        "slice_width": series.slice_width,
        "effective_size": outcome.effective_size,
        "checks": [asdict(check) for check in outcome.checks],
        "variance_saved": interval and interval.extras.get("variance_saved"),
        "precision_met": outcome.precision_met,
        "needed": outcome.needed,
        "notes": outcome.notes,
        "region": outcome.region and asdict(outcome.region),
        "distribution": outcome.distribution and asdict(outcome.distribution),
        "error": outcome.error,
    }
    return _plain(record)


def _plain(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return value.tolist() if isinstance(value, np.ndarray | np.generic) else value
