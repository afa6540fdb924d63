"""Systems that each give one long correlated run, started in steady state."""

import math
from dataclasses import dataclass
from typing import ClassVar

from processes.ar1 import AR1
from processes.interface import is_number, require
from processes.mm1 import MM1
from processes.selection.normal import GaussianProblem, GaussianSystem
from processes.selection.problem import CONFIGURATIONS, SpacedProblem, require_choice


@dataclass(frozen=True, kw_only=True)
class AR1Systems(GaussianProblem):
    """AR(1) processes with unit noise, which differ only in their means."""

    configuration: str = "slippage"
    phi: float = 0.98

    def __post_init__(self) -> None:
        super().__post_init__()
        require_choice(self, "configuration", CONFIGURATIONS)
        self._noise()  # checks phi

    def members(self) -> list[GaussianSystem]:
        return self.gaussian_members(self._noise(), self.configuration, [1.0] * self.systems)

    def _noise(self) -> AR1:
        return AR1(phi=self.phi, mean=0.0, start="stationary")


@dataclass(frozen=True, kw_only=True)
class MM1Systems(SpacedProblem):
    """Delays in M/M/1 queues with a common arrival rate; the shortest mean delay is best.

    The best queue serves at rate 1. The others are just slow enough to open the gaps, which also
    makes them noisier. Under common random numbers, queues with equal means are identical.
    """

    larger_is_better: ClassVar[bool] = False

    configuration: str = "slippage"
    arrival_rate: float = 0.8

    def __post_init__(self) -> None:
        super().__post_init__()
        require_choice(self, "configuration", CONFIGURATIONS)
        require(
            is_number(self.arrival_rate) and 0 < self.arrival_rate < 1,
            "arrival_rate must be strictly between 0 and 1, the best queue's service rate, "
            f"not {self.arrival_rate!r}",
        )

    def members(self) -> list[MM1]:
        shortest = MM1(arrival_rate=self.arrival_rate).mean
        return [self._queue(shortest + extra) for extra in self.shortfalls(self.configuration)]

    def _queue(self, mean_delay: float) -> MM1:
        """Solves mean delay = lambda / (mu (mu - lambda)) for the service rate mu."""
        rate = self.arrival_rate
        service_rate = (rate + math.sqrt(rate * rate + 4 * rate / mean_delay)) / 2
        return MM1(arrival_rate=rate, service_rate=service_rate, initial_customers="stationary")
