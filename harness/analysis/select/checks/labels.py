"""Finds the columns that label rows of different runs, settings or resources."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import scipy

from harness.analysis.findings import Finding, Option
from harness.analysis.read.columns import RUN_NAME
from harness.analysis.select.checks.clocks import TIME_WORD, counts_rows, never_goes_back, restarts
from harness.analysis.select.checks.sample import Feature, Indices
from harness.analysis.select.checks.states import moves_like_a_count
from procedures.interface import Array

_LEVEL, _LEVEL_ACROSS_RUNS = 1e-5, 0.002
_MOST_KINDS = 50


def check_pooled(features: Sequence[Feature], values: Array, rows: Indices) -> list[Finding]:
    """Rows of several runs or settings, which a column labels."""
    # Coarsest first, since a setting is shared by several runs.
    if not (labels := sorted(_run_labels(features, values, rows), key=lambda f: f.distinct)):
        return []
    settings = _settings(labels, values)
    others = [f for f in reversed(labels) if f not in settings]
    run = sorted(others, key=lambda f: not RUN_NAME.fullmatch(f.column.name))[:1]
    rest = [f for f in labels if f not in run]
    choices = [(settings[:1], run), (settings, run), (rest, run), (labels[-1:], [])]
    remedies = [
        (*(f.option("by") for f in by), *(f.option("replication") for f in x)) for by, x in choices
    ]
    if run:  # runs that are too short to show a warm-up can still give their means
        remedies.insert(1, (*remedies[0], Option("procedure", "replications_t")))
    named = " and ".join(f"{f.column} has {f.distinct:,} values" for f in labels[-4:])
    return [Finding("pooled", {"labels": named}, tuple(remedies))]


def check_kinds(features: Sequence[Feature], values: Array) -> list[Finding]:
    """A column whose interleaved labels have levels, or paths, of their own."""
    # A queue length is one state, whichever event changes it.
    for label in () if moves_like_a_count(values) else features:
        if _has_own_level_or_path(label, values):
            means, key = label.means(values), label.column.key
            low, high = (
                f"{means[i]:.3g} for {label.label(int((label.dense == i).argmax()))!r}"
                for i in (means.argmin(), means.argmax())
            )
            shown = {"column": str(label.column), "low": low, "high": high, "key": key}
            return [Finding("kinds", shown, ((label.option("by"),),))]
    return []


def check_duplicated(features: Sequence[Feature], values: Array) -> list[Finding]:
    """A column that goes through its labels again and again, with one output for each round."""
    changes = np.flatnonzero(np.diff(values)) + 1
    for label in features if len(changes) >= 10 else ():
        rounds, column = label.codes == label.codes[0], label.column
        takes_turns = len(label.changes) == len(values) - 1 and rounds.sum() <= len(values) / 2 + 1
        if takes_turns and rounds[changes].all() and not label.empty[0]:
            remedy = (Option("where", f"{column.key}={label.label(0)}"),)
            return [Finding("duplicated", {"column": column.name or str(column)}, (remedy,))]
    return []


def check_across_runs(constants: Sequence[dict[str, str]], runs: Sequence[Array]) -> list[Finding]:
    """`constants` gives, for each run, the columns that hold one value throughout it."""
    findings: list[Finding] = []
    names = [name for name in constants[0] if all(name in run for run in constants)]
    means = np.array([run.mean() for run in runs if names and len(runs) > 1])
    for name in names:
        groups = np.unique([run[name] for run in constants], return_inverse=True)[1]
        counts = np.bincount(groups)
        planned = np.ptp(counts) == 0 or np.count_nonzero(np.diff(groups)) == len(counts) - 1
        if len(counts) > 1 and planned and _levels_differ(groups, means, _LEVEL_ACROSS_RUNS):
            values = {"count": len(counts), "name": name}
            findings.append(Finding("settings", values, ((Option("by", name),),)))
    return findings


def _settings(labels: Sequence[Feature], values: Array) -> list[Feature]:
    """The labels that change the output's mean, beyond what coarser labels explain."""
    found = []
    for label in labels:
        # The finest numeric label may number runs, whose means differ a little by chance.
        least = 0.1 if label is labels[-1] and label.numeric else 0
        if (
            not RUN_NAME.fullmatch(label.column.name)
            and _levels_differ(label.dense, values) > least
        ):
            found.append(label)
            values = values - label.means(values)[label.dense]
    return found


def _run_labels(features: Sequence[Feature], values: Array, rows: Indices) -> list[Feature]:
    """The columns that the table's layout shows to label separate runs or settings."""
    labels = [f for f in features if 2 <= f.distinct <= len(values) / 2 and not f.empty.any()]
    grids = [(f, clock) for f in labels for clock in features if _shares_clock_values(f, clock)]
    found = [f for f in labels if any(_is_constant_within(run, f) for run, _ in grids)]
    starts = [restarts(f) for f in features if f not in found]
    clocks = [f for f in features if never_goes_back(f)]
    for run in found:  # remove each interleaved run's level, which would look like jumps
        values = values - run.means(values)[run.dense]
    for label in labels:
        if label in found:
            continue
        is_clock = any(_changes_with_clock(label, clock) for _, clock in grids)
        aligned = any(np.isin(label.changes, places).all() for places in starts)
        aligned &= not any(_is_calendar(label, f) for f in clocks if not counts_rows(f, rows))
        if (aligned and not is_clock) or _labels_stacked_runs(
            label, values, bool(clocks) or is_clock
        ):
            found.append(label)
    return found


def _levels_differ(groups: Indices, values: Array, level: float = _LEVEL) -> float:
    """The share of the variance that lies between the groups, or 0 if it may be chance."""
    counts = np.bincount(groups)
    spread = np.ptp(values)
    if spread == 0 or not 1 < len(counts) < len(values):
        return 0.0
    deviations = (values - values.mean()) / spread
    share = min(1.0, (np.bincount(groups, deviations) ** 2 / counts).sum() / (deviations**2).sum())
    freedom = (len(values) - len(counts)) / 2, (len(counts) - 1) / 2
    return float(share) if scipy.special.betainc(*freedom, 1 - share) < level else 0.0


def _is_calendar(label: Feature, clock: Feature) -> bool:
    """Whether the label changes at equal spans of the clock, as a day number does."""
    after, before = clock.numbers[label.changes], clock.numbers[label.changes - 1]
    if len(after) < 3:  # too few spans to compare; runs of a set length are still told apart
        return bool(np.ptp(np.diff([0, *label.changes, len(label.codes)])) > 1)
    return bool(np.ptp(np.diff(after)) <= 2 * (after - before).max())


def _changes_with_clock(label: Feature, clock: Feature) -> bool:
    """Whether the column changes only when the clock does, as a whole model's output would."""
    often = 2 * len(label.changes) > len(clock.changes)
    return often and bool(np.isin(label.changes, clock.changes).all())


def _is_constant_within(run: Feature, other: Feature) -> bool:
    return len(np.unique(run.dense * other.distinct + other.dense)) == run.distinct


def _shares_clock_values(label: Feature, clock: Feature) -> bool:
    """Whether interleaved labels each go through the same values of the clock."""
    size = len(label.codes)
    if label is clock or not clock.numeric or len(label.changes) < 2 * label.distinct:
        return False
    if not 3 <= clock.distinct <= 0.6 * size:
        return False
    names = label.column.name, clock.column.name
    if TIME_WORD.search(names[0]) or RUN_NAME.fullmatch(names[1]):
        return False
    if label.distinct >= clock.distinct and not TIME_WORD.search(names[1]):
        return False
    ranks = np.unique(clock.numbers, return_inverse=True)[1].astype(float)
    steps = _steps_within(label, ranks)
    # Runs of unequal length each have few of the clock's values, but they skip none.
    covers = clock.distinct <= 2 * size / label.distinct
    return bool((steps > 0 if covers else steps == 1).mean() >= 0.95)


def _steps_within(label: Feature, values: Array) -> Array:
    order = np.argsort(label.codes, kind="stable")
    return np.diff(values[order])[np.diff(label.codes[order]) == 0]


def _labels_stacked_runs(label: Feature, values: Array, under_a_clock: bool) -> bool:
    """Whether blocks of rows are separate runs, and not merely the days of one run."""
    named = bool(RUN_NAME.fullmatch(label.column.name))
    lengths = np.diff([0, *label.changes, len(values)])
    # The last run may have been cut short.
    even = np.ptp(lengths[:-1] if len(lengths) > 3 else lengths) <= 1
    unclocked = not under_a_clock and not TIME_WORD.search(label.column.name)
    if len(label.changes) != label.distinct - 1:  # such as run numbers that each setting reuses
        return bool(
            (named and _cycles(label)) or (even and lengths[0] > 9 and (named or unclocked))
        )
    if named or lengths.min() < 3 or _computed_from_values(np.split(values, label.changes)):
        return named
    # Many short blocks are the ticks of a coarse clock.
    regular = (even or not label.numeric) and 2 * lengths[0] >= label.distinct
    return bool(regular and unclocked) or _level_jumps_between_blocks(
        label, values, int(lengths.min())
    )


def _level_jumps_between_blocks(label: Feature, values: Array, shortest: int) -> bool:
    """Whether the level moves more at the blocks' borders than it drifts inside them."""
    parts = min(16, shortest)
    if label.distinct > 500 or not np.ptp(values):
        return False
    blocks = np.split((values - values.mean()) / np.ptp(values), label.changes)
    size = shortest // parts
    heads = np.array([b[: parts * size].reshape(parts, size).mean(axis=1) for b in blocks])
    tails = np.array([block[-size:].mean() for block in blocks])
    across, inside = heads[1:, 0] - tails[:-1], np.diff(heads).ravel()
    # Successive differences overlap, which leaves them two thirds of their degrees of freedom.
    critical = scipy.special.fdtri(len(across), 2 / 3 * len(inside), 1 - _LEVEL)
    return bool((across**2).mean() > critical * (inside**2).mean())


def _cycles(label: Feature) -> bool:
    return np.array_equal(label.codes[label.distinct :], label.codes[: -label.distinct])


def _has_own_level_or_path(label: Feature, values: Array) -> bool:
    size = len(values)
    if not 2 <= label.distinct <= min(_MOST_KINDS, size / 3) or label.empty.any():
        return False
    if len(label.changes) < size / 10 or not np.ptp(values):
        return False
    values = (values - values.mean()) / np.ptp(values)
    groups = [values[label.dense == i] for i in range(label.distinct)]
    if _computed_from_values(groups):
        return False
    share_needed = 0.2
    if label.numeric and not _cycles(label):
        if _is_a_quantity(label, groups):
            return False
        share_needed = 0.5
    if _levels_differ(label.dense, values) >= share_needed:
        return True
    own, mixed = _steps_within(label, values), np.diff(values)[label.changes - 1]
    return len(mixed) >= 200 and bool((own**2).mean() < 0.25 * (mixed**2).mean())


def _computed_from_values(groups: list[Array]) -> bool:
    """Whether the groups are adjacent ranges of the output, as with a flag for a long wait."""
    groups = sorted(groups, key=np.mean)
    if any(len(group) >= 10 and not np.ptp(group) for group in groups):
        return True
    return all(
        a.max() <= b.min()
        and np.quantile(b, 0.1) - np.quantile(a, 0.9) < 1.5 * max(a.std(), b.std())
        for a, b in pairwise(groups)
    )


def _is_a_quantity(label: Feature, groups: list[Array]) -> bool:
    """Whether a column is a count, not a label: autocorrelated, skewed or monotone in effect."""
    shares = np.bincount(label.dense) / len(label.dense)
    lingers = len(label.changes) / len(label.dense) < 0.8 * (1 - (shares**2).sum())
    order = np.argsort(np.bincount(label.dense, label.numbers) / shares)
    steps = np.diff([groups[i].mean() for i in order])
    one_way = len(steps) > 2 and abs(np.sign(steps).mean()) > 0.7
    return bool(lingers or shares.min() < shares.max() / 4 or one_way)
