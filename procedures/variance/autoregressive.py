"""The variance parameter of an autoregression fitted to the run."""

from dataclasses import dataclass

import numpy as np
import scipy

from procedures.errors import InsufficientData
from procedures.interface import Array, trace
from procedures.numerics.centring import unit_batch_means
from procedures.numerics.moments import sum_of_products
from procedures.numerics.variance_estimate import VarianceEstimate, sigma_from
from procedures.settings import FRACTION, Whole, setting
from procedures.variance.autocovariance import autocovariances
from procedures.variance.estimator import VarianceEstimator


@dataclass(frozen=True)
class _Fit:
    """The model sum a_j (X_{i-j} - mean) = noise, with a_0 = 1."""

    coefficients: Array
    noise_variance: float

    @property
    def order(self) -> int:
        return len(self.coefficients) - 1


@dataclass(frozen=True, kw_only=True)
class Autoregressive(VarianceEstimator):
    """Fishman (1971, 1973); the choice of the order is reconstructed.

    1. Fit autoregressions of every order up to `max_order` by the Yule-Walker equations.
    2. Take the lowest order that a chi-squared test at `level` does not reject for the highest.
    3. The estimate is the noise variance over (sum of the coefficients)^2.
    """

    reconstructed = True

    max_order: int = setting(50, Whole(), "Highest order that is fitted")
    level: float = setting(0.05, FRACTION, "Level of the chi-squared test that chooses the order")

    def variance(self, series: Array) -> VarianceEstimate:
        n, lags = len(series), self.max_order + 1
        if n < 2 * lags:
            raise InsufficientData(2 * lags, n, f"autoregressions up to order {self.max_order}")
        deviations, scale = unit_batch_means(series, 1)
        fit = self._lowest_adequate(yule_walker(autocovariances(deviations, lags)), n)
        sigma = sigma_from(fit.noise_variance / float(fit.coefficients.sum()) ** 2, scale)
        freedom = _degrees_of_freedom(fit, n)
        warnings = []
        if fit.order == self.max_order:
            warnings.append(f"no order below {self.max_order} fits; max_order may be too low")
        if freedom < 1:
            warnings.append("the run is too short for its correlation; the interval is unreliable")
        return VarianceEstimate(sigma, max(freedom, 1.0), warnings=tuple(warnings))

    def _lowest_adequate(self, fits: list[_Fit], n: int) -> _Fit:
        highest = fits[-1]
        for fit in fits[:-1]:
            statistic = n * (1 - highest.noise_variance / fit.noise_variance)
            critical = scipy.special.chdtri(highest.order - fit.order, self.level)
            trace("order %d: chi-squared %.4g, critical value %.4g", fit.order, statistic, critical)
            if statistic <= critical:
                return fit
        return highest


def yule_walker(covariances: Array) -> list[_Fit]:
    """The fit of each order, by the Levinson-Durbin recursion."""
    fits = [_Fit(np.ones(1), float(covariances[0]))]
    for order in range(1, len(covariances)):
        last = fits[-1]
        partial = sum_of_products(last.coefficients, covariances[order:0:-1]) / last.noise_variance
        padded = np.append(last.coefficients, 0.0)
        fits.append(_Fit(padded - partial * padded[::-1], last.noise_variance * (1 - partial**2)))
    return fits


def _degrees_of_freedom(fit: _Fit, n: int) -> float:
    """n a / (a + 2 sum (q - 2j) a_j), with a the sum of the a_j: the delta method's result.

    The first term of the divisor is the error of the noise variance. Alexopoulos and Kelton (2017)
    print the formula without it, which divides by zero at order 0.
    """
    total = float(fit.coefficients.sum())
    moment = sum_of_products(fit.order - 2.0 * np.arange(fit.order + 1), fit.coefficients)
    return n * total / (total + 2 * moment)


def bias_ratio(series: Array) -> float:
    """gamma / sigma^2 of the autoregression that `Autoregressive` would fit, by default.

    The autocovariances' generating function G(z) = R_0 + R_1 z + ... is a polynomial over the
    model's own. Then sigma^2 = 2 G(1) - R_0, and gamma = -2 G'(1).
    """
    n = len(series)
    estimator = Autoregressive(max_order=min(Autoregressive.max_order, max(1, n // 2 - 1)))
    covariances = autocovariances(unit_batch_means(series, 1)[0], estimator.max_order + 1)
    fit = estimator._lowest_adequate(yule_walker(covariances), n)
    a, powers = fit.coefficients, np.arange(fit.order + 1.0)
    numerator = np.convolve(a, covariances)[: len(a)]
    total = float(numerator.sum() / a.sum())
    slope = sum_of_products(powers, numerator - total * a) / float(a.sum())
    return -2 * slope / (2 * total - float(covariances[0]))
