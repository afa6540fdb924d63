"""Weighted sums of the running quantile q_k, the p-quantile of a batch's first k values.

Three exact methods give the same sums, to the last bit. Sorted batches are looked up. The funnel
takes most others, in O(m). Two heaps, in O(m log m), take short batches and those that the funnel
gives up. All sum by parts: each change in the quantile, latest first, times the coefficients of
all earlier times.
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
from procedures.numerics.order_statistics import RANK_SHRINK, frozen, sample_positions
from procedures.numerics.outline import Outline, Outliner

# Outside these lengths the funnel is too wide to pay, or its 32-bit links would overflow.
_FUNNEL_LENGTHS = range(2 * BLOCK, 2**31)

_u: Any = np.uint64


def running_quantile_sums(
    batches: Array, p: float, totals: Array, outline: Outline | None = None
) -> tuple[Array, Array]:
    """For each row, the sum of c_k (q_m - q_k) over k = 1..m, and q_m.

    `totals` are the `earlier_totals` of the c_k. The batches' `outline` saves a pass over them.
    """
    batches, m = frozen(batches), len(totals)
    # A row's quantile is NaN until one of the methods has filled it in.
    sums, quantiles = np.empty(len(batches)), np.full(len(batches), np.nan)
    work = _rank_rises(float(p), m), frozen(totals), sums, quantiles
    sum_sorted_rows(batches, *work)
    if m in _FUNNEL_LENGTHS:
        outline = outline or Outliner().outline(batches.ravel())
        sum_through_funnels(batches, *outline, (-math.inf, math.inf), *work)
        if not np.isnan(quantiles).any():
            return sums, quantiles
        sum_through_funnels(batches, *outline, _fences(batches.ravel(), p), *work)
    if not sum_through_heaps(batches, *work):
        raise ValueError("every value must be finite")
    return sums, quantiles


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
