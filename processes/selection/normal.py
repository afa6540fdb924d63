"""Normal systems in the slippage and monotone configurations."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from procedures.settings import SWITCH, Choice, Number, setting
from processes.iid import IID
from processes.interface import Array, Process
from processes.selection.problem import SpacedProblem

VARIANCE_PATTERNS = ("equal", "increasing", "decreasing")


@dataclass(frozen=True, kw_only=True)
class GaussianSystem:
    """mean + scale x noise, where the noise is a Gaussian process with mean 0.

    With a `correlation`, the noise mixes a run that identically seeded systems share with a run of
    this system's own. The mix has the same law as either run.
    """

    noise: Process
    mean: float
    scale: float
    correlation: float | None
    index: int

    def blocks(self, rng: np.random.Generator) -> Iterator[Array]:
        if self.correlation is None:
            return (self.mean + self.scale * block for block in self.noise.blocks(rng))
        own_rng = np.random.default_rng([self.index, *rng.integers(2**63, size=2)])
        shared_scale = self.scale * math.sqrt(self.correlation)
        own_scale = self.scale * math.sqrt(1 - self.correlation)
        return (
            self.mean + shared_scale * shared + own_scale * own
            for shared, own in zip(self.noise.blocks(rng), self.noise.blocks(own_rng), strict=True)
        )


@dataclass(frozen=True, kw_only=True)
class GaussianProblem(SpacedProblem):
    """The best mean is 0. `correlation` holds between systems under common random numbers only."""

    larger_is_better: bool = setting(True, SWITCH, "Whether the best has the largest mean")
    correlation: float = setting(0.5, Number(0, 1), "Between systems, with common random numbers")

    def gaussian_members(self, noise: Process, scales: Sequence[float]) -> list[GaussianSystem]:
        worse = -1 if self.larger_is_better else 1
        return [
            GaussianSystem(
                noise=noise,
                mean=worse * shortfall or 0.0,
                scale=scales[i],
                correlation=self.correlation if self.common_random_numbers else None,
                index=i,
            )
            for i, shortfall in enumerate(self.shortfalls())
        ]


@dataclass(frozen=True, kw_only=True)
class _NormalProblem(GaussianProblem):
    variances: str = setting("equal", Choice(VARIANCE_PATTERNS), "From the best system to the last")
    variance: float = setting(10.0, Number(0), "The smallest variance")
    variance_ratio: float = setting(4.0, Number(1), "Largest over smallest, if they are unequal")

    def members(self) -> list[GaussianSystem]:
        ratio = 1 if self.variances == "equal" else self.variance_ratio
        scales = np.sqrt(self.variance * np.linspace(1, ratio, self.systems)).tolist()
        if self.variances == "decreasing":
            scales.reverse()
        return self.gaussian_members(IID(), scales)


@dataclass(frozen=True, kw_only=True)
class Slippage(_NormalProblem):
    """I.i.d. normal systems, all exactly `gap` worse than the first.

    Unequal variances run evenly between `variance` and `variance_ratio` times that, increasing or
    decreasing from the best system to the last.
    """


@dataclass(frozen=True, kw_only=True)
class Monotone(_NormalProblem):
    """I.i.d. normal systems, each `gap` worse than the one before. Variances are as in Slippage."""

    configuration = "monotone"
