"""Law and Carson's sequential batch means."""

import math
from dataclasses import dataclass

from procedures.base import IntervalProcedure
from procedures.interface import Array, Interval, Mean, Request, Source, trace
from procedures.mean.growing_run import GrowingRun
from procedures.numerics.batching import batch_means
from procedures.numerics.moments import lag_one_correlation
from procedures.settings import FRACTION, Whole, require, setting
from procedures.stopping import rounds, seeking_precision, shortfall


@dataclass(frozen=True, kw_only=True)
class LawCarson(IntervalProcedure):
    """Law and Carson (1979). Nothing is deleted as warm-up.

    1. Look at runs of 800, 1,200, 1,600, 2,400, ... observations, each as 400 batches.
    2. Go on if the means' jackknifed lag-1 correlation is 0.4 or more, or if it is positive and
       does not fall when they are merged in pairs.
    3. Otherwise merge them into 40 batches, and stop if the t interval meets the precision.
    """

    targets = (Mean,)

    batches: int = setting(40, Whole(2), "Batches in the interval")
    tested_batches: int = setting(400, Whole(16), "Batches tested; a multiple of 4 and batches")
    first_batch_size: int = setting(2, Whole(2), "Size of the tested batches at first")
    max_correlation: float = setting(0.4, FRACTION, "Limit on their means' lag-1 correlation")

    def __post_init__(self) -> None:
        super().__post_init__()
        require(
            self.tested_batches % math.lcm(4, self.batches) == 0,
            f"tested_batches must be a multiple of 4 and of batches={self.batches}",
        )

    def interval(self, source: Source, request: Request) -> Interval:
        run = GrowingRun(source)
        merged = self.tested_batches // self.batches
        size, next_size = self.first_batch_size, 3 * self.first_batch_size // 2
        with seeking_precision(request):
            for _ in rounds("pass the correlation test and reach the precision"):
                means = run.means(self.tested_batches, size)
                if self._nearly_uncorrelated(run, means, size):
                    final = batch_means(means, merged)
                    interval = run.t_interval(final, merged * size, request.confidence)
                    if shortfall(interval.half_length, interval.estimate, request) <= 1:
                        break
                size, next_size = next_size, 2 * size
        return interval

    def _nearly_uncorrelated(self, run: GrowingRun, means: Array, size: int) -> bool:
        pairs = (means[::2] + means[1::2]) / 2
        if not all(run.has_spread(half) for half in pairs.reshape(2, -1)):
            return False
        fine, coarse = _jackknifed_correlation(means), _jackknifed_correlation(pairs)
        trace("correlation test: %.3f for batches of %d, %.3f for pairs", fine, size, coarse)
        return fine <= 0 or coarse < fine < self.max_correlation


def _jackknifed_correlation(values: Array) -> float:
    """The lag-1 correlation less its first-order bias, which the two halves estimate."""
    first, second = map(lag_one_correlation, values.reshape(2, -1))
    return 2 * lag_one_correlation(values) - (first + second) / 2
