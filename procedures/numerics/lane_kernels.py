"""The running quantile of short batches, 32 of them side by side.

Only the values from the final quantile to the nearer end of the sorted batch are ever needed. They
are kept in order, one on each level. A new value falls one level a step, and each level keeps the
lesser of that and its own. There is no branch to mispredict, so the cost is the same for any data:
a minimum and a maximum for each value and level.
"""

import math
from typing import Any

import numba
import numpy as np

from procedures.interface import Array

_LANES = 32

_u: Any = np.uint64


@numba.njit(cache=True)
def sum_side_by_side(
    batches: Array, places: Any, sign: float, totals: Array, sums: Array, quantiles: Array
) -> bool:
    """False if a value is not finite.

    Times `sign`, the quantile of the first k + 1 values is the `places[k]`-th least of them.
    Arrays hold the lanes of one level or time together. `falling` has the latest time first, so
    that in each step the values meet their levels in the order of both arrays.
    """
    m, depth, lanes = batches.shape[1], places[-1], _u(_LANES)
    least, falling = np.empty(depth * _LANES), np.zeros(m * _LANES)
    running, total = np.empty(m * _LANES), np.empty(_LANES)
    for first in range(0, len(batches), _LANES):
        rows, finite = batches[first : first + _LANES], True
        for j in range(_u(len(rows))):
            for k in range(_u(m)):
                falling[(_u(m - 1) - k) * lanes + j] = sign * rows[j, k]
                finite &= abs(rows[j, k]) < math.inf
        if not finite:
            return False
        for i in range(_u(len(least))):
            least[i] = math.inf
        k = 0
        for step in range(m + depth - 1):
            # Level i meets the value of time step - i, and none of use before time i.
            top, bottom = max(0, step - m + 1), min(step // 2 + 1, depth)
            level, at = _u(top * _LANES), _u((m - 1 - step + top) * _LANES)
            for i in range(_u((bottom - top) * _LANES)):
                kept, new = least[level + i], falling[at + i]
                least[level + i] = kept if kept < new else new
                falling[at + i] = kept if kept > new else new
            if step == k + places[k] - 1:
                for j in range(lanes):
                    running[_u(k) * lanes + j] = sign * least[_u(step - k) * lanes + j]
                k += 1
        for j in range(lanes):
            total[j] = 0.0
        for k in range(m - 1, 0, -1):
            at, weight = _u(k * _LANES), totals[k]
            for j in range(lanes):
                total[j] += (running[at + j] - running[at - lanes + j]) * weight
        for j in range(_u(len(rows))):
            sums[_u(first) + j], quantiles[_u(first) + j] = total[j], running[_u(m - 1) * lanes + j]
    return True
