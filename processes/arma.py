"""Autoregressive moving-average processes of any order."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import scipy

from procedures.settings import NUMBER, POSITIVE, ListOf, require, setting
from processes.interface import OR_STATIONARY, STATIONARY, Array, CheckedProcess, block_sizes
from processes.laws import NormalMarginal, gaussian_indicator_variance, quantile_variance
from processes.linear_kernels import arma_in_place

# A unit root typed in decimals, such as [0.7, 0.3], can round to just inside the boundary.
_UNIT_ROOT_MARGIN = 1e-12


@dataclass(frozen=True, kw_only=True)
class ARMA(CheckedProcess, NormalMarginal):
    """X_t = mean + Y_t, with Y_t = sum ar_i Y_{t-i} + e_t + sum ma_j e_{t-j} and normal noise e.

    The signs are those of statsmodels' ARIMA parameters, with no leading 1. With a number as
    `start`, every X before the first output equals it and every earlier e is 0.
    """

    ar: tuple[float, ...] = setting((1.49, -0.495), ListOf(NUMBER), "AR coefficients, no leading 1")
    ma: tuple[float, ...] = setting((0.4,), ListOf(NUMBER), "MA coefficients, no leading 1")
    mean: float = setting(100.0, NUMBER, "Steady-state mean")
    noise_sd: float = setting(1.0, POSITIVE, "Standard deviation of the noise")
    start: float | str = setting(0.0, NUMBER | OR_STATIONARY, "Every X before the first output")

    def __post_init__(self) -> None:
        super().__post_init__()
        require(
            _is_stationary(self.ar),
            f"ar={list(self.ar)} is not stationary: every root of 1 - ar1 z - ar2 z^2 - ... must "
            "lie outside the unit circle (give the coefficients alone, with no leading 1)",
        )

    def blocks(self, rng: np.random.Generator) -> Iterator[Array]:
        ar, loading = _padded(self.ar, self.ma)
        loading *= self.noise_sd
        if self.start == STATIONARY:
            _, _, root = _state_space(self.ar, self.ma)
            state = self.noise_sd * (root * rng.standard_normal(len(ar))).sum(axis=1)
        else:
            state = np.append(1.0, np.cumsum(ar[:0:-1])[::-1]) * (float(self.start) - self.mean)
        for size in block_sizes():
            block = rng.standard_normal(size)
            arma_in_place(block, ar, loading, float(self.mean), state)
            yield block

    def autocovariance(self, lag: int) -> float:
        transition, covariance, _ = _state_space(self.ar, self.ma)
        ahead = np.linalg.matrix_power(transition, abs(lag))
        return self.noise_sd**2 * float(ahead[0] @ covariance[:, 0])

    @property
    def variance_parameter(self) -> float:
        return (self.noise_sd * (1 + sum(self.ma)) / (1 - sum(self.ar))) ** 2

    def quantile_variance_parameter(self, p: float) -> float:
        transition, covariance, _ = _state_space(self.ar, self.ma)
        start, first = covariance[:, 0] / covariance[0, 0], np.eye(len(transition))[0]
        indicator = gaussian_indicator_variance(p, transition, start, first)
        return quantile_variance(indicator, self._density_at_quantile(p))

    @property
    def gamma(self) -> float:
        """The sum of j T^j is T (I - T)^-2."""
        transition, covariance, _ = _state_space(self.ar, self.ma)
        gap = np.eye(len(transition)) - transition
        summed = np.linalg.solve(gap, np.linalg.solve(gap, covariance[:, 0]))
        return -2 * self.noise_sd**2 * float(transition[0] @ summed)


def _is_stationary(ar: tuple[float, ...]) -> bool:
    """Whether every partial autocorrelation, by Levinson's recursion in reverse, is below 1."""
    while ar:
        *rest, last = ar
        if not abs(last) < 1 - _UNIT_ROOT_MARGIN:
            return False
        ar = tuple(
            (a + last * b) / (1 - last * last) for a, b in zip(rest, rest[::-1], strict=True)
        )
    return True


def _padded(ar: tuple[float, ...], ma: tuple[float, ...]) -> tuple[Array, Array]:
    """`ar` and (1, ma), both at the length of the state."""
    padded = np.zeros((2, max(len(ar), len(ma) + 1)))
    padded[0, : len(ar)] = ar
    padded[1, : len(ma) + 1] = (1, *ma)
    return padded[0], padded[1]


@lru_cache
def _state_space(ar: tuple[float, ...], ma: tuple[float, ...]) -> tuple[Array, Array, Array]:
    """The state's transition matrix T, its stationary covariance under unit noise, and its root."""
    column, loading = _padded(ar, ma)
    transition = np.eye(len(column), k=1)
    transition[:, 0] = column
    covariance = scipy.linalg.solve_discrete_lyapunov(transition, np.outer(loading, loading))
    # Not Cholesky's root: the covariance is singular when the two polynomials share a factor.
    values, vectors = np.linalg.eigh(covariance)
    root = (vectors * np.sqrt(np.maximum(values, 0))) @ vectors.T
    return transition, np.asarray(covariance, dtype=np.float64), root
