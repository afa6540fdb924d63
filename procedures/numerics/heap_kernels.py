"""The running quantile of the batches that do not suit the funnel: sorted, short or tied ones.

Both kernels fill in the same sums and quantiles as funnel_kernels.py, from the same arguments.
"""

import math
from typing import Any

import numba
import numpy as np
from numba.extending import register_jitable

from procedures.interface import Array
from procedures.numerics.block_vectors import BLOCK, bit_count
from procedures.numerics.funnel_kernels import Integers

_FIRST_TEST_OF_TIES = 8

_u: Any = np.uint64


@numba.njit(cache=True)
def sum_sorted_rows(
    batches: Array, rises: Integers, totals: Array, sums: Array, quantiles: Array
) -> None:
    """A row in rising or falling order is its own sorted list, so each quantile is looked up."""
    m, final_rank = batches.shape[1], 0
    for rise in rises:
        final_rank += bit_count(rise)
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
        for time in range(m - 1, 0, -1):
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
    """
    m, one, two, three = batches.shape[1], _u(1), _u(2), _u(3)
    heaps, terms = np.empty(2 * m + 8), np.empty(m)
    for j in range(len(batches)):
        if not math.isnan(quantiles[j]):
            continue
        heaps[m + 4], lower_size, count, quantile = math.inf, _u(0), _u(0), batches[j, 0]
        batch, test = batches[j], _u(_FIRST_TEST_OF_TIES)
        for k in range(_u(m)):
            value = batch[k]
            if value == quantile and k >= test:
                change = _next_change(batch, rises, k, lower_size, quantile)
                if change == _u(m):
                    break
                test = max(change + one, two * k)
            if not abs(value) < math.inf:
                return False
            if _rises_at(rises, k):
                own, size, other = _u(0), lower_size, _u(m + 4)
                lower_size += one
            else:
                own, size, other, value = _u(m + 4), k - lower_size, _u(0), -value
            if value > heaps[other]:
                top, i = heaps[other], _u(0)
                while (i << two) + one < k - size:
                    at = other + (i << two) + one
                    a, b, c, d = heaps[at], heaps[at + one], heaps[at + two], heaps[at + three]
                    left, right = a if a < b else b, c if c < d else d
                    least = left if left < right else right
                    if least >= value:
                        break
                    heaps[other + i] = least
                    i = at - other + (two + _u(d < c) if right < left else _u(b < a))
                heaps[other + i], value = value, top
            i = size
            heaps[own + i + one] = heaps[own + i + two] = heaps[own + i + three] = math.inf
            while i and heaps[own + (i - one >> two)] > -value:
                heaps[own + i] = heaps[own + (i - one >> two)]
                i = i - one >> two
            heaps[own + i] = -value
            terms[count] = (-heaps[0] - quantile) * totals[k]
            count += _u(-heaps[0] != quantile)
            quantile = -heaps[0]
        total = 0.0
        for i in range(count):
            total += terms[count - one - i]
        sums[j], quantiles[j] = total, quantile
    return True


@register_jitable(forceinline=True)
def _rises_at(rises: Integers, k: Any) -> Any:
    return rises[k // _u(BLOCK)] << k % _u(BLOCK) >> _u(BLOCK - 1)


@register_jitable
def _next_change(batch: Array, rises: Integers, now: Any, rank: Any, quantile: float) -> Any:
    """The first time from `now` on at which the quantile changes or a value is not finite, or else
    the batch's length. Until then, counting the values under it and up to it is enough."""
    under = up_to = _u(0)
    for k in range(now):
        under += _u(batch[k] < quantile)
        up_to += _u(batch[k] <= quantile)
    for k in range(now, _u(len(batch))):
        under += _u(batch[k] < quantile)
        up_to += _u(batch[k] <= quantile)
        rank += _rises_at(rises, k)
        if not (under < rank <= up_to and abs(batch[k]) < math.inf):
            return k
    return _u(len(batch))
