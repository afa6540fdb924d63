"""Skart: sequential batch means adjusted for skewness and autocorrelation."""

import math
from dataclasses import dataclass

from procedures.base import IntervalProcedure
from procedures.interface import Interval, Mean, Request, Source, trace
from procedures.mean.growing_run import GrowingRun
from procedures.mean.skart_steps import SkartSteps, Spacing, adjusted_interval
from procedures.settings import GROWTH, Number, setting
from procedures.stopping import enlarged, rounds, seeking_precision, shortfall


@dataclass(frozen=True, kw_only=True)
class Skart(SkartSteps, IntervalProcedure):
    """Skart (Tafazzoli and Wilson 2011), reconstructed from its fixed-sample variant, N-Skart.

    1. Start from 1,280 batches of 1, or of 16 if the first 1,280 values are very skewed.
    2. Test the batch means for randomness, leaving ever wider spacers between them.
    3. If no spacer passes, take fewer, longer batches and repeat.
    4. Delete one spacer as warm-up, and rebatch without spacers.
    5. Adjust the t interval for the batch means' lag-1 correlation and skewness.
    6. While its longer arm exceeds the goal, add batches, up to 1,024, then lengthen them.
    """

    targets = (Mean,)
    reconstructed = True

    min_growth: float = setting(1.05, GROWTH, "Least factor on the batch size, past max_batches")
    max_growth: float = setting(2.0, Number("min_growth"), "Largest factor on the batch size")

    def interval(self, source: Source, request: Request) -> Interval:
        run = GrowingRun(source)
        spacing = self._search(run)
        warmup, count = spacing.warmup, self._restored_count(spacing)
        size = max(spacing.size, spacing.length // count)
        with seeking_precision(request):
            for _ in rounds("reach the precision"):
                trace("warm-up %d, then %d batches of %d", warmup, count, size)
                interval = adjusted_interval(
                    run.means(count, size, warmup),
                    request.confidence,
                    size=size,
                    warmup=warmup,
                    stride=math.ceil(warmup / size) + 1,
                    origin=run.origin,
                )
                arms = interval.high - interval.estimate, interval.estimate - interval.low
                factor = shortfall(max(arms), interval.estimate, request)
                if factor <= 1:
                    break
                count, size = enlarged(self, count, size, factor)
        return interval

    def _search(self, run: GrowingRun) -> Spacing:
        spacing = Spacing(self._first_batch_size(run.first(self.batches)), self.batches)
        for _ in rounds("pass the randomness test"):
            means = run.means(spacing.count, spacing.size)
            if run.has_spread(means[len(means) // 2 :]):
                spacing = self._find_spacer(means, spacing)
                if spacing.passed:
                    break
            spacing = self._fewer_longer_batches(spacing)
        return spacing
