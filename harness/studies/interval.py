"""The interval study: how often a confidence interval covers, and at what cost."""

import math
from dataclasses import replace
from itertools import product
from operator import attrgetter
from typing import Any

import numpy as np

from harness.errors import UsageError
from harness.sampling.procedure_call import run_procedure
from harness.sampling.sample_paths import Meter, ObservationLimit
from harness.studies import extras, guards, statistics
from harness.studies.families import joint_measures
from harness.studies.guards import FAILURE_GUARD, Guard
from harness.studies.joint import FamilyMember, JointRequest, has_jointly, joint_request
from harness.studies.narrowness import narrowness
from harness.studies.options import Options
from harness.studies.outcomes import CellRows, interval_outcomes
from harness.studies.study import Component, Study, has_steady_state, truth_columns, when_ok
from procedures import Procedure, Request, SettingError
from procedures.interface import Array, Target
from procedures.targets import check_target

_NUMBERS = ("estimate", "low", "high", "batch_size", "batch_count", "warmup", "degrees_of_freedom")
_numbers_of = attrgetter(*_NUMBERS)
_NO_FAMILY = statistics.with_error("joint_coverage", (math.nan, math.nan))

# Where a sequential procedure is stopped on a process that has no steady state.
NO_STEADY_STATE_CAP = 5_000_000

PRECISION_GUARD = Guard("precision_met", "share that met the precision", "down", 0.01, scale="rate")
_NARROWNESS = Guard("narrowness", "narrowness")


class IntervalStudy(Study):
    name = "interval"
    needs = "procedures called as procedure(source, request) that return an interval"
    identity = (
        *Study.identity,
        *("target", "p", "threshold", "precision", "absolute_precision", "confidence"),
    )
    row_types = dict.fromkeys(_NUMBERS, "float") | dict.fromkeys(("warnings", "extras"), "text")
    table = ("coverage", "abs_bias", "half_length", "sample_size")
    optional = ("silent_miss", "warned", "precision_met", "never_stopped", "interval_score")
    guards = (
        FAILURE_GUARD,
        guards.NEVER_STOPPED_GUARD,
        guards.level_guard("coverage", "coverage"),
        Guard("error_ratio", "|error| / half-length", role="quality", confirmed_by=_NARROWNESS),
        PRECISION_GUARD,
        Guard("half_length", "half-length", role="cost"),
        guards.SAMPLE_SIZE_GUARD,
        replace(FAILURE_GUARD, measure="silent_miss", words="silent miss rate", role="quality"),
        Guard("warned", "warning rate", scale="rate", role="cost"),
    )

    def requests(
        self, process: Component, procedure: Component, options: Options, notes: list[str]
    ) -> list[Any]:
        _check_regeneration(process, procedure)
        if assumption := getattr(procedure.instance, "assumed_level", None):
            notes.append(assumption)
        targets = self.targets_taken(process, procedure, options, notes)
        options = options.for_process(process.name)
        precisions = _precisions(procedure, targets[0], options, notes) if targets else []
        requests = [
            Request(target, confidence, *precision)
            for confidence, precision, target in product(options.confidence, precisions, targets)
        ]
        if not options.joint:
            return requests
        is_split = procedure.name in options.bonferroni
        at_once = not is_split and has_jointly(procedure, targets, notes)
        return [joint_request(r, targets, procedure.label if at_once else None) for r in requests]

    def refusal(self, procedure: Any, target: Target) -> str | None:
        try:
            check_target(procedure, Request(target))
        except SettingError as error:
            examples = {"Mean": "mean", "Quantile": "0.5,0.9", "Exceedance": "above:0"}
            example = examples[procedure.targets[0].__name__]
            return f"{error}. Set targets=[{example}], say, or choose another procedure."
        return None

    def describe(
        self, process: Component, procedure: Component, request: Request, notes: list[str]
    ) -> dict[str, Any]:
        return {
            "target": type(request.target).__name__.lower(),
            "p": getattr(request.target, "p", math.nan),
            "threshold": getattr(request.target, "threshold", math.nan),
            "precision": request.precision or math.nan,
            "absolute_precision": request.absolute_precision or math.nan,
            "confidence": getattr(request, "bonferroni_confidence", request.confidence),
            "joint_confidence": getattr(request, "joint_confidence", math.nan),
            **truth_columns(process, request.target, notes),
            "steady_state": has_steady_state(process.instance) or request.target in process.truths,
        }

    def record(self, procedure: Procedure, request: Request, meter: Meter) -> dict[str, Any]:
        if _is_sequential(procedure) and not has_steady_state(meter.replication.process):
            meter.limit = min(meter.limit, NO_STEADY_STATE_CAP)
        if isinstance(request, JointRequest) and request.answered_by:
            procedure = FamilyMember(procedure, meter)
        try:
            interval = run_procedure(procedure, meter.source(), request)
        except ObservationLimit as limit:
            if meter.limit == meter.replication.limit:
                raise
            raise ObservationLimit(
                f"had not stopped by {meter.limit:,} observations, the cap for a process with no "
                "steady state"
            ) from limit
        warnings = interval.warnings or ()
        row = dict(zip(_NUMBERS, _numbers_of(interval), strict=True))
        row["warnings"] = warnings if isinstance(warnings, str) else "; ".join(warnings)
        row["extras"] = extras.encode(interval)
        return row

    def measures(self, rows: CellRows) -> dict[str, Array]:
        truth, low, high, estimate = rows["truth"], rows["low"], rows["high"], rows["estimate"]
        half_length, error = (high - low) / 2, np.abs(estimate - truth)
        missed_by = np.maximum(np.maximum(low - truth, truth - high), 0)
        return {
            **interval_outcomes(rows),
            "estimate": estimate,
            "bias": estimate - truth,
            "abs_bias": error,
            "half_length": half_length,
            "rel_precision": _ratio(half_length, np.abs(estimate)),
            "error_ratio": _ratio(error, half_length),
            "batch_size": rows["batch_size"],
            "batch_count": rows["batch_count"],
            "warmup": rows["warmup"],
            "sample_size": when_ok(rows, "sample_size"),
            "interval_score": high - low + 2 / (1 - rows["confidence"]) * missed_by,
            **joint_measures(rows),
            **extras.measures(rows),
        }

    def guarded_measures(self, rows: CellRows) -> dict[str, Array]:
        measures = super().guarded_measures(rows)
        errors, half_lengths = measures["abs_bias"], measures["half_length"]
        return measures | {"narrowness": narrowness(errors, half_lengths, rows["confidence"][0])}

    def extras(self, rows: CellRows, measures: dict[str, Array]) -> dict[str, float]:
        joint = measures.get("joint_coverage")
        spread = statistics.deviation_with_error(measures["half_length"])
        return (
            statistics.with_wilson("coverage", measures["coverage"])
            | (statistics.with_wilson("joint_coverage", joint) if joint is not None else _NO_FAMILY)
            | statistics.with_error("rmse", statistics.rms_with_error(measures["bias"]))
            | statistics.with_error("half_length_sd", spread)
        )


def _ratio(numerator: Array, denominator: Array) -> Array:
    """NaN where the denominator is 0, so that one such run does not make the mean infinite."""
    with np.errstate(over="ignore"):
        return numerator / np.where(denominator > 0, denominator, np.nan)


def _is_sequential(procedure: Procedure) -> bool:
    return bool(getattr(procedure, "sequential", True))


def _precisions(
    procedure: Component, target: Target, options: Options, notes: list[str]
) -> list[tuple[float | None, float | None]]:
    """The (relative, absolute) pairs that a procedure is run with: a cell for each value."""
    relative = [(x, None) for x in options.precision if any(options.precision)]
    absolute = [(None, x) for x in options.absolute_precision if any(options.absolute_precision)]
    asked = list(dict.fromkeys([*relative, *absolute]))
    if not asked:
        return [(None, None)]
    if not _is_sequential(procedure.instance):
        notes.append("Procedures with a fixed sample size run once, with no precision target.")
        return [(None, None)]
    if relative and absolute:
        taken = [pair for pair in asked if _takes(procedure, Request(target, 0.95, *pair))]
        if taken and taken != asked:
            notes.append(f"{procedure.name} runs only with the kind of precision that it takes.")
            return taken
    return asked


def _takes(procedure: Component, request: Request) -> bool:
    try:
        getattr(procedure.instance, "check", lambda _: None)(request)
    except SettingError:
        return False
    return True


def _check_regeneration(process: Component, procedure: Component) -> None:
    wanted = getattr(procedure.instance, "regeneration_state", None)
    if wanted is None:
        return
    actual = getattr(process.instance, "regeneration_state", wanted)
    if actual is None:
        raise UsageError(
            f"{procedure.name} needs a regeneration state and {process.label} has none. "
            "Choose a queue such as mm1, or another procedure."
        )
    if actual != wanted:
        raise UsageError(
            f"{process.label} regenerates at {actual}, not at {wanted}. "
            f"Set procedure.{procedure.name}.regeneration_state={actual}."
        )
