"""Cases for processes: the interface, and whether the stated truths agree with each other."""

import math
from typing import Any

import numpy as np

from harness.conformance.check import Case, NotApplicable, expect
from processes.interface import Array

_LEVELS = (0.1, 0.3, 0.5, 0.7, 0.9, 0.99)
_SHORT_RUN = 2_000
_RUNS, _RUN_LENGTH = 20, 50_000
# Student's t on 19 degrees of freedom passes this about once in 100,000 tries.
_STANDARD_ERRORS = 6


def _path(process: Any, seed: int, n: int) -> Array:
    parts, total = [], 0
    for block in process.blocks(np.random.default_rng(seed)):
        parts.append(np.array(block, dtype=np.float64))
        expect(parts[-1].ndim == 1, f"yielded an array of shape {parts[-1].shape}, not a series")
        expect(len(parts[-1]), "yielded an empty block")
        total += len(parts[-1])
        if total >= n:
            break
    expect(total >= n, f"blocks() ended after {total:,} observations; it must go on for ever")
    return np.concatenate(parts)[:n]


def finite_output(process: Any) -> str:
    finite = np.isfinite(_path(process, 0, _SHORT_RUN))
    expect(finite.all(), f"the value at index {finite.argmin()} is not finite")
    return f"the first {_SHORT_RUN:,} values are finite"


def determinism(process: Any) -> str:
    first, other, again = (_path(process, seed, _SHORT_RUN) for seed in (0, 1, 0))
    expect(np.array_equal(first, again), "one seed gave two paths; draw only from the given rng")
    varies = np.ptp(first) == 0 or not np.array_equal(first, other)
    expect(varies, "two seeds gave one path; draw from the given rng")
    return "the path depends on the generator, and on nothing else"


def separate_runs(process: Any) -> str:
    """Replicated procedures advance several runs of one process object in turn."""
    run, other = (iter(process.blocks(np.random.default_rng(seed))) for seed in (0, 1))
    parts = []
    for _ in range(4):
        parts.append(np.array(next(run)))
        next(other)
    in_turn = np.concatenate(parts)
    expect(
        np.array_equal(in_turn, _path(process, 0, len(in_turn))),
        "advancing one run changed another; keep the state inside blocks()",
    )
    return "runs advanced in turn do not disturb each other"


def quantiles_invert_cdf(process: Any) -> str:
    if not (hasattr(process, "quantile") and hasattr(process, "cdf")):
        raise NotApplicable
    for p in _LEVELS:
        x = process.quantile(p)
        before, at = process.cdf(x - 1e-9 * (abs(x) or 1)), process.cdf(x)
        expect(before - 1e-7 <= p <= at + 1e-7, f"quantile({p}) is {x:g}, where cdf gives {at:g}")
    return f"at p = {', '.join(map(str, _LEVELS))}"


def truths_match_output(process: Any, run_length: int = _RUN_LENGTH) -> str:
    """The mean and quantiles against the second halves of independent runs."""
    has_mean, has_quantiles = hasattr(process, "mean"), hasattr(process, "quantile")
    if not (has_mean or has_quantiles):
        raise NotApplicable
    runs = np.array([_path(process, seed, run_length)[run_length // 2 :] for seed in range(_RUNS)])
    if has_mean:
        low, high = _plausible(runs.mean(axis=1))
        seen = f"mean is {process.mean:g}, but the output averages {runs.mean():g}"
        expect(low <= process.mean <= high, seen)
    for p in _LEVELS[:-1] if has_quantiles else ():
        x = process.quantile(p)
        low, _ = _plausible((runs < x).mean(axis=1))
        _, high = _plausible((runs <= x).mean(axis=1))
        seen = f"quantile({p}) is {x:g}, but {(runs <= x).mean():.1%} of the output is at most that"
        expect(low <= p <= high, seen)
    return f"within {_STANDARD_ERRORS} standard errors over {_RUNS} runs of {run_length:,}"


def _plausible(estimates: Array) -> tuple[float, float]:
    margin = _STANDARD_ERRORS * estimates.std(ddof=1) / math.sqrt(len(estimates))
    return estimates.mean() - margin, estimates.mean() + margin


def regeneration(process: Any) -> str:
    state = getattr(process, "regeneration_state", None)
    if state is None:
        raise NotApplicable
    visits = int((_path(process, 0, _RUN_LENGTH) == state).sum())
    seen = f"{visits:,} of {_RUN_LENGTH:,} observations equal the regeneration state {state:g}"
    expect(visits >= 2, seen)
    return seen


def means_match_output(system: Any) -> str:
    """Shorter, for a system in a selection problem, where an observation may be a whole run."""
    return truths_match_output(system, _SHORT_RUN)


SYSTEM_CASES: tuple[Case[Any], ...] = (determinism, separate_runs, means_match_output)
CASES: tuple[Case[Any], ...] = (
    determinism,
    separate_runs,
    quantiles_invert_cdf,
    truths_match_output,
    regeneration,
)
