"""The maximum transformation of Heidelberger and Lewis (1984).

The p-quantile of a law is the p^c-quantile of the maximum of c independent draws from it. Values
far apart in a run are nearly independent, so a group is cut into c stretches and the maximum is
taken across them at each position. A lower tail is the upper tail of the negated series.

A new group size pairs every value with others, so the maxima cannot be kept as a run grows. The
peak of each short block can, and a block whose peak is under the band being searched is not read.
"""

import math
from collections.abc import Iterator

import numba
import numpy as np

from procedures.interface import Array
from procedures.numerics.order_statistics import (
    frozen,
    quantile_rank,
    sample_positions,
    select_from_parts,
)

_BLOCK = 64
# Maxima are formed this many at a time, so that they stay in cache and are never all stored.
_PART = 32_768
_SHORT = 4096


def stretch_count(p: float, level: float) -> int:
    """The largest c, at least 1, that leaves the transformed probability at `level` or above."""
    return max(1, math.floor(math.log(level) / math.log1p(-min(p, 1 - p)) + 1e-9))


class MaximumTransform:
    """Estimates of the p-quantile from c stretches. Every call must pass a prefix of one run."""

    def __init__(self, p: float, c: int) -> None:
        self._c = c
        self._sign, self._q = (1.0, p**c) if p >= 0.5 else (-1.0, (1 - p) ** c)
        self._peaks: Array = np.empty(0)

    def quantiles(self, series: Array, count: int) -> Array:
        """The estimate from each of `count` equal groups that make up the series."""
        series, m = frozen(series), len(series) // (count * self._c)
        rank = quantile_rank(m, self._q)
        if m <= _SHORT:
            groups = series.reshape(count, self._c, m)
            found = [np.partition(self._maxima(group), rank - 1)[rank - 1] for group in groups]
        else:
            fresh = _block_peaks(series[len(self._peaks) * _BLOCK :], self._sign)
            self._peaks = np.concatenate([self._peaks, fresh]) if len(fresh) else self._peaks
            found = [self._select(series, j * self._c * m, m, rank) for j in range(count)]
        return self._sign * np.array(found)

    def _maxima(self, stretches: Array) -> Array:
        return stretches.max(axis=0) if self._sign > 0 else -stretches.min(axis=0)

    def _select(self, series: Array, start: int, m: int, rank: int) -> float:
        def parts(low: float) -> Iterator[Array]:
            for i in range(0, m, _PART):
                layout = start + i, min(_PART, m - i), m, self._c
                yield _maxima_reaching(series, self._sign, self._peaks, low, *layout)

        stretches = series[start : start + self._c * m].reshape(self._c, m)
        sample = self._maxima(stretches.take(sample_positions(m), axis=1))
        return select_from_parts(parts, sample, m, rank)


@numba.njit(cache=True)
def _block_peaks(series: Array, sign: float) -> Array:
    """The largest of sign x value in each whole block. Eight running maxima work side by side."""
    peaks = np.empty(len(series) // _BLOCK)
    lanes = np.empty(8)
    for k in range(len(peaks)):
        block = series[k * _BLOCK : (k + 1) * _BLOCK]
        for lane in range(8):
            peak = sign * block[lane]
            for i in range(8, _BLOCK, 8):
                peak = max(peak, sign * block[i + lane])
            lanes[lane] = peak
        peak = lanes[0]
        for lane in range(1, 8):
            peak = max(peak, lanes[lane])
        peaks[k] = peak
    return peaks


@numba.njit(cache=True)
def _maxima_reaching(
    series: Array, sign: float, peaks: Array, low: float, start: int, width: int, m: int, c: int
) -> Array:
    """Maxima across c stretches m apart, at `width` positions from `start`.

    Only values under `low` are skipped, so every maximum that reaches `low` is exact. The others
    are left out or understated.
    """
    maxima = np.empty(width)
    count = 0
    for offset in range(0, width, _BLOCK):
        size = min(_BLOCK, width - offset)
        used = False
        for stretch in range(c):
            first = start + stretch * m + offset
            last_block = (first + size - 1) // _BLOCK
            if last_block < len(peaks) and max(peaks[first // _BLOCK], peaks[last_block]) < low:
                continue
            values, target = series[first : first + size], maxima[count : count + size]
            for i in range(size):
                target[i] = max(target[i], sign * values[i]) if used else sign * values[i]
            used = True
        count += size * used
    return maxima[:count]
