"""Delays in queue in an M/H2/1 system."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from procedures.settings import Number, setting
from processes.interface import STATIONARY, Array, block_sizes
from processes.laws import inverse
from processes.queue_kernels import lindley_in_place
from processes.queue_settings import StableQueue


@dataclass(frozen=True, kw_only=True)
class MH21(StableQueue):
    """Each customer's wait before service, first come first served, from the first arrival.

    Service is hyperexponential with balanced means: rate 2 g `service_rate` with probability g,
    else 2 (1 - g) `service_rate`, where g gives the squared coefficient of variation
    `service_scv`. The delays of the `initial_customers` are not output.
    """

    arrival_rate: float = 1.0
    service_rate: float = 1.25
    service_scv: float = setting(4.0, Number(1), "Service's squared coefficient of variation")

    def blocks(self, rng: np.random.Generator) -> Iterator[Array]:
        delay = self._first_delay(rng)
        for size in block_sizes():
            block = self._services(rng, size) - rng.exponential(1 / self.arrival_rate, size)
            delay = lindley_in_place(block, delay)
            yield block

    def _services(self, rng: np.random.Generator, size: int) -> Array:
        chances, rates = self._phases()
        return rng.standard_exponential(size) / rates.take(rng.random(size) >= chances[0])

    def _first_delay(self, rng: np.random.Generator) -> float:
        if self.initial_customers == STATIONARY:
            weights, decays = self._tail()
            term = int(np.cumsum(weights).searchsorted(rng.random()))
            return rng.exponential(1 / decays[term]) if term < len(weights) else 0.0
        work = float(self._services(rng, int(self.initial_customers)).sum())
        return max(0.0, work - rng.exponential(1 / self.arrival_rate))

    def _phases(self) -> tuple[Array, Array]:
        """The probability and the rate of each kind of service."""
        g = (1 + math.sqrt((self.service_scv - 1) / (self.service_scv + 1))) / 2
        chances = np.array([g, 1 - g])
        return chances, 2 * self.service_rate * chances

    def _tail(self) -> tuple[Array, Array]:
        """P(W > x) = sum of weight x exp(-decay x), from the Pollaczek-Khinchine transform."""
        rho = self._rho
        _, rates = self._phases()
        total, product = rates.sum() - self.arrival_rate, rates.prod() * (1 - rho)
        fast = (total + math.sqrt(total * total - 4 * product)) / 2
        slow = product / fast
        slow_weight = (self.mean - rho / fast) / (1 / slow - 1 / fast)
        return np.array([slow_weight, rho - slow_weight]), np.array([slow, fast])

    @property
    def mean(self) -> float:
        return self._rho * (1 + self.service_scv) / (2 * (self.service_rate - self.arrival_rate))

    def cdf(self, x: float) -> float:
        weights, decays = self._tail()
        return 0.0 if x < 0 else 1 - float(weights @ np.exp(-decays * x))

    def quantile(self, p: float) -> float:
        return inverse(self.cdf, p, 0.0, self.mean)

    # The second-order truths come from Poisson's equation for the chain of delays. An idle time
    # is exponential whatever came before, so the solutions are polynomials in the delay w.

    @property
    def variance_parameter(self) -> float:
        return 2 * self._covariance_sum() - self._covariance_with_power(1)

    @property
    def gamma(self) -> float:
        """The sum of (j + 1) R_j solves the equation twice, which gives a cubic in w."""
        step_variance = self.service_scv / self.service_rate**2 + 1 / self.arrival_rate**2
        cubic = (
            self._covariance_with_power(3) + 3 * self._covariance_with_power(2) / self.arrival_rate
        )
        once = self._covariance_sum()
        twice = (cubic + 3 * (step_variance + self._drift**2) * once) / (6 * self._drift**2)
        return -2 * (twice - once)

    def autocovariance(self, lag: int) -> float:
        """A coefficient of the generating function, by Cauchy's integral round a circle."""
        lag = abs(lag)
        points = 8 * (lag + 1)
        z = 1e-14 ** (1 / points) * np.exp(2j * np.pi * np.arange(points) / points)
        return float((self._generating_function(z) / z**lag).mean().real)

    @property
    def _drift(self) -> float:
        return 1 / self.arrival_rate - 1 / self.service_rate

    def _covariance_with_power(self, k: int) -> float:
        """Cov(W, W^k)."""
        weights, decays = self._tail()
        lower, upper = (math.factorial(j) * float(weights @ decays**-j) for j in (k, k + 1))
        return upper - self.mean * lower

    def _covariance_sum(self) -> float:
        """R_0 + R_1 + ..., which is Cov(W, W^2 + 2 W / arrival_rate) / (2 drift)."""
        linear = 2 * self._covariance_with_power(1) / self.arrival_rate
        return (self._covariance_with_power(2) + linear) / (2 * self._drift)

    def _generating_function(self, z: np.ndarray) -> np.ndarray:
        """The sum of R_j z^j, for |z| < 1."""
        weights, decays = self._tail()
        s = self._busy_period_root(z)
        poles = decays + s[:, None]
        # Cov(W, exp(-sW)) / s, arranged so that nothing cancels when s is small.
        terms = weights * ((decays + poles) / (decays * poles**2) - self.mean / poles)
        covariance = -terms.sum(axis=1)
        return (self._covariance_with_power(1) + (1 - s / self.arrival_rate) * covariance) / (1 - z)

    def _busy_period_root(self, z: np.ndarray) -> np.ndarray:
        """The one s with Re s > 0 and 1 - s / arrival_rate = z E[exp(-s service)]."""
        chances, rates = self._phases()
        rate, total, product = self.arrival_rate, rates.sum(), rates.prod()
        companion = np.zeros((len(z), 3, 3), dtype=complex)
        companion[:, 1, 0] = companion[:, 2, 1] = 1
        companion[:, 0, 0] = rate - total
        companion[:, 0, 1] = rate * (total - z * (chances @ rates)) - product
        companion[:, 0, 2] = rate * product * (1 - z)
        roots = np.linalg.eigvals(companion)
        return roots[np.arange(len(z)), roots.real.argmax(axis=1)]
