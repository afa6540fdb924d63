"""Estimators that take several areas from the same data, for less variance or less bias."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import scipy

from procedures.interface import Array
from procedures.numerics.moments import sum_of_products
from procedures.numerics.weights import area_weights
from procedures.settings import Whole, setting
from procedures.variance.area import (
    POINTS_PER_PERIOD,
    Area,
    area_coefficients,
    bridge_coefficients,
    mean_squared_area,
    overlapping_area,
)
from procedures.variance.estimator import STSEstimator

_REMEDY = "cancelling the bias allows that, so use more batches"


@dataclass(frozen=True, kw_only=True)
class OrthonormalArea(STSEstimator):
    """The average of the cosine areas of frequencies 1 to J (Foley and Goldsman 1999).

    They are asymptotically independent, so b batches give J b degrees of freedom.
    """

    fewest_batches = 1

    frequencies: int = setting(2, Whole(), "Cosine areas averaged; more need longer batches")

    @property
    def _smallest_batch(self) -> int:
        return POINTS_PER_PERIOD * self.frequencies

    def _value_and_freedom(self, deviations: Array, b: int, m: int) -> tuple[float, float]:
        total = sum(
            mean_squared_area(deviations, area_coefficients("cosine", m, j + 1))
            for j in range(self.frequencies)
        )
        return total / self.frequencies, self.frequencies * b


@dataclass(frozen=True, kw_only=True)
class FoldedArea(Area):
    """The plain and the folded area, averaged (Alexopoulos et al. 2010); reconstructed.

    Folding a batch's standardized time series gives another, T(k / 2) - T(m - k / 2) with both
    times rounded down. The two areas are asymptotically independent: 2b degrees of freedom.
    """

    reconstructed = True

    @property
    def _smallest_batch(self) -> int:
        return 2 * super()._smallest_batch

    def _value_and_freedom(self, deviations: Array, b: int, m: int) -> tuple[float, float]:
        k, plain = np.arange(1, m + 1), area_weights(self.weight, m, self.frequency)
        folded = np.zeros(m + 1)  # the weight on each of T(0) = 0, T(1), ..., T(m)
        np.add.at(folded, k // 2, plain)
        np.subtract.at(folded, m - (k + 1) // 2, plain)
        total = sum(
            mean_squared_area(deviations, bridge_coefficients(weights))
            for weights in (plain, folded[1:])
        )
        return total / 2, 2 * b


@dataclass(frozen=True, kw_only=True)
class JackknifedArea(STSEstimator):
    """Twice a batch's squared area less the average of its halves' (Dingec et al. 2015).

    The formula is reconstructed. It cancels the constant weight's first-order bias at four times
    the variance, so b batches give b / 4 degrees of freedom, and the default b is larger.
    """

    reconstructed = True
    remedy_if_negative = _REMEDY
    _smallest_batch = 4

    batches: int = 80

    def _value_and_freedom(self, deviations: Array, b: int, m: int) -> tuple[float, float]:
        half, padding = area_coefficients("constant", m // 2, 1), np.zeros(m - m // 2)
        whole = mean_squared_area(deviations, area_coefficients("constant", m, 1))
        first = mean_squared_area(deviations, np.append(half, padding))
        second = mean_squared_area(deviations, np.append(padding, half))
        return 2 * whole - (first + second) / 2, b / 4


@dataclass(frozen=True, kw_only=True)
class CombinedOverlapping(STSEstimator):
    """A linear combination of overlapping areas (Aktaran-Kalayci et al. 2009); reconstructed.

    1. Compute the constant-weight overlapping area at `sizes` batch sizes: m, m / 2, m / 4, ...
    2. Weight them for least variance, with weights that sum to 1 and cancel the first-order bias.
    """

    reconstructed = True
    overlapping = True
    remedy_if_negative = _REMEDY

    sizes: int = setting(3, Whole(2), "Batch sizes combined: m, m/2, m/4 and so on")

    @property
    def _smallest_batch(self) -> int:
        return 2**self.sizes

    def _value_and_freedom(self, deviations: Array, b: int, m: int) -> tuple[float, float]:
        sizes = tuple(m >> i for i in range(self.sizes))
        areas = np.array([overlapping_area(deviations, size, "constant") for size in sizes])
        weights, relative_variance = _best_combination(len(deviations), sizes)
        return sum_of_products(weights, areas), 2 / relative_variance


@lru_cache(maxsize=64)
def _best_combination(n: int, sizes: tuple[int, ...]) -> tuple[Array, float]:
    """The weights, and the combination's Var / sigma^4. Each bias is proportional to 1 / size."""
    covariance = np.array([[_covariance(n, left, right) for left in sizes] for right in sizes])
    constraints = np.array([[1.0, sizes[0] / size] for size in sizes])
    directions = np.linalg.solve(covariance, constraints)
    multipliers = np.linalg.solve(constraints.T @ directions, [1.0, 0.0])
    return directions @ multipliers, float(multipliers[0])


def _covariance(n: int, left: int, right: int) -> float:
    """Between the overlapping areas of two batch sizes, exactly, for independent N(0, 1) data.

    Two squared areas have twice the squared covariance of the areas, which depends only on the
    offset between their batches.
    """
    length = scipy.fft.next_fast_len(left + right, real=True)
    product = np.fft.rfft(area_coefficients("constant", left, 1), length)
    product *= np.fft.rfft(area_coefficients("constant", right, 1)[::-1], length)
    offsets = np.arange(1 - right, left)
    shared = np.fft.irfft(product, length)[: len(offsets)]
    pairs = np.minimum(n - left, n - right - offsets) - np.maximum(0, -offsets) + 1.0
    return 2 * sum_of_products(pairs.clip(0), shared * shared) / ((n - left + 1) * (n - right + 1))
