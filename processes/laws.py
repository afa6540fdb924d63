"""Truths that several processes share."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable

import numpy as np
import scipy
from numpy.typing import ArrayLike

from processes.interface import ROUNDING, Array, CheckedProcess, require_probability

# Correlations are summed in blocks of 2^12 lags, until they are negligible.
_BLOCK_DOUBLINGS = 12
_MOST_LAGS = 2**26
_NEGLIGIBLE = 1e-10


class ExponentiallyCorrelated(CheckedProcess, ABC):
    """A process whose autocovariance R_j is a sum of terms v (1 - d)^j.

    An AR(1) series is one such term, with the decay d = 1 - phi. White noise has d = 1.
    """

    @abstractmethod
    def _variances_and_decays(self) -> tuple[ArrayLike, ArrayLike]: ...

    def autocovariance(self, lag: int) -> float:
        v, d = np.array(self._variances_and_decays())
        return float((v * (1 - d) ** abs(lag)).sum())

    @property
    def variance_parameter(self) -> float:
        v, d = np.array(self._variances_and_decays())
        return float((v * (2 - d) / d).sum())

    @property
    def gamma(self) -> float:
        v, d = np.array(self._variances_and_decays())
        return 2 * float((v * (d - 1) / d**2).sum())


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

    def _density_at_quantile(self, p: float) -> float:
        return float(normal_density(scipy.special.ndtri(p))) / math.sqrt(self.autocovariance(0))


class GaussianAR1Sum(ExponentiallyCorrelated, NormalMarginal):
    """A sum of independent Gaussian AR(1) series and white noise."""

    def quantile_variance_parameter(self, p: float) -> float:
        v, d = np.array(self._variances_and_decays())
        indicator = ar1_indicator_variance(p, 1 - d, v / v.sum())
        return quantile_variance(indicator, self._density_at_quantile(p))


def normal_density(z: Array | float) -> Array:
    return np.asarray(np.exp(-np.square(z) / 2) / math.sqrt(2 * math.pi))


def quantile_variance(indicator_variance: float, density: float) -> float:
    """Equation 2 of Lolos et al. (2022). The indicator is that of a value below the quantile."""
    if not 0 < density * density < math.inf:
        raise AttributeError("a quantile on an atom, or in a gap, has no variance parameter")
    return float(indicator_variance / density**2)


def gaussian_indicator_variance(p: float, transition: Array, start: Array, output: Array) -> float:
    """The variance parameter of the indicator that a Gaussian series is below its p-quantile.

    The series' correlation at a lag j > 0 is output @ transition^j @ start. Two values with
    correlation c are both below it with probability p - 2 T(z, sqrt((1 - c) / (1 + c))), where T
    is Owen's function and z the normal quantile.
    """
    require_probability(p)
    if np.abs(np.linalg.matrix_power(transition, _MOST_LAGS) @ start).max() > _NEGLIGIBLE:
        raise AttributeError(f"correlations that outlast {_MOST_LAGS:,} lags are not summed")
    states, jump = (transition @ start)[:, None], transition
    for _ in range(_BLOCK_DOUBLINGS):
        states, jump = np.hstack([states, jump @ states]), jump @ jump
    z, total = scipy.special.ndtri(p), p * (1 - p)
    while np.abs(states).max() > _NEGLIGIBLE:
        c = output @ states
        covariances = p * (1 - p) - 2 * scipy.special.owens_t(z, np.sqrt((1 - c) / (1 + c)))
        total += 2 * covariances.sum()
        states = jump @ states
    return float(total)


def ar1_indicator_variance(p: float, phis: ArrayLike, shares: ArrayLike) -> float:
    """The same for a sum of AR(1) series, given their shares of the variance."""
    return gaussian_indicator_variance(p, np.diag(phis), np.array(shares), np.ones(np.size(phis)))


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
