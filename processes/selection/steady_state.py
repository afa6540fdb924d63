"""Systems that each give one long correlated run, started in steady state."""

import math
from dataclasses import dataclass

from procedures.settings import FRACTION, Choice, setting
from processes.ar1 import AR1
from processes.interface import CORRELATION
from processes.mm1 import MM1
from processes.selection.normal import GaussianProblem, GaussianSystem
from processes.selection.problem import CONFIGURATIONS, SpacedProblem


@dataclass(frozen=True, kw_only=True)
class AR1Systems(GaussianProblem):
    """AR(1) processes with unit noise, which differ only in their means."""

    configuration: str = setting("slippage", Choice(CONFIGURATIONS), "How the gaps are laid out")
    phi: float = setting(0.98, CORRELATION, "Lag-1 correlation")

    def members(self) -> list[GaussianSystem]:
        noise = AR1(phi=self.phi, mean=0.0, start="stationary")
        return self.gaussian_members(noise, [1.0] * self.systems)


@dataclass(frozen=True, kw_only=True)
class MM1Systems(SpacedProblem):
    """Delays in M/M/1 queues with a common arrival rate; the shortest mean delay is best.

    The best queue serves at rate 1. The others are just slow enough to open the gaps, which also
    makes them noisier. Under common random numbers, queues with equal means are identical.
    """

    larger_is_better = False

    configuration: str = setting("slippage", Choice(CONFIGURATIONS), "How the gaps are laid out")
    arrival_rate: float = setting(0.8, FRACTION, "Of every queue; the best serves at rate 1")

    def members(self) -> list[MM1]:
        shortest = MM1(arrival_rate=self.arrival_rate).mean
        return [self._queue(shortest + extra) for extra in self.shortfalls()]

    def _queue(self, mean_delay: float) -> MM1:
        """Solves mean delay = lambda / (mu (mu - lambda)) for the service rate mu."""
        rate = self.arrival_rate
        service_rate = (rate + math.sqrt(rate * rate + 4 * rate / mean_delay)) / 2
        return MM1(arrival_rate=rate, service_rate=service_rate, initial_customers="stationary")
