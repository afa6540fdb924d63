"""The running quantile of the batches that do not suit the funnel: sorted, tied or crowded ones.

Both kernels fill in the same sums and quantiles as funnel_kernels.py, from the same arguments.
"""

import math
from typing import Any

import numba
import numpy as np
from numba.cpython.unsafe.numbers import leading_zeros
from numba.extending import register_jitable

from procedures.interface import Array
from procedures.numerics.block_vectors import BLOCK, bit_count
from procedures.numerics.funnel_kernels import Integers

_FIRST_TEST_OF_TIES = 8
# A tail is at most one in this many of the values.
_TAIL = 8

_u: Any = np.uint64


@numba.njit(cache=True)
def sum_sorted_rows(
    batches: Array, rises: Integers, totals: Array, sums: Array, quantiles: Array
) -> None:
    """A row in rising or falling order is its own sorted list, so each quantile is looked up."""
    m, final_rank = batches.shape[1], _final_rank(rises)
    for j in range(len(batches)):
        batch = batches[j]
        falling = batch[-1] < batch[0]
        sign, k = -1.0 if falling else 1.0, _u(1)
        while k < _u(m) and sign * batch[k - _u(1)] <= sign * batch[k]:
            k += _u(1)
        if k < m or not (math.isfinite(batch[0]) and math.isfinite(batch[-1])):
            continue
        place, total = _u(m - final_rank if falling else final_rank - 1), 0.0
        quantiles[j] = quantile = batch[place]
        for time in range(m - 1 if batch[0] != batch[-1] else 0, 0, -1):
            place -= _rises_at(rises, _u(time)) ^ _u(falling)
            total += (quantile - batch[place]) * totals[_u(time)]
            quantile = batch[place]
        sums[j] = total


@numba.njit(cache=True)
def sum_through_heaps(
    batches: Array, rises: Integers, totals: Array, sums: Array, quantiles: Array
) -> bool:
    """Fill in the rows whose quantile is NaN. False if a value is not finite.

    One heap holds the values up to the quantile, negated, and the other the rest. Each has its
    least on top, four children to a node, and infinity after its last node. A new value enters the
    lower heap if the rank rises and the upper if not, after trading places with the other's top.
    Now and then it tests whether the quantile has settled on a tied value for good.

    In a tail, a third heap holds the most extreme values so far, as many as will lie from the final
    quantile to that end. Its top is a floor that the quantile never passes, so a value beyond the
    floor is dropped, unless it has to trade places.
    """
    m, one = _u(batches.shape[1]), _u(1)
    upper, third, final_rank = m + _u(4), m + m + _u(8), _u(_final_rank(rises))
    depth = min(final_rank, m + one - final_rank)
    from_below, in_tail = depth == final_rank, depth <= m // _u(_TAIL)
    outward = -1.0 if from_below else 1.0
    heaps, terms = np.empty(third + depth + _u(4)), np.empty(m)
    for j in range(len(batches)):
        if not math.isnan(quantiles[j]):
            continue
        batch, test, quantile = batches[j], _u(_FIRST_TEST_OF_TIES), batches[j, 0]
        heaps[upper], floor = math.inf, -math.inf
        lower_size = upper_size = count = start = end = times = _u(0)
        while times or end < m:
            if not times:
                start, end = end, min(end + _u(BLOCK), m)
                trades = rises[start // _u(BLOCK)] if from_below else ~rises[start // _u(BLOCK)]
                times = _times_kept(batch, start, end, outward, floor, trades)
                continue
            offset = leading_zeros(times)
            k, times = start + offset, times ^ one << (_u(BLOCK - 1) - offset)
            value = batch[k]
            if not abs(value) < math.inf:
                return False
            if value == quantile and k >= test:
                rank = lower_size if from_below else k - upper_size
                change = _next_change(batch, rises, k, rank, quantile)
                if change == m:
                    break
                test = max(change + one, k + k)
            if in_tail and k < depth:
                _push(heaps, third, k, outward * value)
            elif in_tail:
                if outward * value > heaps[third]:
                    _replace_top(heaps, third, depth, outward * value)
                floor = heaps[third]
            if _rises_at(rises, k):
                own, size, other, other_size = _u(0), lower_size, upper, upper_size
                lower_size += one
            else:
                own, size, other, other_size, value = upper, upper_size, _u(0), lower_size, -value
                upper_size += one
            if value > heaps[other]:
                value = _replace_top(heaps, other, other_size, value)
            _push(heaps, own, size, -value)
            terms[count] = (-heaps[0] - quantile) * totals[k]
            count += _u(-heaps[0] != quantile)
            quantile = -heaps[0]
        total = 0.0
        for i in range(count):
            total += terms[count - one - i]
        sums[j], quantiles[j] = total, quantile
    return True


@register_jitable(forceinline=True)
def _times_kept(
    batch: Array, start: Any, end: Any, outward: float, floor: float, trades: Any
) -> Any:
    """The block's times of `trades`, and those whose value is over the floor or not finite."""
    times = trades if floor > -math.inf else ~_u(0)
    for i in range(end - start if ~times else _u(0)):
        value = outward * batch[start + i]
        times |= _u(not ((value <= floor) & (value > -math.inf))) << _u(BLOCK - 1) - i
    return times & ~_u(0) << _u(BLOCK) - (end - start)


@register_jitable(forceinline=True)
def _push(heaps: Array, root: Any, size: Any, value: float) -> None:
    i, one, two = size, _u(1), _u(2)
    heaps[root + i + one] = heaps[root + i + two] = heaps[root + i + _u(3)] = math.inf
    while i and heaps[root + (i - one >> two)] > value:
        heaps[root + i] = heaps[root + (i - one >> two)]
        i = i - one >> two
    heaps[root + i] = value


@register_jitable(forceinline=True)
def _replace_top(heaps: Array, root: Any, size: Any, value: float) -> Any:
    top, i, one, two = heaps[root], _u(0), _u(1), _u(2)
    while (i << two) + one < size:
        at = root + (i << two) + one
        a, b, c, d = heaps[at], heaps[at + one], heaps[at + two], heaps[at + _u(3)]
        left, right = a if a < b else b, c if c < d else d
        least = left if left < right else right
        if least >= value:
            break
        heaps[root + i] = least
        i = at - root + (two + _u(d < c) if right < left else _u(b < a))
    heaps[root + i] = value
    return top


@register_jitable
def _final_rank(rises: Integers) -> int:
    rank = 0
    for rise in rises:
        rank += bit_count(rise)
    return rank


@register_jitable(forceinline=True)
def _rises_at(rises: Integers, k: Any) -> Any:
    return rises[k // _u(BLOCK)] << k % _u(BLOCK) >> _u(BLOCK - 1)


@register_jitable
def _next_change(batch: Array, rises: Integers, now: Any, rank: Any, quantile: float) -> Any:
    """The first time from `now` on at which the quantile changes or a value is not finite, or else
    the batch's length. Until then, counting the values under it and over it is enough."""
    under, over, _ = _sides(batch, _u(0), now, quantile)
    while now < _u(len(batch)):
        block = now // _u(BLOCK)
        end = min((block + _u(1)) * _u(BLOCK), _u(len(batch)))
        lower, higher, finite = _sides(batch, now, end, quantile)
        # There is ever more room on each side, so a block that fits now fits at each of its times.
        if finite and under + lower < rank and rank + over + higher <= now:
            under, over = under + lower, over + higher
            rank += _u(bit_count(rises[block] << now % _u(BLOCK)))
        else:
            for k in range(now, end):
                under += _u(batch[k] < quantile)
                over += _u(batch[k] > quantile)
                rank += _rises_at(rises, k)
                if not (under < rank <= k + _u(1) - over and abs(batch[k]) < math.inf):
                    return k
        now = end
    return now


@register_jitable(forceinline=True)
def _sides(batch: Array, start: Any, end: Any, quantile: float) -> tuple[Any, Any, bool]:
    """How many of these values are under the quantile and over it, and whether all are finite."""
    under = over = finite = _u(0)
    for k in range(start, end):
        under += _u(batch[k] < quantile)
        over += _u(batch[k] > quantile)
        finite += _u(abs(batch[k]) < math.inf)
    return under, over, finite == end - start
