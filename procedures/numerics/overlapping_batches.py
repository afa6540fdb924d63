"""The overlapping-batch-means estimator, which a bias test needs as well as `OBM`."""

from functools import lru_cache

import numpy as np

from procedures.interface import Array
from procedures.numerics.centring import centre_and_scale, without_first
from procedures.numerics.centring_kernels import squared_window_sums
from procedures.numerics.moments import sum_of_products
from procedures.numerics.variance_estimate import VarianceEstimate, sigma_from


def overlapping_batch_means(series: Array, m: int, step: int = 1) -> VarianceEstimate:
    """From batches of size m, one starting every `step` observations."""
    steps, unused = divmod(len(series) - m, step)
    used, k = without_first(series, unused), steps + 1
    n = len(used)
    centre, scale = centre_and_scale(used)
    squares, _ = squared_window_sums(used, centre, 1 / scale, m, step)
    sigma = sigma_from(n / (k * (n - m) * m) * squares, scale)
    return VarianceEstimate(sigma, _overlap_freedom(k, m, step), m, k, unused)


@lru_cache(maxsize=256)
def _overlap_freedom(k: int, m: int, step: int) -> float:
    """2 mean^2 / variance of the estimator, exactly, for independent normal data.

    Two centred batch means have a covariance proportional to the share of a batch that they have
    in common, less m / n. The result is trace(C)^2 / trace(C^2) for that matrix C.
    """
    share = m / (m + (k - 1) * step)
    lags = np.arange(1.0, min(k, -(-m // step)))
    common = 1 - lags * (step / m)
    off_diagonal = 2 * sum_of_products(k - lags, common * (common - 2 * share))
    return (k * (1 - share)) ** 2 / (k * (1 - 2 * share) + off_diagonal + (k * share) ** 2)
