"""Weighted sums of the running quantile q_k, the p-quantile of a batch's first k values.

Four exact methods give the same sums, to the last bit. Short batches are worked on side by side,
and sorted ones are looked up. The funnel takes most others, in O(m). Heaps, in O(m log m), take
repetitive data and the batches that the funnel gives up. All sum by parts: each change in the
quantile, latest first, times the coefficients of all earlier times.
"""

import math
from functools import lru_cache
from typing import Any

import numba
import numpy as np

from procedures.interface import Array
from procedures.numerics.block_vectors import BLOCK
from procedures.numerics.funnel_kernels import Integers, sum_through_funnels
from procedures.numerics.heap_kernels import sum_sorted_rows, sum_through_heaps
from procedures.numerics.lane_kernels import sum_side_by_side
from procedures.numerics.moments import mid
from procedures.numerics.order_statistics import RANK_SHRINK, sample_positions
from procedures.numerics.outline import Outline, Outliner
from procedures.sources import frozen

# Outside these lengths the funnel is too wide to pay, or its 32-bit links would overflow.
_FUNNEL_LENGTHS = range(2 * BLOCK, 2**31)
# The lanes cost the same for any data, in proportion to the quantile's depth from the nearer end.
# The heaps cost less the more seldom the values change. These limits are where the costs cross.
_LONGEST_IN_LANES = 256
_LANE_DEPTHS, _LANE_DEPTH_PER_CHANGE = (4, 40), 96
_FEWEST_CHANGES_IN_FUNNEL = 1 / 8

_u: Any = np.uint64


def running_quantile_sums(
    batches: Array, p: float, totals: Array, outline: Outline | None = None
) -> tuple[Array, Array]:
    """For each row, the sum of c_k (q_m - q_k) over k = 1..m, and q_m.

    `totals` are the `earlier_totals` of the c_k. The batches' `outline` saves a pass over them.
    """
    # A row's quantile is NaN until one of the methods has filled it in.
    sums, quantiles = np.empty(len(batches)), np.full(len(batches), np.nan)
    if not _fill_in(frozen(batches), float(p), outline, frozen(totals), sums, quantiles):
        raise ValueError("every value must be finite")
    return sums, quantiles


def _fill_in(
    batches: Array, p: float, outline: Outline | None, totals: Array, sums: Array, quantiles: Array
) -> bool:
    """False if a value is not finite."""
    m, changes = len(totals), _share_of_changes(batches.ravel())
    work = _rank_rises(p, m), totals, sums, quantiles
    sum_sorted_rows(batches, *work)
    if not np.isnan(quantiles).any():
        return True
    if m <= _LONGEST_IN_LANES:
        places, sign = _places(p, m)
        if places[-1] <= mid(*_LANE_DEPTHS, _LANE_DEPTH_PER_CHANGE * changes):
            return sum_side_by_side(batches, places, sign, totals, sums, quantiles)
    if m in _FUNNEL_LENGTHS and changes >= _FEWEST_CHANGES_IN_FUNNEL:
        outline = outline or Outliner().outline(batches.ravel())
        sum_through_funnels(batches, *outline, (-math.inf, math.inf), *work)
        if not np.isnan(quantiles).any():
            return True
        sum_through_funnels(batches, *outline, _fences(batches.ravel(), p), *work)
    return sum_through_heaps(batches, *work)


@numba.njit(cache=True)
def _share_of_changes(series: Array) -> float:
    """The share of a small sample of the values that differ from the one before."""
    sample, changes = range(1, len(series), len(series) // 61 + 1), 0
    for i in sample:
        changes += series[i] != series[i - 1]
    return changes / max(1, len(sample))


@numba.njit(cache=True)
def earlier_totals(coefficients: Array) -> Array:
    """For each time, the sum of the coefficients before it."""
    totals, total = np.empty(len(coefficients)), 0.0
    for k in range(len(coefficients)):
        totals[k] = total
        total += coefficients[k]
    return totals


def _fences(series: Array, p: float) -> tuple[float, float]:
    """Limits that leave outliers off a histogram, but keep the bulk and the p-quantile on it."""
    sample = np.sort(series.take(sample_positions(len(series))))
    low, high = (float(sample[int(q * (len(sample) - 1))]) for q in (min(p, 0.1), max(p, 0.9)))
    return low - (high - low), high + (high - low)


@lru_cache(maxsize=128)
def _places(p: float, m: int) -> tuple[Integers, float]:
    """Each time's rank, counted from the nearer end, and -1 if that is the upper one."""
    counts = np.arange(1, m + 1)
    ranks = np.ceil(counts * p * RANK_SHRINK).astype(np.int64)
    return (ranks, 1.0) if p <= 0.5 else (counts + 1 - ranks, -1.0)


@lru_cache(maxsize=128)
@numba.njit(cache=True)
def _rank_rises(p: float, m: int) -> Integers:
    """For each block, a mask of the times at which the quantile's rank rises."""
    rises = np.zeros(-(-m // BLOCK), np.uint64)
    for block in range(len(rises)):
        rise = _u(0)
        for i in range(min(BLOCK, m - block * BLOCK)):
            k = block * BLOCK + i
            up = np.ceil((k + 1) * p * RANK_SHRINK) > np.ceil(k * p * RANK_SHRINK)
            rise |= _u(up) << _u(BLOCK - 1 - i)
        rises[block] = rise
    return rises
