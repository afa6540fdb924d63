"""Weighted sums of the running quantile q_k, the p-quantile of a batch's first k values.

The running quantile settles. A value that arrives below everything the quantile will be from then
on only ever counts as "one more below", and likewise above. The other values lie in a narrowing
funnel, and only they need sorting:

1. A forward pass over a coarse histogram bounds q_k in each block of time.
2. Running extremes of those bounds, from the end, give the funnel. Its values are sorted.
3. They are unlinked from the sorted list, latest first. Each step back in time moves the quantile
   to a neighbour in the list, or not at all.

The histogram decides only how much is sorted, so every q_k is exact. The cost is O(m) plus the
sort: O(m log m) at worst, when ties, a trend or outliers put most values in the funnel.
"""

import math
from typing import Any, TypeAlias

import numba
import numpy as np
from numpy.typing import NDArray

from procedures.interface import Array
from procedures.numerics.order_statistics import RANK_SHRINK

Integers: TypeAlias = NDArray[Any]

_BLOCK = 32
_MAX_CELLS = 1024

# The places of values outside the funnel; those inside have 1, 2, ... in sorted order.
_BELOW, _ABOVE = 0, 2**31 - 1
_MIXED = 1

# An unsigned index spares Numba its check for negative ones, which would block vectorization.
_index = np.uint64


class RunningQuantile:
    """For batches of one size m: the sum of c_k (q_m - q_k) over k = 1..m, and q_m."""

    def __init__(self, p: float, coefficients: Array) -> None:
        self._ranks, self._totals, self._move_totals = _timetable(float(p), coefficients)
        self._places = np.empty(len(coefficients), np.uint32)
        self._times = np.empty(len(coefficients), np.uint32)
        self._values = np.empty(len(coefficients))
        self._sides = np.empty(-(-len(coefficients) // _BLOCK), np.uint32)

    def area_and_quantile(self, batch: Array) -> tuple[float, float]:
        funnel = self._places, self._sides, self._times, self._values
        count, below = _find_funnel(batch, self._ranks, *funnel)
        order = self._values[:count].argsort()
        return _walk_back(self._ranks, self._totals, self._move_totals, *funnel, order, below)


@numba.njit(cache=True)
def _timetable(p: float, coefficients: Array) -> tuple[Integers, Array, Array]:
    """For each time, the quantile's rank and the sum of all earlier coefficients.

    The third array holds those sums again, first for the times at which the rank stays (when a low
    value moves the quantile) and then for those at which it rises (when a high value does).
    """
    m = len(coefficients)
    ranks, totals, move_totals = np.empty(m, np.int32), np.empty(m), np.empty(m)
    stays = m - math.ceil(m * p * RANK_SHRINK)
    total, previous = 0.0, 0
    for k in range(m):
        rank = math.ceil((k + 1) * p * RANK_SHRINK)
        ranks[k], totals[k] = rank, total
        move_totals[_index(stays + previous if rank > previous else k - rank)] = total
        total += coefficients[k]
        previous = rank
    return ranks, totals, move_totals


@numba.njit(cache=True)
def _in_order(bits: int) -> int:
    """Turn a float's bits into an integer that sorts as the float does, and back again."""
    return bits ^ ((bits >> 63) & (2**63 - 1))


@numba.njit(cache=True)
def _block_extremes(batch: Array) -> tuple[Array, float, float]:
    """Each block's least and greatest value, and the batch's. As integers, they vectorize."""
    bits = batch.view(np.int64)
    extremes = np.empty((-(-len(batch) // _BLOCK), 2), np.int64)
    least = greatest = _in_order(bits[0])
    for block in range(len(extremes)):
        start = block * _BLOCK
        low, high = 2**63 - 1, -(2**63 - 1)
        for k in range(_index(start), _index(min(start + _BLOCK, len(batch)))):
            low, high = min(low, _in_order(bits[k])), max(high, _in_order(bits[k]))
        extremes[block, 0], extremes[block, 1] = _in_order(low), _in_order(high)
        least, greatest = min(least, low), max(greatest, high)
    return (
        extremes.view(np.float64),
        np.int64(_in_order(least)).view(np.float64),
        np.int64(_in_order(greatest)).view(np.float64),
    )


@numba.njit(cache=True)
def _cell(value: float, origin: float, scale: float) -> int:
    """A histogram cell. Rounding cannot make it decrease as the value grows."""
    return int((value - origin) * scale)


@numba.njit(cache=True)
def _seek(counts: Integers, row: int, cell: int, under: int, rank: int) -> tuple[int, int]:
    """Move a cursor, which has `under` values in lower cells, to the cell that holds `rank`."""
    while under >= rank:
        cell -= 1
        under -= counts[_index(cell), 0] + counts[_index(cell), row]
    while under + counts[_index(cell), 0] + counts[_index(cell), row] < rank:
        under += counts[_index(cell), 0] + counts[_index(cell), row]
        cell += 1
    return cell, under


@numba.njit(cache=True)
def _bound_blocks(
    batch: Array, ranks: Integers, extremes: Array, origin: float, scale: float, cells: int
) -> Integers:
    """For each block, two cells between which the quantile stays throughout the block.

    Among all values up to the block's end, the quantile's rank is at least what it was at the
    block's first value, and at most that plus the number of later ones. A block that is wholly to
    one side is not read: the lower bound takes all its values to be its least (column 1 of the
    counts), the upper bound its greatest (column 2). That can only widen the bounds.
    """
    bounds = np.empty((len(extremes), 2), np.int32)
    counts = np.zeros((cells, 3), np.int32)
    low = high = under_low = under_high = np.int64(0)
    for block in range(len(extremes)):
        start = block * _BLOCK
        size = min(_BLOCK, len(batch) - start)
        least = _cell(extremes[block, 0], origin, scale)
        greatest = _cell(extremes[block, 1], origin, scale)
        if greatest < low or least > high:
            counts[_index(least), 1] += size
            counts[_index(greatest), 2] += size
            under_low += size * (least < low)
            under_high += size * (greatest < high)
        else:
            for k in range(_index(start), _index(start + size)):
                cell = _cell(batch[k], origin, scale)
                counts[_index(cell), 0] += 1
                under_low += cell < low
                under_high += cell < high
        rank = np.int64(ranks[start])
        low, under_low = _seek(counts, 1, low, under_low, rank)
        high, under_high = _seek(counts, 2, high, under_high, rank + size - 1)
        bounds[block, 0], bounds[block, 1] = low, high
    return bounds


@numba.njit(cache=True, error_model="numpy")
def _find_funnel(
    batch: Array, ranks: Integers, places: Integers, sides: Integers, times: Integers, values: Array
) -> tuple[int, int]:
    """Gather the funnel's times and values; return their number and the number below it.

    `sides` marks each block as below, above or mixed, and `places` each value of a mixed block.
    """
    extremes, origin, greatest = _block_extremes(batch)
    if not (math.isfinite(origin) and math.isfinite(greatest)):
        raise ValueError("every value must be finite")
    cells = min(len(batch) // 4 + 2, _MAX_CELLS)
    scale = (cells - 1) / (greatest - origin)
    if not 0 < scale < math.inf:
        origin = scale = 0.0
    bounds = _bound_blocks(batch, ranks, extremes, origin, scale, cells)
    low, high, count, below = cells, 0, 0, 0
    for block in range(len(sides) - 1, -1, -1):
        start = block * _BLOCK
        stop = min(start + _BLOCK, len(batch))
        low, high = min(low, bounds[block, 0]), max(high, bounds[block, 1])
        if _cell(extremes[block, 1], origin, scale) < low:
            sides[block] = _BELOW
            below += stop - start
        elif _cell(extremes[block, 0], origin, scale) > high:
            sides[block] = _ABOVE
        else:
            sides[block] = _MIXED
            for k in range(_index(start), _index(stop)):
                cell = _cell(batch[k], origin, scale)
                places[k] = _ABOVE if cell > high else _BELOW
                below += cell < low
                times[_index(count)] = k
                count += (low <= cell) & (cell <= high)
    for i in range(count):
        values[i] = batch[times[i]]
    return count, below


@numba.njit(cache=True)
def _walk_back(
    ranks: Integers,
    totals: Array,
    move_totals: Array,
    places: Integers,
    sides: Integers,
    times: Integers,
    values: Array,
    order: Integers,
    below: int,
) -> tuple[float, float]:
    """Sum by parts: each change in the quantile, times the coefficients of all earlier times.

    Removing a value at or below the quantile moves it up if the rank stays; removing one at or
    above it moves it down if the rank falls. `links` holds each place's next and previous one.
    """
    m = len(ranks)
    ordered = np.empty(len(order) + 2)
    links = np.empty((len(order) + 2, 2), np.uint32)
    for i in range(len(order)):
        places[times[_index(order[i])]] = i + 1
        ordered[i + 1] = values[_index(order[i])]
        links[i + 1, 0], links[i + 1, 1] = i + 2, i
    cursor = np.uint32(ranks[m - 1] - below)
    final = quantile = ordered[cursor]
    area = 0.0
    for block in range(len(sides) - 1, -1, -1):
        start, stop = max(1, block * _BLOCK), min((block + 1) * _BLOCK, m)
        if sides[block] == _MIXED:
            for k in range(stop - 1, start - 1, -1):
                place = places[_index(k)]
                if _BELOW < place < _ABOVE:
                    following, preceding = links[place, 0], links[place, 1]
                    links[preceding, 0], links[following, 1] = following, preceding
                falls = ranks[_index(k)] - ranks[_index(k - 1)]
                neighbour = links[cursor, _index(falls)]
                moves = (np.int64(place) - np.int64(cursor)) * (2 * falls - 1) >= 0
                cursor = neighbour if moves else cursor
                area += (quantile - ordered[cursor]) * totals[_index(k)]
                quantile = ordered[cursor]
        else:
            falls = np.int64(sides[block] == _ABOVE)
            first, last = ranks[start - 1], ranks[stop - 1]
            stays = m - ranks[m - 1]
            first, last = (stays + first, stays + last) if falls else (start - first, stop - last)
            for move in range(last - 1, first - 1, -1):
                cursor = links[cursor, _index(falls)]
                area += (quantile - ordered[cursor]) * move_totals[_index(move)]
                quantile = ordered[cursor]
    return area, final
