"""Order statistics and block-by-block counts near one quantile, from a single pass.

A long series is sifted once for the values in a band around the quantile. A question about a value
in the band is then answered from those alone, and any other from the whole series, so the answer
is exact either way.
"""

import math

import numpy as np

from procedures.interface import Array
from procedures.numerics.band import SiftedBand
from procedures.numerics.order_statistics import (
    order_statistic,
    sample_positions,
    sample_quantile,
    sample_spacing,
)
from procedures.sources import frozen
from procedures.steady.kernels import count_under

SHORTEST_SIFTED = 100_000
# The band reaches this many standard errors of the sample that places it, and this much of
# p (1 - p) more, which is about as far as a precise interval does.
_SAMPLING_REACH, _INTERVAL_REACH = 3.0, 0.08


def band_between(
    low: float, high: float, horizon: int, reach: float, wider: SiftedBand | None = None
) -> SiftedBand:
    """Both edges count as inside, so that the band can hold a single value."""
    settings = math.nextafter(low, -math.inf), math.nextafter(high, math.inf), horizon, 3 * reach
    if wider and wider.low < (low + high) / 2 < wider.high:
        return wider.narrowed(*settings)
    return SiftedBand(*settings)


def sampled_reach(n: int, p: float) -> float:
    """How far either side of p a band must reach if only a sample of n values places it."""
    spread = p * (1 - p)
    return _SAMPLING_REACH * math.sqrt(spread / (n // sample_spacing(n))) + _INTERVAL_REACH * spread


def sampled_band(series: Array, p: float) -> SiftedBand | None:
    if len(series) < SHORTEST_SIFTED:
        return None
    sample, reach = series.take(sample_positions(len(series))), sampled_reach(len(series), p)
    low = sample_quantile(sample, p - reach) if p - reach > 0 else -math.inf
    high = sample_quantile(sample, p + reach) if p + reach < 1 else math.inf
    return band_between(low, high, len(series), reach)


class BlockRanks:
    def __init__(self, series: Array, size: int, band: SiftedBand | None) -> None:
        self._series, self._size = series, size
        self._starts = np.arange(0, len(series) + 1, size)
        self._shares: dict[float, Array] = {}
        self._low, self._high = -math.inf, math.inf
        self._kept, self._bounds = series, self._starts
        self._under = np.zeros(len(self._starts) - 1, np.int64)
        if band:
            under, bounds = band.totals(series, size)
            if bounds[-1] <= len(band.kept):  # else it holds an atom, and copying saves nothing
                self._low, self._high = band.low, band.high
                self._kept, self._bounds = frozen(band.kept[: bounds[-1]]), bounds
                self._under = np.diff(under)

    def value(self, rank: int, deleted: int) -> float:
        """The rank-th smallest value, counted from 1, once the first blocks are deleted."""
        kept = self._kept[self._bounds[deleted] :]
        within = rank - int(self._under[deleted:].sum())
        if not 1 <= within <= len(kept):
            return order_statistic(self._series[deleted * self._size :], rank)
        return order_statistic(kept, within)

    def shares(self, level: float) -> Array:
        """Each block's share of values below `level` (row 0), and at most it (row 1)."""
        if level not in self._shares:
            if self._low < level < self._high:
                counts = self._under + count_under(self._kept, self._bounds, level)
            else:
                counts = count_under(self._series, self._starts, level)
            self._shares[level] = counts / self._size
        return self._shares[level]
