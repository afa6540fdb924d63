"""Sample moments that neither overflow nor depend on the data's scale and origin."""

import math

import numpy as np

from procedures.errors import DegenerateData
from procedures.interface import Array

NO_SPREAD = "the values are constant or tied, so there is no spread to estimate a variance from"


def unit_deviations(values: Array) -> tuple[Array, float]:
    """Deviations from the mean divided by the range, and the range. They are safe to square."""
    spread = float(values.max() - values.min())
    if spread == 0:
        raise DegenerateData(NO_SPREAD)
    deviations = values - values.sum() / len(values)
    deviations /= spread
    return deviations, spread


def sum_of_products(left: Array, right: Array) -> float:
    """A dot product outside BLAS, whose rounding would depend on its thread count."""
    return float(np.einsum("i,i->", left, right))


def root_mean_square(values: Array, divisor: float) -> float:
    """sqrt(sum(values ** 2) / divisor), without overflow or underflow."""
    largest = float(np.abs(values).max())
    if largest == 0:
        return 0.0
    scaled = values / largest
    return largest * math.sqrt(sum_of_products(scaled, scaled) / divisor)


def standard_deviation(values: Array) -> float:
    deviations, spread = unit_deviations(values)
    return spread * math.sqrt(sum_of_products(deviations, deviations) / (len(values) - 1))


def skewness(values: Array) -> float:
    """b / ((b-1)(b-2)) times the sum of cubed standardized values."""
    deviations, _ = unit_deviations(values)
    b = len(values)
    squares = deviations * deviations
    variance = float(squares.sum()) / (b - 1)
    return b / ((b - 1) * (b - 2)) * sum_of_products(squares, deviations) / variance**1.5


def lag_one_correlation(values: Array) -> float:
    deviations, _ = unit_deviations(values)
    lagged = sum_of_products(deviations[1:], deviations[:-1])
    return lagged / sum_of_products(deviations, deviations)


def correlation_factor(values: Array) -> float:
    """(1 + phi) / (1 - phi): how much AR(1) dependence inflates the variance of a mean."""
    phi = lag_one_correlation(values)
    return (1 + phi) / (1 - phi)


def mid(a: float, b: float, c: float) -> float:
    """The median of three numbers."""
    return max(min(a, b), min(max(a, b), c))
