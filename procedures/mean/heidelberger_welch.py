"""Heidelberger and Welch's run-length control, on their spectral interval."""

import math
from dataclasses import dataclass, replace

import numpy as np

from procedures.base import IntervalProcedure
from procedures.errors import InsufficientData
from procedures.interface import Array, Interval, Mean, Request, Source, trace
from procedures.mean.growing_run import GrowingRun
from procedures.numerics.hypothesis_tests import cramer_von_mises_tail
from procedures.numerics.moments import root_mean_square
from procedures.settings import FRACTION, GROWTH, Whole, setting
from procedures.sources import run_length
from procedures.stopping import rounds, seeking_precision, shortfall
from procedures.variance import HeidelbergerWelch


@dataclass(frozen=True, kw_only=True)
class HeidelbergerWelchSequential(IntervalProcedure):
    """Heidelberger and Welch (1981); the checkpoints and the batching are reconstructed.

    1. At a checkpoint, reduce the run to 100 to 200 batch means, of a size that is a power of 2.
    2. Form the spectral interval from those means. Nothing is deleted as warm-up.
    3. Stop if it meets the precision; otherwise go to a checkpoint 1.5 times as far.
    """

    targets = (Mean,)
    reconstructed = True

    n: int | None = setting(None, Whole("min_batches"), "Run length if no precision is asked for")
    min_length: int = setting(10_000, Whole("min_batches"), "Run length at the first checkpoint")
    growth: float = setting(1.5, GROWTH, "Ratio of each checkpoint to the last")
    min_batches: int = setting(100, Whole(8), "Fewest batch means; at least 4 x points")
    points: int = setting(25, Whole(2), "Points of the log periodogram that are fitted")
    degree: int = setting(2, Whole(0), "Degree of the fitted polynomial")

    def __post_init__(self) -> None:
        super().__post_init__()
        # The periodogram of N values has N/2 ordinates, and each point averages two.
        self._check_setting("min_batches", Whole(4 * self._estimator().points))

    def interval(self, source: Source, request: Request) -> Interval:
        run = GrowingRun(source)
        if not request.has_precision:
            means, size = self._batch(run, run_length(self.n, source))
            return self._spectral_interval(run, means, size, request)
        checkpoint = self.min_length
        with seeking_precision(request):
            for _ in rounds("reach the precision"):
                means, size = self._batch(run, checkpoint)
                if run.has_spread(self._always_kept(means)):
                    interval = self._spectral_interval(run, means, size, request)
                    factor = shortfall(interval.half_length, interval.estimate, request)
                    if factor <= 1 and not interval.warnings:
                        break
                checkpoint = math.ceil(self.growth * checkpoint)
        return interval

    def _always_kept(self, means: Array) -> Array:
        """The batch means that no warm-up deletion reaches."""
        return means

    def _estimator(self) -> HeidelbergerWelch:
        return HeidelbergerWelch(batch_size=1, points=self.points, degree=self.degree)

    def _batch(self, run: GrowingRun, length: int) -> tuple[Array, int]:
        if length < self.min_batches:
            raise InsufficientData(self.min_batches, length, "the periodogram")
        size = 1 << ((length // self.min_batches).bit_length() - 1)
        trace("checkpoint %d: %d batches of %d", length, length // size, size)
        return run.means(length // size, size), size

    def _spectral_interval(
        self, run: GrowingRun, means: Array, size: int, request: Request
    ) -> Interval:
        estimate = self._estimator().variance(means)
        centre = run.origin + float(means.mean())
        interval = estimate.interval(centre, len(means), request.confidence)
        return replace(interval, batch_size=size, warmup=None)


@dataclass(frozen=True, kw_only=True)
class HeidelbergerWelchTransient(HeidelbergerWelchSequential):
    """Heidelberger and Welch (1983): run-length control with a transient; reconstructed.

    1. At a checkpoint, reduce the run to 200 to 400 batch means, and estimate their variance
       parameter from the second half.
    2. Test the means for stationarity, by the Cramer-von Mises statistic of their standardized
       partial sums. While the test rejects, delete a further tenth of them, up to half.
    3. If it passes, form the spectral interval from what is left, and stop if that meets the
       precision. Otherwise go to a checkpoint 1.5 times as far.

    Without a precision the only checkpoint is `n`, and a test that never passes is a warning.
    """

    min_batches: int = setting(200, Whole(16), "Fewest batch means; at least 8 x points")
    level: float = setting(0.05, FRACTION, "Level of the test of stationarity")
    deletions: int = setting(5, Whole(), "Equal steps in which deletion reaches half of the run")

    def __post_init__(self) -> None:
        super().__post_init__()
        self._check_setting("min_batches", Whole(8 * self.points))  # the second half is fitted

    def _always_kept(self, means: Array) -> Array:
        return means[len(means) // 2 :]

    def _spectral_interval(
        self, run: GrowingRun, means: Array, size: int, request: Request
    ) -> Interval:
        deleted, warnings = self._transient(means)
        interval = super()._spectral_interval(run, means[deleted:], size, request)
        return replace(interval, warmup=deleted * size, warnings=warnings)

    def _transient(self, means: Array) -> tuple[int, tuple[str, ...]]:
        """Step 2: the number of means to delete, and a warning if the test never passed."""
        sigma = self._estimator().variance(self._always_kept(means)).sigma
        for step in range(self.deletions + 1):
            deleted = step * len(means) // (2 * self.deletions)
            kept = means[deleted:]
            bridge = np.cumsum(kept - kept.mean())
            norm = root_mean_square(bridge, len(kept) ** 2) / sigma
            p_value = cramer_von_mises_tail(norm * norm)
            trace("stationarity test after deleting %d batches: p-value %.3g", deleted, p_value)
            if p_value >= self.level:
                return deleted, ()
        return deleted, (
            "the stationarity test still rejects with half the run deleted; "
            "the run may be too short",
        )
