"""Compiled passes that count the values under a band and gather those inside it.

They only compare and copy, so they are exact. A band is open: a value equal to `low` counts as
under it and one equal to `high` as over it, so that an atom is counted and never copied.
"""

import math

import numba
import numpy as np
from numba.extending import register_jitable
from numpy.typing import NDArray

from procedures.interface import Array
from procedures.numerics.block_vectors import band_masks, bit_count, lowest_bit, prefetch

BLOCK = 256
_WORD, _CACHE_LINE = 64, 8
_AHEAD = 768  # values fetched ahead of the one being read
_FEW = 64
_SAMPLE = 8
_WINDOW, _SECANT_STEPS = 512, 5
_GOLDEN_SECTION = 0.618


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
                kept[np.uint64(count)] = values[np.uint64(start) + lowest_bit(mask)]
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


@numba.njit(cache=True)
def select_in_band(values: Array, rank: int, low: float, high: float) -> float:
    """The rank-th smallest of values between two limits; NaN if a few passes do not find it.

    Values in a narrow band are spread almost evenly, so the secant method on their counts soon
    puts a small window over the answer.
    """
    kept, few = np.empty(4 * _WINDOW), np.empty(_FEW)
    level, count, spacing = low, 0.0, (high - low) / len(values)
    for _ in range(_SECANT_STEPS):
        centre, reach = level + (rank - count) * spacing, _WINDOW / 2 * spacing
        under, inside = sift(values, centre - reach, centre + reach, kept, 0)
        if inside <= len(kept) and under < rank <= under + inside:
            return _select(kept[:inside], rank - under, inside, 1, few)
        middle = under + inside / 2
        if inside > len(kept) or middle == count:
            break
        level, count, spacing = centre, middle, (centre - level) / (middle - count)
    return np.nan


@numba.njit(cache=True)
def select_in_rows(rows: Array, rank: int, max_passes: int) -> Array:
    """The rank-th smallest of each short row; NaN where `max_passes` do not settle it.

    A band that holds the answer is narrowed at pivots sampled from inside it, each judged by one
    counting pass, until few values are left.
    """
    count, m = rows.shape
    # Coprime with m, the stride visits every position, and neighbours far apart in time.
    stride = math.ceil(_GOLDEN_SECTION * m)
    while math.gcd(stride, m) > 1:
        stride -= 1
    found = np.empty(count)
    kept = np.empty(_FEW)
    for j in range(count):
        found[j] = _select(rows[j], rank, max_passes, stride, kept)
    return found


@numba.njit(cache=True)
def _select(row: Array, rank: int, max_passes: int, stride: int, kept: Array) -> float:
    low, high = -np.inf, np.inf
    under, short_of_high = 0, len(row)
    position = 0
    for _ in range(max_passes):
        inside = short_of_high - under
        if inside <= _FEW:
            _, count = sift(row, low, high, kept, 0)
            return _by_ranking(kept, count, rank - under, _FEW) if count == inside else np.nan
        size = 0
        for _ in range(len(row)):
            kept[size] = row[position]
            size += (row[position] > low) & (row[position] < high)
            position += stride - len(row) * (position + stride >= len(row))
            if size == _SAMPLE:
                break
        if size == 0:
            break
        pivot = _by_ranking(kept, size, 1 + (rank - under - 1) * size // inside, _SAMPLE)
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


@register_jitable(forceinline=True)
def _by_ranking(values: Array, count: int, rank: int, width: int) -> float:
    """The rank-th smallest of values[:count]: the largest with fewer than `rank` under it.

    Padded to a constant width, each count is a few vector compares and no branch.
    """
    for i in range(count, width):
        values[i] = np.inf
    found = -np.inf
    for i in range(count):
        less = 0
        for k in range(width):
            less += values[k] < values[i]
        found = max(found, values[i] if less < rank else -np.inf)
    return found
