"""The number of customers that each arrival finds in an M/M/1 system."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from processes.interface import ROUNDING, STATIONARY, Array, block_sizes, require_probability
from processes.queue_kernels import lindley_in_place
from processes.queue_settings import StableQueue


@dataclass(frozen=True, kw_only=True)
class MM1Count(StableQueue):
    """The number waiting or in service just before each arrival. Its steady state is geometric."""

    arrival_rate: float = 0.8

    def blocks(self, rng: np.random.Generator) -> Iterator[Array]:
        if self.initial_customers == STATIONARY:
            found = float(rng.geometric(1 - self._rho) - 1)
        else:
            found = max(0.0, float(self.initial_customers) - self._services(rng, 1)[0])
        for size in block_sizes():
            block = 1 - self._services(rng, size)
            found = lindley_in_place(block, found)
            yield block

    def _services(self, rng: np.random.Generator, size: int) -> Array:
        """How many services a busy server would finish before the next arrival: geometric."""
        return np.floor(rng.standard_exponential(size) / math.log1p(self._rho))

    @property
    def mean(self) -> float:
        return self._rho / (1 - self._rho)

    def cdf(self, x: float) -> float:
        return 0.0 if x < 0 else float(1 - self._rho ** (np.floor(x) + 1))

    def quantile(self, p: float) -> float:
        """The least count whose cdf reaches p."""
        require_probability(p)
        steps = math.log1p(-p) / math.log(self._rho) * ROUNDING
        return float(math.ceil(steps) - 1)

    @property
    def variance_parameter(self) -> float:
        """From Poisson's equation for the number present, solved by mean x n (n + 1) / 2."""
        rho = self._rho
        return rho * (1 + rho) ** 2 / (1 - rho) ** 4
