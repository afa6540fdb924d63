"""Estimators that take several areas from the same data, for less variance or less bias."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import scipy

from procedures.interface import Array
from procedures.numerics.centring import unit_batch_means
from procedures.numerics.moments import sum_of_products
from procedures.numerics.variance_estimate import VarianceEstimate, sigma_from, signed_estimate
from procedures.numerics.weights import WEIGHTS, area_weights
from procedures.settings import Whole, setting
from procedures.variance.area import (
    POINTS_PER_PERIOD,
    Area,
    area_coefficients,
    bridge_coefficients,
    mean_squared_area,
)
from procedures.variance.estimator import BatchedEstimator
from procedures.variance.overlapping_bridges import overlapping_averages

_REMEDY = "cancelling the bias allows that, so use more batches"


@dataclass(frozen=True, kw_only=True)
class OrthonormalArea(BatchedEstimator):
    """The average of the cosine areas of frequencies 1 to J (Foley and Goldsman 1999).

    They are asymptotically independent, so b batches give J b degrees of freedom.
    """

    fewest_batches = 1

    frequencies: int = setting(2, Whole(), "Cosine areas averaged; more need longer batches")

    @property
    def _smallest_batch(self) -> int:
        return POINTS_PER_PERIOD * self.frequencies

    def variance(self, series: Array) -> VarianceEstimate:
        used, b, m = self._batched(series)
        deviations, scale = unit_batch_means(used, 1)
        total = sum(
            mean_squared_area(deviations, area_coefficients("cosine", m, j + 1))
            for j in range(self.frequencies)
        )
        sigma = sigma_from(total / self.frequencies, scale)
        return VarianceEstimate(sigma, self.frequencies * b, m, b, len(series) - len(used))

    def bias_coefficient(self, n: int) -> float:
        return 0.0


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

    def variance(self, series: Array) -> VarianceEstimate:
        used, b, m = self._batched(series)
        deviations, scale = unit_batch_means(used, 1)
        k, plain = np.arange(1, m + 1), area_weights(self.weight, m, self.frequency)
        folded = np.zeros(m + 1)  # the weight on each of T(0) = 0, T(1), ..., T(m)
        np.add.at(folded, k // 2, plain)
        np.subtract.at(folded, m - (k + 1) // 2, plain)
        total = sum(
            mean_squared_area(deviations, bridge_coefficients(weights))
            for weights in (plain, folded[1:])
        )
        return VarianceEstimate(sigma_from(total / 2, scale), 2 * b, m, b, len(series) - len(used))


@dataclass(frozen=True, kw_only=True)
class JackknifedArea(BatchedEstimator):
    """Twice a batch's squared area less the average of its halves' (Dingec et al. 2015).

    The formula is reconstructed. It cancels the constant weight's first-order bias at four times
    the variance, so b batches give b / 4 degrees of freedom, and the default b is larger.
    """

    reconstructed = True

    batches: int = 80

    @property
    def _smallest_batch(self) -> int:
        return 4

    def variance(self, series: Array) -> VarianceEstimate:
        used, b, m = self._batched(series)
        deviations, scale = unit_batch_means(used, 1)
        half, padding = area_coefficients("constant", m // 2, 1), np.zeros(m - m // 2)
        whole, first, second = (
            mean_squared_area(deviations, coefficients)
            for coefficients in (
                area_coefficients("constant", m, 1),
                np.append(half, padding),
                np.append(padding, half),
            )
        )
        jackknifed = 2 * whole - (first + second) / 2
        return signed_estimate(jackknifed, scale, _REMEDY, b / 4, m, b, len(series) - len(used))

    def bias_coefficient(self, n: int) -> float:
        return 0.0


@dataclass(frozen=True, kw_only=True)
class CombinedOverlapping(BatchedEstimator):
    """A linear combination of overlapping areas (Aktaran-Kalayci et al. 2009); reconstructed.

    1. Compute the constant-weight overlapping area at `sizes` batch sizes: m, m / 2, m / 4, ...
    2. Weight them for least variance, with weights that sum to 1 and cancel the first-order bias.
    """

    reconstructed = True

    sizes: int = setting(3, Whole(2), "Batch sizes combined: m, m/2, m/4 and so on")

    @property
    def _smallest_batch(self) -> int:
        return 2**self.sizes

    def variance(self, series: Array) -> VarianceEstimate:
        n = len(series)
        _, m = self._fit(n)
        sizes = tuple(m >> i for i in range(self.sizes))
        deviations, scale = unit_batch_means(series, 1)
        areas = [
            overlapping_averages(deviations, size, lambda t: WEIGHTS["constant"](t, 1))[0]
            for size in sizes
        ]
        weights, relative_variance = _best_combination(n, sizes)
        combined = sum_of_products(weights, np.array(areas))
        return signed_estimate(combined, scale, _REMEDY, 2 / relative_variance, m, n - m + 1)

    def bias_coefficient(self, n: int) -> float:
        return 0.0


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
