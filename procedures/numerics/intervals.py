"""Student's t intervals, plain and adjusted for skewness."""

import math
from functools import lru_cache
from typing import Any

import scipy

from procedures.errors import DegenerateData
from procedures.interface import Interval
from procedures.numerics.moments import NO_SPREAD

_NEGLIGIBLE_SKEW = 0.001


@lru_cache
def t_critical(confidence: float, degrees_of_freedom: float) -> float:
    """The two-sided critical value; normal when the degrees of freedom are infinite."""
    level = (1 + confidence) / 2
    if math.isinf(degrees_of_freedom):
        return float(scipy.special.ndtri(level))
    return float(scipy.special.stdtrit(degrees_of_freedom, level))


def t_interval(
    centre: float,
    standard_error: float,
    degrees_of_freedom: float,
    confidence: float,
    **details: Any,
) -> Interval:
    """centre +- t x standard error. `details` are further fields of the Interval."""
    if standard_error == 0:
        raise DegenerateData(NO_SPREAD)
    half_length = t_critical(confidence, degrees_of_freedom) * standard_error
    return Interval(
        estimate=centre,
        low=centre - half_length,
        high=centre + half_length,
        degrees_of_freedom=degrees_of_freedom,
        **details,
    )


def skew_adjusted_arms(
    skewness: float, count: int, degrees_of_freedom: float, confidence: float
) -> tuple[float, float]:
    """Willink's lower and upper arms, in standard errors. Right skew lengthens the upper one."""
    t = t_critical(confidence, degrees_of_freedom)
    g = skewness / (6 * math.sqrt(count))
    if abs(g) <= _NEGLIGIBLE_SKEW:
        return t, t

    def adjusted(z: float) -> float:
        return (math.cbrt(1 + 6 * g * (z - g)) - 1) / (2 * g)

    return adjusted(t), -adjusted(-t)
