"""Truths that several processes share."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable

import numpy as np
import scipy

from processes.interface import ROUNDING, Array, require_probability


class NormalMarginal(ABC):
    """The quantiles and distribution function of a Gaussian process."""

    mean: float

    @abstractmethod
    def autocovariance(self, lag: int) -> float: ...

    def quantile(self, p: float) -> float:
        require_probability(p)
        return self.mean + math.sqrt(self.autocovariance(0)) * float(scipy.special.ndtri(p))

    def cdf(self, x: float) -> float:
        return float(scipy.special.ndtr((x - self.mean) / math.sqrt(self.autocovariance(0))))


def inverse(cdf: Callable[[float], float], p: float, low: float, high: float) -> float:
    """The smallest x >= low with cdf(x) >= p. `high` is a first guess at an upper bound."""
    require_probability(p)
    if cdf(low) >= p * ROUNDING:
        return low
    width = high - low
    for doublings in range(64):
        high = low + width * 2**doublings
        if cdf(high) >= p:
            return float(scipy.optimize.brentq(lambda x: cdf(x) - p, low, high, xtol=1e-15 * width))
    raise ValueError(f"p={p!r} is too close to 1 for its quantile to be computed")


def markov_reward_variance(
    chances: Array, targets: np.ndarray, rates: Array, rewards: Array, flow: Array | float
) -> float:
    """The variance per unit of time of a Markov chain's total reward, whose mean rate is 0.

    `chances` is the stationary law. In state i the chain earns `flow[i]` per unit of time, and
    event e takes it to `targets[e, i]` at `rates[e, i]`, earning `rewards[e, i]`. Adding the
    solution h of Poisson's equation turns the total into a martingale, whose variance per unit
    of time is the mean rate of its squared jumps.
    """
    from scipy.sparse import coo_array
    from scipy.sparse.linalg import spsolve

    rates = np.broadcast_to(rates, targets.shape)
    states = np.arange(len(chances))
    places = np.tile(states, len(targets) + 1), np.append(targets, states)
    generator = coo_array((np.append(rates, -rates.sum(axis=0)), places)).tocsc()
    drift = flow + (rates * rewards).sum(axis=0)
    # h is 0 at the likeliest state, which keeps the system well conditioned.
    others = np.delete(states, chances.argmax())
    h = np.zeros(len(states))
    h[others] = spsolve(generator[others][:, others], -drift[others])
    return float((chances * rates * (h[targets] - h + rewards) ** 2).sum())
