"""Truths that several processes share."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable

import scipy

from processes.interface import require_probability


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
    if cdf(low) >= p:
        return low
    width = high - low
    for doublings in range(64):
        high = low + width * 2**doublings
        if cdf(high) >= p:
            return float(scipy.optimize.brentq(lambda x: cdf(x) - p, low, high, xtol=1e-15 * width))
    raise ValueError(f"p={p!r} is too close to 1 for its quantile to be computed")
