"""A weak, slow component hidden in independent noise."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from procedures.settings import NUMBER, POSITIVE, setting
from processes.ar1 import AR1
from processes.interface import CORRELATION, STATIONARY, Array, CheckedProcess
from processes.laws import NormalMarginal, ar1_indicator_variance, quantile_variance


@dataclass(frozen=True, kw_only=True)
class TwoScale(CheckedProcess, NormalMarginal):
    """Independent normal noise plus a stationary AR(1) process of standard deviation `slow_sd`.

    By default the lag-1 correlation is only 0.04, yet the slow part makes 98% of the variance
    parameter.
    """

    mean: float = setting(10.0, NUMBER, "Steady-state mean")
    noise_sd: float = setting(1.0, POSITIVE, "Standard deviation of the independent noise")
    phi: float = setting(0.998, CORRELATION, "Lag-1 correlation of the slow part")
    slow_sd: float = setting(0.2, POSITIVE, "Standard deviation of the slow part")

    @property
    def _slow(self) -> AR1:
        step_sd = self.slow_sd * math.sqrt(1 - self.phi**2)
        return AR1(phi=self.phi, mean=self.mean, noise_sd=step_sd, start=STATIONARY)

    def blocks(self, rng: np.random.Generator) -> Iterator[Array]:
        for block in self._slow.blocks(rng):
            block += self.noise_sd * rng.standard_normal(len(block))
            yield block

    def autocovariance(self, lag: int) -> float:
        return self.slow_sd**2 * self.phi ** abs(lag) + (self.noise_sd**2 if lag == 0 else 0.0)

    @property
    def variance_parameter(self) -> float:
        return self._slow.variance_parameter + self.noise_sd**2

    def quantile_variance_parameter(self, p: float) -> float:
        indicator = ar1_indicator_variance(
            p, [self.phi], [self.slow_sd**2 / self.autocovariance(0)]
        )
        return quantile_variance(indicator, self._density_at_quantile(p))

    @property
    def gamma(self) -> float:
        return self._slow.gamma
