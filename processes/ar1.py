"""The first-order autoregressive process."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from processes.interface import (
    STATIONARY,
    Array,
    block_sizes,
    is_number,
    require,
    require_number,
    require_positive,
    require_start,
)
from processes.laws import NormalMarginal
from processes.linear_kernels import ar1_in_place


@dataclass(frozen=True, kw_only=True)
class AR1(NormalMarginal):
    """X_t = mean + phi (X_{t-1} - mean) + normal noise. `start` is X_0; output begins at X_1."""

    regeneration_state: ClassVar[None] = None

    phi: float = 0.995
    mean: float = 100.0
    noise_sd: float = 1.0
    start: float | str = 0.0

    def __post_init__(self) -> None:
        require(
            is_number(self.phi) and abs(self.phi) < 1,
            f"phi must be strictly between -1 and 1 for a stationary process, not {self.phi!r}",
        )
        require_number(self, "mean")
        require_positive(self, "noise_sd")
        require_start(self.start, is_number(self.start), "a number")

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

    def autocovariance(self, lag: int) -> float:
        return self.noise_sd**2 * self.phi ** abs(lag) / (1 - self.phi**2)

    @property
    def variance_parameter(self) -> float:
        return (self.noise_sd / (1 - self.phi)) ** 2

    @property
    def gamma(self) -> float:
        return -2 * self.autocovariance(1) / (1 - self.phi) ** 2
