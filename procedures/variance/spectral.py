"""The spectrum at frequency zero, from autocovariances under a lag window."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from procedures.errors import InsufficientData
from procedures.interface import Array
from procedures.numerics.centring import centre_and_scale, for_kernels, unit_batch_means
from procedures.numerics.centring_kernels import squared_window_sums
from procedures.numerics.moments import sum_of_products
from procedures.numerics.variance_estimate import VarianceEstimate, signed_estimate
from procedures.settings import Choice, Number, Whole, setting
from procedures.variance.autocovariance import autocovariances
from procedures.variance.estimator import VarianceEstimator

_WINDOWS: dict[str, Callable[[Array], Array]] = {
    "bartlett": lambda t: 1 - t,
    "tukey_hanning": lambda t: (1 + np.cos(np.pi * t)) / 2,
    "parzen": lambda t: np.where(t <= 0.5, 1 - 6 * t * t * (1 - t), 2 * (1 - t) ** 3),
}
_REMEDY = "the Tukey-Hanning window allows that, so use window=bartlett or window=parzen"


@dataclass(frozen=True, kw_only=True)
class Spectral(VarianceEstimator):
    """The lag-window estimator (Fishman and Kiviat 1967).

    The sum over |j| < q of w(j/q) times the lag-j autocovariance, on n / sum w^2 degrees of
    freedom. The bandwidth q is `bandwidth`, or `bandwidth_fraction` of n if that is not set.
    """

    window: str = setting("bartlett", Choice(_WINDOWS), "The lag window w")
    bandwidth: int | None = setting(None, Whole(), "q: lag j has the weight w(j/q)")
    bandwidth_fraction: float = setting(0.05, Number(above=0, at_most=0.5), "q/n, if q is null")

    def variance(self, series: Array) -> VarianceEstimate:
        n = len(series)
        q = self._bandwidth(n)
        if n < 2 * q:
            raise InsufficientData(2 * q, n, "twice the bandwidth")
        weights = _WINDOWS[self.window](np.arange(q) / q)
        unit_variance, scale = (
            _bartlett(series, q) if self.window == "bartlett" else _windowed(series, weights)
        )
        freedom = n / (2 * sum_of_products(weights, weights) - 1)
        return signed_estimate(unit_variance, scale, _REMEDY, freedom, q)

    def bias_coefficient(self, n: int) -> float:
        """The other windows are flat at lag 0, so their bias is of second order."""
        return 1 / self._bandwidth(n) if self.window == "bartlett" else 0.0

    def _bandwidth(self, n: int) -> int:
        return self.bandwidth or max(1, int(self.bandwidth_fraction * n))


def _bartlett(series: Array, q: int) -> tuple[float, float]:
    """The estimate over scale^2, and the scale.

    It takes O(n): values j apart share q - j windows of length q, counting those that overhang.
    """
    centre, scale = centre_and_scale(series)
    whole, overhang = squared_window_sums(for_kernels(series), centre, 1 / scale, q, 1)
    return (whole + overhang) / (len(series) * q), scale


def _windowed(series: Array, weights: Array) -> tuple[float, float]:
    deviations, scale = unit_batch_means(series, 1)
    covariances = autocovariances(deviations, len(weights))
    return 2 * sum_of_products(weights, covariances) - covariances[0], scale
