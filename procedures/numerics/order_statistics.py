"""Sample quantiles: the ceil(np)-th smallest value."""

import math

import numpy as np

from procedures.interface import Array

# Shrinks n x p by a few units in the last place, so that 100 x 0.55 has rank 55 and not 56.
RANK_SHRINK = 1 - 2.0**-50


def quantile_rank(n: int, p: float) -> int:
    """ceil(np), counted from 1."""
    return max(1, math.ceil(n * p * RANK_SHRINK))


def sample_quantile(series: Array, p: float) -> float:
    index = quantile_rank(len(series), p) - 1
    return float(np.partition(series, index)[index])


def batch_quantiles(batches: Array, p: float) -> Array:
    """The sample quantile of each row."""
    return np.array([sample_quantile(batch, p) for batch in batches])


def pooled_quantile(batches: Array, p: float, quantiles: Array) -> float:
    """The quantile of all rows together, given their own, between which it must lie."""
    return sample_quantile(batches.ravel(), p)
