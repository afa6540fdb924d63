"""Delays in queue in an M/M/1 system."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numba
import numpy as np
import scipy

from procedures.settings import require
from processes.interface import ROUNDING, STATIONARY, Array, block_sizes, require_probability
from processes.logarithms import log_in_place
from processes.queue_settings import SingleServer, StableQueue
from processes.uniforms import uniforms


@dataclass(frozen=True, kw_only=True)
class MM1(StableQueue):
    """Each customer's wait before service, first come first served, from the first arrival.

    `initial_customers` are present at time 0, one of them in service; their own delays are not
    output. With "stationary", every delay has exactly the steady-state law.
    """

    def blocks(self, rng: np.random.Generator) -> Iterator[Array]:
        yield from _delays(rng, self._first_delay(rng), self.arrival_rate, self.service_rate)

    def _first_delay(self, rng: np.random.Generator) -> float:
        if self.initial_customers == STATIONARY:
            # The first arrival after a fixed time is not a typical customer, so the delay is
            # drawn from its own law rather than from a steady-state number in the system.
            return self._inverse_cdf(rng.random())
        work = rng.gamma(float(self.initial_customers), 1 / self.service_rate)
        return max(0.0, work - rng.exponential(1 / self.arrival_rate))

    @property
    def _spare_rate(self) -> float:
        return self.service_rate - self.arrival_rate

    def _inverse_cdf(self, p: float) -> float:
        return max(0.0, math.log(self._rho / (1 - p)) / self._spare_rate)

    @property
    def mean(self) -> float:
        return self._rho / self._spare_rate

    def quantile(self, p: float) -> float:
        """Zero up to p = 1 - rho, the share of customers who do not wait."""
        require_probability(p)
        return 0.0 if p * ROUNDING <= 1 - self._rho else self._inverse_cdf(p)

    def cdf(self, x: float) -> float:
        return 0.0 if x < 0 else 1 - self._rho * math.exp(-self._spare_rate * x)

    @property
    def variance_parameter(self) -> float:
        rho = self._rho
        return rho * (2 + 5 * rho - 4 * rho**2 + rho**3) / (self._spare_rate * (1 - rho)) ** 2

    def quantile_variance_parameter(self, p: float) -> float:
        """Blomqvist's formula."""
        if self.quantile(p) == 0:
            raise AttributeError("a quantile on the atom at 0 has no variance parameter")
        rho = self._rho
        leading = (p * (3 - rho) + 2 * rho - 2) * (1 + rho) / (1 - p)
        return (leading - 4 * rho * math.log(rho / (1 - p))) / (self._spare_rate * (1 - rho)) ** 2

    @property
    def gamma(self) -> float:
        """-2 times the sum of j R_j. Summing under Daley's integral leaves a beta integral."""
        rho = self._rho
        return -10 * (rho / (self._spare_rate * (1 - rho) ** 2)) ** 2

    def autocovariance(self, lag: int) -> float:
        """R_j by the integral of Daley (1968), in which r = 4 rho / (1 + rho)^2.

        R_j = (1 - rho^2) / (2 pi lambda^2) int_0^r z^(j + 3/2) (r - z)^(1/2) / (1 - z)^3 dz.
        """
        rho, j = self._rho, abs(lag)
        r = 4 * rho / (1 + rho) ** 2
        gap = ((1 - rho) / (1 + rho)) ** 2

        # With z = r / (1 + s^2) and s = e^u, the integrand is one smooth bump at any lag and load.
        def integrand(u: float) -> float:
            s = math.exp(u)
            return s**3 * math.exp(-(j + 1) * math.log1p(s * s)) / (gap + s * s) ** 3

        peak = math.log(min(gap, 1 / (j + 1))) / 2
        integral, _ = scipy.integrate.quad(
            integrand, peak - 15, peak + 15, points=[peak], epsabs=0, epsrel=1e-11
        )
        return (1 - rho * rho) / (math.pi * self.arrival_rate**2) * r ** (j + 3) * integral


@dataclass(frozen=True, kw_only=True)
class Overloaded(SingleServer):
    """The delays of `MM1`, from empty, at a load of 1 or more. They have no steady state."""

    steady_state = False

    arrival_rate: float = 1.05

    def __post_init__(self) -> None:
        super().__post_init__()
        require(
            self.arrival_rate >= self.service_rate,
            f"with arrival_rate ({self.arrival_rate:g}) below service_rate "
            f"({self.service_rate:g}) there is a steady state; use the process mm1",
        )

    def blocks(self, rng: np.random.Generator) -> Iterator[Array]:
        return _delays(rng, 0.0, self.arrival_rate, self.service_rate)


def _delays(
    rng: np.random.Generator, delay: float, arrival_rate: float, service_rate: float
) -> Iterator[Array]:
    """Successive customers' delays, of which the first is `delay`."""
    rates = float(arrival_rate), float(service_rate)
    for size in block_sizes():
        block = uniforms(rng, size)
        logs = _fold(block, *rates)
        log_in_place(logs)
        delay = _lindley(block, logs, delay, *rates)
        yield block


# A service time minus an interarrival time is asymmetric Laplace: minus an exponential at the
# arrival rate with probability mu / (lambda + mu), else an exponential at the service rate. So
# one uniform and one logarithm give it exactly.


@numba.njit(cache=True)
def _fold(block: Array, arrival_rate: float, service_rate: float) -> Array:
    """Each uniform's position within its own side of the split, again uniform on (0, 1]."""
    split = arrival_rate / (arrival_rate + service_rate)
    below, above = 1 / split, 1 / (1 - split)
    folded = np.empty_like(block)
    for i in range(len(block)):
        u = block[i]
        folded[i] = (split - u) * below if u < split else (1 - u) * above
    return folded


@numba.njit(cache=True)
def _lindley(
    block: Array, logs: Array, delay: float, arrival_rate: float, service_rate: float
) -> float:
    """Replace a block of uniforms by delays, starting at `delay`; return the one after them."""
    split = arrival_rate / (arrival_rate + service_rate)
    up, down = -1 / service_rate, 1 / arrival_rate
    for i in range(len(block)):
        logs[i] *= up if block[i] < split else down
    # Each delay waits for the one before, so four quarters run side by side, the later ones from
    # an empty queue. Each is then run again from its true start until the two runs meet.
    n = len(block) // 4
    out, step = block.reshape(4, n), logs.reshape(4, n)
    a, b, c, d = delay, 0.0, 0.0, 0.0
    for i in range(n):
        out[0, i], out[1, i], out[2, i], out[3, i] = a, b, c, d
        a, b = max(a + step[0, i], 0.0), max(b + step[1, i], 0.0)
        c, d = max(c + step[2, i], 0.0), max(d + step[3, i], 0.0)
    delay = a
    for quarter, end in enumerate((b, c, d), 1):
        for i in range(n):
            if out[quarter, i] == delay:
                delay = end
                break
            out[quarter, i] = delay
            delay = max(delay + step[quarter, i], 0.0)
    return delay
