"""Lugsail batch means, which offset the downward bias of batch means under positive correlation."""

import math
from dataclasses import dataclass

from procedures.errors import InsufficientData
from procedures.interface import Array, trace
from procedures.numerics.centring import unit_batch_means
from procedures.numerics.moments import sum_of_products
from procedures.numerics.variance_estimate import ROUNDING, VarianceEstimate, sigma_from
from procedures.settings import Choice, Number, Whole, setting
from procedures.variance.batch_means import LEAST_MSE, NBM
from procedures.variance.estimator import VarianceEstimator

_SQRT = "sqrt"
_NOT_POSITIVE = "the lugsail estimate was not positive, so plain batch means give the interval"


@dataclass(frozen=True, kw_only=True)
class Lugsail(VarianceEstimator):
    """Lugsail batch means (Vats and Flegal): 2 BM(m) - BM(floor(m / r)).

    BM(m) takes b = floor(n / m) batches from the start, and centres them on the mean of all n.
    The first-order bias is (2 - r) times that of BM(m), and the variance 4 - 3/r times, by which
    we divide the b - 1 degrees of freedom. If the estimate is not positive, the interval comes
    from BM(m), as in R's mcmcse.
    """

    batch_size: int | str = setting(
        LEAST_MSE,
        Whole() | Choice((LEAST_MSE, _SQRT)),
        "Batch size m; least_mse is nbm's choice from the data, and sqrt is floor(sqrt(n))",
    )
    r: float = setting(3.0, Number(1), "1 is batch means, 2 the zero lugsail, 3 the over lugsail")

    def variance(self, series: Array) -> VarianceEstimate:
        n = len(series)
        m, warnings = self._size(n), tuple[str, ...]()
        if m is None:
            chosen = NBM(batch_size=LEAST_MSE).variance(series)
            m, warnings = chosen.batch_size or 1, chosen.warnings
        if (b := n // m) < 2:
            raise InsufficientData(2 * m, n, f"2 batches of {m}")
        deviations, scale = unit_batch_means(series, 1)
        plain, short = (_batch_means(deviations, size) for size in (m, self._shorter(m)))
        lugsail = 2 * plain - short
        trace("batch size %d: lugsail over plain batch means, %.4g / %.4g", m, lugsail, plain)
        if lugsail < ROUNDING:
            sigma, warnings = sigma_from(plain, scale), (*warnings, _NOT_POSITIVE)
            value = lugsail * scale * scale
            return VarianceEstimate(sigma, b - 1, m, b, 0, warnings, negative_value=value)
        freedom = max(1, (b - 1) / (4 - 3 * self._shorter(m) / m))
        return VarianceEstimate(sigma_from(lugsail, scale), freedom, m, b, 0, warnings)

    def bias_coefficient(self, n: int) -> float | None:
        m = self._size(n)
        return None if m is None else 2 / m - 1 / self._shorter(m) + 1 / n

    def _size(self, n: int) -> int | None:
        """None if it depends on the data."""
        if isinstance(self.batch_size, int):
            return self.batch_size
        return max(1, math.isqrt(n)) if self.batch_size == _SQRT else None

    def _shorter(self, m: int) -> int:
        return max(1, int(m / self.r))


def _batch_means(deviations: Array, m: int) -> float:
    b = len(deviations) // m
    sums = deviations[: b * m].reshape(b, m).sum(axis=1)
    return sum_of_products(sums, sums) / (m * (b - 1))
