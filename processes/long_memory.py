"""Gaussian noise whose correlations decay as a power of the lag."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np
import scipy

from procedures.settings import NUMBER, POSITIVE, Number, setting
from processes.interface import Array, CheckedProcess, block_sizes
from processes.laws import NormalMarginal
from processes.linear_kernels import filter_bank_in_place

# The filters' factors: their time constants go from 0.14 to 4e12, each e times the one before.
_RATES = np.exp(2.0 - np.arange(32))
_PHIS = np.exp(-_RATES)
_MATCHED_LAG = 10**9


@dataclass(frozen=True, kw_only=True)
class LongMemory(NormalMarginal, CheckedProcess):
    """Fractionally integrated noise, ARFIMA(0, d, 0) with d = hurst - 1/2, in steady state.

    Its moving-average weights are a mixture of geometric sequences, so one noise passes through a
    bank of 32 first-order filters, and the stream has no end. Swings slower than the slowest filter
    are a random level that lasts the whole run. The marginal law is exact, as is `autocovariance`
    for the stream; that is within 0.1% of ARFIMA's at every lag up to a billion.
    """

    hurst: float = setting(
        0.7, Number(above=0.5, below=1), "Hurst exponent: correlations fall as lag^(2 hurst - 2)"
    )
    mean: float = setting(10.0, NUMBER, "Steady-state mean")
    sd: float = setting(1.0, POSITIVE, "Standard deviation of one value")

    def blocks(self, rng: np.random.Generator) -> Iterator[Array]:
        weights, level_variance = self._weights, self._level_variance
        scale = self.sd / math.sqrt(self._filtered_covariance(0) + level_variance)
        level = self.mean + scale * math.sqrt(level_variance) * rng.standard_normal()
        root = np.linalg.cholesky(_state_covariance())
        state = weights * (root @ rng.standard_normal(len(_PHIS)))
        for size in block_sizes():
            block = rng.standard_normal(size)
            filter_bank_in_place(block, _PHIS, weights, scale, level, state)
            yield block

    def autocovariance(self, lag: int) -> float:
        at_lag, at_zero = (self._filtered_covariance(j) + self._level_variance for j in (lag, 0))
        return self.sd**2 * (at_lag / at_zero)

    @cached_property
    def _weights(self) -> Array:
        """The noise j > 0 steps back weighs sin(pi d) / pi times the integral, over rates r, of
        exp(-r j) (exp(r) - 1)^-d. These are the trapezoid rule's terms for it, in log r."""
        d = self.hurst - 0.5
        weights = math.sin(math.pi * d) / math.pi * _RATES * np.expm1(_RATES) ** -d
        weights[-1] /= -math.expm1(d - 1)  # it stands for all the slower ones too
        return weights

    def _filtered_covariance(self, lag: int) -> float:
        """The autocovariance of unit noise plus the filters' outputs."""
        decayed = self._weights * _PHIS ** abs(lag)
        with_noise = decayed.sum() if lag else 1.0
        return float(with_noise + decayed @ _state_covariance() @ self._weights)

    @cached_property
    def _level_variance(self) -> float:
        """What the filters lack of ARFIMA's covariance at a very long lag."""
        d = self.hurst - 0.5
        factor = math.gamma(1 - 2 * d) * math.sin(math.pi * d) / math.pi
        exact = factor / float(scipy.special.poch(_MATCHED_LAG + d, 1 - 2 * d))
        return max(0.0, exact - self._filtered_covariance(_MATCHED_LAG))


@cache
def _state_covariance() -> Array:
    """The covariance matrix of the filters y <- phi (y + noise), in steady state."""
    rates = -np.log(_PHIS)  # as rounded, which matters where phi is next to 1
    return 1 / np.expm1(np.add.outer(rates, rates))
