"""Hands independent runs to the procedures that make a t interval across them."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from harness.analysis.findings import Finding, Option
from harness.sampling.procedure_call import run_procedure
from procedures import (
    InsufficientData,
    Interval,
    Procedure,
    ProcedureError,
    Quantile,
    Recorded,
    Request,
)
from procedures.interface import Array
from procedures.warmup.rule import Truncation

_UNEVEN_RATIO = 2
_FEW_BEYOND_QUANTILE = 10


def replication_deletion(
    given: Procedure, runs: Sequence[Array], labels: Sequence[str], request: Request
) -> tuple[Interval, list[Finding]]:
    """With the `given` procedure's warm-up, found on the runs' average, which has less noise."""
    from procedures.mean import ReplicationDeletion
    from procedures.quantile import ReplicationQuantile

    warmup = getattr(given, "warmup", 0)
    source, lengths, truncation = Recorded(*runs), [*map(len, runs)], Truncation(0)
    if sorted(lengths)[len(runs) // 2] > 1:  # one result per run has no start to delete
        try:
            truncation = ReplicationDeletion(warmup=warmup, whole_runs=True).truncation(source)
        except InsufficientData as short:
            remedy = f"to delete nothing, give {Option('set', 'warmup=0')}"
            raise ProcedureError(f"in each run, the warm-up step {short}; {remedy}") from None
    if (kept := min(lengths) - truncation.point) <= 0:
        raise ProcedureError(
            f"run {labels[lengths.index(min(lengths))]} has {min(lengths):,} observations but "
            f"needs more than the warm-up of {truncation.point:,}; leave it out with "
            f"{Option('where')}, or set a shorter warm-up"
        )
    p = request.target.p if isinstance(request.target, Quantile) else None
    procedure = (ReplicationQuantile if p else ReplicationDeletion)(
        warmup=truncation.point, whole_runs=True
    )
    try:
        interval = run_procedure(procedure, source, request)
    except InsufficientData as short:
        raise ProcedureError(f"in each run, it {short}") from None
    # A run's sample quantile is biased, and averaging over runs does not shrink the bias.
    thin = p and kept * min(p, 1 - p) < _FEW_BEYOND_QUANTILE
    findings = [Finding("thin_tail", {"count": _FEW_BEYOND_QUANTILE})] if thin else []
    return replace(interval, warnings=truncation.warnings), findings


def each_run(
    procedure: Procedure, runs: Sequence[Array], labels: Sequence[str], request: Request
) -> tuple[Interval, list[Array]]:
    """The t interval across a single-run procedure's estimates, and what it read of each run."""
    from procedures.mean import ReplicationsT

    intervals, used = [], []
    for label, run in zip(labels, runs, strict=True):
        source = Recorded(run)
        try:
            intervals.append(run_procedure(procedure, source, request))
        except ProcedureError as error:
            raise ProcedureError(f"run {label}: {error}") from error
        used.append(run[: source.sample_size])
    counts = Counter(warning for interval in intervals for warning in interval.warnings)
    warnings = tuple(f"in {count} of {len(runs)} runs: {text}" for text, count in counts.items())
    pooled = ReplicationsT().from_series(np.array([each.estimate for each in intervals]), request)
    warmup = round(sum(interval.warmup or 0 for interval in intervals) / len(runs))
    return replace(pooled, warmup=warmup, warnings=warnings), used


def check_lengths(lengths: Sequence[int]) -> list[Finding]:
    """Warns of very unequal runs, for a method that gives every run the same weight."""
    least, most = min(lengths), max(lengths)
    uneven = Finding("uneven_runs", {"least": least, "most": most})
    return [uneven] if most > _UNEVEN_RATIO * least else []
