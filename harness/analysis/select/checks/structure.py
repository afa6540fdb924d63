"""Puts together the checks that a table's rows are one run of like observations."""

from collections.abc import Sequence

import numpy as np

from harness.analysis.findings import Finding, Option
from harness.analysis.read.columns import RUN_NAME
from harness.analysis.read.numbers import Place
from harness.analysis.read.table import InputColumn
from harness.analysis.select.checks import clocks
from harness.analysis.select.checks.labels import (
    kind_labels,
    levels_differ,
    repeating_label,
    run_labels,
)
from harness.analysis.select.checks.sample import Feature, Indices, RowSample
from harness.analysis.select.checks.states import event_clocks
from procedures.interface import Array

_FEWEST_ROWS = 4
_LEVEL_ACROSS_RUNS = 0.002


def check_run(
    sample: RowSample,
    members: Indices,
    column: InputColumn,
    values: Array,
    place: Place,
    timed: bool,
    declared_continuous: bool,
    copies: list[Finding],
) -> list[Finding]:
    """`members` are the run's places in the sample, and `values` is the whole column.

    `copies` is the warning of steps written twice, which mislead the checks of the leading rows.
    """
    findings: list[Finding] = []
    for view, stride in sample.views(members):
        if len(view) < _FEWEST_ROWS:
            continue
        rows = sample.rows[view]
        features = [feature[view] for feature in sample.features if feature.column != column]
        features = [feature for feature in features if feature.distinct > 1]
        found = (_duplicated(features, values[rows]) or copies) if stride == 1 else []
        found = found or _pooled(features, values[rows], rows)
        found = found or _restarted(features, rows, place, stride)
        if not (found or timed) and stride == 1:
            uneven = event_clocks(features, values[rows], column.name, declared_continuous)
            remedies = tuple((option,) for option in _options("time", uneven))
            found = [Finding("unweighted", remedies=remedies)] if remedies else []
        findings += found
    # The most specific finding wins: in evenly spaced rows, interleaved runs look like kinds.
    findings += copies
    return sorted(findings, key=lambda f: (f.code != "duplicated", f.code != "pooled"))[:1]


def check_repeats(
    values: Array, place: Place, features: Sequence[Feature], members: Indices
) -> list[Finding]:
    if (found := clocks.repeated_stretch(values)) is None:
        return []
    places = {"first": place(found[0]), "again": place(found[1])}
    for clock in features:
        if len(members) > 1 and clocks.never_goes_back(clock[members]):
            return [Finding("periodic", places | {"clock": str(clock.column)})]
    return [Finding("repeats", places)]


def check_across_runs(constants: Sequence[dict[str, str]], runs: Sequence[Array]) -> list[Finding]:
    """`constants` gives, for each run, the columns that hold one value throughout it."""
    findings: list[Finding] = []
    names = [name for name in constants[0] if all(name in run for run in constants)]
    means = np.array([run.mean() for run in runs if names and len(runs) > 1])
    for name in names:
        groups = np.unique([run[name] for run in constants], return_inverse=True)[1]
        counts = np.bincount(groups)
        planned = np.ptp(counts) == 0 or np.count_nonzero(np.diff(groups)) == len(counts) - 1
        if len(counts) > 1 and planned and levels_differ(groups, means, _LEVEL_ACROSS_RUNS):
            values = {"count": len(counts), "name": name}
            findings.append(Finding("settings", values, ((Option("by", name),),)))
    return findings


def _pooled(features: Sequence[Feature], values: Array, rows: Indices) -> list[Finding]:
    # Coarsest first, since a setting is shared by several runs.
    labels = sorted(run_labels(features, values, rows), key=lambda label: label.distinct)
    if labels:
        settings = _settings(labels, values)
        others = [f for f in reversed(labels) if f not in settings]
        run = sorted(others, key=lambda f: not RUN_NAME.fullmatch(f.column.name))[:1]
        rest = [f for f in labels if f not in run]
        choices = (settings[:1], run), (settings, run), (rest, run)
        remedies = tuple((*_options("by", by), *_options("replication", x)) for by, x in choices)
        remedies += (tuple(_options("by", labels[-1:])),)
        # Runs that are too short to show a warm-up can still give their means.
        whole = (*remedies[0], Option("procedure", "replications_t"))
        remedies = (remedies[0], whole, *remedies[1:]) if run else remedies
        named = " and ".join(f"{f.column} has {f.distinct:,} values" for f in labels[-4:])
        return [Finding("pooled", {"labels": named}, remedies)]
    for label in kind_labels(features, values):
        means = label.means(values)
        low, high = (
            f"{means[i]:.3g} for {label.label(int((label.dense == i).argmax()))!r}"
            for i in (means.argmin(), means.argmax())
        )
        key = label.column.key
        values_shown = {"column": str(label.column), "low": low, "high": high, "key": key}
        return [Finding("kinds", values_shown, ((Option("by", key),),))]
    return []


def _settings(labels: Sequence[Feature], values: Array) -> list[Feature]:
    """The labels that change the output's mean, beyond what coarser labels explain."""
    found = []
    for label in labels:
        # The finest numeric label may number runs, whose means differ a little by chance.
        least = 0.1 if label is labels[-1] and label.numeric else 0
        if not RUN_NAME.fullmatch(label.column.name) and levels_differ(label.dense, values) > least:
            found.append(label)
            values = values - label.means(values)[label.dense]
    return found


def _restarted(
    features: Sequence[Feature], rows: Indices, place: Place, stride: int
) -> list[Finding]:
    # If one clock never goes back, a column that does is a cycle of the model, not a restart.
    if any(clocks.never_goes_back(f) and not clocks.counts_rows(f, rows) for f in features):
        return []
    near, about = ("at", "") if stride == 1 else ("near", "about ")
    for clock in features:
        if len(starts := clocks.restarts(clock)):
            values = {"clock": str(clock.column), "place": f"{near} {place(rows[starts[0]])}"}
            return [Finding("restarts", values | {"count": f"{len(starts) + 1:,}"})]
        if overlaps := clocks.overlaps(clock):
            count = stride * sum(repeated for _, repeated in overlaps)
            values = {"clock": str(clock.column), "place": f"{near} {place(rows[overlaps[0][0]])}"}
            return [Finding("retraced", values | {"count": f"{about}{count:,}"})]
    return []


def _duplicated(features: Sequence[Feature], values: Array) -> list[Finding]:
    if (label := repeating_label(features, values)) is None:
        return []
    remedy = (Option("where", f"{label.column.key}={label.label(0)}"),)
    return [Finding("duplicated", {"column": label.column.name or str(label.column)}, (remedy,))]


def _options(name: str, features: Sequence[Feature]) -> list[Option]:
    return [Option(name, feature.column.key) for feature in features]
