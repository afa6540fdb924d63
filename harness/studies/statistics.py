"""Summary statistics with their Monte Carlo standard errors. All leave NaN values out."""

import math

import numpy as np

from procedures.interface import Array
from procedures.numerics.moments import root_mean_square

_Z_95 = 1.959963984540054


def mean_with_error(values: Array) -> tuple[float, float]:
    """An infinite value, such as the width of a one-sided interval, makes the mean infinite."""
    kept = values[~np.isnan(values)]
    if len(kept) < 2 or np.isinf(kept).any():
        return (sum(kept.tolist()) if len(kept) else math.nan), math.nan
    mean = float(kept.mean())
    return mean, root_mean_square(kept - mean, len(kept) * (len(kept) - 1))


def rms_with_error(values: Array) -> tuple[float, float]:
    """The root of the mean square; its error is by the delta method."""
    kept = values[np.isfinite(values)]
    if len(kept) == 0:
        return math.nan, math.nan
    rms = root_mean_square(kept, len(kept))
    if rms == 0:
        return 0.0, 0.0
    return rms, rms * mean_with_error((kept / rms) ** 2)[1] / 2


def deviation_with_error(values: Array) -> tuple[float, float]:
    """The sample standard deviation. Its error does not assume normality."""
    kept = values[~np.isnan(values)]
    if len(kept) < 2 or np.isinf(kept).any():
        return math.nan, math.nan
    rms, error = rms_with_error(kept - kept.mean())
    correction = math.sqrt(len(kept) / (len(kept) - 1))
    return rms * correction, error * correction


def effective_count(outcomes: Array, added_error: float) -> float:
    """How many 0/1 outcomes would be as precise as these are with a further standard error."""
    count = int(np.isfinite(outcomes).sum())
    p = (float(np.nansum(outcomes)) + 2) / (count + 4)  # so that it is neither 0 nor 1
    return count / (1 + count * added_error**2 / (p * (1 - p)))


def wilson_interval(outcomes: Array, added_error: float = 0.0) -> tuple[float, float]:
    """The 95% score interval for the probability behind 0/1 outcomes."""
    kept = outcomes[np.isfinite(outcomes)]
    if len(kept) == 0:
        return math.nan, math.nan
    p, pull = float(kept.mean()), _Z_95**2 / effective_count(kept, added_error)
    centre = (p + pull / 2) / (1 + pull)
    arm = math.sqrt(pull * p * (1 - p) + pull**2 / 4) / (1 + pull)
    return max(0.0, centre - arm), min(1.0, centre + arm)


def with_error(name: str, pair: tuple[float, float]) -> dict[str, float]:
    return {name: pair[0], f"{name}_se": pair[1]}


def with_wilson(name: str, outcomes: Array, added_error: float = 0.0) -> dict[str, float]:
    low, high = wilson_interval(outcomes, added_error)
    return {f"{name}_low": low, f"{name}_high": high}
