"""The average delay in a terminating M/M/1 simulation."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import lru_cache, partial

import numpy as np
import scipy

from procedures.settings import Whole, setting
from processes.horizon_kernels import total_delay_moments, total_delay_survival
from processes.interface import Array, block_sizes
from processes.laws import ExponentiallyCorrelated, inverse, quantile_variance
from processes.queue_kernels import total_delays
from processes.queue_settings import SingleServer

# The moments cost the square of the number of customers, and the distribution about its cube.
_MOST_CUSTOMERS = 20_000
_MOST_CUSTOMERS_WITH_QUANTILES = 100
_NEGLIGIBLE = 1e-17


@dataclass(frozen=True, kw_only=True)
class MM1Horizon(SingleServer, ExponentiallyCorrelated):
    """Each observation is a whole run: the average delay of the first `customers` arrivals.

    Every run starts empty, so the observations are i.i.d. and the queue need not be stable.
    """

    customers: int = setting(25, Whole(2, _MOST_CUSTOMERS), "Customers averaged in each run")

    def blocks(self, rng: np.random.Generator) -> Iterator[Array]:
        for size in block_sizes():
            shape = (1 + size // self.customers, self.customers - 1)
            steps = rng.exponential(1 / self.service_rate, shape)
            steps -= rng.exponential(1 / self.arrival_rate, shape)
            yield total_delays(steps) / self.customers

    @property
    def mean(self) -> float:
        return total_delay_moments(self.customers, self._arrival_share)[0] * self._unit

    def _variances_and_decays(self) -> tuple[list[float], list[float]]:
        first, second = total_delay_moments(self.customers, self._arrival_share)
        return [(second - first * first) * self._unit**2], [1]

    def quantile_variance_parameter(self, p: float) -> float:
        x = self.quantile(p)
        steps = -np.diff(_survival(self.customers, self._arrival_share), append=0)
        density = self._poisson_average(steps, x) / self._unit if x > 0 else math.inf
        return quantile_variance(p * (1 - p), density)

    # `cdf` and `quantile` are properties, so that they are absent when too costly to compute.

    @property
    def cdf(self) -> Callable[[float], float]:
        if self.customers > _MOST_CUSTOMERS_WITH_QUANTILES:
            raise AttributeError(
                f"quantiles are computed for at most {_MOST_CUSTOMERS_WITH_QUANTILES} customers"
            )
        return self._cdf

    @property
    def quantile(self) -> Callable[[float], float]:
        return partial(inverse, self.cdf, low=0.0, high=self.mean)

    def _cdf(self, x: float) -> float:
        if not 0 <= x < math.inf:
            return float(x > 0)
        return 1 - self._poisson_average(_survival(self.customers, self._arrival_share), x)

    def _poisson_average(self, sequence: Array, x: float) -> float:
        """The expected term of `sequence`, at a Poisson index whose mean is x in kernel units."""
        ticks, expected = np.arange(len(sequence)), x / self._unit
        logs = scipy.special.xlogy(ticks, expected) - expected - scipy.special.gammaln(ticks + 1)
        return float((np.exp(logs) * sequence).sum())

    @property
    def _arrival_share(self) -> float:
        return self.arrival_rate / (self.arrival_rate + self.service_rate)

    @property
    def _unit(self) -> float:
        """The average delay that one unit of the kernels' total stands for."""
        return 1 / ((self.arrival_rate + self.service_rate) * self.customers)


@lru_cache
def _survival(customers: int, arrival_share: float) -> Array:
    """The survival sequence, as far as it matters."""
    for doublings in range(8):
        survival = total_delay_survival(customers, arrival_share, 4 * customers**2 << doublings)
        if survival[-1] < _NEGLIGIBLE:
            return survival
    raise ValueError("arrival_rate is too far above service_rate for quantiles to be computed")
