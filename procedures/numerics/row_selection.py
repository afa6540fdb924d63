"""Compiled selection in rows short enough to stay in cache, by counting instead of moving.

An open band that holds the answer is narrowed at pivots sampled from inside it, each judged by one
vector pass, until few values are left. It only compares, so it is exact for any distribution.
"""

import math

import numba
import numpy as np

from procedures.interface import Array
from procedures.numerics.band_kernels import sift

_FEW = 24
_SAMPLE = 8
_GOLDEN_SECTION = 0.618


@numba.njit(cache=True)
def select_in_rows(rows: Array, rank: int, max_steps: int) -> Array:
    """The rank-th smallest of each row; NaN where it takes more than `max_steps` passes."""
    count, m = rows.shape
    # Coprime with m, the stride visits every position, and neighbours far apart in time.
    stride = math.ceil(_GOLDEN_SECTION * m)
    while math.gcd(stride, m) > 1:
        stride -= 1
    found = np.empty(count)
    kept = np.empty(_FEW)
    for j in range(count):
        found[j] = _select(rows[j], rank, max_steps, stride, kept)
    return found


@numba.njit(cache=True)
def _select(row: Array, rank: int, max_steps: int, stride: int, kept: Array) -> float:
    low, high = -np.inf, np.inf
    under, short_of_high = 0, len(row)
    position = 0
    for _ in range(max_steps):
        inside = short_of_high - under
        if inside <= _FEW:
            _, count = sift(row, low, high, kept, 0)
            return _by_ranking(kept[:count], rank - under) if count == inside else np.nan
        size = 0
        for _ in range(len(row)):
            kept[size] = row[position]
            size += (row[position] > low) & (row[position] < high)
            position += stride - len(row) * (position + stride >= len(row))
            if size == _SAMPLE:
                break
        pivot = _by_ranking(kept[:size], 1 + (rank - under - 1) * size // inside)
        if math.isnan(pivot):
            break
        less, at_most = _counts(row, pivot)
        if rank <= less:
            high, short_of_high = pivot, less
        elif rank > at_most:
            low, under = pivot, at_most
        else:
            return pivot
    return np.nan


@numba.njit(cache=True)
def _counts(row: Array, pivot: float) -> tuple[int, int]:
    less = at_most = 0
    for i in range(len(row)):
        less += row[i] < pivot
        at_most += row[i] <= pivot
    return less, at_most


@numba.njit(cache=True)
def _by_ranking(values: Array, rank: int) -> float:
    for i in range(len(values)):
        less, at_most = _counts(values, values[i])
        if less < rank <= at_most:
            return float(values[i])
    return np.nan
