"""Weight functions for the area under a standardized time series.

Each makes the weighted area under a Brownian bridge standard normal: the constant of Schruben
(1983), the quadratic of Goldsman et al. (1990) and the cosines of Foley and Goldsman (1999).
"""

import math
from collections.abc import Callable
from typing import Any, TypeAlias, cast

import numpy as np

from procedures.errors import SettingError
from procedures.interface import Array
from procedures.settings import Choice, Instance, Whole, declare, require

# A name in WEIGHTS, or a function of t in [0, 1], which may take an array or only a number.
Weight: TypeAlias = str | Callable[[Any], Any]
_GRID = 2**13
# With this many points to a period, a cosine area's variance is 1.3% above its limit.
_POINTS_PER_PERIOD = 16

WEIGHTS: dict[str, Callable[[Array, int], Array]] = {
    "constant": lambda t, _: np.full_like(t, math.sqrt(12)),
    "quadratic": lambda t, _: math.sqrt(840) * (3 * t * t - 3 * t + 0.5),
    "cosine": lambda t, j: math.sqrt(8) * math.pi * j * np.cos(2 * math.pi * j * t),
}
_FUNCTION = Instance(cast(type, Callable), "a function of t or its dotted name")
WEIGHT_SETTING = declare(Choice(WEIGHTS) | _FUNCTION, "The areas' weight function")


def area_weights(weight: Weight, m: int, frequency: int = 1) -> Array:
    """w(k/m) for k = 1..m. Only the cosine weight has a frequency."""
    t = np.arange(1.0, m + 1) / m
    if isinstance(weight, str):
        return WEIGHTS[weight](t, frequency)
    return _values(weight, t) / _area_deviation(weight)


def check_weight(weight: Weight, frequency: int, m: int) -> None:
    """Raise SettingError unless the two name a weight function that suits batches of m."""
    require(
        callable(weight) or (isinstance(weight, str) and weight in WEIGHTS),
        f"weight must be one of {', '.join(WEIGHTS)}, or a function of t, not {weight!r}",
    )
    require(
        frequency == 1 or weight == "cosine",
        "only the cosine weight has a frequency; set weight=cosine or frequency=1",
    )
    most = max(1, m // _POINTS_PER_PERIOD)
    require(
        Whole(1, most).holds(frequency, None),
        f"frequency must be a whole number from 1 to {most:,} for batches of {m:,}, not "
        f"{frequency!r}; a higher one needs a larger batch size",
    )
    area_weights(weight, 1)


def _values(weight: Callable[[Any], Any], t: Array) -> Array:
    try:
        with np.errstate(all="ignore"):
            try:
                values = np.broadcast_to(np.asarray(weight(t.copy()), np.float64), t.shape)
            except (TypeError, ValueError):  # it is written for one number at a time
                values = np.array([float(weight(point)) for point in t.tolist()])
    except (TypeError, ValueError, ArithmeticError) as error:
        raise SettingError(f"weight must give a number for each t from 0 to 1: {error}") from None
    require(bool(np.isfinite(values).all()), "weight must be finite for each t from 0 to 1")
    return values


def _area_deviation(weight: Callable[[Any], Any]) -> float:
    """The standard deviation of the weighted area under a Brownian bridge.

    By parts, it is that of the weight's integral up to a uniform point.
    """
    values = _values(weight, np.linspace(0, 1, _GRID + 1))
    integrals = np.concatenate([[0], np.cumsum(values[1:] + values[:-1]) / (2 * _GRID)])
    deviation = float(np.std((integrals[1:] + integrals[:-1]) / 2))
    require(0 < deviation < math.inf, "weight must not be 0 throughout")
    # Rounding leaves a weight that is already normalized exactly as it is.
    return float(f"{deviation:.5g}")
