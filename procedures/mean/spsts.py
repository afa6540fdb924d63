"""SPSTS: a sequential interval for the mean from standardized time series."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from procedures.base import IntervalProcedure
from procedures.interface import Array, Interval, Mean, Request, Source, trace
from procedures.mean.growing_run import GrowingRun
from procedures.numerics.hypothesis_tests import shapiro_wilk_p_value, von_neumann_p_value
from procedures.numerics.moments import root_mean_square
from procedures.numerics.quantile_areas import significance_level
from procedures.settings import FRACTION, GROWTH, POSITIVE, Number, Whole, setting
from procedures.stopping import enlarged, rounds, seeking_precision, shortfall
from procedures.variance import OBM, VarianceEstimate
from procedures.variance.area import area_coefficients

_FREQUENCIES = (1, 2)
_TESTS = {"randomness": von_neumann_p_value, "normality": shapiro_wilk_p_value}


class _CosineAreas:
    """The signed areas of a run's batches, kept for as long as the batch size stays."""

    def __init__(self, run: GrowingRun) -> None:
        self.run = run
        self._coefficients: Array = np.empty((len(_FREQUENCIES), 0))
        self._by_start: dict[int, Array] = {}

    def of(self, count: int, size: int, start: int = 0) -> Array:
        """A row for each frequency, a column for each batch."""
        series = self.run.first(start + count * size)
        if size != self._coefficients.shape[1]:
            self._coefficients = _coefficients(size)
            self._by_start.clear()
        starts = range(start, len(series), size)
        for low in starts:
            if low not in self._by_start:
                batch = series[low : low + size] - series[low]
                self._by_start[low] = np.einsum("ij,j->i", self._coefficients, batch)
        return np.array([self._by_start[low] for low in starts]).T


@lru_cache(maxsize=16)
def _coefficients(size: int) -> Array:
    """A row for each frequency. Cached, since every run tries the same first few sizes."""
    return np.array([area_coefficients("cosine", size, j) for j in _FREQUENCIES])


@dataclass(frozen=True, kw_only=True)
class SPSTS(IntervalProcedure):
    """SPSTS (Alexopoulos et al. 2016). The outline is published; the constants are reconstructed.

    1. Start from 40 batches of 2,048, each with its signed area under the first cosine weight.
    2. Lengthen the batches until the areas pass von Neumann's randomness test.
    3. Lengthen them until the areas pass the Shapiro-Wilk test, at falling levels.
    4. Delete the first batch as warm-up, and add one.
    5. Take the largest of the first two cosine area estimators and overlapping batch means as the
       variance parameter, with a degree of freedom for each batch.
    6. While the half-length exceeds the goal, add batches, up to 64, then lengthen them.
    """

    targets = (Mean,)
    reconstructed = True

    batches: int = setting(40, Whole(8), "Batch count at first")
    first_batch_size: int = setting(2048, Whole(8), "Batch size at first")
    randomness_level: float = setting(0.2, FRACTION, "Level of the two-sided von Neumann test")
    normality_level: float = setting(0.05, FRACTION, "Level of the first Shapiro-Wilk test")
    level_decay: float = setting(0.184206, POSITIVE, "Test i's level falls by exp(-this (i - 1)^2)")
    batch_growth: float = setting(math.sqrt(2), GROWTH, "Factor on batch size after a failed test")
    overlap: float = setting(0.75, Number(0, 1), "Share of a batch that overlaps the one before")
    max_batches: int = setting(64, Whole("batches"), "Most batches; then the batch size grows")
    min_growth: float = setting(1.05, GROWTH, "Least factor on the batch size for precision")
    max_growth: float = setting(1.3, Number("min_growth"), "Largest such factor")

    def interval(self, source: Source, request: Request) -> Interval:
        areas = _CosineAreas(GrowingRun(source))
        size = self.first_batch_size
        size = self._pass_test(areas, size, "randomness", self.randomness_level, decay=0)
        size = self._pass_test(areas, size, "normality", self.normality_level, self.level_decay)
        count, warmup = self.batches, size
        with seeking_precision(request):
            for _ in rounds("reach the precision"):
                interval = self._cautious_interval(areas, count, size, warmup, request.confidence)
                factor = shortfall(interval.half_length, interval.estimate, request)
                if factor <= 1:
                    break
                count, size = enlarged(self, count, size, factor)
        return interval

    def _pass_test(
        self, areas: _CosineAreas, size: int, name: str, level: float, decay: float
    ) -> int:
        for attempt in rounds(f"pass the {name} test"):
            signed = areas.of(self.batches, size)[0]
            if areas.run.has_spread(signed[len(signed) // 2 :]):
                p_value, limit = _TESTS[name](signed), significance_level(attempt, level, decay, 2)
                trace("%s test: batches of %d, p = %.3g against %.3g", name, size, p_value, limit)
                if p_value >= limit:
                    break
            size = math.ceil(self.batch_growth * size)
        return size

    def _cautious_interval(
        self, areas: _CosineAreas, count: int, size: int, warmup: int, confidence: float
    ) -> Interval:
        run, n = areas.run, count * size
        sigmas = [root_mean_square(signed, count) for signed in areas.of(count, size, warmup)]
        overlapping = OBM(batch_size=size, overlap=self.overlap)
        sigmas.append(overlapping.variance(run.first(warmup + n)[warmup:]).sigma)
        trace("%d batches of %d: sigma %.4g and %.4g by areas, %.4g by OBM", count, size, *sigmas)
        largest = VarianceEstimate(max(sigmas), count, size, batch_count=count, unused=warmup)
        return largest.interval(run.origin + float(run.means(1, n, warmup)[0]), n, confidence)
