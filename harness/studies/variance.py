"""The variance study: an estimator of the variance parameter against the exact value."""

import math
from collections.abc import Iterator, Mapping
from typing import Any, ClassVar

import numpy as np

from harness.formatting import cell_label
from harness.procedure_call import InvalidResult
from harness.sample_paths import Meter
from harness.studies import statistics
from harness.studies.guards import FAILURE_GUARD, SAMPLE_SIZE_GUARD, Guard
from harness.studies.study import (
    VARIANCE_PARAMETER,
    CellRows,
    Component,
    MeasureColumn,
    Study,
    truth_columns,
    when_ok,
)
from procedures.errors import DegenerateData
from procedures.interface import Array
from procedures.sources import run_length


class VarianceStudy(Study):
    name = "variance"
    needs = "variance-parameter estimators, with a variance(series) method"
    row_types: ClassVar[dict[str, str]] = dict.fromkeys(
        ("estimate", "degrees_of_freedom", "batch_size"), "float"
    )
    table = (
        MeasureColumn("bias", "bias"),
        MeasureColumn("predicted_bias", "bias in theory"),
        MeasureColumn("variance", "variance"),
        MeasureColumn("mse", "MSE"),
    )
    guards = (
        FAILURE_GUARD,
        Guard("rel_bias", "relative bias", "away", 0.05, scale="absolute"),
        Guard("abs_bias", "absolute error", "up", 0.05, scale="relative"),
        SAMPLE_SIZE_GUARD,
    )

    def accepts(self, procedure: Any) -> bool:
        return callable(getattr(procedure, "variance", None))

    def describe(
        self, process: Component, procedure: Component, request: None, notes: list[str]
    ) -> dict[str, Any]:
        return {
            **truth_columns(process, VARIANCE_PARAMETER, notes),
            "predicted_bias": _first_order_bias(process.instance, procedure.instance),
        }

    def record(self, procedure: Any, request: None, meter: Meter) -> dict[str, Any]:
        source = meter.source()
        n = run_length(getattr(procedure, "n", None), source)
        from procedures.warmup.names import warmup_rule  # loads numba, which others may not need

        deleted = warmup_rule(getattr(procedure, "warmup", None)).truncate(source, n).point
        try:
            estimate = procedure.variance(source.first(n)[deleted:])
        except DegenerateData:  # leaving out the zeros would bias the average upwards
            return {"estimate": 0.0}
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
        return statistics.with_error("variance", (deviation**2, 2 * deviation * error))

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
