"""A result as plain data, for JSON and for a DataFrame."""

import json
from dataclasses import asdict

from harness.analysis.estimate.answer import Answer
from harness.analysis.present.messages import worded
from procedures import Exceedance, Mean, Quantile

_TARGETS = {Mean: "mean", Quantile: "quantile", Exceedance: "exceedance"}


def as_record(answer: Answer) -> dict[str, object]:
    interval, series, target = answer.interval, answer.series, answer.request.target
    record = {
        "estimate": interval and interval.estimate,
        "low": interval and interval.low,
        "high": interval and interval.high,
        "sample_size": answer.sample_size,
        "warmup": interval and answer.warmup,
        "warnings": [*map(worded, answer.all_findings)],
        "target": "ratio" if answer.over else _TARGETS[type(target)],
        "p": getattr(target, "p", None),
        "threshold": getattr(target, "threshold", None),
        "confidence": answer.request.confidence,
        "joint_confidence": answer.joint_confidence,
        "procedure": answer.procedure,
        "column": answer.column,
        "group": series.group,
        "minus": answer.minus,
        "could_be_best": answer.could_be_best,
        "values_read": series.values_read,
        "runs": len(series.lengths),
        "slice_width": series.slice_width,
        "effective_size": answer.effective_size,
        "time_scale": answer.time_scale,
        "checks": [asdict(check) for check in answer.checks],
        "variance_saved": interval and interval.extras.get("variance_saved"),
        "precision_met": answer.precision_met,
        "needed": answer.needed,
        "notes": answer.notes,
        "region": answer.region and asdict(answer.region),
        "distribution": answer.distribution and asdict(answer.distribution),
        "error": answer.error,
    }
    # The round trip leaves lists and Python's numbers in place of tuples and NumPy's types.
    return dict(json.loads(json.dumps(record, default=lambda array: array.tolist())))
