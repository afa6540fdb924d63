"""A fast and a slow Gaussian component, mapped to any marginal law."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import scipy

from procedures.settings import NUMBER, Instance, ListOf, Number, require, setting
from processes.iid import IID
from processes.interface import OR_STATIONARY, STATIONARY, Array, block_sizes, require_probability
from processes.laws import ExponentiallyCorrelated, ar1_indicator_variance
from processes.linear_kernels import ar1_in_place

_LOG_SD = 0.5
# Terms in the power series of exp(log_sd^2 x correlation), enough for any log_sd allowed.
_SERIES_TERMS = 100


@dataclass(frozen=True, kw_only=True)
class TimeScales(ExponentiallyCorrelated):
    """exp(log_sd x Z), where Z is the sum of two Gaussian AR(1) series and has unit variance.

    Each series' correlation at lag j is exp(-j / its time). With a `distribution`, the output is
    instead that law's quantile at Phi(Z). The fast series always begins in steady state.
    """

    fast_time: float = setting(3.0, Number(0.01, 10**6), "Time constant of the fast series")
    slow_time: float = setting(300.0, Number(0.01, 10**6), "Time constant of the slow series")
    slow_share: float = setting(0.05, Number(0, 1), "The slow series' share of Z's variance")
    log_sd: float = setting(
        _LOG_SD, Number(above=0, at_most=5), "Standard deviation of the output's logarithm"
    )
    start: float | str = setting(
        0.0,
        Number(-10, 10) | OR_STATIONARY,
        "The slow series before the first output, in its own standard deviations",
    )
    distribution: str | None = setting(
        None, Instance(str, "a name from scipy.stats"), "The marginal law, if not the lognormal"
    )
    shapes: tuple[float, ...] = setting((), ListOf(NUMBER), "That law's shape parameters")

    def __post_init__(self) -> None:
        super().__post_init__()
        if self._marginal is None:
            require(not self.shapes, "shapes needs a distribution; without one, set log_sd")
        else:
            require(self.log_sd == _LOG_SD, "set log_sd or distribution, not both")

    @property
    def _marginal(self) -> IID | None:
        if self.distribution is None:
            return None
        return IID(distribution=self.distribution, shapes=self.shapes)

    def blocks(self, rng: np.random.Generator) -> Iterator[Array]:
        rates, marginal = 1 / np.array([self.fast_time, self.slow_time]), self._marginal
        sds = np.sqrt([1 - self.slow_share, self.slow_share])
        state = rng.standard_normal(2)
        if self.start != STATIONARY:
            state[1] = self.start
        state *= sds
        phis, noise_sds = np.exp(-rates), sds * np.sqrt(-np.expm1(-2 * rates))
        for size in block_sizes():
            series = rng.standard_normal((size, 2)).T.copy()
            for i in range(2):
                state[i] = ar1_in_place(series[i], phis[i], noise_sds[i], 0.0, state[i])
            z = series[0] + series[1]
            yield marginal.from_normal(z) if marginal else np.exp(self.log_sd * z)

    @property
    def mean(self) -> float:
        return self._marginal.mean if self._marginal else math.exp(self.log_sd**2 / 2)

    def quantile(self, p: float) -> float:
        if self._marginal:
            return self._marginal.quantile(p)
        require_probability(p)
        return math.exp(self.log_sd * scipy.special.ndtri(p))

    def cdf(self, x: float) -> float:
        if self._marginal:
            return self._marginal.cdf(x)
        return float(scipy.special.ndtr(math.log(x) / self.log_sd)) if x > 0 else 0.0

    def quantile_variance_parameter(self, p: float) -> float:
        """That of independent draws from this law, times the indicator's sum of correlations."""
        marginal = self._marginal or IID(distribution="lognorm", shapes=(self.log_sd,))
        independent = marginal.quantile_variance_parameter(p)
        phis = [math.exp(-1 / self.fast_time), math.exp(-1 / self.slow_time)]
        indicator = ar1_indicator_variance(p, phis, [1 - self.slow_share, self.slow_share])
        return independent * indicator / (p * (1 - p))

    def _variances_and_decays(self) -> tuple[Array, Array]:
        """R_j = exp(s^2) (exp(s^2 x Z's correlation) - 1), expanded into decaying exponentials."""
        if self._marginal:
            raise AttributeError("second moments are computed only when no distribution is named")
        power, orders = self.log_sd**2, np.arange(_SERIES_TERMS, dtype=np.float64)
        fast, slow = (
            (power * share) ** orders / scipy.special.factorial(orders)
            for share in (1 - self.slow_share, self.slow_share)
        )
        rates = np.add.outer(orders / self.fast_time, orders / self.slow_time)
        return math.exp(power) * np.outer(fast, slow).ravel()[1:], -np.expm1(-rates.ravel()[1:])
