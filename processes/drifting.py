"""Normal noise about a level that moves. Time t counts observations from 0."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from procedures.settings import NUMBER, POSITIVE, Whole, require, setting
from processes.interface import Array, CheckedProcess, block_sizes
from processes.laws import GaussianAR1Sum


class _NoiseAboutCurve(CheckedProcess, ABC):
    noise_sd: float

    @abstractmethod
    def _curve(self, t: Array) -> Array | float:
        """The expected values at the consecutive times `t`."""

    def blocks(self, rng: np.random.Generator) -> Iterator[Array]:
        done = 0
        for size in block_sizes():
            block = rng.standard_normal(size)
            block *= self.noise_sd
            block += self._curve(np.arange(done, done + size, dtype=np.float64))
            done += size
            yield block


class _SettlesToNoise(_NoiseAboutCurve, GaussianAR1Sum):
    """The curve tends to `mean`, so the steady state is that of the noise."""

    def _variances_and_decays(self) -> tuple[list[float], list[float]]:
        return [self.noise_sd**2], [1]


@dataclass(frozen=True, kw_only=True)
class SlowStart(_SettlesToNoise):
    """X_t = mean - deficit exp(-t / time_constant) + normal noise."""

    mean: float = setting(10.0, NUMBER, "Steady-state mean")
    noise_sd: float = setting(1.0, POSITIVE, "Standard deviation of the noise")
    deficit: float = setting(1.0, NUMBER, "How far below the mean the level starts")
    time_constant: float = setting(1600.0, POSITIVE, "Time in which the deficit shrinks by e")

    def _curve(self, t: Array) -> Array | float:
        if t[0] > 750 * self.time_constant:  # The exponential has underflowed to 0.
            return self.mean
        return self.mean - self.deficit * np.exp(-t / self.time_constant)


@dataclass(frozen=True, kw_only=True)
class LevelShift(_SettlesToNoise):
    """Normal noise about mean - shift for the first `shift_at` values, and about `mean` after."""

    mean: float = setting(11.0, NUMBER, "The level after the shift")
    noise_sd: float = setting(1.0, POSITIVE, "Standard deviation of the noise")
    shift: float = setting(1.0, NUMBER, "How far the level rises")
    shift_at: int = setting(5000, Whole(0, 10**12), "Observations before the shift")

    def _curve(self, t: Array) -> Array | float:
        return self.mean if t[0] >= self.shift_at else self.mean - self.shift * (t < self.shift_at)


@dataclass(frozen=True, kw_only=True)
class Trend(_NoiseAboutCurve):
    """X_t = intercept + slope t + normal noise. It has no steady state."""

    steady_state = False

    intercept: float = setting(10.0, NUMBER, "The level at first")
    slope: float = setting(1 / 8000, NUMBER, "Its rise with each observation; not 0")
    noise_sd: float = setting(1.0, POSITIVE, "Standard deviation of the noise")

    def __post_init__(self) -> None:
        super().__post_init__()
        require(self.slope != 0, "with slope 0 there is a steady state; use the process iid")

    def _curve(self, t: Array) -> Array:
        return self.intercept + self.slope * t


@dataclass(frozen=True, kw_only=True)
class RandomWalk(CheckedProcess):
    """X_t = X_{t-1} + normal noise, one step from `start` at first. It has no steady state."""

    steady_state = False

    noise_sd: float = setting(1.0, POSITIVE, "Standard deviation of a step")
    start: float = setting(0.0, NUMBER, "The value before the first step")

    def blocks(self, rng: np.random.Generator) -> Iterator[Array]:
        last = float(self.start)
        for size in block_sizes():
            block = last + self.noise_sd * rng.standard_normal(size).cumsum()
            last = block[-1]
            yield block
