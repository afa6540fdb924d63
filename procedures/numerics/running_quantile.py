"""The quantile of every prefix of a series."""

import heapq
import math

import numba
import numpy as np

from procedures.interface import Array
from procedures.numerics.order_statistics import RANK_SHRINK


@numba.njit(cache=True)
def running_quantile(series: Array, p: float) -> Array:
    quantiles = np.empty(len(series))
    lower = [math.inf]
    upper = [math.inf]
    for k in range(len(series)):
        heapq.heappush(upper, -heapq.heappushpop(lower, -series[k]))
        if len(lower) <= math.ceil((k + 1) * p * RANK_SHRINK):
            heapq.heappush(lower, -heapq.heappop(upper))
        quantiles[k] = -lower[0]
    return quantiles
