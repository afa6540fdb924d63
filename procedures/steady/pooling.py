"""Several runs: their common warm-up, and whether they agree or repeat one another."""

from collections.abc import Sequence

import numpy as np

from procedures.interface import Array, Exceedance, Quantile, Target
from procedures.numerics.order_statistics import sample_quantile
from procedures.steady.checks import distinct_digits
from procedures.steady.spectrum import FEWEST_COSINES, alarm_ratio, cosine_powers

_OPENING = 32
_BATCHES = 16


def without_copies(runs: Sequence[Array]) -> tuple[list[Array], str | None]:
    """Leaves out each run that another one repeats from its start, as when they share a seed."""
    kept: dict[bytes, list[int]] = {}
    copies = []
    for i in sorted(range(len(runs)), key=lambda i: -len(runs[i])):
        run, alike = runs[i], kept.setdefault(runs[i][:_OPENING].tobytes(), [])
        repeated = (j for j in alike if np.array_equal(runs[j][: len(run)], run))
        original = next(repeated, None)
        # Runs that hardly vary may be equal by chance.
        if original is not None and np.count_nonzero(run[1:] != run[:-1]) >= _OPENING // 2:
            copies.append((i, original))
        else:
            alike.append(i)
    if not copies:
        return list(runs), None
    left_out = {copy for copy, _ in copies}
    involved = left_out | {original for _, original in copies}
    return [run for i, run in enumerate(runs) if i not in left_out], (
        f"runs repeat: {len(involved)} of the {len(runs)} runs are identical to another, so only "
        f"{len(runs) - len(left_out)} were used. Give each run a seed of its own"
    )


def output_or_indicator(runs: Sequence[Array], target: Target) -> Sequence[Array]:
    """The series to average: the output for a mean, and an indicator for any other target."""
    if isinstance(target, Exceedance):
        return [run > target.threshold for run in runs]  # type: ignore[misc]
    if not isinstance(target, Quantile):
        return runs
    late = np.concatenate([run[len(run) // 2 :] for run in runs])
    level = sample_quantile(late, target.p)
    strict = np.mean(late < level) + np.mean(late <= level) > 1
    return [run < level if strict else run <= level for run in runs]  # type: ignore[misc]


def median_length(runs: Sequence[Array]) -> int:
    return sorted(map(len, runs))[len(runs) // 2]


def average_run(runs: Sequence[Array]) -> Array:
    """The mean across runs at each step, as far as half of them reach."""
    length = median_length(runs)
    reaching = [run[:length] for run in runs if len(run) >= length]
    total = np.zeros(length)
    for run in reaching:
        total += run
    return total / len(reaching)


def disagreement(averaged: Sequence[Array], runs: Sequence[Array]) -> str | None:
    """An analysis of variance, with the slowest cosines within runs as the error."""
    usable = [i for i, run in enumerate(averaged) if len(run) >= _BATCHES]
    if len(usable) < 2:
        return None
    sizes = np.array([len(averaged[i]) // _BATCHES for i in usable])
    batches = np.array(
        [
            averaged[i][-size * _BATCHES :].reshape(_BATCHES, size).mean(axis=1)
            for i, size in zip(usable, sizes, strict=True)
        ]
    )
    batches -= np.average(batches.mean(axis=1), weights=sizes)
    if not batches.any():
        return None
    batches *= np.sqrt(sizes)[:, None] / np.abs(batches).max()
    powers = cosine_powers(batches)
    within = powers[:, 1 : 1 + max(4, 2 * FEWEST_COSINES // len(usable))]
    between = powers[:, 0].sum() / (len(usable) - 1)
    if between <= alarm_ratio(len(usable) - 1, within.size) * within.mean():
        return None
    means = [float(runs[i].mean()) for i in usable]
    lowest, highest = distinct_digits(min(means), max(means))
    return (
        f"runs disagree: their means go from {lowest} to {highest}, further apart than the "
        "variation within them explains. Check that they are runs of one model, and lengthen them"
    )
