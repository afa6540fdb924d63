"""The critical constants of the indifference-zone procedures."""

import math
from functools import lru_cache

import numpy as np
import scipy

from procedures.interface import Array

_NEGLECTED_TAIL = 1e-18
_LOG_BRACKET = (-30.0, 60.0)
_BISECTIONS = 48


@lru_cache(maxsize=1024)
def rinott_constant(systems: int, confidence: float, degrees_of_freedom: float) -> float:
    """The h that solves E[ E[Phi(h / sqrt(nu (1/X + 1/Y))) | Y]^(k-1) ] = confidence.

    X and Y are independent chi-squared variables on nu degrees of freedom (Rinott 1978).
    The equation is solved for the chance of error, which keeps its digits when k is large.
    If h = 0 already gives the confidence, the result is as good as 0.
    """
    ratios, weights = _variance_ratio_nodes(degrees_of_freedom)
    scales = 1 / np.sqrt(1 / ratios[:, None] + 1 / ratios)

    def chance_of_error(h: float) -> float:
        against_one = (scipy.special.ndtr(-h * scales) * weights).sum(axis=1)
        return float((-np.expm1((systems - 1) * np.log1p(-against_one)) * weights).sum())

    low, high = _LOG_BRACKET
    for _ in range(_BISECTIONS):
        middle = (low + high) / 2
        if chance_of_error(math.exp(middle)) > 1 - confidence:
            low = middle
        else:
            high = middle
    return math.exp(high)


def _variance_ratio_nodes(degrees_of_freedom: float) -> tuple[Array, Array]:
    """Nodes and weights for chi-squared / nu: the trapezoidal rule in its logarithm.

    There the density is smooth and dies off at both ends, so the rule converges geometrically,
    and it resolves the tiny variances that decide h when nu is small and k is large.
    """
    if math.isinf(degrees_of_freedom):
        return np.ones(1), np.ones(1)
    shape = degrees_of_freedom / 2
    low = math.log(scipy.special.gammaincinv(shape, _NEGLECTED_TAIL) / shape)
    high = math.log(scipy.special.gammainccinv(shape, _NEGLECTED_TAIL) / shape)
    logs = np.arange(low, high, 0.25 / math.sqrt(max(shape, 1)))
    density = np.exp(shape * (logs - np.expm1(logs)))
    return np.exp(logs), density / density.sum()


def independent_share(alpha: float, systems: int) -> float:
    """1 - (1 - alpha)^(1/(k-1)): the error allowed to each comparison of independent systems."""
    return -math.expm1(math.log1p(-alpha) / (systems - 1))


def screening_t(systems: int, alpha: float, degrees_of_freedom: float) -> float:
    """The (1 - alpha)^(1/(k-1)) quantile of Student's t."""
    return -float(scipy.special.stdtrit(degrees_of_freedom, independent_share(alpha, systems)))


def kn_h_squared(beta: float, degrees_of_freedom: float) -> float:
    """h^2 = 2 eta d with eta = ((2 beta)^(-2/d) - 1) / 2, for an error of beta per comparison."""
    limit = max(0.0, -2 * math.log(2 * beta))
    if math.isinf(degrees_of_freedom):
        return limit
    return degrees_of_freedom * math.expm1(limit / degrees_of_freedom)
