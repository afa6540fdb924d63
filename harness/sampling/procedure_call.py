"""Runs one interval procedure on one source, for a study and for the analyzer alike."""

import math

from harness.sampling.sample_paths import ObservationLimit
from procedures import Interval, Procedure, Request, Source
from procedures.errors import InvalidResult as InvalidResult
from procedures.targets import as_mean_if_needed


def run_procedure(procedure: Procedure, source: Source, request: Request) -> Interval:
    """Call any interval procedure, and refuse what it returns unless it is a sound interval."""
    try:
        interval = procedure(*as_mean_if_needed(procedure, source, request))
    except ObservationLimit as limit:
        remedy = "Raise it if memory allows"
        if request.precision is not None:
            remedy += "; if the answer is near 0, use absolute_precision instead of precision"
        raise ObservationLimit(f"{limit}. {remedy}.") from limit
    if not isinstance(interval, Interval):
        raise InvalidResult(f"returned {type(interval).__name__}, not a procedures.Interval")
    estimate, low, high = interval.estimate, interval.low, interval.high
    # A limit may be infinite on its own side, as in a one-sided interval.
    if not (math.isfinite(estimate) and low <= high and low < math.inf and high > -math.inf):
        kind = "an inverted" if low > high else "a non-finite"
        raise InvalidResult(f"returned {kind} interval: {estimate} in [{low}, {high}]")
    return interval
