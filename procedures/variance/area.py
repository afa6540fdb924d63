"""Estimators from the weighted area under a standardized time series."""

import math
from dataclasses import dataclass

import numpy as np

from procedures.interface import Array
from procedures.numerics.moments import sum_of_products
from procedures.numerics.weights import WEIGHTS, area_weights
from procedures.settings import Choice, Whole, require, setting
from procedures.variance.estimator import STSEstimator
from procedures.variance.overlapping_bridges import overlapping_averages

# With fewer points to a period, a sum is a poor stand-in for the cosine's integral.
POINTS_PER_PERIOD = 4


def area_coefficients(weight: str, m: int, frequency: int) -> Array:
    return bridge_coefficients(area_weights(weight, m, frequency))


def bridge_coefficients(weights: Array) -> Array:
    """The average of w_k T_k is linear in its batch: summing by parts gives the coefficients."""
    later = np.cumsum(weights[::-1])[::-1]
    return (later.mean() - later) / len(weights) ** 1.5


def mean_squared_area(deviations: Array, coefficients: Array) -> float:
    """Over consecutive batches, each as long as `coefficients`."""
    areas = np.einsum("ij,j->i", deviations.reshape(-1, len(coefficients)), coefficients)
    return sum_of_products(areas, areas) / len(areas)


def overlapping_area(deviations: Array, m: int, weight: str, frequency: int = 1) -> float:
    """The mean squared area over all overlapping batches."""
    periods = frequency if weight == "cosine" else None
    return overlapping_averages(deviations, m, lambda t: WEIGHTS[weight](t, frequency), periods)[0]


@dataclass(frozen=True, kw_only=True)
class _AreaEstimator(STSEstimator):
    weight: str = setting("constant", Choice(WEIGHTS), "Weight function of the areas")
    frequency: int = setting(1, Whole(), "Frequency of the cosine weight")

    def __post_init__(self) -> None:
        super().__post_init__()
        require(
            self.frequency == 1 or self.weight == "cosine",
            f"the {self.weight} weight has no frequency; set weight=cosine or frequency=1",
        )

    @property
    def _smallest_batch(self) -> int:
        return POINTS_PER_PERIOD * self.frequency if self.weight == "cosine" else 2

    @property
    def _bias(self) -> float:
        return 3 if self.weight == "constant" else 0.0


@dataclass(frozen=True, kw_only=True)
class Area(_AreaEstimator):
    """The batched area estimator (Schruben 1983; Goldsman et al. 1990; Foley and Goldsman 1999).

    1. In each of b batches, form T_k = k (batch mean - mean of the first k) / sqrt(m).
    2. Its signed area is the average of w(k/m) T_k.
    3. The estimate is the mean squared area, on b degrees of freedom.
    """

    fewest_batches = 1

    def _value_and_freedom(self, deviations: Array, b: int, m: int) -> tuple[float, float]:
        return mean_squared_area(deviations, area_coefficients(self.weight, m, self.frequency)), b


@dataclass(frozen=True, kw_only=True)
class AreaNBM(_AreaEstimator):
    """The area and batch-means estimators of the same batches, pooled (Schruben 1983).

    They are asymptotically independent, so their b and b - 1 degrees of freedom add up.
    """

    def _value_and_freedom(self, deviations: Array, b: int, m: int) -> tuple[float, float]:
        batches = deviations.reshape(b, m)
        areas = np.einsum("ij,j->i", batches, area_coefficients(self.weight, m, self.frequency))
        means = batches.mean(axis=1)
        means -= means.mean()
        squares = sum_of_products(areas, areas) + m * sum_of_products(means, means)
        return squares / (2 * b - 1), 2 * b - 1

    def bias_coefficient(self, n: int) -> float:
        b, m = self._layout(n)
        return (b * super().bias_coefficient(n) + (b - 1) * (b + 1) / (b * m)) / (2 * b - 1)


@dataclass(frozen=True, kw_only=True)
class OverlappingArea(_AreaEstimator):
    """The mean squared area of all n - m + 1 overlapping batches (Alexopoulos et al. 2007)."""

    overlapping = True

    def _value_and_freedom(self, deviations: Array, b: int, m: int) -> tuple[float, float]:
        area = overlapping_area(deviations, m, self.weight, self.frequency)
        return area, 2 / self._relative_variance(len(deviations) / m)

    def _relative_variance(self, b: float) -> float:
        """The limit of Var / sigma^4 as m grows, for b = n / m of at least 2."""
        if self.weight == "constant":
            return (24 * b - 31) / (35 * (b - 1) ** 2)
        if self.weight == "quadratic":
            return (3514 * b - 4359) / (4290 * (b - 1) ** 2)
        c = (math.pi * self.frequency) ** 2
        return ((16 * c + 30) * b - (20 * c + 33)) / (24 * c * (b - 1) ** 2)
