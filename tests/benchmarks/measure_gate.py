"""Measures the gate's power and false alarms: python -m tests.benchmarks.measure_gate

Each trial resamples real rows for a reference and for a rerun, and judges them as `check --quick`
does, at the level of a check of all the shipped baselines.
"""

from dataclasses import replace

import numpy as np
from scipy.optimize import brentq

from harness.api.execution import compute_rows
from harness.api.progress import Observer
from harness.gate.baseline import (
    BASELINES,
    FIRST_REPLICATIONS,
    Baseline,
    find_folders,
    open_baseline,
)
from harness.gate.checking import Gate, looks, stored_cells
from harness.gate.comparing import significance_level
from harness.gate.identity import differing_columns
from harness.gate.reference import abridged, reference_of, samples_of
from harness.gate.verdicts import Comparison
from harness.results.requirements import FALSE_ALARM_RATE
from harness.studies import STUDIES
from tests.baselines import REPLICATIONS

STUDY = STUDIES["interval"]
CELL = {"confidence": 0.95, "truth": 0.0}
SOURCES = ("nbm", "sectioning", "law_carson", "skart")
POOL, TRIALS, HARMLESS_TRIALS = 4000, 200, 500
rng = np.random.default_rng(1)


def scaled(rows, factor):
    estimate = rows["estimate"]
    return rows | {end: estimate + factor * (rows[end] - estimate) for end in ("low", "high")}


def shifted(rows, half_lengths):
    shift = half_lengths * (rows["high"] - rows["low"]) / 2
    return rows | {name: rows[name] + shift for name in ("estimate", "low", "high")}


def collapsed(rows, share):
    return scaled(rows, np.where(rows["luck"] < share, 1e-3, 1))


def failing(rows, share):
    lost = rows["luck"] < share
    numbers = {name: np.where(lost, np.nan, rows[name]) for name in ("estimate", "low", "high")}
    return rows | numbers | {"status": np.where(lost, "error", "ok")}


def with_coverage(rows, fault, wanted):
    def excess(size):
        return STUDY.measures(fault(rows, size))["coverage"].mean() - wanted

    return fault(rows, brentq(excess, 1e-3, 2))


def real_rows(name):
    """Of the baseline's first cell, with the intervals scaled so that 95% of them cover."""
    baseline = open_baseline(BASELINES / name)
    plan = stored_cells(baseline, Gate(Observer()).plan_of(baseline))
    [rows] = Baseline(
        compute_rows(replace(plan, cells=plan.cells[:1]), range(POOL), Observer()), {}
    ).rows
    kept = [
        "status",
        "precision",
        "absolute_precision",
        "truth",
        "confidence",
        "sample_size",
        *STUDY.row_types,
    ]
    return with_coverage(
        {key: rows[key] for key in kept} | {"luck": rng.random(POOL)}, scaled, 0.95
    )


def taken(rows, picks):
    return {name: values[picks] for name, values in rows.items()}


def is_regressed(before, after, level, *, same_seeds, count=REPLICATIONS):
    """With fewer replications than we ship, it is a plain check of a folder with all its rows."""
    picks = rng.integers(POOL, size=count)
    old, new = (
        taken(before, picks),
        taken(after, picks if same_seeds else rng.integers(POOL, size=count)),
    )
    reference, schedule = reference_of(STUDY, CELL, old), [(count, 1.0)]
    if count == REPLICATIONS:
        if not differing_columns(STUDY, taken(old, slice(FIRST_REPLICATIONS)), new):
            return False
        reference = abridged(STUDY, replace(reference, outdated=True), FIRST_REPLICATIONS)
        schedule = looks(count)
    for done, share in schedule:
        samples = samples_of(STUDY, CELL, taken(new, slice(done)), np.nan)
        found = Comparison(STUDY.guards, CELL, reference.samples, samples, share * level)
        if done == count or found.is_decided():
            return found.judged(count)[0] == "regressed"


def report(words, pairs, trials, level, **options):
    found = sum(is_regressed(*pairs[i % len(pairs)], level, **options) for i in range(trials))
    print(f"{words}: {found} of {trials}", flush=True)


def main():
    level = significance_level([open_baseline(folder) for folder in find_folders([])])
    pools = [real_rows(name) for name in SOURCES]
    print(f"Regressions reported when coverage falls from 95 to 88, at a level of {level:.1e}")
    for fault in (scaled, shifted, collapsed, failing):
        pairs = [(rows, with_coverage(rows, fault, 0.88)) for rows in pools]
        report(f"  {fault.__name__}, same seeds", pairs, TRIALS, level, same_seeds=True)
        report(f"  {fault.__name__}, new seeds", pairs, TRIALS, level, same_seeds=False)
    print("False alarms in a check of one cell, which has the whole 1% to itself")
    for factor, same_seeds in ((1, False), (1.042, False), (0.96, False), (1.042, True)):
        pairs = [(rows, scaled(rows, factor)) for rows in pools]
        for count in (100, REPLICATIONS):
            words = f"  half-length x {factor}, {'same' if same_seeds else 'new'} seeds, {count}"
            trials = HARMLESS_TRIALS if count == 100 else TRIALS
            report(words, pairs, trials, FALSE_ALARM_RATE, same_seeds=same_seeds, count=count)


if __name__ == "__main__":
    main()
