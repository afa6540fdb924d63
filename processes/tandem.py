"""Times in system through two M/M/1 stations in series."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np
import scipy

from procedures.settings import POSITIVE, ListOf, require, setting
from processes.interface import STATIONARY, Array, CheckedProcess, block_sizes
from processes.laws import inverse, markov_reward_variance
from processes.queue_kernels import tandem_in_place
from processes.queue_settings import INITIAL_CUSTOMERS, require_stable

# The chain is cut off where a station's queue is this unlikely to reach.
_NEGLECTED_TAIL = 1e-15
_MOST_STATES = 150_000


@dataclass(frozen=True, kw_only=True)
class Tandem(CheckedProcess):
    """Each customer's time from arriving at the first station to leaving the second.

    In steady state the times at the two stations are independent exponentials.
    `initial_customers` are at the first station at time 0; their own times are not output.
    """

    arrival_rate: float = setting(0.8, POSITIVE, "Rate of the Poisson arrivals")
    service_rates: tuple[float, ...] = setting((1.0, 1.0), ListOf(POSITIVE), "Of the two stations")
    initial_customers: int | str = field(default=0, metadata=INITIAL_CUSTOMERS)

    def __post_init__(self) -> None:
        super().__post_init__()
        require(
            len(self.service_rates) == 2,
            f"service_rates must hold two rates, one per station, not {list(self.service_rates)}",
        )
        require_stable(self.arrival_rate, min(self.service_rates), "both service_rates")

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

    @property
    def variance_parameter(self) -> float:
        loads = [self.arrival_rate / rate for rate in self.service_rates]
        return _variance_parameter(*loads) / self.arrival_rate**2

    def cdf(self, x: float) -> float:
        if not 0 < x < math.inf:
            return float(x > 0)
        slow, fast = sorted(self._spare_rates)
        # exprel keeps this accurate as the two rates meet.
        factor = 1 + slow * x * float(scipy.special.exprel((slow - fast) * x))
        return 1 - math.exp(-slow * x) * factor

    def quantile(self, p: float) -> float:
        return inverse(self.cdf, p, 0.0, self.mean)


@lru_cache
def _variance_parameter(first_load: float, second_load: float) -> float:
    """At arrival rate 1, from Poisson's equation for the chain of the two queue lengths.

    Over a busy cycle, the customers' times less their mean w add up to the area under the number
    present, less w per arrival.
    """
    loads = first_load, second_load
    rows, columns = (2 + math.ceil(math.log(_NEGLECTED_TAIL, load)) for load in loads)
    if rows * columns > _MOST_STATES:
        raise AttributeError("the variance parameter is computed only for loads up to about 0.9")
    states = np.arange(rows * columns)
    first, second = np.divmod(states, columns)
    # An arrival, and a service at each station: the rates, and the states they lead to.
    rates = np.array([[1.0], [1 / first_load], [1 / second_load]])
    targets = states + np.array(
        [
            columns * (first < rows - 1),
            (first > 0) * ((second < columns - 1) - columns),
            -1 * (second > 0),
        ]
    )
    mean = sum(load / (1 - load) for load in loads)
    rewards = np.array([[-mean], [0.0], [0.0]])
    chances = (1 - first_load) * first_load**first * (1 - second_load) * second_load**second
    return markov_reward_variance(chances, targets, rates, rewards, first + second)
