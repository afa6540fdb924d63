"""The rewards of a symmetric two-state Markov chain."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from procedures.settings import FRACTION, NUMBER, ListOf, Whole, require, setting
from processes.interface import OR_STATIONARY, STATIONARY, Array, block_sizes, require_probability
from processes.laws import ExponentiallyCorrelated


@dataclass(frozen=True, kw_only=True)
class TwoState(ExponentiallyCorrelated):
    """Each value is the reward of the current state, which is kept with `stay_probability`."""

    stay_probability: float = setting(0.99, FRACTION, "Chance that a step keeps the state")
    rewards: tuple[float, ...] = setting((5.0, 10.0), ListOf(NUMBER), "The output in each state")
    start: int | str = setting(STATIONARY, Whole(0, 1) | OR_STATIONARY, "State before the output")

    def __post_init__(self) -> None:
        super().__post_init__()
        require(
            len(self.rewards) == len(set(self.rewards)) == 2,
            f"rewards must hold two different numbers, one per state, not {list(self.rewards)}",
        )

    def blocks(self, rng: np.random.Generator) -> Iterator[Array]:
        rewards = np.array(self.rewards)
        state = int(rng.integers(2) if self.start == STATIONARY else self.start)
        for size in block_sizes():
            switches = np.flatnonzero(rng.random(size) >= self.stay_probability)
            states = (state + np.arange(len(switches) + 1)) % 2
            state = states[-1]
            yield rewards[states].repeat(np.diff(switches, prepend=0, append=size))

    @property
    def regeneration_state(self) -> float:  # type: ignore[override]
        return self.rewards[0]

    @property
    def mean(self) -> float:
        return sum(self.rewards) / 2

    def quantile(self, p: float) -> float:
        require_probability(p)
        return min(self.rewards) if p <= 0.5 else max(self.rewards)

    def cdf(self, x: float) -> float:
        return sum(reward <= x for reward in self.rewards) / 2

    def _variances_and_decays(self) -> tuple[list[float], list[float]]:
        return [(self.rewards[0] - self.mean) ** 2], [2 * (1 - self.stay_probability)]
