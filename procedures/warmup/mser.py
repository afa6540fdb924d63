"""The marginal standard error rule."""

from dataclasses import dataclass

import numpy as np

from procedures.errors import DegenerateData, InsufficientData
from procedures.interface import Array, Source, trace
from procedures.numerics.centring import batch_offsets
from procedures.numerics.moments import NO_SPREAD
from procedures.settings import Whole, setting
from procedures.warmup.rule import Truncation, WarmupRule

_FEWEST_BATCHES = 4
# The statistic is erratic once few means are left, so the search for a late minimum stops there.
_LAST_SHARE, _LAST_COUNT = 0.1, 10
# Shorter constant tails arise by chance in tied data, and barely move the minimum.
_LONG_TAIL_SHARE, _LONG_TAIL_COUNT = 0.1, 10
# Early values are clipped to this many times the second half's spread, so that squares are finite.
_LARGEST_DEVIATION = 1e100


@dataclass(frozen=True, kw_only=True)
class MSER(WarmupRule):
    """MSER-m (White 1997), in linear time.

    1. Reduce the run to J means of batches of `batch_size`.
    2. For each l, divide the sum of squared deviations of the last J - l means, about their own
       mean, by (J - l)^2.
    3. Delete the l batches, at most J / 2, that make this least.
    4. Warn if it is least of all at J / 2 or later: the rule then has no answer for this run.

    A long constant tail would draw the minimum towards itself, so it is left out of the search.
    """

    batch_size: int = setting(5, Whole(), "Observations in each batch mean")

    @property
    def _shortest_run(self) -> int:
        return _FEWEST_BATCHES * self.batch_size

    def truncate(self, source: Source, n: int) -> Truncation:
        if n < self._shortest_run:
            raise InsufficientData(self._shortest_run, n, f"{_FEWEST_BATCHES} batches for MSER")
        series = source.first(n)
        tail = _long_constant_tail(series)
        if n - tail < self._shortest_run:
            raise DegenerateData(NO_SPREAD)
        statistics = marginal_errors(series[: n - tail], self.batch_size)
        limit = (n - tail) // self.batch_size // 2
        best, overall = int(statistics[: limit + 1].argmin()), int(statistics.argmin())
        trace("MSER is least after %d batches, and after %d of at most %d", overall, best, limit)

        warnings = []
        if tail:
            warnings.append(f"the last {tail:,} values are constant, and MSER ignored them")
        if overall >= limit:
            warnings.append(
                "MSER's minimum is in the second half of the run, so start-up bias may remain; "
                "the run may be too short"
            )
        return Truncation(best * self.batch_size, warnings=tuple(warnings))


def marginal_errors(series: Array, size: int) -> Array:
    """The statistic for l = 0, 1, ..., up to a common factor: to J // 2 at least, and to 0.9 J.

    No deletion reaches the second half, so that half sets the origin and the unit, and the sums
    grow backwards from the end. A wild early value thus enters only the sums that keep it.
    """
    count = len(series) // size
    half = count // 2
    kept, scale = batch_offsets(series[half * size : count * size], size)
    centre = kept.mean()
    kept = (kept - centre) / scale
    with np.errstate(over="ignore"):
        early = series[: half * size] - series[count * size - 1]
        early = (np.einsum("ij->i", early.reshape(half, size))[::-1] / size - centre) / scale
    early.clip(-_LARGEST_DEVIATION, _LARGEST_DEVIATION, out=early)
    fewest = min(max(int(_LAST_SHARE * count), _LAST_COUNT), len(kept))
    backwards = np.concatenate([kept[::-1], early])
    sums = np.cumsum(backwards)[fewest - 1 :]
    squares = np.cumsum(backwards * backwards)[fewest - 1 :]
    counts = np.arange(fewest, count + 1.0)
    return ((squares - sums * sums / counts) / (counts * counts))[::-1]


def _long_constant_tail(series: Array) -> int:
    """The number of equal values that end the series, or 0 if there are few."""
    long = max(int(_LONG_TAIL_SHARE * len(series)), _LONG_TAIL_COUNT)
    if (series[-long:] != series[-1]).any():
        return 0
    differs = series[::-1] != series[-1]
    return int(differs.argmax()) if differs.any() else len(series)
