"""The autoregressive-to-Pareto process."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import scipy

from procedures.settings import POSITIVE, Number, setting
from processes.ar1 import AR1
from processes.interface import CORRELATION, OR_STATIONARY, Array, require_probability
from processes.laws import ExponentiallyCorrelated, ar1_indicator_variance, quantile_variance

# Hermite terms shrink by 1 / (shape - 1) each, so too many are needed closer to 2 than this.
_SMALLEST_SHAPE_WITH_MOMENTS = 2.005


@dataclass(frozen=True, kw_only=True)
class ARTOP(ExponentiallyCorrelated):
    """A unit-variance AR(1) process Z, mapped to the Pareto law P(X > x) = (minimum / x)^shape.

    `start` is Z_0, in standard deviations; output begins with the image of Z_1.
    """

    phi: float = setting(0.995, CORRELATION, "Lag-1 correlation of the underlying AR(1) process Z")
    shape: float = setting(2.1, POSITIVE, "The mean needs over 1; second moments need 2.005")
    minimum: float = setting(1.0, POSITIVE, "The smallest possible value")
    start: float | str = setting(3.4, Number(-30, 30) | OR_STATIONARY, "Z_0, in standard units")

    def blocks(self, rng: np.random.Generator) -> Iterator[Array]:
        base = AR1(phi=self.phi, mean=0.0, noise_sd=math.sqrt(1 - self.phi**2), start=self.start)
        for z in base.blocks(rng):
            yield self.minimum * scipy.special.ndtr(-z) ** (-1 / self.shape)

    @property
    def mean(self) -> float:
        if self.shape <= 1:
            raise AttributeError("a Pareto distribution has no mean unless shape is above 1")
        return self.minimum * self.shape / (self.shape - 1)

    def quantile(self, p: float) -> float:
        require_probability(p)
        return float(self.minimum * (1 - p) ** (-1 / self.shape))

    def cdf(self, x: float) -> float:
        return 0.0 if x < self.minimum else 1 - float((self.minimum / x) ** self.shape)

    def quantile_variance_parameter(self, p: float) -> float:
        density = self.shape * (1 - p) / self.quantile(p)
        return quantile_variance(ar1_indicator_variance(p, [self.phi], [1.0]), density)

    def _variances_and_decays(self) -> tuple[Array, Array]:
        """By Mehler's formula, Hermite term k is uncorrelated with the rest and decays as phi^k."""
        if self.shape < _SMALLEST_SHAPE_WITH_MOMENTS:
            raise AttributeError(
                "a Pareto distribution has no variance unless shape is above 2, and second "
                f"moments are computed only from {_SMALLEST_SHAPE_WITH_MOMENTS} up"
            )
        coefficients = self.minimum * _hermite_coefficients(self.shape)
        return coefficients**2, 1 - np.cumprod(np.full(len(coefficients), float(self.phi)))


@lru_cache
def _hermite_coefficients(shape: float) -> Array:
    """E[X h_k(Z)] for k = 1, 2, ..., with h_k the orthonormal Hermite polynomials and minimum 1.

    The integrands are analytic and vanish quickly, so the trapezoid rule is exact to rounding.
    """
    terms = 100 + math.ceil(36 / math.log(shape - 1))
    step, reach = 2 / math.sqrt(terms), 2 * math.sqrt(terms) + 10
    z = np.arange(-reach, reach, step)
    log_weight = (
        -scipy.special.log_ndtr(-z) / shape - z * z / 2 + math.log(step / math.sqrt(2 * math.pi))
    )
    previous, current = np.zeros_like(z), np.ones_like(z)
    coefficients = np.empty(terms)
    for k in range(terms):
        previous, current = current, (z * current - math.sqrt(k) * previous) / math.sqrt(k + 1)
        # The polynomials would overflow, so their size is moved into the weight as they grow.
        size = np.maximum(np.abs(current), 1)
        previous, current, log_weight = previous / size, current / size, log_weight + np.log(size)
        coefficients[k] = (current * np.exp(log_weight)).sum()
    return coefficients
