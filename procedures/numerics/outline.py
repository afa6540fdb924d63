"""The least and greatest value in each block of a run, so that later passes can skip blocks."""

import math
from typing import Any, NamedTuple

import numba
import numpy as np

from procedures.interface import Array
from procedures.numerics.block_vectors import BLOCK, extremes_and_sum, prefetch
from procedures.numerics.order_statistics import order_statistic, pooled_quantile, quantile_rank
from procedures.sources import frozen

# Copying out a larger share of the blocks costs more than reading them all.
_MOST_COPIED = 0.25

_u: Any = np.uint64


class Outline(NamedTuple):
    """The blocks that hold some batches. The first starts `lead` values before them."""

    extremes: Array
    """A row for each block: no value in it is under the first entry or over the second."""
    lead: int

    def pooled_quantile(self, batches: Array, p: float, quantiles: Array) -> float:
        """As the function of that name, but blocks beyond all the `quantiles` are only counted."""
        bounds = float(quantiles.min()), float(quantiles.max())
        lows, highs = self.extremes[1:-1].T
        under = highs < bounds[0]
        read = np.flatnonzero(~under & (lows <= bounds[1]))
        if len(read) >= _MOST_COPIED * len(under):
            return pooled_quantile(batches, p, quantiles)
        start = BLOCK - self.lead
        head, body, tail = np.split(batches.ravel(), [start, start + BLOCK * len(under)])
        values = np.concatenate([head, body.reshape(-1, BLOCK).take(read, 0).ravel(), tail])
        rank = quantile_rank(batches.size, p) - BLOCK * int(np.count_nonzero(under))
        return order_statistic(values, rank, bounds)


class Outliner:
    """Reads each observation once. Every call passes a prefix of one run."""

    def __init__(self) -> None:
        self._extremes = np.empty((0, 2))
        self._length = 0

    def outline(self, series: Array, start: int = 0) -> Outline:
        """The outline of series[start:]."""
        blocks, done = -(-len(series) // BLOCK), self._length // BLOCK
        if len(series) > self._length:
            if blocks > len(self._extremes):
                kept, self._extremes = self._extremes[:done], np.empty((blocks + 2 * done, 2))
                self._extremes[:done] = kept
            _fill(frozen(series), done, self._extremes)
            self._length = len(series)
        return Outline(self._extremes[start // BLOCK : blocks], start % BLOCK)


@numba.njit(cache=True)
def _fill(series: Array, first: int, extremes: Array) -> None:
    """A short last block is read with the values before it. One that is not finite is unbounded."""
    for block in range(first, -(-len(series) // BLOCK)):
        for line in range(0, BLOCK, 8):
            prefetch(series, (block + 16) * BLOCK + line)
        low = high = total = math.nan
        if len(series) >= BLOCK:
            low, high, total = extremes_and_sum(series, min(block * BLOCK, len(series) - BLOCK))
        if not math.isfinite(total):
            low, high = -math.inf, math.inf
        extremes[_u(block), 0], extremes[_u(block), 1] = low, high
