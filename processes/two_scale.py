"""A weak, slow component hidden in independent noise."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from procedures.settings import NUMBER, POSITIVE, setting
from processes.ar1 import AR1
from processes.interface import CORRELATION, STATIONARY, Array
from processes.laws import GaussianAR1Sum


@dataclass(frozen=True, kw_only=True)
class TwoScale(GaussianAR1Sum):
    """Independent normal noise plus a stationary AR(1) process of standard deviation `slow_sd`.

    By default the lag-1 correlation is only 0.04, yet the slow part makes 98% of the variance
    parameter.
    """

    mean: float = setting(10.0, NUMBER, "Steady-state mean")
    noise_sd: float = setting(1.0, POSITIVE, "Standard deviation of the independent noise")
    phi: float = setting(0.998, CORRELATION, "Lag-1 correlation of the slow part")
    slow_sd: float = setting(0.2, POSITIVE, "Standard deviation of the slow part")

    def blocks(self, rng: np.random.Generator) -> Iterator[Array]:
        step_sd = self.slow_sd * math.sqrt(1 - self.phi**2)
        slow = AR1(phi=self.phi, mean=self.mean, noise_sd=step_sd, start=STATIONARY)
        for block in slow.blocks(rng):
            block += self.noise_sd * rng.standard_normal(len(block))
            yield block

    def _variances_and_decays(self) -> tuple[list[float], list[float]]:
        return [self.slow_sd**2, self.noise_sd**2], [1 - self.phi, 1]
