"""What can be wrong with a run. A failed check gives its evidence and a remedy."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from procedures.interface import Array
from procedures.steady.blocks import Fit
from procedures.steady.spectrum import ALARM_LEVEL, Spectrum, f_critical
from procedures.steady.tails import NO_VARIANCE, tail_index

_SIZE_FACTOR = 16
_FEWEST_EVENTS = 10
# If no value carries this share of the variance, the variance is not in doubt.
_DOMINANT_SHARE = 0.01
_TAIL_ERRORS = 2
_STUCK_PARTS = 16
_STUCK_LEVEL = 1e-6
_STRONG_EVIDENCE = 4.0
_MANY = 10**9


@dataclass(frozen=True)
class Check:
    """One check of the data. `message` is empty if it passed."""

    name: str
    passed: bool
    message: str = ""


def round_up(count: float) -> int:
    """To two significant digits, since it is an estimate."""
    unit = 10 ** max(0, math.floor(math.log10(count)) - 1)
    return int(math.ceil(count / unit) * unit)


def distinct_digits(*values: float) -> list[str]:
    """The numbers, with enough digits to show how far apart they are."""
    gap, largest = max(values) - min(values), max(map(abs, values))
    digits = 3 if gap == 0 else min(15, max(3, 2 + math.ceil(math.log10(largest / gap))))
    return [f"{value:.{digits}g}" for value in values]


def course(runs: Sequence[Array]) -> str:
    """The means of the first, the sixth and the last tenth of the runs, in words."""
    tenths = [np.array_split(run, 10) for run in runs]
    start, middle, end = distinct_digits(
        *(float(np.concatenate([parts[i] for parts in tenths]).mean()) for i in (0, 5, 9))
    )
    return f"the level moves from {start} at the start through {middle} to {end} at the end"


def not_settled(runs: Sequence[Array]) -> str:
    return (
        f"not settled: {course(runs)}. That is a long warm-up, a slow swing or a drift. Run "
        "several times longer; if it keeps moving, the model has no steady state"
    )


def needed_size(fit: Fit) -> float:
    """The effective size at which the estimate is nearly normal. Skewed output needs more."""
    return _SIZE_FACTOR * (4 + fit.skew**2)


def too_short(fit: Fit, n: int) -> str | None:
    correlated = n > fit.effective_size * f_critical(ALARM_LEVEL, fit.spectrum.freedom, _MANY)
    needed = needed_size(fit) if correlated else _SIZE_FACTOR * fit.skew**2
    if (fit.effective_size if correlated else n) >= needed:
        return None
    if math.isinf(needed):
        return "too short: every value is tied on one side of the threshold. Run longer"
    size = fit.widened_size if correlated else n
    remedy = f"Use at least {round_up(n * needed / size):,} observations"
    if not correlated:
        return f"too short: {n:,} observations are few for so skewed or rare an outcome. {remedy}"
    return (
        f"too short for its correlation: {n:,} observations are worth about {size:,.0f} "
        f"independent ones, and {needed:,.0f} are needed. {remedy}"
    )


def slow_swings(n: int, spectrum: Spectrum) -> str:
    ratio = max(map(spectrum.excess, (1, 4, 16)))
    return (
        f"too short for its correlation: its slowest swings have {ratio:,.0f} times the power of "
        f"faster ones, so slower ones may be unseen. Use at least {round_up(4 * n):,} observations"
    )


def long_memory(fit: Fit) -> str | None:
    memory = fit.memory
    if memory.evidence < _STRONG_EVIDENCE:
        return None
    return (
        f"long memory: correlations fall like a power of the lag, with a Hurst exponent of about "
        f"{memory.hurst:.2f}, or there are many time scales. The interval is {memory.widening:.1f} "
        "times wider for it, which is rough. Make independent runs, and analyse their estimates"
    )


def few_events(fit: Fit, n: int) -> str | None:
    """Output that is nearly always one value, such as a loss that is usually zero."""
    means = fit.spectrum.means
    events = int(np.count_nonzero(means != np.median(means)))
    if events >= _FEWEST_EVENTS:
        return None
    return (
        f"too short: the output leaves one tied value only about {events} times. Use at least "
        f"{round_up(2 * n * _FEWEST_EVENTS / max(events, 1)):,} observations"
    )


def heavy_tails(fit: Fit, series: Array) -> str | None:
    if fit.largest_share < _DOMINANT_SHARE:
        return None
    index, error = tail_index(series)
    if index <= NO_VARIANCE + _TAIL_ERRORS * error:
        return None
    return (
        f"heavy tails: the tail index is about {index:.2f}. Above 0.5 there is no variance, and "
        "above 1 no mean, so the mean may not exist. Estimate a quantile, such as the median"
    )


def stuck(run: Array, name: str = "the output") -> str | None:
    """A sixteenth of the run has one value, for longer than its other ties make plausible."""
    length = max(8, len(run) // _STUCK_PARTS)
    parts = run[len(run) % length :].reshape(-1, length)
    suspects = np.flatnonzero(parts[:, 0] == parts[:, -1])
    frozen = [i for i in suspects.tolist() if parts[i].min() == parts[i].max()]
    if not frozen:
        return None
    changes = np.flatnonzero(run[1:] != run[:-1]) + 1
    edges = np.concatenate(([0], changes, [len(run)]))
    stays = np.diff(edges)
    longest = int(stays.argmax())
    value, count = run[edges[longest]], int(stays[longest])
    alike = stays[run[edges[:-1]] == value]
    others = alike if len(alike) > 2 else stays
    usual = (others.sum() - count) / max(1, len(others) - 1)
    if len(others) > 1 and len(others) * (1 - 1 / (usual + 1)) ** count > _STUCK_LEVEL:
        return None
    where = "throughout" if len(stays) == 1 else f"for {count:,} of its {len(run):,} observations"
    return (
        f"stuck: {name} is constant at {value:.6g} {where}. Check that the model had not "
        "stopped or deadlocked, and leave that part out"
    )
