"""An indirect quantile estimate from the first four moments."""

import math
from dataclasses import dataclass

import numpy as np
import scipy

from procedures.base import requested_p
from procedures.interface import Array, Interval, Request
from procedures.numerics.batching import last_batches
from procedures.numerics.intervals import t_interval
from procedures.numerics.moments import standard_deviation, sum_of_products
from procedures.quantile.batched import BatchedQuantile
from procedures.quantile.common import layout, require_length, require_spread


@dataclass(frozen=True, kw_only=True)
class CornishFisher(BatchedQuantile):
    """The estimate of Bekki, Fowler, Mackulak and Nelson (2010); its interval is reconstructed.

    1. Put the run's mean, variance, skewness and kurtosis into the Cornish-Fisher expansion.
    2. Do so again without each of `batches` batches in turn, for the jackknife standard error.
    3. Form the t interval on `batches` - 1 degrees of freedom.

    The interval allows for sampling error only. Unless the output is nearly normal the expansion
    has a bias that does not vanish, so coverage falls as the run grows.
    """

    reconstructed = True

    def from_series(self, series: Array, request: Request) -> Interval:
        p, b = requested_p(request), self.batches
        require_length(series, p, b)
        batches = last_batches(series, b)
        require_spread(batches, p)
        origin, unit = float(batches.mean()), float(np.ptp(batches))
        moments = np.array([_raw_moments((batch - origin) / unit) for batch in batches])
        estimate = _from_moments(p, moments.mean(axis=0))
        without_one = np.array(
            [_from_moments(p, np.delete(moments, j, axis=0).mean(axis=0)) for j in range(b)]
        )
        require_spread(without_one, p)
        error = unit * standard_deviation(without_one) * (b - 1) / math.sqrt(b)
        return t_interval(
            origin + unit * estimate, error, b - 1, request.confidence, **layout(series, batches)
        )


def standardized_quantile(p: float, skewness: float, excess_kurtosis: float) -> float:
    """The four-term expansion, in standard deviations from the mean."""
    z = float(scipy.special.ndtri(p))
    return (
        z
        + (z**2 - 1) * skewness / 6
        + (z**3 - 3 * z) * excess_kurtosis / 24
        - (2 * z**3 - 5 * z) * skewness**2 / 36
    )


def _raw_moments(values: Array) -> Array:
    squares = values * values
    third, fourth = sum_of_products(squares, values), sum_of_products(squares, squares)
    return np.array([values.sum(), squares.sum(), third, fourth]) / len(values)


def _from_moments(p: float, raw: Array) -> float:
    mean, second, third, fourth = map(float, raw)
    variance = second - mean**2
    if variance <= 1e-6 * second:  # constant values, to within the rounding of these formulas
        return mean
    skewness = (third - 3 * mean * second + 2 * mean**3) / variance**1.5
    kurtosis = (fourth - 4 * mean * third + 6 * mean**2 * second - 3 * mean**4) / variance**2
    return mean + math.sqrt(variance) * standardized_quantile(p, skewness, kurtosis - 3)
