"""Weighted sums of the running quantile q_k, the p-quantile of a batch's first k values.

The running quantile settles. A value that arrives below everything the quantile will be from then
on only ever counts as "one more below", and likewise above. The other values lie in a narrowing
funnel, and only they need sorting:

1. A forward pass over a coarse histogram bounds q_k in each block of 64 values.
2. Running extremes of those bounds, from the end, give the funnel. Its values are sorted.
3. They are unlinked from the sorted list, latest first. Each step back in time moves the quantile
   to a neighbour in the list, or not at all.

The histogram decides only how much is sorted, so every q_k is exact. The cost is O(m) on ordinary
data, and O(m log m) at worst, when outliers crowd most values into one cell.

A set of times within a block is a 64-bit mask whose lowest bit is the block's last time.
"""

import math
from typing import Any, TypeAlias

import numba
import numpy as np
from numba.extending import intrinsic, register_jitable
from numpy.typing import NDArray

from procedures.interface import Array
from procedures.numerics.order_statistics import RANK_SHRINK, frozen

Integers: TypeAlias = NDArray[Any]
# A value x is in histogram cell int((x - origin) * scale), which rounding cannot make decrease.
Grid: TypeAlias = tuple[float, float, int]

_BLOCK = 64
_MAX_CELLS = 256
_SORTING_MOVES_PER_VALUE = 8

# Unsigned indices spare Numba its check for negative ones, which would block vectorization.
_u: Any = np.uint64


def running_quantile_sums(batches: Array, p: float, coefficients: Array) -> tuple[Array, Array]:
    """For each row, the sum of c_k (q_m - q_k) over k = 1..m, and q_m."""
    batches = frozen(batches)
    ranks, rises, totals = _timetable(float(p), frozen(coefficients))
    sums, quantiles = _sum_rows(batches, ranks, rises, totals)
    for j in np.flatnonzero(np.isnan(quantiles)):
        masks, values, rank, _ = _find_funnel(batches[j], ranks)
        sums[j], quantiles[j] = _walk_back(rises, totals, masks, values, values.argsort(), rank)
    return sums, quantiles


@numba.njit(cache=True)
def _timetable(p: float, coefficients: Array) -> tuple[Integers, Integers, Array]:
    """The quantile's rank at the start of each block and at the very end; the times at which the
    rank rises; and for each time the sum of all earlier coefficients."""
    blocks = -(-len(coefficients) // _BLOCK)
    ranks, rises = np.empty(blocks + 1, np.int64), np.empty(blocks, np.uint64)
    totals = np.empty(len(coefficients))
    total, previous = 0.0, 0
    for block in range(blocks):
        start = block * _BLOCK
        ranks[block], rise = math.ceil((start + 1) * p * RANK_SHRINK), _u(0)
        for k in range(start, min(start + _BLOCK, len(coefficients))):
            rank = math.ceil((k + 1) * p * RANK_SHRINK)
            rise |= _u(rank - previous) << _u(start + _BLOCK - 1 - k)
            totals[_u(k)] = total
            total += coefficients[_u(k)]
            previous = rank
        rises[block] = rise
    ranks[blocks] = previous
    return ranks, rises, totals


@numba.njit(cache=True)
def _sum_rows(
    batches: Array, ranks: Integers, rises: Integers, totals: Array
) -> tuple[Array, Array]:
    """A row whose funnel cannot be sorted in linear time is left with NaN as its quantile."""
    sums, quantiles = np.empty(len(batches)), np.empty(len(batches))
    for j in range(len(batches)):
        masks, values, rank, grid = _find_funnel(batches[j], ranks)
        order = np.empty(len(values), np.int64)
        if _sort_by_interpolation(values, grid, order):
            sums[j], quantiles[j] = _walk_back(rises, totals, masks, values, order, rank)
        else:
            quantiles[j] = math.nan
    return sums, quantiles


@numba.njit(cache=True)
def _find_funnel(batch: Array, ranks: Integers) -> tuple[Integers, Array, int, Grid]:
    """Each block's times under, over and inside the funnel; the values inside, latest first; the
    final quantile's rank among them; and the histogram's grid."""
    extremes, grid = _survey(batch)
    bounds = _bound_blocks(batch, ranks, extremes, grid)
    origin, scale, cells = grid
    masks, values = np.empty((len(bounds), 3), np.uint64), np.empty(len(batch))
    low, high, count, rank = float(cells), 0.0, 0, ranks[-1]
    for block in range(len(bounds) - 1, -1, -1):
        start = block * _BLOCK
        size = min(_BLOCK, len(batch) - start)
        low, high = min(low, bounds[block, 0]), max(high, bounds[block, 1] + 1)
        present, under, over = ~_u(0) << _u(_BLOCK - size), _u(0), _u(0)
        if (extremes[block, 1] - origin) * scale < low:
            under, rank = present, rank - size
        elif (extremes[block, 0] - origin) * scale >= high:
            over = present
        else:
            for i in range(_u(size)):
                position = (batch[_u(start) + i] - origin) * scale
                under |= _u(position < low) << (_u(_BLOCK - 1) - i)
                over |= _u(position >= high) << (_u(_BLOCK - 1) - i)
                rank -= position < low
        inside = present & ~(under | over)
        masks[block, 0], masks[block, 1], masks[block, 2] = under, over, inside
        while inside:
            values[_u(count)] = batch[_u(start + _BLOCK - 1) - _lowest_bit(inside)]
            count += 1
            inside &= inside - _u(1)
    return masks, values[:count], rank, grid


@register_jitable
def _survey(batch: Array) -> tuple[Array, Grid]:
    """Each block's least and greatest value, and a grid over them all. Integer minima vectorize."""
    bits = batch.view(np.int64)
    keys = np.empty((-(-len(batch) // _BLOCK) + 1, 2), np.int64)
    least = greatest = _in_order(bits[0])
    for block in range(len(keys) - 1):
        start = block * _BLOCK
        low = high = _in_order(bits[start])
        for k in range(_u(start), _u(min(start + _BLOCK, len(batch)))):
            low, high = min(low, _in_order(bits[k])), max(high, _in_order(bits[k]))
        keys[block, 0], keys[block, 1] = _in_order(low), _in_order(high)
        least, greatest = min(least, low), max(greatest, high)
    keys[-1, 0], keys[-1, 1] = _in_order(least), _in_order(greatest)
    extremes = keys.view(np.float64)
    origin, top = extremes[-1, 0], extremes[-1, 1]
    if not (math.isfinite(origin) and math.isfinite(top)):
        raise ValueError("every value must be finite")
    cells = min(len(batch) // 8 + 2, _MAX_CELLS)
    scale = (cells - 1) / (top - origin) if top > origin else 0.0
    return extremes[:-1], (origin, scale, cells) if 0 < scale < math.inf else (0.0, 0.0, cells)


@register_jitable
def _bound_blocks(batch: Array, ranks: Integers, extremes: Array, grid: Grid) -> Integers:
    """For each block, two cells between which the quantile stays throughout the block.

    Among all values up to the block's end, the quantile's rank is at least what it was at the
    block's first value, and at most that plus the number of later ones. A block that is wholly to
    one side is not read: the lower bound takes all its values to be its least (column 1 of the
    counts), the upper bound its greatest (column 2). That can only widen the bounds.
    """
    origin, scale, cells = grid
    bounds = np.empty((len(extremes), 2), np.int64)
    counts, found = np.zeros((cells, 3), np.int64), np.empty(_BLOCK, np.int64)
    low = high = under_low = under_high = np.int64(0)
    for block in range(len(extremes)):
        start = block * _BLOCK
        size = min(_BLOCK, len(batch) - start)
        least = int((extremes[block, 0] - origin) * scale)
        greatest = int((extremes[block, 1] - origin) * scale)
        if greatest < low or least > high:
            counts[_u(least), 1] += size
            counts[_u(greatest), 2] += size
            under_low += size * (least < low)
            under_high += size * (greatest < high)
        else:
            for i in range(_u(size)):
                found[i] = cell = int((batch[_u(start) + i] - origin) * scale)
                under_low += cell < low
                under_high += cell < high
            for i in range(_u(size)):
                counts[_u(found[i]), 0] += 1
        low, under_low = _seek(counts, _u(1), low, under_low, ranks[block])
        high, under_high = _seek(counts, _u(2), high, under_high, ranks[block] + size - 1)
        bounds[block, 0], bounds[block, 1] = low, high
    return bounds


@register_jitable
def _seek(counts: Integers, column: int, cell: Any, under: Any, rank: int) -> tuple[Any, Any]:
    """Move a cursor, which has `under` values in lower cells, to the cell that holds `rank`."""
    while under >= rank:
        cell -= 1
        under -= counts[_u(cell), 0] + counts[_u(cell), column]
    while under + counts[_u(cell), 0] + counts[_u(cell), column] < rank:
        under += counts[_u(cell), 0] + counts[_u(cell), column]
        cell += 1
    return cell, under


@register_jitable
def _sort_by_interpolation(values: Array, grid: Grid, order: Integers) -> bool:
    """Fill `order` as argsort would, or give up once that takes more than linear time.

    Each cell gets two slots for each of its values. A counting sort by slot leaves the values
    nearly in order, and an insertion sort finishes.
    """
    origin, scale, cells = grid
    n = len(values)
    first_slots, starts = np.zeros(cells + 1, np.uint32), np.zeros(2 * n + 2, np.uint32)
    for i in range(n):
        first_slots[_u(int((values[i] - origin) * scale) + 1)] += 2
    _accumulate(first_slots)
    slots = np.empty(n, np.uint32)
    for i in range(n):
        position = (values[i] - origin) * scale
        cell = int(position)
        first, stop = first_slots[_u(cell)], first_slots[_u(cell + 1)]
        slots[i] = first + int((position - cell) * (stop - first))
        starts[_u(slots[i] + 1)] += 1
    _accumulate(starts)
    for i in range(n):
        order[_u(starts[_u(slots[i])])] = i
        starts[_u(slots[i])] += 1
    budget, greatest = _SORTING_MOVES_PER_VALUE * n, -math.inf
    for i in range(n):
        item = order[i]
        value = values[_u(item)]
        if value < greatest:
            j = i
            while j > 0 and values[_u(order[_u(j - 1)])] > value:
                order[_u(j)] = order[_u(j - 1)]
                j -= 1
            order[_u(j)] = item
            budget -= i - j
            if budget < 0:
                return False
        greatest = max(greatest, value)
    return True


@numba.njit(cache=True)
def _walk_back(
    rises: Integers, totals: Array, masks: Integers, values: Array, order: Integers, rank: int
) -> tuple[float, float]:
    """Sum by parts: each change in the quantile, times the coefficients of all earlier times.

    Removing a value at or under the quantile moves it up if the rank stays; removing one at or
    over it moves it down if the rank falls. Places in the sorted list count from 1, and `links`
    holds each one's next and previous.
    """
    n = len(order)
    ordered, places = np.empty(n + 2), np.empty(n, np.uint32)
    links = np.empty((n + 2, 2), np.uint32)
    for i in range(n):
        places[_u(order[i])], ordered[i + 1] = i + 1, values[_u(order[i])]
        links[i + 1, 0], links[i + 1, 1] = i + 2, i
    cursor, removed, total = _u(rank), 0, 0.0
    final = quantile = ordered[cursor]
    for block in range(len(masks) - 1, -1, -1):
        inside, rise = masks[block, 2], rises[block]
        times = inside | (masks[block, 0] & ~rise) | (masks[block, 1] & rise)
        times &= ~_u(0) >> _u(block == 0)  # the batch's first value is never removed
        while times:
            bit = _lowest_bit(times)
            times &= times - _u(1)
            falls = (rise >> bit) & _u(1)
            neighbour = links[cursor, falls]
            if (inside >> bit) & _u(1):
                place = places[_u(removed)]
                removed += 1
                following, preceding = links[place, 0], links[place, 1]
                links[preceding, 0], links[following, 1] = following, preceding
                moves = (np.int64(place) - np.int64(cursor)) * (2 * np.int64(falls) - 1) >= 0
                cursor = neighbour if moves else cursor
            else:
                cursor = neighbour
            total += (quantile - ordered[cursor]) * totals[_u((block + 1) * _BLOCK - 1) - bit]
            quantile = ordered[cursor]
    return total, final


@register_jitable
def _accumulate(counts: Integers) -> None:
    total = 0
    for i in range(len(counts)):
        total += counts[i]
        counts[i] = total


@register_jitable
def _in_order(bits: int) -> int:
    """Turn a float's bits into an integer that sorts as the float does, and back again."""
    return bits ^ ((bits >> 63) & (2**63 - 1))


@intrinsic
def _lowest_bit(_: Any, mask: Any) -> Any:
    """The position of the lowest set bit: one instruction, for which Numba has no public name."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], context.get_constant(numba.boolean, True))

    return mask(mask), generate
