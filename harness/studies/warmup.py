"""The warm-up study: where a rule truncates, and the error of the mean of what is left."""

from typing import Any, ClassVar

import numpy as np

from harness.sampling.procedure_call import InvalidResult
from harness.sampling.sample_paths import Meter
from harness.studies import statistics
from harness.studies.guards import FAILURE_GUARD, SAMPLE_SIZE_GUARD, Guard
from harness.studies.outcomes import CellRows, share, succeeded, warned
from harness.studies.study import Component, Study, truth_columns, when_ok
from procedures import Mean
from procedures.interface import Array
from procedures.sources import run_length

_CURVE_POINTS = 500


class WarmupStudy(Study):
    name = "warmup"
    needs = "warm-up rules"
    row_types: ClassVar[dict[str, str]] = {
        "truncation": "float",
        "rejected": "float",
        "estimate": "float",
        "warnings": "text",
        "curve_index": "floats",
        "curve": "floats",
    }
    table = ("truncation", "bias", "mse", "rejected")
    guards = (
        FAILURE_GUARD,
        Guard("abs_bias", "absolute error", role="quality"),
        Guard("truncation", "truncation point", role="cost"),
        SAMPLE_SIZE_GUARD,
    )

    def describe(
        self, process: Component, procedure: Component, request: None, notes: list[str]
    ) -> dict[str, Any]:
        return truth_columns(process, Mean(), notes)

    def record(self, procedure: Any, request: None, meter: Meter) -> dict[str, Any]:
        source = meter.source()
        n = run_length(getattr(procedure, "n", None), source)
        truncation = procedure(source)
        if not 0 <= truncation.point < n:
            raise InvalidResult(f"truncated at {truncation.point}, outside a run of {n}")
        row = {
            "truncation": truncation.point,
            "rejected": truncation.rejected,
            "estimate": source.first(n)[truncation.point :].mean(),
            "warnings": "; ".join(truncation.warnings),
        }
        # Reports run nothing, so the first replication keeps what Welch's plot needs.
        if meter.replication.index == 0 and hasattr(procedure, "curve"):
            curve = procedure.curve(source, n)
            index = np.unique(np.linspace(0, len(curve) - 1, _CURVE_POINTS).astype(int))
            row |= {"curve_index": index, "curve": curve[index]}
        return row

    def measures(self, rows: CellRows) -> dict[str, Array]:
        error = rows["estimate"] - rows["truth"]
        return {
            "truncation": rows["truncation"],
            "estimate": rows["estimate"],
            "bias": error,
            "abs_bias": np.abs(error),
            "mse": error**2,
            "rejected": rows["rejected"],
            "sample_size": when_ok(rows, "sample_size"),
            "warned": share(warned(rows), succeeded(rows)),
        }

    def extras(self, rows: CellRows, measures: dict[str, Array]) -> dict[str, float]:
        spread = statistics.deviation_with_error(measures["truncation"])
        wilson = statistics.with_wilson("rejected", measures["rejected"])
        return statistics.with_error("truncation_sd", spread) | wilson
