"""N-Skart: a batch-means interval for a run of given length that picks its own warm-up."""

import math
from dataclasses import dataclass, replace

from procedures.base import FixedSample
from procedures.errors import InsufficientData
from procedures.interface import Array, Interval, Mean, Request, trace
from procedures.mean.skart_steps import SkartSteps, Spacing, adjusted_interval
from procedures.numerics.batching import batch_means
from procedures.numerics.moments import lag_one_correlation
from procedures.settings import Whole, setting

_FEWEST_SPACED = 32
_ALARMING_CORRELATION = 0.9


@dataclass(frozen=True, kw_only=True)
class NSkart(SkartSteps, FixedSample):
    """N-Skart (Tafazzoli, Steiger and Wilson 2011).

    1. Start from 1,280 batches of 1, or of up to 16 if the data are very skewed.
    2. Test the batch means for randomness, leaving ever wider spacers between them.
    3. If no spacer passes, take fewer, longer batches and repeat. Warn if the data run out.
    4. Delete one spacer as warm-up, and scale the batches up to fill the rest of the run.
    5. Adjust the t interval for the batch means' lag-1 correlation and skewness.

    Two safeguards are added. Any of the first `wild_values` observations that lies far outside
    the range of the rest is deleted, since one outlier can blind the test. And observations left
    over in step 4 never thin the batch means that give the skewness to fewer than 32.
    """

    targets = (Mean,)

    wild_values: int = setting(2, Whole(0), "First observations that are checked as outliers")

    def from_series(self, series: Array, request: Request) -> Interval:
        if len(series) < self.batches:
            raise InsufficientData(self.batches, len(series), "N-Skart's first randomness test")
        kept = series[self._leading_outliers(series) :]
        spacing = self._search(kept)
        count, size = self._fill(len(kept) - spacing.warmup, spacing)
        means = batch_means(kept[-count * size :], size)
        warmup = len(series) - count * size
        trace("final batching: warm-up %d, then %d batches of %d", warmup, count, size)
        stride = max(
            math.ceil(spacing.warmup / size) + 1,
            min(math.ceil(warmup / size) + 1, count // _FEWEST_SPACED),
        )
        interval = adjusted_interval(
            means, request.confidence, size=size, warmup=warmup, stride=stride
        )
        return replace(interval, warnings=_warnings(spacing, means))

    def _leading_outliers(self, series: Array) -> int:
        """How many first values to delete, for lying further from the rest than its range."""
        screened = min(self.wild_values, len(series) // 2)
        low, high = series[screened:].min(), series[screened:].max()
        for start in range(screened, 0, -1):
            if not low - (high - low) <= series[start - 1] <= high + (high - low):
                trace("deleted %d wild first values", start)
                return start
        return 0

    def _search(self, series: Array) -> Spacing:
        count = min(self.batches, len(series))
        spacing = Spacing(min(self._first_batch_size(series), len(series) // count), count)
        while True:  # ends, since the batch size grows and the series does not
            means = batch_means(series[: spacing.length], spacing.size)
            spacing = self._find_spacer(means, spacing)
            longer = self._fewer_longer_batches(spacing)
            if spacing.passed or longer.length > len(series):
                return spacing
            spacing = longer

    def _fill(self, available: int, spacing: Spacing) -> tuple[int, int]:
        """The batch count and size, scaled by a common factor to use what is available."""
        count = self._restored_count(spacing)
        factor = math.sqrt(available / (count * spacing.size))
        count = min(math.floor(factor * count), self.max_batches)
        if count == self.max_batches:
            return count, available // count
        return count, max(1, math.floor(factor * spacing.size))


def _warnings(spacing: Spacing, means: Array) -> tuple[str, ...]:
    if not spacing.passed:
        return (
            "the batch means failed von Neumann's randomness test at every batch size this run "
            "allows, so the interval may be too narrow; the run is too short for its "
            "correlation or has not settled, so use a longer one",
        )
    correlation = lag_one_correlation(means)
    if correlation > _ALARMING_CORRELATION:
        return (
            "the start of the run passed the randomness test, but the batch means of the whole "
            f"run failed the correlation check (lag-1 correlation {correlation:.2f}); "
            "plot the series and look for a drift or a change of level",
        )
    return ()
