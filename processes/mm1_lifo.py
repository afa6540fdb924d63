"""Delays in queue in an M/M/1 system that serves the latest arrival first."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
from scipy.special import i1e

from processes.interface import (
    MOST_INITIAL_CUSTOMERS,
    Array,
    block_sizes,
    require_count,
    require_positive,
    require_stable,
)
from processes.laws import inverse
from processes.mm1 import MM1
from processes.queue_kernels import lifo_in_place


@dataclass(frozen=True, kw_only=True)
class MM1LIFO:
    """Each customer's wait, last in first out with no pre-emption, in order of entering service.

    The delays of the `initial_customers` are not output.
    """

    # A zero delay opens a busy period, and everyone who came earlier has been output by then.
    regeneration_state: ClassVar[float] = 0.0

    arrival_rate: float = 1.0
    service_rate: float = 1.25
    initial_customers: int = 0

    def __post_init__(self) -> None:
        require_positive(self, "arrival_rate", "service_rate")
        require_stable(self.arrival_rate, self.service_rate)
        require_count(self, "initial_customers", 0, MOST_INITIAL_CUSTOMERS)

    def blocks(self, rng: np.random.Generator) -> Iterator[Array]:
        if self.initial_customers == 0:
            yield np.zeros(1)
        event_rate = self.arrival_rate + self.service_rate
        stack, depth, beneath, clock = np.empty(0), 0, max(self.initial_customers - 1, 0), 0.0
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
        from scipy.integrate import quad

        rho = self.arrival_rate / self.service_rate
        if x <= 0:
            return 0.0 if x < 0 else 1 - rho
        if x == math.inf:
            return 1.0
        frequency = 2 * math.sqrt(self.arrival_rate * self.service_rate)
        decay = (math.sqrt(self.service_rate) - math.sqrt(self.arrival_rate)) ** 2

        # In log time the integrand is one smooth bump at any load.
        def integrand(log_time: float) -> float:
            time = math.exp(log_time)
            return float(i1e(frequency * time)) * math.exp(-decay * time)

        limits = math.log(max(x, 1e-17 / frequency)), math.log(x + 40 / decay)
        tail, _ = quad(integrand, *limits, epsabs=1e-15, epsrel=1e-12, limit=200)
        return 1 - math.sqrt(rho) * float(tail)

    def quantile(self, p: float) -> float:
        return inverse(self.cdf, p, 0.0, self.mean)
