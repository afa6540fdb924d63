"""Compiled passes that count the values under a band and gather those inside it.

They only compare and copy, so they are exact. A band is open: a value equal to `low` counts as
under it and one equal to `high` as over it, so that an atom is counted and never copied.
"""

import numba
import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros
from numba.extending import register_jitable
from numpy.typing import NDArray

from procedures.interface import Array
from procedures.numerics.block_vectors import band_masks, bit_count, prefetch

BLOCK = 256
_WORD, _CACHE_LINE = 64, 8
_AHEAD = 768  # values fetched ahead of the one being read


@numba.njit(cache=True)
def sift(values: Array, low: float, high: float, kept: Array, count: int) -> tuple[int, int]:
    """Append the values inside the band to kept[:count]; return how many are under it, and count.

    What does not fit in `kept` is still counted.
    """
    return _sift(values, 0, len(values), low, high, kept, count, _AHEAD)


@register_jitable(forceinline=True)
def _sift(
    values: Array,
    first: int,
    end: int,
    low: float,
    high: float,
    kept: Array,
    count: int,
    ahead: int,
) -> tuple[int, int]:
    """Vector compares turn 64 values into a bit mask, and only set bits cost a scalar step."""
    under = 0
    whole = end - (end - first) % _WORD
    for start in range(first, whole, _WORD):
        for line in range(0, _WORD, _CACHE_LINE):
            prefetch(values, start + ahead + line)
        at_most_low, below_high = band_masks(values, start, low, high)
        under += bit_count(at_most_low)
        mask = below_high & ~at_most_low
        while mask:
            if count < len(kept):
                kept[np.uint64(count)] = values[np.uint64(start) + trailing_zeros(mask)]
            count += 1
            mask &= mask - np.uint64(1)
    for i in range(whole, end):
        under += values[i] <= low
        if low < values[i] < high:
            if count < len(kept):
                kept[count] = values[i]
            count += 1
    return under, count


@numba.njit(cache=True)
def sift_blocks(
    series: Array, low: float, high: float, kept: Array, tallies: NDArray[np.int64], done: int
) -> None:
    """Sift the whole blocks after the first `done`. Row k of `tallies` covers k blocks."""
    under, count = tallies[done]
    for k in range(done, len(series) // BLOCK):
        more, count = _sift(series, k * BLOCK, (k + 1) * BLOCK, low, high, kept, count, _AHEAD)
        under += more
        tallies[k + 1, 0], tallies[k + 1, 1] = under, count


@numba.njit(cache=True)
def sift_again(
    wider: Array,
    wider_tallies: NDArray[np.int64],
    low: float,
    high: float,
    kept: Array,
    tallies: NDArray[np.int64],
) -> None:
    """What `sift_blocks` gives, from what it gave for a band that contains this one."""
    under = count = 0
    for k in range(1, len(wider_tallies)):
        for i in range(wider_tallies[k - 1, 1], wider_tallies[k, 1]):
            under += wider[i] <= low
            if count < len(kept):
                kept[count] = wider[i]
            count += (low < wider[i]) & (wider[i] < high)
        tallies[k, 0], tallies[k, 1] = wider_tallies[k, 0] + under, count


@numba.njit(cache=True)
def tally(
    series: Array, low: float, high: float, kept: Array, tallies: NDArray[np.int64], m: int
) -> NDArray[np.int64]:
    """Column j: how many of the first j batches of m are under the band, and inside it.

    It reads less than one block for each batch.
    """
    totals = np.zeros((2, len(series) // m + 1), np.int64)
    for j in range(1, totals.shape[1]):
        for i in range((j + 1) * m // BLOCK * BLOCK, (j + 1) * m, _CACHE_LINE):
            prefetch(series, i)
        k = j * m // BLOCK
        under, totals[1, j] = _sift(series, k * BLOCK, j * m, low, high, kept, tallies[k, 1], 0)
        totals[0, j] = tallies[k, 0] + under
    return totals
