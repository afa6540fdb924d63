"""ASAP3: sequential batch means that may stay correlated, provided they are normal."""

import math
from dataclasses import dataclass

import numpy as np
import scipy

from procedures.base import IntervalProcedure
from procedures.interface import Array, Interval, Mean, Request, Source, trace
from procedures.mean.growing_run import GrowingRun
from procedures.mean.multivariate_normality import (
    DIMENSION,
    VECTORS,
    critical_value,
    malkovich_afifi,
)
from procedures.numerics.intervals import symmetric_interval, t_critical
from procedures.numerics.moments import lag_one_correlation, mid, standard_deviation
from procedures.settings import FRACTION, GROWTH, POSITIVE, Number, Whole, require, setting
from procedures.stopping import rounds, seeking_precision, shortfall

# The batch count is fixed, because the normality test's critical values depend on it.
_BATCHES = 2 * DIMENSION * VECTORS


@dataclass(frozen=True, kw_only=True)
class ASAP3(IntervalProcedure):
    """ASAP3 (Steiger et al. 2005). The outline is published; the constants are reconstructed.

    1. Start from 256 batches of 16. The first four are always the warm-up.
    2. Lengthen the batches until the last four means of every eight look jointly normal.
    3. Lengthen them until the means' AR(1) coefficient is significantly below 0.8.
    4. Take the half-length from an inverted Cornish-Fisher expansion under that AR(1) model.
    5. While it exceeds the goal, add batches or, if that would take over 1,500, lengthen them,
       and go back to step 3.
    """

    targets = (Mean,)
    reconstructed = True

    first_batch_size: int = setting(16, Whole(), "Batch size at first")
    warmup_batches: int = setting(4, Whole(0, _BATCHES // 2), "Batches deleted")
    normality_level: float = setting(0.1, FRACTION, "Level of the first normality test")
    level_decay: float = setting(0.18421, POSITIVE, "Test i's level falls by exp(-this (i - 1)^2)")
    max_correlation: float = setting(0.8, FRACTION, "Limit on the means' lag-1 correlation")
    correlation_level: float = setting(0.01, Number(above=0, below=0.5), "Level of that test")
    max_batches: int = setting(1500, Whole(_BATCHES), "Most batches; then the batch size grows")
    min_growth: float = setting(math.sqrt(2), GROWTH, "Least factor on the batch size")
    max_growth: float = setting(4.0, Number("min_growth"), "Largest factor on the batch size")

    def __post_init__(self) -> None:
        super().__post_init__()
        require(
            self._correlation_limit(_BATCHES - self.warmup_batches) > 0,
            "no positive correlation could pass; raise max_correlation or correlation_level",
        )

    def interval(self, source: Source, request: Request) -> Interval:
        run = GrowingRun(source)
        count, size = _BATCHES - self.warmup_batches, self._normal_batch_size(run)
        with seeking_precision(request):
            for _ in rounds("reach the precision"):
                means, size = self._weakly_correlated(run, count, size)
                centre = run.origin + float(means.mean())
                half_length = cornish_fisher_half_length(means, request.confidence)
                factor = shortfall(half_length, centre, request)
                if factor <= 1:
                    break
                count, size = self._enlarged(count, size, factor)
        warmup = self.warmup_batches * size
        return symmetric_interval(
            centre, half_length, batch_size=size, batch_count=count, warmup=warmup
        )

    def _normal_batch_size(self, run: GrowingRun) -> int:
        size, tests = self.first_batch_size, 0
        for _ in rounds("pass the normality test"):
            vectors = run.means(_BATCHES, size).reshape(VECTORS, -1)[:, -DIMENSION:]
            if run.has_spread(vectors):
                w = malkovich_afifi(vectors)
                limit = critical_value(math.log(self.normality_level) - self.level_decay * tests**2)
                trace("normality test: batches of %d, W = %.4f against %.4f", size, w, limit)
                if w >= limit:
                    break
                tests += 1
            size = math.ceil(self.min_growth * size)
        return size

    def _correlation_limit(self, count: int) -> float:
        margin = -float(scipy.special.ndtri(self.correlation_level)) / math.sqrt(count)
        return math.sin(math.asin(self.max_correlation) - margin)

    def _weakly_correlated(self, run: GrowingRun, count: int, size: int) -> tuple[Array, int]:
        limit = self._correlation_limit(count)
        for _ in rounds("pass the correlation test"):
            means = run.means(count, size, self.warmup_batches * size)
            phi = lag_one_correlation(means)
            trace("correlation test: %d batches of %d, %.3f against %.3f", count, size, phi, limit)
            if phi <= limit:
                break
            growth = mid(self.min_growth, math.log(limit) / math.log(phi), self.max_growth)
            size = math.ceil(growth * size)
        return means, size

    def _enlarged(self, count: int, size: int, factor: float) -> tuple[int, int]:
        wanted = math.ceil(factor * count)
        if wanted <= self.max_batches:
            return wanted, size
        return count, math.ceil(mid(self.min_growth, factor, self.max_growth) * size)


def cornish_fisher_half_length(
    means: Array, confidence: float, correlations: Array | None = None
) -> float:
    """From the second and fourth cumulants of the t ratio of k normal batch means.

    `correlations` are theirs at lags 1 to k - 1; by default, those of a fitted AR(1).
    """
    k = len(means)
    lags = np.arange(1, k)
    if correlations is None:
        correlations = np.power(lag_one_correlation(means), lags)
    inflation = 1 + 2 * float(((1 - lags / k) * correlations).sum())
    second = inflation * (k - 1) / (k - 3)
    fourth = 6 * second**2 / (k - 5)
    z = t_critical(confidence, math.inf)
    multiplier = (1 / 2 + second / 2 - fourth / 8) * z + fourth * z**3 / 24
    return multiplier * standard_deviation(means) / math.sqrt(k)
