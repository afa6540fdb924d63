"""Tests of randomness and normality for batch statistics. Each returns a p-value."""

import math
from functools import lru_cache

import numpy as np
import scipy
from numpy.typing import ArrayLike

from procedures.interface import Array
from procedures.numerics.moments import sum_of_products, unit_deviations
from procedures.settings import require

_OUTER_WEIGHT_CORRECTIONS = (
    (0.0, 0.221157, -0.147981, -2.07119, 4.434685, -2.706056),
    (0.0, 0.042981, -0.293762, -1.752461, 5.682633, -3.582633),
)


def von_neumann_p_value(values: ArrayLike, *, two_sided: bool = True) -> float:
    """The test of randomness. The one-sided test is against positive correlation."""
    deviations, _ = unit_deviations(_testable(values))
    b, steps = len(deviations), np.diff(deviations)
    ratio = 1 - sum_of_products(steps, steps) / (2 * sum_of_products(deviations, deviations))
    z = ratio * math.sqrt((b * b - 1) / (b - 2))  # about N(0, 1) for independent values
    return float(2 * scipy.special.ndtr(-abs(z)) if two_sided else scipy.special.ndtr(-z))


def cramer_von_mises_tail(statistic: float) -> float:
    """The chance that a squared Brownian bridge has a larger integral (Anderson-Darling series)."""
    if not 0.003 < statistic < 7:  # beyond these it is 1 or 0 to rounding
        return float(statistic < 1)
    j = np.arange(12)
    u = (4 * j + 1) ** 2 / (16 * statistic)
    terms = scipy.special.binom(j - 0.5, j) * np.sqrt(4 * j + 1) * scipy.special.kv(0.25, u)
    total = sum_of_products(terms.astype(np.float64), np.exp(-u))
    return max(0.0, 1 - total / (math.pi * math.sqrt(statistic)))


def shapiro_wilk(values: Array) -> tuple[float, float]:
    """The statistic W and its p-value, by the approximations of Royston (1992), for 3 values up.

    SciPy's gives the same, but its import and its argument checks would be a sixth of SQSTS's time.
    """
    deviations, _ = unit_deviations(values)
    deviations.sort()
    n = len(values)
    w = sum_of_products(_shapiro_wilk_weights(n), deviations) ** 2
    w /= sum_of_products(deviations, deviations)
    if w >= 1:
        return 1.0, 1.0
    if n == 3:
        return w, max(0.0, 1 - 6 / math.pi * math.acos(math.sqrt(w)))
    y = math.log1p(-w)
    if n < 12:
        y = -math.log(0.459 * n - 2.273 - y)
    mean, deviation = _shapiro_wilk_moments(n)
    return w, float(scipy.special.ndtr((mean - y) / deviation))


def shapiro_wilk_p_value(values: ArrayLike) -> float:
    """The test of normality."""
    return shapiro_wilk(_testable(values))[1]


def _testable(values: ArrayLike) -> Array:
    sample = np.asarray(values, dtype=np.float64)
    require(sample.ndim == 1 and len(sample) > 2, "the test needs one series of 3 or more values")
    return sample


@lru_cache(maxsize=16)
def _shapiro_wilk_moments(n: int) -> tuple[float, float]:
    """The mean and standard deviation of the transformed statistic, for normal values."""
    if n < 12:
        mean = _polynomial(n, 0.544, -0.39978, 0.025054, -0.0006714)
        log_deviation = _polynomial(n, 1.3822, -0.77857, 0.062767, -0.0020322)
    else:
        mean = _polynomial(math.log(n), -1.5861, -0.31082, -0.083751, 0.0038915)
        log_deviation = _polynomial(math.log(n), -0.4803, -0.082676, 0.0030302)
    return mean, math.exp(log_deviation)


@lru_cache(maxsize=16)
def _shapiro_wilk_weights(n: int) -> Array:
    """Normal scores of unit length, with the outermost one or two pairs corrected."""
    scores = scipy.special.ndtri((np.arange(1, n + 1) - 0.375) / (n + 0.25))
    weights = scores / math.sqrt(sum_of_products(scores, scores))
    if n > 3:
        corrections = _OUTER_WEIGHT_CORRECTIONS[: 2 if n > 5 else 1]
        for i, correction in enumerate(corrections):
            weights[-1 - i] += _polynomial(n**-0.5, *correction)
            weights[i] = -weights[-1 - i]
        outer, inner = weights[: len(corrections)], weights[len(corrections) : -len(corrections)]
        inner *= math.sqrt((1 - 2 * sum_of_products(outer, outer)) / sum_of_products(inner, inner))
    return weights


def _polynomial(x: float, *coefficients: float) -> float:
    return sum(coefficient * x**power for power, coefficient in enumerate(coefficients))
