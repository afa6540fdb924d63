"""Delays in queue in an M/M/1 system that serves the latest arrival first."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import scipy

from processes.interface import STATIONARY, Array, block_sizes
from processes.laws import inverse
from processes.mm1 import MM1
from processes.queue_kernels import lifo_in_place
from processes.queue_settings import StableQueue


@dataclass(frozen=True, kw_only=True)
class MM1LIFO(StableQueue):
    """Each customer's wait, last in first out with no pre-emption, in order of entering service.

    The delays of the `initial_customers` are not output. With "stationary", every delay has
    exactly the steady-state law.
    """

    arrival_rate: float = 1.0
    service_rate: float = 1.25

    def blocks(self, rng: np.random.Generator) -> Iterator[Array]:
        if self.initial_customers == STATIONARY:
            waits, beneath = self._stationary_waits(rng), 0
            yield waits[:1].copy() if len(waits) else np.zeros(1)
            stack = -waits[:0:-1]
        else:
            if self.initial_customers == 0:
                yield np.zeros(1)
            stack, beneath = np.empty(0), max(int(self.initial_customers) - 1, 0)
        event_rate = self.arrival_rate + self.service_rate
        depth, clock = len(stack), 0.0
        for size in block_sizes():
            gaps = rng.exponential(1 / event_rate, size)
            arrivals = rng.random(size) < self.arrival_rate / event_rate
            if len(stack) < depth + size:
                stack = np.append(stack[:depth], np.empty(2 * size))
            count, depth, beneath, clock = lifo_in_place(
                gaps, arrivals, stack, depth, beneath, clock
            )
            if count:
                yield gaps[:count]

    def _stationary_waits(self, rng: np.random.Generator) -> Array:
        """How long those whom a typical departure leaves behind have waited, latest first.

        Their number is geometric. The queue length is reversible, so looking back it moves as it
        does forwards, and each of them arrived where it first falls to a new low.
        """
        event_rate = self.arrival_rate + self.service_rate
        count = int(rng.geometric(1 - self._rho)) - 1
        waits, height, clock = np.empty(0), 0, 0.0
        sizes = block_sizes()
        while len(waits) < count:  # ends, since a stable queue drifts down
            size = next(sizes)
            rises = rng.random(size) < self.arrival_rate / event_rate
            heights = height + np.cumsum(2 * rises - 1)
            times = clock + np.cumsum(rng.exponential(1 / event_rate, size))
            lows = np.minimum.accumulate(np.append(-len(waits), heights))
            waits = np.append(waits, times[lows[1:] < lows[:-1]])
            height, clock = heights[-1], times[-1]
        return waits[:count]

    @property
    def mean(self) -> float:
        return self._first_come_first_served.mean

    @property
    def variance_parameter(self) -> float:
        """The order of service changes neither a busy period's customers nor their total delay."""
        return self._first_come_first_served.variance_parameter

    @property
    def _first_come_first_served(self) -> MM1:
        return MM1(arrival_rate=self.arrival_rate, service_rate=self.service_rate)

    def cdf(self, x: float) -> float:
        """A customer who waits does so for one busy period, whose density is a Bessel function."""
        rho = self._rho
        if x <= 0:
            return 0.0 if x < 0 else 1 - rho
        if x == math.inf:
            return 1.0
        frequency = 2 * math.sqrt(self.arrival_rate * self.service_rate)
        decay = (math.sqrt(self.service_rate) - math.sqrt(self.arrival_rate)) ** 2

        # In log time the integrand is one smooth bump at any load.
        def integrand(log_time: float) -> float:
            time = math.exp(log_time)
            return float(scipy.special.i1e(frequency * time)) * math.exp(-decay * time)

        limits = math.log(max(x, 1e-17 / frequency)), math.log(x + 40 / decay)
        tail, _ = scipy.integrate.quad(integrand, *limits, epsabs=1e-15, epsrel=1e-12, limit=200)
        return 1 - math.sqrt(rho) * float(tail)

    def quantile(self, p: float) -> float:
        return inverse(self.cdf, p, 0.0, self.mean)
