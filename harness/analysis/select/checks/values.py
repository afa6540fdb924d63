"""Signs in the values alone that they are not a run's observations."""

import math
from collections.abc import Sequence

import numpy as np

from harness.analysis.findings import Finding, Option
from procedures.interface import Array

_FEWEST_VALUES, _MOST_RUNS, _MOST_COMPARED = 20, 8, 100_000
_FEWEST_REPEATS, _FEWEST_LEVELS = 3, 5
_LOGS = (math.log10, math.log2)


def check_values(runs: Sequence[Array], key: str | None = None) -> list[Finding]:
    """`key` names their column, if they have one."""
    if sum(map(len, runs)) < _FEWEST_VALUES:
        return []
    with np.errstate(all="ignore"):
        first, *others = map(_sorted_summed_or_averaged, runs[:_MOST_RUNS])
        if first and all(other and other.code == first.code for other in others):
            return [first]
        return _codes_for_no_value(runs[0] if len(runs) == 1 else np.concatenate(runs), key)


def _sorted_summed_or_averaged(run: Array) -> Finding | None:
    """Whether the observations were sorted, summed or averaged before they were written."""
    if len(run) < _FEWEST_VALUES:
        return None
    if _shrinks_like_an_average(np.diff(run[:_MOST_COMPARED])):
        return Finding("running_mean", {"last": float(run[-1])})
    direction = np.greater_equal if run[-1] > run[0] else np.less_equal
    if not all(direction(part[1:], part[:-1]).all() for part in (run[:1000], run)):
        return None
    if np.count_nonzero(run[1:] != run[:-1]) < 3:
        return None
    # Order statistics spread out in a tail, where a total grows no faster than elsewhere.
    step = (run[-1] - run[0]) / (len(run) - 1)

    def spread(rows: int) -> float:
        return float(max((run[rows] - run[0]) / step, (run[-1] - run[-1 - rows]) / step) / rows)

    values = {"mean": float(run.mean()), "way": "rising" if step > 0 else "falling", "step": step}
    if spread(max(2, len(run) // 100)) > 3 and spread(len(run) // 10) > 1.8:
        return Finding("sorted", values, ((Option("procedure", "replications_t"),),))
    return Finding("running_total", values)


def _shrinks_like_an_average(steps: Array) -> bool:
    """Step k of a running average is about 1/k in size, and may go either way."""
    k = np.arange(1, len(steps) + 1)
    scaled = steps * k
    # Correlated observations stray far from their mean for long, but their changes keep one size.
    changes = np.abs(np.diff(scaled)) / k[1:]
    ends = len(changes) >> np.arange(min(7, int(math.log2(len(changes))) - 2), -1, -1)
    sizes = np.log2(np.add.reduceat(changes, ends[:-1]) / np.diff(ends))
    octaves = np.flatnonzero(np.isfinite(sizes))
    # A transient that has died down does not go on shrinking in the last octaves.
    if len(octaves) < 4 or sizes[octaves[-1]] > sizes[octaves[-4:-2]].mean() - 1:
        return False
    scaled = scaled[ends[0] :]
    both_ways = 0.03 < (scaled > 0).sum() / np.count_nonzero(scaled) < 0.97
    # Noise around a level undoes each step with the next, which an average does not.
    late = scaled[len(scaled) // 2 :]
    smooth = late[1:] @ late[:-1] > -0.25 * (late @ late)
    # Late in a run, an average no longer crosses much of its range in one step.
    small = np.sort(np.abs(steps[len(steps) // 2 :]))[-3] < np.ptp(np.cumsum(steps)) / 4
    slope = np.polyfit(octaves, sizes[octaves], 1)[0]
    return bool(both_ways and smooth and small and -1.7 < slope < -0.5)


def _codes_for_no_value(values: Array, key: str | None) -> list[Finding]:
    """The least or the greatest value, if it is repeated and stands apart from the rest."""
    ends = {float(values.min()), float(values.max())}
    counts = {end: int(np.count_nonzero(values == end)) for end in sorted(ends, key=abs)[::-1]}
    rest, found = values[:: max(1, len(values) // _MOST_COMPARED) | 1], []
    for end, count in counts.items():
        share = count / len(values)
        if count >= _FEWEST_REPEATS and _is_far_from_the_rest(
            end, share, others := rest[rest != end]
        ):
            rest = others
            found.append(end)
    if not found:
        return []
    kept = values[~np.isin(values, found)]
    shown = " and ".join(f"{counts[code]:,} values are exactly {code:.15g}" for code in found)
    remedy = tuple(Option("where", f"{key}!={code!r}".removesuffix(".0")) for code in found)
    described = {"codes": shown, "low": kept.min(), "high": kept.max(), "mean": kept.mean()}
    return [Finding("no_value", described, (remedy,) if key else ())]


def _is_far_from_the_rest(value: float, share: float, rest: Array) -> bool:
    # The usual codes are -1, -999, 9999, 255 and the like. Any other, 0 included, needs more proof.
    usual = value <= -1 or (value >= 99 and any(log(value + 1) % 1 == 0 for log in _LOGS))
    if not len(rest):
        return False
    gap, width = min(abs(value - rest.min()), abs(value - rest.max())), np.ptp(rest)
    if not (usual or gap > 3 * width):
        return False
    levels, counts = np.unique(rest if value < rest[0] else -rest, return_counts=True)
    if len(levels) < _FEWEST_LEVELS:
        return bool(usual and gap > 10 * width > 0)
    spacing = np.diff(levels[:_FEWEST_LEVELS]).mean()
    if value < 0 <= rest.min():  # A count that dips to -1 does so less often than it is 0.
        return bool(gap > 1.5 * spacing or share > 2 * (1 - share) * counts[0] / len(rest))
    return bool(gap > rest.std() and gap > 5 * spacing)
