"""Order statistics and block-by-block counts near one quantile, from a single pass.

A long series is sifted once for the values in a band around the quantile. A question about a value
in the band is then answered from those alone, and any other from the whole series, so the answer
is exact either way.
"""

import math

import numpy as np

from procedures.interface import Array
from procedures.numerics.band_kernels import sift
from procedures.numerics.order_statistics import frozen, order_statistic, sample_positions
from procedures.steady.kernels import count_under

SHORTEST_SIFTED = 200_000
# The band reaches this many standard errors of the sample that places it, and this much of
# p (1 - p) more, which is about as far as a precise interval does.
_SAMPLING_REACH, _INTERVAL_REACH = 3.0, 0.08


class BlockRanks:
    def __init__(self, series: Array, size: int, p: float) -> None:
        self._series, self._size = series, size
        self._starts = np.arange(0, len(series) + 1, size)
        self._shares: dict[float, Array] = {}
        self._low, self._high = -math.inf, math.inf
        self._kept, self._bounds = series, self._starts
        self._under = np.zeros(len(self._starts) - 1, np.int64)
        if len(series) >= SHORTEST_SIFTED:
            self._sift(p)

    def _sift(self, p: float) -> None:
        sample = self._series.take(sample_positions(len(self._series)))
        count, spread = len(sample), p * (1 - p)
        reach = _SAMPLING_REACH * math.sqrt(spread / count) + _INTERVAL_REACH * spread
        first, last = math.floor(count * (p - reach)), math.ceil(count * (p + reach))
        low = order_statistic(sample, first) if first >= 1 else -math.inf
        high = order_statistic(sample, last) if last <= count else math.inf
        # One step outwards, since `sift` leaves out the values on the edges.
        low, high = math.nextafter(low, -math.inf), math.nextafter(high, math.inf)
        kept = np.empty(int(3 * reach * len(self._series)))
        under, bounds = [], [0]
        for block in self._series.reshape(-1, self._size):
            lower, filled = sift(block, low, high, kept, bounds[-1])
            if filled > len(kept):  # an atom in the band: copying it would save nothing
                return
            under.append(lower)
            bounds.append(filled)
        self._low, self._high, self._kept = low, high, frozen(kept[: bounds[-1]])
        self._under, self._bounds = np.array(under), np.array(bounds)

    def value(self, rank: int, deleted: int) -> float:
        """The rank-th smallest value, counted from 1, once the first blocks are deleted."""
        kept = self._kept[self._bounds[deleted] :]
        within = rank - int(self._under[deleted:].sum())
        if 1 <= within <= len(kept):
            return order_statistic(kept, within)
        return order_statistic(self._series[deleted * self._size :], rank)

    def shares(self, level: float) -> Array:
        """Each block's share of values below `level` (row 0), and at most it (row 1)."""
        if level not in self._shares:
            if self._low < level < self._high:
                counts = self._under + count_under(self._kept, self._bounds, level)
            else:
                counts = count_under(self._series, self._starts, level)
            self._shares[level] = counts / self._size
        return self._shares[level]
