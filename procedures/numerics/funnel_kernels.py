"""The running quantile q_k of a batch's first k values, found by sorting only a few of them.

The running quantile settles. A value that arrives below everything the quantile will be from then
on only ever counts as "one more below", and likewise above. The other values lie in a narrowing
funnel, and only they need sorting:

1. A forward pass over a coarse histogram bounds q_k in each block of 64 values.
2. Running extremes of those bounds, from the end, give the funnel. Its values are sorted.
3. They are unlinked from the sorted list, latest first. Each step back in time moves the quantile
   to a neighbour in the list, or not at all.

The histogram decides only how much is sorted, so every q_k is exact. The cost is O(m), because a
batch whose values are too crowded for the histogram or for the sort is given up.
"""

import math
from typing import Any, TypeAlias

import numba
import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros
from numba.extending import register_jitable
from numpy.typing import NDArray

from procedures.interface import Array
from procedures.numerics.block_vectors import (
    BLOCK,
    bit_count,
    find_cells,
    prefetch,
    times_under,
)

Integers: TypeAlias = NDArray[Any]
# The histogram's origin, its cells in one unit, and its last cell. The end cells are unbounded.
Grid: TypeAlias = tuple[float, float, float]

_MIN_CELLS, _MAX_CELLS = 16, 255
_SORTING_MOVES_PER_VALUE = 4
# A sorting item is a key above an index of this many bits.
_INDEX_BITS = 32

# Unsigned indices spare Numba its check for negative ones, which would block vectorization.
_u: Any = np.uint64


@numba.njit(cache=True)
def sum_through_funnels(
    batches: Array,
    extremes: Array,
    first_lead: int,
    fences: tuple[float, float],
    rises: Integers,
    totals: Array,
    sums: Array,
    quantiles: Array,
) -> None:
    """Fill in the rows whose quantile is NaN, but for those given up. Rows need 64 values or more.

    Blocks are those of the rows' outline, so a row's first and last block may be partly its own.
    The histogram ends at the `fences`. Rows are alike, so after each failure more are passed over.
    """
    m, most = batches.shape[1], len(rises) + 1
    reach, counts = np.empty(2 * most, np.int32), np.empty((3, _MAX_CELLS), np.uint32)
    cells = np.empty(m + 2 * BLOCK, np.uint8)[BLOCK:]  # partial blocks reach past both ends
    bounds, masks = np.empty((most, 3), np.int32), np.empty((most, 3), np.uint64)
    delayed = np.empty(most, np.uint64)
    values, ordered = np.empty(m), np.empty(m + 2)
    order, spare = np.empty(m, np.uint64), np.empty(m, np.uint64)
    starts = np.empty(2 << _digit_bits(m), np.uint32)
    places, links = np.empty(m, np.uint32), np.empty(2 * m + 4, np.uint32)
    failures = next_try = 0
    for j in range(len(batches)):
        if j < next_try or not math.isnan(quantiles[j]):
            continue
        batch = batches[j]
        failures += 1
        first, lead = divmod(first_lead + j * m, BLOCK)
        blocks = -(-(lead + m) // BLOCK)
        own = _delay(rises, lead, delayed)[:blocks]
        grid = _survey(extremes[first : first + blocks].ravel(), m, fences, reach)
        if grid[1] > 0 and _bound_blocks(batch, lead, own, grid, reach, cells, counts, bounds):
            n, rank = _gather_funnel(batch, lead, own, grid, reach, cells, bounds, masks, values)
            _sort_roughly(values[:n], grid, starts, spare, order)
            if _finish_sorting(values[:n], order, ordered):
                quantiles[j], failures = ordered[rank], 0
                sums[j] = _walk_back(
                    lead, own, totals, masks, order[:n], ordered, rank, places, links
                )
        next_try = j + failures**2


@register_jitable
def _delay(times: Integers, lead: int, delayed: Integers) -> Integers:
    """The same times, in blocks that start `lead` earlier."""
    delayed[-1] = 0
    for i in range(_u(len(times))):
        delayed[i] = times[i] >> _u(lead)
    for i in range(_u(len(times))):
        delayed[i + _u(1)] |= times[i] << _u(1) << _u(BLOCK - 1 - lead)
    return delayed


@register_jitable
def _survey(extremes: Array, m: int, fences: tuple[float, float], reach: Integers) -> Grid:
    """Lay a grid over the blocks, and put each one's lowest and highest cell in `reach`.

    The scale is 0 if no grid will do.
    """
    least, greatest = math.inf, -math.inf
    for i in range(_u(len(extremes) // 2)):
        low, high = extremes[_u(2) * i], extremes[_u(2) * i + _u(1)]
        least, greatest = low if low < least else least, high if high > greatest else greatest
    finite = math.isfinite(least)
    if least <= fences[1] and greatest >= fences[0]:
        least, greatest = max(least, fences[0]), min(greatest, fences[1])
    last = float(min(m // BLOCK + _MIN_CELLS, _MAX_CELLS - 1))
    scale = last / (greatest - least) if greatest > least and finite else 0.0
    grid = least, scale if scale < math.inf else 0.0, last
    for i in range(_u(len(extremes))):
        reach[i] = _position(extremes[i], grid)
    return grid


@register_jitable(forceinline=True)
def _present(start: int, m: int) -> Any:
    """The times of the block from `start` that are in the batch."""
    return ~_u(0) >> _u(max(0, -start)) & ~_u(0) << _u(max(0, start + BLOCK - m))


@register_jitable(forceinline=True)
def _read(batch: Array, start: int, grid: Grid, cells: Integers) -> None:
    """Find the cells of the block from `start`. A partial block is read with its neighbours."""
    find_cells(batch, min(max(start, 0), len(batch) - BLOCK), grid, cells)


@register_jitable
def _position(value: float, grid: Grid) -> float:
    """Its whole part is the value's cell. Rounding cannot give a greater value a lower position."""
    origin, scale, last = grid
    position = (value - origin) * scale
    position = position if position > 0.0 else 0.0
    return position if position < last else last


@register_jitable
def _bound_blocks(
    batch: Array,
    lead: int,
    rises: Integers,
    grid: Grid,
    reach: Integers,
    cells: Integers,
    counts: Integers,
    bounds: Integers,
) -> bool:
    """For each block, two cells between which the quantile stays, and whether it was left unread.
    False if the final quantile shares its cell with half the batch.

    The values under `low` must stay fewer than the rank. One that arrives as the rank rises brings
    them no closer to it. Likewise the values up to `high` must stay as many as the rank, and fall
    behind only when the rank rises for a value over `high`.

    A block that is wholly to one side is not read: the lower bound takes all its values to be its
    least (row 1 of the counts), the upper bound its greatest (row 2). That only widens the bounds.
    """
    for i in range(_u(_MAX_CELLS)):
        counts[0, i] = counts[1, i] = counts[2, i] = 0
    low = high = under_low = up_to_high = ranked = np.int64(0)
    ready = -1
    for block in range(len(rises)):
        start = block * BLOCK - lead
        least, greatest = reach[_u(2 * block)], reach[_u(2 * block + 1)]
        if greatest < low and block < len(rises) - 1:
            rank = ranked + bit_count(rises[_u(block)])
            if under_low + BLOCK < rank:  # the bounds still hold, as for most blocks at a high p
                counts[1, _u(least)] += BLOCK
                counts[2, _u(greatest)] += BLOCK
                ranked, under_low, up_to_high = rank, under_low + BLOCK, up_to_high + BLOCK
                bounds[block, 0], bounds[block, 1], bounds[block, 2] = low, high, True
                continue
        present = _present(start, len(batch))
        size = bit_count(present)
        unread = greatest < low or least > high
        if unread:
            counts[1, _u(least)] += size
            counts[2, _u(greatest)] += size
            under, over = present * _u(greatest < low), present * _u(least > high)
            under_low += size * (least < low)
            up_to_high += size * (greatest <= high)
        else:
            # Blocks that are read come in runs, so the next are prepared while this one is counted.
            for line in range(0, BLOCK, 8):
                prefetch(batch, start + 4 * BLOCK + line)
            if ready != block:
                _read(batch, start, grid, cells)
            _read(batch, start + BLOCK, grid, cells)
            ready = block + 1
            under, over = times_under(cells, start, low), ~times_under(cells, start, high + 1)
            under_low += bit_count(under & present)
            up_to_high += bit_count(~over & present)
            for i in range(_u(size)):
                counts[0, cells[_u(max(start, 0)) + i]] += 1
        later = present & present >> _u(1)
        rise, stay = rises[_u(block)] & later, ~rises[_u(block)] & later
        ranked += bit_count(rises[_u(block)])
        first_rank = ranked - bit_count(rise)
        while under_low >= first_rank + bit_count(under & rise):
            low -= 1
            under_low -= _count(counts, 1, low)
            under = under * _u(greatest < low) if unread else times_under(cells, start, low)
        while under_low + _count(counts, 1, low) < first_rank + bit_count(under & rise):
            under_low += _count(counts, 1, low)
            low += 1
        while up_to_high < ranked + bit_count(~over & stay):
            high += 1
            up_to_high += _count(counts, 2, high)
            over = over * _u(least > high) if unread else ~times_under(cells, start, high + 1)
        while up_to_high - _count(counts, 2, high) >= ranked + bit_count(~over & stay):
            up_to_high -= _count(counts, 2, high)
            high -= 1
        bounds[block, 0], bounds[block, 1], bounds[block, 2] = low, high, unread
    return bool(2 * max(counts[0, low], counts[0, high]) <= len(batch))


@register_jitable
def _count(counts: Integers, row: int, cell: Any) -> Any:
    return np.int64(counts[0, _u(cell)]) + np.int64(counts[_u(row), _u(cell)])


@register_jitable
def _gather_funnel(
    batch: Array,
    lead: int,
    rises: Integers,
    grid: Grid,
    reach: Integers,
    cells: Integers,
    bounds: Integers,
    masks: Integers,
    values: Array,
) -> tuple[int, int]:
    """Each block's times under, over and inside the funnel, and the values inside, latest first.
    Returns their number and the final quantile's rank among them."""
    low, high, count, rank = _MAX_CELLS, 0, 0, 0
    for block in range(len(rises) - 1, -1, -1):
        start = block * BLOCK - lead
        low, high = min(low, bounds[block, 0]), max(high, bounds[block, 1])
        if reach[_u(2 * block + 1)] < low and 0 < block < len(rises) - 1:  # only a short cut
            rank += bit_count(rises[_u(block)]) - BLOCK
            masks[_u(block), 0], masks[_u(block), 1], masks[_u(block), 2] = ~_u(0), _u(0), _u(0)
            continue
        present, under, over = _present(start, len(batch)), _u(0), _u(0)
        if reach[_u(2 * block + 1)] < low:
            under = present
        elif reach[_u(2 * block)] > high:
            over = present
        else:
            if bounds[block, 2]:
                _read(batch, start, grid, cells)
            under = times_under(cells, start, low) & present
            over = ~times_under(cells, start, high + 1) & present
        rank += bit_count(rises[block]) - bit_count(under)
        inside = present & ~(under | over)
        masks[block, 0], masks[block, 1], masks[block, 2] = under, over, inside
        while inside:
            values[_u(count)] = batch[_u(start + BLOCK - 1) - trailing_zeros(inside)]
            count += 1
            inside &= inside - _u(1)
    return count, rank


@register_jitable
def _digit_bits(n: int) -> int:
    return min(max(int(math.log2(n)), 6), 12)


@register_jitable
def _sort_roughly(
    values: Array, grid: Grid, starts: Integers, spare: Integers, order: Integers
) -> None:
    """Put the values' indices nearly in order, by a radix sort on two digits of their positions."""
    n, bits = _u(len(values)), _u(_digit_bits(len(values)))
    base, minor, major = _u(1) << bits, _u(_INDEX_BITS), _u(_INDEX_BITS) + bits
    stretch, digit = (base * base - _u(1)) / grid[2], base - _u(1)
    minor_starts, major_starts = starts[:base], starts[base:]
    for i in range(base + base):
        starts[i] = 0
    for i in range(n):
        order[i] = _u(np.int32(_position(values[i], grid) * stretch)) << minor | i
    for i in range(n):
        item = order[i]
        minor_starts[item >> minor & digit] += 1
        major_starts[item >> major] += 1
    minors = majors = 0
    for i in range(base):
        minors, minor_starts[i] = minors + minor_starts[i], minors
        majors, major_starts[i] = majors + major_starts[i], majors
    for i in range(n):
        item = order[i]
        place = minor_starts[item >> minor & digit]
        minor_starts[item >> minor & digit], spare[place] = place + 1, item
    for i in range(n):
        item = spare[i]
        place = major_starts[item >> major]
        major_starts[item >> major], order[place] = place + 1, np.uint32(item)


@register_jitable
def _finish_sorting(values: Array, order: Integers, ordered: Array) -> bool:
    """An insertion sort into ordered[1:], given up once it takes more than linear time."""
    budget = _SORTING_MOVES_PER_VALUE * len(values)
    ordered[0] = greatest = -math.inf
    for i in range(_u(len(values))):
        item = order[i]
        value = values[item]
        if value >= greatest:
            ordered[i + _u(1)] = greatest = value
            continue
        j = i
        while ordered[j] > value:
            order[j], ordered[j + _u(1)] = order[j - _u(1)], ordered[j]
            j -= _u(1)
            budget -= 1
        order[j], ordered[j + _u(1)] = item, value
        if budget < 0:
            return False
    return True


@register_jitable
def _walk_back(
    lead: int,
    rises: Integers,
    totals: Array,
    masks: Integers,
    order: Integers,
    ordered: Array,
    rank: int,
    places: Integers,
    links: Integers,
) -> float:
    """Sum each change in the quantile, times that time's entry in `totals`, latest first.

    Removing a value at or under the quantile moves it up if the rank stays; removing one at or
    over it moves it down if the rank falls. Places in the sorted list count from 1, and `links`
    holds each one's next and previous in turn.
    """
    one, two = _u(1), _u(2)
    for i in range(_u(len(order))):
        places[order[i]] = i + one
    for i in range(_u(len(order) + 2)):
        links[two * i], links[two * i + one] = i + one, i - one
    cursor, removed, total, quantile = _u(rank), _u(0), 0.0, ordered[rank]
    for block in range(len(rises) - 1, -1, -1):
        inside, rise = masks[block, 2], rises[block]
        times = inside | (masks[block, 0] & ~rise) | (masks[block, 1] & rise)
        times &= ~(_u(block == 0) << _u(BLOCK - 1 - lead))  # the first value is never removed
        end = _u((block + 1) * BLOCK - 1 - lead)
        while times:
            bit = trailing_zeros(times)
            times &= times - one
            falls = (rise >> bit) & one
            neighbour = _u(links[two * cursor + falls])
            if (inside >> bit) & one:
                place = _u(places[removed])
                removed += one
                following, preceding = _u(links[two * place]), _u(links[two * place + one])
                links[two * preceding], links[two * following + one] = following, preceding
                flip = _u(0) - falls  # all ones reverses the comparison
                cursor = neighbour if place ^ flip <= cursor ^ flip else cursor
            else:
                cursor = neighbour
            total += (quantile - ordered[cursor]) * totals[end - bit]
            quantile = ordered[cursor]
    return total
