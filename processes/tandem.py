"""Times in system through two M/M/1 stations in series."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
from scipy.special import exprel

from processes.interface import (
    MOST_INITIAL_CUSTOMERS,
    STATIONARY,
    Array,
    block_sizes,
    require,
    require_count,
    require_numbers,
    require_positive,
    require_stable,
)
from processes.laws import inverse
from processes.queue_kernels import tandem_in_place


@dataclass(frozen=True, kw_only=True)
class Tandem:
    """Each customer's time from arriving at the first station to leaving the second.

    In steady state the times at the two stations are independent exponentials.
    `initial_customers` are at the first station at time 0; their own times are not output.
    """

    regeneration_state: ClassVar[None] = None

    arrival_rate: float = 0.8
    service_rates: tuple[float, ...] = (1.0, 1.0)
    initial_customers: int | str = 0

    def __post_init__(self) -> None:
        require_positive(self, "arrival_rate")
        require_numbers(self, "service_rates")
        require(
            len(self.service_rates) == 2,
            f"service_rates must hold two rates, one per station, not {list(self.service_rates)}",
        )
        require_stable(self.arrival_rate, min(self.service_rates), "both service_rates")
        require_count(self, "initial_customers", 0, MOST_INITIAL_CUSTOMERS, STATIONARY)

    def blocks(self, rng: np.random.Generator) -> Iterator[Array]:
        if self.initial_customers == STATIONARY:
            first, second = (rng.exponential(1 / rate) for rate in self._spare_rates)
            times = first, first + second
        else:
            count = int(self.initial_customers)
            times = tandem_in_place(np.zeros(count), self._services(rng, count), 0.0, 0.0)
        for size in block_sizes():
            block = rng.exponential(1 / self.arrival_rate, size)
            times = tandem_in_place(block, self._services(rng, size), *times)
            yield block

    def _services(self, rng: np.random.Generator, size: int) -> Array:
        return rng.standard_exponential((2, size)) / np.array(self.service_rates)[:, None]

    @property
    def _spare_rates(self) -> list[float]:
        return [rate - self.arrival_rate for rate in self.service_rates]

    @property
    def mean(self) -> float:
        return sum(1 / rate for rate in self._spare_rates)

    def cdf(self, x: float) -> float:
        if not 0 < x < math.inf:
            return float(x > 0)
        slow, fast = sorted(self._spare_rates)
        # exprel keeps this accurate as the two rates meet.
        return 1 - math.exp(-slow * x) * (1 + slow * x * float(exprel((slow - fast) * x)))

    def quantile(self, p: float) -> float:
        return inverse(self.cdf, p, 0.0, self.mean)
