"""Tests of randomness and normality for batch statistics. Each returns a p-value."""

import math

import numpy as np
from scipy.special import ndtr

from procedures.interface import Array
from procedures.numerics.moments import sum_of_products, unit_deviations


def von_neumann_statistic(values: Array) -> float:
    """About N(0, 1) for independent values; large for positively correlated ones."""
    deviations, _ = unit_deviations(values)
    steps = np.diff(deviations)
    b = len(values)
    ratio = 1 - sum_of_products(steps, steps) / (2 * sum_of_products(deviations, deviations))
    return ratio * math.sqrt((b * b - 1) / (b - 2))


def von_neumann_p_value(values: Array, *, two_sided: bool = True) -> float:
    """The one-sided test is against positive correlation."""
    z = von_neumann_statistic(values)
    return float(2 * ndtr(-abs(z)) if two_sided else ndtr(-z))


def shapiro_wilk(values: Array) -> tuple[float, float]:
    """The statistic W and its p-value."""
    from scipy.stats import shapiro  # slow to import, and not needed to validate settings

    result = shapiro(unit_deviations(values)[0])
    return float(result.statistic), float(result.pvalue)


def shapiro_wilk_p_value(values: Array) -> float:
    return shapiro_wilk(values)[1]
