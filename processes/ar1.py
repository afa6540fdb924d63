"""The first-order autoregressive process."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from procedures.settings import NUMBER, POSITIVE, setting
from processes.interface import CORRELATION, OR_STATIONARY, STATIONARY, Array, block_sizes
from processes.laws import GaussianAR1Sum
from processes.linear_kernels import ar1_in_place


@dataclass(frozen=True, kw_only=True)
class AR1(GaussianAR1Sum):
    """X_t = mean + phi (X_{t-1} - mean) + normal noise. `start` is X_0; output begins at X_1."""

    phi: float = setting(0.995, CORRELATION, "Lag-1 correlation")
    mean: float = setting(100.0, NUMBER, "Steady-state mean")
    noise_sd: float = setting(1.0, POSITIVE, "Standard deviation of the noise")
    start: float | str = setting(0.0, NUMBER | OR_STATIONARY, "X_0; the output begins at X_1")

    def blocks(self, rng: np.random.Generator) -> Iterator[Array]:
        if self.start == STATIONARY:
            last = math.sqrt(self.autocovariance(0)) * rng.standard_normal()
        else:
            last = float(self.start) - self.mean
        settings = float(self.phi), float(self.noise_sd), float(self.mean)
        for size in block_sizes():
            block = rng.standard_normal(size)
            last = ar1_in_place(block, *settings, last)
            yield block

    def _variances_and_decays(self) -> tuple[list[float], list[float]]:
        return [self.noise_sd**2 / (1 - self.phi**2)], [1 - self.phi]
