"""Sample quantiles: the ceil(np)-th smallest value, found by selection.

A long series is not copied. As in Floyd and Rivest (1975), a small sample gives a band that very
likely holds the answer; one pass counts what is under the band and gathers what is inside; and
only that is searched. The counts prove whether the band held, so the result is always exact.
"""

import math
from functools import lru_cache

import numpy as np
import scipy
from numpy.typing import ArrayLike, NDArray

from procedures.interface import Array, Quantile
from procedures.numerics.band_kernels import sift
from procedures.numerics.batching import as_batches
from procedures.sources import frozen

# Shrinks n x p by a few units in the last place, so that 100 x 0.55 has rank 55 and not 56.
RANK_SHRINK = 1 - 2.0**-50

# Up to this length, a series stays in cache and needs no band from a sample.
_SHORT = 16_384
# Half-widths of the bands tried in turn, in standard errors of the sample's rank.
_MARGINS = (2.5, 8.0, math.inf)


def quantile_rank(n: int, p: float) -> int:
    """ceil(np), counted from 1."""
    return max(1, math.ceil(n * p * RANK_SHRINK))


def sample_quantile(series: Array, p: float) -> float:
    return order_statistic(series, quantile_rank(len(series), p))


def batch_quantiles(batches: ArrayLike, p: float) -> Array:
    """The sample quantile of each row of m values: its ceil(mp)-th smallest."""
    batches = as_batches(batches)
    count, m = batches.shape
    rank = quantile_rank(m, Quantile(p).p)
    if m > _SHORT:
        return np.array([order_statistic(batch, rank) for batch in batches])
    quantiles = np.empty(count)
    rows = 2 * _SHORT // m
    for j in range(0, count, rows):
        quantiles[j : j + rows] = np.partition(batches[j : j + rows], rank - 1)[:, rank - 1]
    return quantiles


def pooled_quantile(batches: Array, p: float, quantiles: Array) -> float:
    """The quantile of all rows together, given their own, between which it must lie."""
    bounds = float(quantiles.min()), float(quantiles.max())
    if bounds[0] == bounds[1]:
        return bounds[0]
    return order_statistic(batches.ravel(), quantile_rank(batches.size, p), bounds)


def order_statistic(
    series: Array, rank: int, bounds: tuple[float, float] = (-math.inf, math.inf)
) -> float:
    """The rank-th smallest value, counted from 1, which is known to lie within `bounds`."""
    n = len(series)
    if n <= _SHORT:
        return _select(series, rank)
    series, sample = frozen(series), series.take(sample_positions(n))
    for margin in _MARGINS:
        low, high, share = _band(sample, rank / n, margin)
        low, high = max(low, bounds[0]), min(high, bounds[1])
        if low > high:
            continue
        under, inside = _gather(series, low, high, int(1.5 * share * n))
        if rank <= under:
            if n - np.count_nonzero(series >= low) < rank:
                return low
        elif rank <= under + len(inside):
            return _select(inside, rank - under)
        elif n - np.count_nonzero(series > high) >= rank:
            return high
    raise ValueError(f"no value of rank {rank} among {n}; every value must be a number")


def window_order_statistics(series: Array, m: int, rank: int) -> Array:
    """The rank-th smallest of series[i : i + m], for each i, in O(n log m)."""
    centred = scipy.ndimage.rank_filter(series, rank - 1, m)
    return centred[m // 2 : m // 2 + len(series) - m + 1]


def _select(values: Array, rank: int) -> float:
    return float(np.partition(values, rank - 1)[rank - 1])


def sample_spacing(n: int) -> int:
    return math.ceil(2 * n ** (1 / 3)) if n > 8 else 1


@lru_cache(maxsize=64)  # a sequential procedure starts every run with the same lengths
def sample_positions(n: int) -> NDArray[np.int64]:
    """One scattered position in each of about n^(2/3) / 2 stretches, so no period can mislead."""
    stretch = sample_spacing(n)
    starts = np.arange(0, n - stretch + 1, stretch)
    scatter = (starts * 0x9E3779B1 % 2**32) ** 2 >> 20
    return starts + scatter % stretch


def _band(sample: Array, p: float, margin: float) -> tuple[float, float, float]:
    """Sample values either side of the p-quantile, and the share of the sample between them."""
    size = len(sample)
    reach = min(size, margin * (math.sqrt(size * p * (1 - p)) + 1))
    first, last = math.floor(size * p - reach), math.ceil(size * p + reach)
    low = _select(sample, first + 1) if first > 0 else -math.inf
    high = _select(sample, last + 1) if last < size else math.inf
    return low, high, (min(last, size) - max(first, 0)) / size


def _gather(series: Array, low: float, high: float, room: int) -> tuple[int, Array]:
    """How many values are under the band, and those inside. Short of room, it runs once more."""
    kept = np.empty(room)
    under, count = sift(series, low, high, kept, 0)
    return (under, kept[:count]) if count <= room else _gather(series, low, high, count)
