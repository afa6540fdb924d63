"""The rewards of any finite Markov chain."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numba
import numpy as np
import scipy

from procedures.settings import NUMBER, Instance, ListOf, Number, Whole, require, setting
from processes.interface import (
    OR_STATIONARY,
    ROUNDING,
    STATIONARY,
    Array,
    CheckedProcess,
    block_sizes,
    require_probability,
)
from processes.laws import inverse, normal_density, quantile_variance
from processes.uniforms import uniforms

_TOLERANCE = 1e-9
_DIVISOR = Number(1, 10**9)


@dataclass(frozen=True, kw_only=True)
class MarkovChain(CheckedProcess):
    """Each value is the reward of the current state, plus normal noise if `noise_sd` is set.

    `slowdown`, `peak_rarity` and `peak_slowdown` reshape any chain, so that a sweep or a search can
    vary it. Each divides some chances of moving, and the state is kept instead. A peak is a state
    with the highest reward.
    """

    transitions: tuple[tuple[float, ...], ...] = setting(
        ((0.9, 0.1, 0.0), (0.2, 0.79, 0.01), (0.0, 0.05, 0.95)),
        Instance((list, tuple, np.ndarray), "a list of rows"),
        "Each state's chances of going to each state",
    )
    rewards: tuple[float, ...] = setting((1.0, 2.0, 10.0), ListOf(NUMBER), "Each state's reward")
    noise_sd: float = setting(0.0, Number(0), "Standard deviation of normal noise on each value")
    start: int | str = setting(
        0, Whole(0) | OR_STATIONARY, "The state before the first value, counted from 0"
    )
    slowdown: float = setting(1.0, _DIVISOR, "Makes every stay this many times longer")
    peak_rarity: float = setting(1.0, _DIVISOR, "Makes moves to a peak this many times rarer")
    peak_slowdown: float = setting(1.0, _DIVISOR, "Makes stays at a peak this many times longer")

    def __post_init__(self) -> None:
        super().__post_init__()
        count, chances = len(self.rewards), ListOf(Number(0, 1))
        valid = all(chances.holds(row, self) for row in self.transitions)
        rows = tuple(map(chances.stored, self.transitions)) if valid else ()
        require(
            count > 0 and [len(row) for row in rows] == [count] * count,
            f"transitions must be {count} rows of {count} probabilities, to match the rewards",
        )
        object.__setattr__(self, "transitions", rows)
        for i, row in enumerate(self.transitions):
            require(
                abs(sum(row) - 1) <= _TOLERANCE,
                f"each row of transitions must sum to 1, but row {i} sums to {sum(row):.10g}",
            )
        self._check_setting("start", Whole(0, count - 1) | OR_STATIONARY)
        require(
            self._recurrent.any(),
            "transitions has several closed sets of states, so the long run depends on the start; "
            "link them, or keep one",
        )

    @cached_property
    def _moves(self) -> Array:
        """The transition matrix less the identity, which keeps small chances of leaving exact."""
        moves, peak = np.array(self.transitions), np.array(self.rewards) == max(self.rewards)
        moves[:, peak] /= self.peak_rarity
        moves[peak] /= self.peak_slowdown
        np.fill_diagonal(moves, 0)
        return (moves - np.diag(moves.sum(axis=1))) / self.slowdown

    @property
    def _matrix(self) -> Array:
        return np.maximum(0, self._moves + np.eye(len(self.rewards)))

    @cached_property
    def _recurrent(self) -> np.ndarray:
        """Whether each state can be reached from every other."""
        reaches = (self._moves > 0) + np.eye(len(self.rewards))
        for _ in range(len(self.rewards).bit_length()):
            reaches = np.sign(reaches @ reaches)
        return np.all(reaches > 0, axis=0)

    @cached_property
    def _chances(self) -> Array:
        """The stationary law, by state reduction (Grassmann, Taksar and Heyman), which never
        subtracts and so keeps the chances of rare states accurate."""
        moves = self._moves[np.ix_(self._recurrent, self._recurrent)]
        for k in range(len(moves) - 1, 0, -1):
            moves[:k, k] /= moves[k, :k].sum()
            moves[:k, :k] += np.outer(moves[:k, k], moves[k, :k])
        shares = np.ones(len(moves))
        for k in range(1, len(moves)):
            shares[k] = shares[:k] @ moves[:k, k]
        chances = np.zeros(len(self.rewards))
        chances[self._recurrent] = shares / shares.sum()
        return chances

    def blocks(self, rng: np.random.Generator) -> Iterator[Array]:
        rewards, bounds = np.array(self.rewards), self._matrix.cumsum(axis=1)
        bounds = np.hstack([np.zeros((len(rewards), 1)), bounds / bounds[:, -1:]])
        stationary = self.start == STATIONARY
        state = int(rng.choice(len(rewards), p=self._chances) if stationary else self.start)
        for size in block_sizes():
            block = uniforms(rng, size)
            state = _walk_in_place(block, bounds, rewards, state)
            if self.noise_sd:
                block += self.noise_sd * rng.standard_normal(size)
            yield block

    @property
    def regeneration_state(self) -> float | None:  # type: ignore[override]
        """The reward of the likeliest state that its output identifies."""
        likeliest = np.argsort(-self._chances, kind="stable")[: self._recurrent.sum()]
        known = (self.rewards[i] for i in likeliest if self.rewards.count(self.rewards[i]) == 1)
        return None if self.noise_sd else next(known, None)

    @property
    def mean(self) -> float:
        return float(self._chances @ self.rewards)

    def cdf(self, x: float) -> float:
        gaps = x - np.array(self.rewards)
        below = scipy.special.ndtr(gaps / self.noise_sd) if self.noise_sd else gaps >= 0
        return min(1.0, float(self._chances @ below))

    def quantile(self, p: float) -> float:
        if self.noise_sd:
            return inverse(self.cdf, p, min(self.rewards) - 40 * self.noise_sd, max(self.rewards))
        require_probability(p)
        return next(x for x in sorted(self.rewards) if self.cdf(x) >= p * ROUNDING)

    @property
    def _centred(self) -> Array:
        return np.array(self.rewards) - self.mean

    def _covariance_with(self, values: Array) -> float:
        return float((self._chances * self._centred) @ values)

    def _summed_over_future(self, values: Array) -> Array:
        """Solves Poisson's equation: the sum of P^j values over j >= 0, for values of mean 0."""
        # Any multiple of the stationary law makes the system regular; this one keeps its scale.
        scale = self._moves.max() or 1.0
        return np.linalg.solve(scale * self._chances - self._moves, values).astype(np.float64)

    def autocovariance(self, lag: int) -> float:
        later = np.linalg.matrix_power(self._matrix, abs(lag)) @ self._centred
        return self._covariance_with(later) + (self.noise_sd**2 if lag == 0 else 0.0)

    @property
    def variance_parameter(self) -> float:
        total = self._summed_over_future(self._centred)
        return max(0.0, self._covariance_with(2 * total - self._centred)) + self.noise_sd**2

    def quantile_variance_parameter(self, p: float) -> float:
        if not self.noise_sd:
            raise AttributeError("with no noise, every quantile is on an atom")
        z = (self.quantile(p) - np.array(self.rewards)) / self.noise_sd
        below = scipy.special.ndtr(z) - p
        later = (self._chances * below) @ (self._summed_over_future(below) - below)
        density = float(self._chances @ normal_density(z)) / self.noise_sd
        return quantile_variance(p * (1 - p) + 2 * later, density)

    @property
    def gamma(self) -> float:
        roots = np.linalg.eigvals(self._matrix)
        if np.any((abs(roots) > 1 - _TOLERANCE) & (abs(roots - 1) > 1 / len(roots))):
            raise AttributeError("a periodic chain has no gamma: its covariances never die out")
        twice = self._summed_over_future(self._summed_over_future(self._centred))
        return -2 * self._covariance_with(self._matrix @ twice)


@numba.njit(cache=True)
def _walk_in_place(draws: Array, bounds: Array, rewards: Array, state: int) -> int:
    """Overwrites uniform draws with rewards, and returns the last state.

    State i leads to j when the draw is from `bounds[i, j]` up to `bounds[i, j + 1]`.
    """
    low, high = bounds[state, state], bounds[state, state + 1]
    for t in range(len(draws)):
        if not low <= draws[t] < high:
            state = int(np.searchsorted(bounds[state], draws[t], side="right")) - 1
            low, high = bounds[state, state], bounds[state, state + 1]
        draws[t] = rewards[state]
    return state
