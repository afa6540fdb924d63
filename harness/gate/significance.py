"""One-sided tests of whether a measure got worse by more than a margin.

Where both samples have values for the same replications, the test is paired. That is valid
whether or not they share their random numbers. Where both summarize more replications than that,
their means are compared as if independent, which shared random numbers make conservative.
"""

import math

import numpy as np
import scipy

from harness.studies.guards import Guard, Sample
from harness.studies.statistics import mean_with_error
from procedures.interface import Array

POWER = 0.9
_INFINITE = Guard("infinite", "share of infinite values", "up", 0.01, scale="rate")


def harm(guard: Guard, old: Sample, new: Sample) -> float:
    """By how much the mean is worse, in the unit of the guard's tolerance."""
    was, now = (guard.harmful_sign(sample.mean) * sample.mean for sample in (old, new))
    if was == now:
        return 0.0
    if guard.scale != "relative" or math.isinf(was):
        return now - was
    return (now - was) / abs(was) if was else math.copysign(math.inf, now)


def p_worse(guard: Guard, old: Sample, new: Sample, margin: float) -> float:
    """The p-value against the hypothesis that the harm is at most `margin`, of either sign."""
    signs = guard.harmful_sign(old.mean), guard.harmful_sign(new.mean)
    before, after = _pairs(old, new)
    p_values = []
    if math.isinf(new.mean):
        if math.isfinite(old.mean):
            return 0.0
        # Both means are infinite, so test how often a value is, and then the finite values.
        was, now = (Sample.of(np.isinf(each.values).astype(float)) for each in (old, new))
        p_values.append(p_worse(_INFINITE, was, now, math.copysign(_INFINITE.tolerance, margin)))
    if guard.scale == "rate":
        if len(before):
            p_values.append(_paired_rates(signs[0] * (after - before), margin))
        if _summarize_more(old, new):
            lower, higher = (old, new) if guard.worse == "up" else (new, old)
            p_values.append(_independent_rates(lower, higher, margin))
    else:
        factor, shift = (1 + signs[0] * margin, 0.0) if guard.scale == "relative" else (1, margin)
        if len(before):
            p_values.append(_paired_means(signs[1] * after - signs[0] * factor * before - shift))
        if _summarize_more(old, new):
            excess = signs[1] * new.mean - signs[0] * factor * old.mean - shift
            error = math.hypot(new.error, factor * old.error)
            p_values.append(_t_tail(excess, error, min(old.count, new.count)))
    sides = 2 if guard.worse == "away" else 1  # the data chose the direction
    return min(1.0, sides * len(p_values) * min(p_values)) if p_values else 1.0


def detectable(guard: Guard, old: Sample, new: Sample, level: float, planned: int) -> float:
    """About the least harm that is reported with the chance POWER, after `planned` replications."""
    before, after = _pairs(old, new)
    factor = 1 + guard.tolerance if guard.scale == "relative" else 1
    spreads = []
    if len(before) > 1:
        deviation = mean_with_error(after - factor * before)[1] * math.sqrt(len(before))
        spreads.append((deviation, min(len(old.values), planned)))
    if _summarize_more(old, new):
        new_error = new.error * math.sqrt(new.count / planned)
        spreads.append((math.hypot(old.error, new_error) * math.sqrt(planned), planned))

    def least(deviation: float, count: int) -> float:
        z = float(scipy.special.ndtri(POWER) - scipy.special.stdtrit(count - 1, level))
        if guard.scale == "rate":  # harm = tolerance + z sqrt((deviation^2 + harm) / count)
            half = z / (2 * math.sqrt(count))
            root = half + math.sqrt(half**2 + deviation**2 + guard.tolerance)
            return root**2 - deviation**2 if root**2 - deviation**2 < 1 else math.inf
        unit = abs(old.mean) if guard.scale == "relative" else 1.0
        if not 0 < unit < math.inf:
            return math.inf
        return guard.tolerance + z * deviation / math.sqrt(count) / unit

    return min((least(*spread) for spread in spreads), default=math.inf)


def _pairs(old: Sample, new: Sample) -> tuple[Array, Array]:
    count = min(len(old.values), len(new.values))
    before, after = old.values[:count], new.values[:count]
    both = np.isfinite(before) & np.isfinite(after)
    return before[both], after[both]


def _summarize_more(old: Sample, new: Sample) -> bool:
    """Whether both have finite means of more replications than they have values for."""
    paired = max(1, min(len(old.values), len(new.values)))
    return min(old.count, new.count) > paired and math.isfinite(old.mean + new.mean)


def _paired_rates(differences: Array, margin: float) -> float:
    """The exact tail of (worse - better), at Tango's (1998) estimate under the hypothesis."""
    n, worse, better = len(differences), int((differences > 0).sum()), int((differences < 0).sum())
    linear = worse + better - (2 * n - worse + better) * margin
    root = math.sqrt(max(0.0, linear**2 + 8 * n * better * margin * (1 - margin)))
    gain = (linear + root) / (4 * n)
    if gain >= 1:
        return 1.0
    loss = min(1.0, max(0.0, gain + margin) / (1 - gain))
    gains, binomial = np.arange(n + 1), scipy.stats.binom
    tails = binomial.sf(worse - better + gains - 1, n - gains, loss)
    return float(np.sum(binomial.pmf(gains, n, gain) * tails))


def _independent_rates(lower: Sample, higher: Sample, margin: float) -> float:
    """The exact tail of the difference, at the likeliest rates that differ by the margin."""

    def negative_log_likelihood(rate: float) -> float:
        return -sum(
            float(scipy.special.xlogy(count, chance))
            for sample, own in ((lower, rate), (higher, rate + margin))
            for count, chance in ((sample.events, own), (sample.count - sample.events, 1 - own))
        )

    bounds = max(0.0, -margin), min(1.0, 1 - margin)
    rate = scipy.optimize.minimize_scalar(negative_log_likelihood, bounds=bounds).x
    events, binomial = np.arange(lower.count + 1), scipy.stats.binom
    # The fewest events of the higher sample that leave the difference as large as it is.
    needed = higher.events - (lower.events - events) * higher.count // lower.count
    tails = binomial.sf(needed - 1, higher.count, rate + margin)
    return float(np.sum(binomial.pmf(events, lower.count, rate) * tails))


def _paired_means(excesses: Array) -> float:
    """A t test. If every pair is worse, the sign test will do, however heavy the tails are."""
    n = len(excesses)
    mean, error = mean_with_error(excesses)
    by_sign = 0.5**n if (excesses > 0).all() else 1.0
    if not error > 0:
        return by_sign
    # A long tail on the good side is mostly unseen. Hall's (1992) transformation allows for it.
    skew = min(0.0, float(np.mean(((excesses - mean) / (error * math.sqrt(n))) ** 3)))
    t, g = mean / error, skew / (3 * math.sqrt(n))
    corrected = min(t, t + g * t**2 + g**2 * t**3 / 3 + g / 2)
    return min(by_sign, _t_tail(corrected, 1.0, n))


def _t_tail(excess: float, error: float, count: int) -> float:
    if not error > 0:
        return 0.5**count if excess > 0 else 1.0
    return float(scipy.special.stdtr(count - 1, -excess / error))
