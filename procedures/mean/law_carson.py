"""Law and Carson's sequential batch means."""

import math
from dataclasses import dataclass
from typing import ClassVar

from procedures.base import IntervalProcedure
from procedures.interface import Array, Interval, Mean, Request, Source, trace
from procedures.mean.growing_run import GrowingRun
from procedures.mean.serial_kernels import jackknifed_correlation
from procedures.numerics.batching import batch_means
from procedures.settings import require, require_between, require_whole
from procedures.stopping import rounds, seeking_precision, shortfall


@dataclass(frozen=True, kw_only=True)
class LawCarson(IntervalProcedure):
    """Law and Carson (1979). Nothing is deleted as warm-up.

    1. Look at runs of 800, 1,200, 1,600, 2,400, ... observations, each as 400 batches.
    2. Go on if the means' jackknifed lag-1 correlation is 0.4 or more, or if it is positive and
       does not fall when they are merged in pairs.
    3. Otherwise merge them into 40 batches, and stop if the t interval meets the precision.
    """

    targets: ClassVar[tuple[type, ...]] = (Mean,)

    batches: int = 40
    tested_batches: int = 400
    first_batch_size: int = 2
    max_correlation: float = 0.4

    def __post_init__(self) -> None:
        require_whole(self, "batches", 2)
        require_whole(self, "tested_batches", 16)
        require(
            self.tested_batches % math.lcm(4, self.batches) == 0,
            f"tested_batches must be a multiple of 4 and of batches={self.batches}",
        )
        require_whole(self, "first_batch_size", 2)
        require_between(self, "max_correlation", 0, 1)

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
        fine, coarse = jackknifed_correlation(means), jackknifed_correlation(pairs)
        trace("correlation test: %.3f for batches of %d, %.3f for pairs", fine, size, coarse)
        return fine <= 0 or coarse < fine < self.max_correlation
