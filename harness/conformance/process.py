"""Cases for processes: the interface, and whether the stated truths agree with each other."""

import math
from typing import Any

import numpy as np
import scipy

from harness.conformance.check import expect, only_if
from harness.sampling.sample_paths import Meter, Replication
from processes.interface import Array, Process

_LEVELS = (0.1, 0.3, 0.5, 0.7, 0.9, 0.99)
_TRUTHS = ("mean", "quantile", "cdf", "variance_parameter")
_SHORT_RUN = 2_000
_RUNS, _RUN_LENGTH = 20, 50_000
# Student's t on 19 degrees of freedom passes this about once in 100,000 tries.
_STANDARD_ERRORS = 6


def _path(process: Process, seed: int, n: int) -> Array:
    """It raises what a study would, as for a value that is not finite or a run that ends."""
    with Replication(process, seed, 0, n, rng=np.random.default_rng(seed)) as replication:
        return Meter(replication).source().first(n)


def finite_output(process: Process) -> str:
    return f"the first {len(_path(process, 0, _SHORT_RUN)):,} values are finite"


def determinism(process: Process) -> str:
    first, other, again = (_path(process, seed, _SHORT_RUN) for seed in (0, 1, 0))
    expect(np.array_equal(first, again), "one seed gave two paths; draw only from the given rng")
    varies = np.ptp(first) == 0 or not np.array_equal(first, other)
    expect(varies, "two seeds gave one path; draw from the given rng")
    return "the path depends on the generator, and on nothing else"


def separate_runs(process: Process) -> str:
    """Replicated procedures advance several runs of one process object in turn."""
    run, other = (iter(process.blocks(np.random.default_rng(seed))) for seed in (0, 1))
    parts = []
    for _ in range(4):
        parts.append(np.array(next(run), ndmin=1))
        next(other)
    in_turn = np.concatenate(parts)
    expect(
        np.array_equal(in_turn, _path(process, 0, len(in_turn))),
        "advancing one run changed another; keep the state inside blocks()",
    )
    return "runs advanced in turn do not disturb each other"


def no_steady_state(process: Process) -> str:
    declared = getattr(process, "steady_state", True)
    expect(declared in (True, False), f"steady_state must be True or False, not {declared!r}")
    only_if(not declared)
    stated = [truth for truth in _TRUTHS if hasattr(process, truth)]
    expect(not stated, f"steady_state is False, but it states a steady-state {', '.join(stated)}")
    return "declares that it has none, and states no steady-state truths"


def quantiles_invert_cdf(process: Any) -> str:
    only_if(hasattr(process, "quantile") and hasattr(process, "cdf"))
    for p in _LEVELS:
        x = process.quantile(p)
        before, at = process.cdf(x - 1e-9 * (abs(x) or 1)), process.cdf(x)
        expect(before - 1e-7 <= p <= at + 1e-7, f"quantile({p}) is {x:g}, where cdf gives {at:g}")
        # Where the cdf rests at p between two atoms, the quantile is the lower one.
        is_least = at - before < 1e-6 or before < p - 1e-12
        expect(is_least, f"quantile({p}) is {x:g}, but cdf reaches {p} at a lower value")
    return f"at p = {', '.join(map(str, _LEVELS))}"


def truths_match_output(process: Process, run_length: int = _RUN_LENGTH) -> str:
    """The mean and quantiles against the second halves of independent runs."""
    mean, quantile = getattr(process, "mean", None), getattr(process, "quantile", None)
    only_if(mean is not None or quantile)
    runs = np.array([_path(process, seed, run_length)[run_length // 2 :] for seed in range(_RUNS)])
    if mean is not None:
        low, high = _plausible_mean(process, runs)
        expect(low <= mean <= high, f"mean is {mean:g}, but the output averages {runs.mean():g}")
    for p, x in [(p, quantile(p)) for p in _LEVELS[:-1]] if quantile else ():
        low, _ = _plausible((runs < x).mean(axis=1))
        _, high = _plausible((runs <= x).mean(axis=1))
        seen = f"quantile({p}) is {x:g}, but {(runs <= x).mean():.1%} of the output is at most that"
        expect(low <= p <= high, seen)
    return f"within {_STANDARD_ERRORS} standard errors over {_RUNS} runs of {run_length:,}"


def _plausible_mean(process: Process, runs: Array) -> tuple[float, float]:
    """An average with no variance has no standard error, so the tails' part comes from the cdf."""
    cdf = getattr(process, "cdf", None)
    bottom, top = np.quantile(runs, [0.001, 0.999])
    span = top - bottom
    if cdf is None or hasattr(process, "variance_parameter") or not span:
        return _plausible(runs.mean(axis=1))
    # Only a tail that reaches far out is heavy; a cdf need not be defined beyond a bounded one.
    ceiling = top if runs.max() > top + span else math.inf
    floor = bottom if runs.min() < bottom - span else -math.inf
    low, high = _plausible(runs.clip(floor, ceiling).mean(axis=1))
    tails = []
    if math.isfinite(ceiling):
        tails.append((span, lambda u: 1 - cdf(top + span * u)))
    if math.isfinite(floor):
        tails.append((-span, lambda u: cdf(bottom - span * u)))
    for scale, tail in tails:
        area, error, *_ = scipy.integrate.quad(
            tail, 0, math.inf, epsabs=0, epsrel=1e-4, full_output=1
        )
        low, high = low + scale * area - span * error, high + scale * area + span * error
    return low, high


def _plausible(estimates: Array) -> tuple[float, float]:
    margin = _STANDARD_ERRORS * estimates.std(ddof=1) / math.sqrt(len(estimates))
    return estimates.mean() - margin, estimates.mean() + margin


def regeneration(process: Process) -> str:
    state = getattr(process, "regeneration_state", None)
    only_if(state is not None)
    visits = int((_path(process, 0, _RUN_LENGTH) == state).sum())
    seen = f"{visits:,} of {_RUN_LENGTH:,} observations equal the regeneration state {state:g}"
    expect(visits >= 2, seen)
    return seen


def _means_match_output(system: Process) -> str:
    """Shorter, for a system in a selection problem, where an observation may be a whole run."""
    return truths_match_output(system, _SHORT_RUN)


SYSTEM_CASES = (determinism, separate_runs, _means_match_output)
