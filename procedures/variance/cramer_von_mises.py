"""Estimators from the weighted area under the square of a standardized time series."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from procedures.interface import Array
from procedures.settings import Choice, setting
from procedures.variance.estimator import STSEstimator
from procedures.variance.overlapping_bridges import overlapping_averages


@dataclass(frozen=True)
class _Weight:
    """A weight g, its bias in units of gamma / m, and the limits of Var / sigma^4 as m grows."""

    function: Callable[[Array], Array]
    bias: float
    one_batch_variance: float
    overlapping_variance: Callable[[float], float]


_WEIGHTS = {
    "constant": _Weight(
        function=lambda t: np.full_like(t, 6.0),
        bias=5.0,
        one_batch_variance=4 / 5,
        overlapping_variance=lambda b: (88 * b - 115) / (210 * (b - 1) ** 2),
    ),
    "quadratic": _Weight(
        function=lambda t: -24 + 150 * t * (1 - t),
        bias=0.0,
        one_batch_variance=121 / 70,
        overlapping_variance=lambda b: (10768 * b - 13605) / (13860 * (b - 1) ** 2),
    ),
}


@dataclass(frozen=True, kw_only=True)
class _CvMEstimator(STSEstimator):
    remedy_if_negative = "the quadratic weight allows that, so use more batches or weight=constant"
    _smallest_batch = 2

    weight: str = setting("constant", Choice(_WEIGHTS), "Weight function")

    @property
    def _bias(self) -> float:
        return _WEIGHTS[self.weight].bias


@dataclass(frozen=True, kw_only=True)
class CvM(_CvMEstimator):
    """The batched Cramer-von Mises estimator (Goldsman, Kang and Seila 1999).

    1. In each of b batches, form T_k = k (batch mean - mean of the first k) / sqrt(m).
    2. The estimate is the average of g(k/m) T_k^2 over k and over the batches.

    Its degrees of freedom are those of the chi-squared law with the same limiting variance.
    """

    fewest_batches = 1

    def _value_and_freedom(self, deviations: Array, b: int, m: int) -> tuple[float, float]:
        weight = _WEIGHTS[self.weight]
        bridges = deviations.reshape(b, m)
        bridges -= bridges.mean(axis=1, keepdims=True)
        np.cumsum(bridges, axis=1, out=bridges)
        weights = weight.function(np.arange(1.0, m + 1) / m)
        squares = float(np.einsum("ik,ik,k->", bridges, bridges, weights))
        return squares / (b * m * m), 2 * b / weight.one_batch_variance


@dataclass(frozen=True, kw_only=True)
class OverlappingCvM(_CvMEstimator):
    """The Cramer-von Mises estimator over all overlapping batches (Alexopoulos et al. 2007)."""

    overlapping = True

    def _value_and_freedom(self, deviations: Array, b: int, m: int) -> tuple[float, float]:
        weight = _WEIGHTS[self.weight]
        _, value = overlapping_averages(deviations, m, weight.function)
        return value, 2 / weight.overlapping_variance(len(deviations) / m)
