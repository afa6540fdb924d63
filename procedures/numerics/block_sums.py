"""Kernels for the batch means of a growing run, from sums of short blocks that are kept.

A batch is a few whole blocks and two ragged ends, so its sum is that of the same terms in another
order. No running total is differenced, so a huge early value cannot spoil later batches. Filling
the blocks reads each observation once; b batches over n of them then cost O(n / BLOCK + b BLOCK).
"""

import numba

from procedures.interface import Array

BLOCK = 64


@numba.njit(cache=True)
def fill_blocks(series: Array, origin: float, sums: Array, first: int) -> None:
    """Sum the deviations from `origin` in each whole block from number `first` on."""
    for block in range(first, len(series) // BLOCK):
        values = series[block * BLOCK : (block + 1) * BLOCK]
        a = b = c = d = 0.0  # four chains of additions run side by side
        for i in range(BLOCK // 4):
            a += values[4 * i] - origin
            b += values[4 * i + 1] - origin
            c += values[4 * i + 2] - origin
            d += values[4 * i + 3] - origin
        sums[block] = (a + b) + (c + d)


@numba.njit(cache=True)
def fill_means(
    series: Array, origin: float, sums: Array, start: int, size: int, means: Array
) -> None:
    """The mean deviation from `origin` in consecutive batches of `size`, from `start` on."""
    for batch in range(len(means)):
        low = start + batch * size
        high = low + size
        head_end = min(high, (low + BLOCK - 1) // BLOCK * BLOCK)
        tail_start = max(head_end, high // BLOCK * BLOCK)
        total = 0.0
        for i in range(low, head_end):
            total += series[i] - origin
        for block in range(head_end // BLOCK, tail_start // BLOCK):
            total += sums[block]
        for i in range(tail_start, high):
            total += series[i] - origin
        means[batch] = total / size
