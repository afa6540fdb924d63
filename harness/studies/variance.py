"""The variance study: an estimator of the variance parameter against the exact value."""

import inspect
import math
from collections.abc import Iterator, Mapping
from dataclasses import astuple
from typing import Any

import numpy as np

from harness.errors import UsageError
from harness.loading.targets import target_setting
from harness.sampling.sample_paths import Meter
from harness.studies import statistics
from harness.studies.guards import FAILURE_GUARD, SAMPLE_SIZE_GUARD, Guard
from harness.studies.options import Options
from harness.studies.outcomes import CellRows
from harness.studies.study import Component, Study, truth_columns, when_ok
from harness.text.formatting import cell_label
from procedures.errors import DegenerateData, InvalidResult
from procedures.interface import Array, Exceedance, Mean, Quantile, Request, Target
from procedures.sources import run_length

_FOR_QUANTILES = "`targets = (Quantile,)` and variance(series, p) to estimate for a quantile"


class VarianceStudy(Study):
    name = "variance"
    needs = "variance-parameter estimators, with a variance method"
    identity = (*Study.identity, "target", "p")
    row_types = dict.fromkeys(("estimate", "degrees_of_freedom", "batch_size"), "float")
    table = ("bias", "predicted_bias", "variance", "mse")
    optional = ("estimate_sd",)
    guards = (
        FAILURE_GUARD,
        Guard("rel_bias", "relative bias", "away", scale="absolute"),
        Guard("abs_bias", "absolute error"),
        SAMPLE_SIZE_GUARD,
    )

    def accepts(self, procedure: Any) -> bool:
        return callable(getattr(procedure, "variance", None))

    def requests(
        self, process: Component, procedure: Component, options: Options, notes: list[str]
    ) -> list[Any]:
        if options.joint or any(options.precision) or any(options.absolute_precision):
            raise UsageError("a variance study takes no precision, and is not joint; unset them")
        if any(isinstance(target, Exceedance) for target in options.all_targets):
            raise UsageError("a variance study is about the mean or quantiles; remove above:X")
        return [*map(Request, self.targets_taken(process, procedure, options, notes))]

    def refusal(self, procedure: Any, target: Target) -> str | None:
        declared = getattr(procedure, "targets", (Mean,))
        if type(target) not in declared:
            remedy = (
                "Set targets=0.9, say" if Quantile in declared else f"It needs {_FOR_QUANTILES}"
            )
            return f"it does not declare it. {remedy}."
        try:
            inspect.signature(procedure.variance).bind("series", *astuple(target))
        except TypeError:
            raise ValueError(
                f"its variance method does not fit the target {target_setting(target)}. It needs "
                f"variance(series) for the mean, or {_FOR_QUANTILES}."
            ) from None
        return None

    def describe(
        self, process: Component, procedure: Component, request: Request, notes: list[str]
    ) -> dict[str, Any]:
        target = request.target
        predicted = _first_order_bias(process.instance, procedure.instance)
        return {
            "target": type(target).__name__.lower(),
            "p": getattr(target, "p", math.nan),
            **truth_columns(process, target, notes, variance=True),
            "predicted_bias": predicted if isinstance(target, Mean) else math.nan,
        }

    def record(self, procedure: Any, request: Request, meter: Meter) -> dict[str, Any]:
        # These load numba, which other studies may not need.
        from procedures.base import FixedSample
        from procedures.warmup.names import warmup_rule

        source = meter.source()
        if isinstance(procedure, FixedSample):
            n = procedure.planned_length(source)
        else:
            n = run_length(getattr(procedure, "n", None), source)
        deleted = warmup_rule(getattr(procedure, "warmup", None)).truncate(source, n).point
        try:
            estimate = procedure.variance(source.first(n)[deleted:], *astuple(request.target))
        except DegenerateData:  # leaving out the zeros would bias the average upwards
            return {"estimate": 0.0}
        if not hasattr(estimate, "value"):
            raise InvalidResult(f"returned {type(estimate).__name__}, not a VarianceEstimate")
        if not math.isfinite(estimate.value):
            raise InvalidResult(f"returned the variance {estimate.value}")
        return {
            "estimate": estimate.value,
            "degrees_of_freedom": estimate.degrees_of_freedom,
            "batch_size": estimate.batch_size,
        }

    def measures(self, rows: CellRows) -> dict[str, Array]:
        error = rows["estimate"] - rows["truth"]
        return {
            "estimate": rows["estimate"],
            "bias": error,
            "rel_bias": error / rows["truth"],
            "abs_bias": np.abs(error),
            "mse": error**2,
            "degrees_of_freedom": rows["degrees_of_freedom"],
            "batch_size": rows["batch_size"],
            "sample_size": when_ok(rows, "sample_size"),
        }

    def extras(self, rows: CellRows, measures: dict[str, Array]) -> dict[str, float]:
        deviation, error = statistics.deviation_with_error(measures["estimate"])
        variance = statistics.with_error("variance", (deviation**2, 2 * deviation * error))
        return variance | statistics.with_error("estimate_sd", (deviation, error))

    def remarks(self, cell: Mapping[str, Any]) -> Iterator[str]:
        if 0 < cell["failed"] < cell["replications"]:
            yield (
                f"The bias of {cell_label(cell)} leaves out its failed runs, so it may be wrong. "
                "If their estimates were negative, return them by VarianceEstimate.from_value."
            )


def _first_order_bias(process: Any, estimator: Any) -> float:
    """Theory's bias. It needs a known length, so a data-driven warm-up has none."""
    n, deleted = getattr(estimator, "n", None), getattr(estimator, "warmup", None) or 0
    if n is None or not isinstance(deleted, int) or not hasattr(estimator, "bias_coefficient"):
        return math.nan
    coefficient, gamma = estimator.bias_coefficient(n - deleted), getattr(process, "gamma", None)
    return math.nan if coefficient is None or gamma is None else float(coefficient * gamma) + 0.0
