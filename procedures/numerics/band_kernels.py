"""Compiled passes that count the values under a band and gather those inside it.

They only compare and copy, so they are exact. A band is open: a value equal to `low` counts as
under it and one equal to `high` as over it, so that an atom is counted and never copied.
"""

import numba
import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros
from numpy.typing import NDArray

from procedures.interface import Array

BLOCK = 512
_WORD = 64


@numba.njit(cache=True)
def sift(values: Array, low: float, high: float, kept: Array, count: int) -> tuple[int, int]:
    """Append the values inside the band to kept[:count]; return how many are under it, and count.

    Vector compares turn 64 values into a bit mask, and only set bits cost a scalar step. What
    does not fit in `kept` is still counted.
    """
    under = 0
    whole = len(values) - len(values) % _WORD
    for start in range(0, whole, _WORD):
        word = values[start : start + _WORD]
        mask = 0
        for i in range(len(word)):
            under += word[i] <= low
            mask |= np.int64((word[i] > low) & (word[i] < high)) << i  # type: ignore[assignment]
        while mask:
            if count < len(kept):
                kept[count] = word[trailing_zeros(mask)]
            count += 1
            mask &= mask - 1
    for i in range(whole, len(values)):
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
    for k in range(done, len(series) // BLOCK):
        under, count = sift(series[k * BLOCK : (k + 1) * BLOCK], low, high, kept, tallies[k, 1])
        tallies[k + 1, 0] = tallies[k, 0] + under
        tallies[k + 1, 1] = count


@numba.njit(cache=True)
def tally(
    series: Array, low: float, high: float, kept: Array, tallies: NDArray[np.int64], stop: int
) -> tuple[int, int]:
    """How many of series[:stop] are under and inside the band. Reads less than one block."""
    k = stop // BLOCK
    under, count = sift(series[k * BLOCK : stop], low, high, kept, tallies[k, 1])
    return tallies[k, 0] + under, count
