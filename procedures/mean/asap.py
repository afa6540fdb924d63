"""ASAP: sequential batch means that need only be independent or else jointly normal."""

import math
from dataclasses import dataclass, replace

from procedures.base import IntervalProcedure
from procedures.errors import ProcedureError
from procedures.interface import Array, Interval, Mean, Request, Source, trace
from procedures.mean.arma import arma_correlations
from procedures.mean.asap3 import cornish_fisher_half_length
from procedures.mean.growing_run import GrowingRun
from procedures.mean.multivariate_normality import CRITICAL_VALUES_OF_16, DIMENSION, malkovich_afifi
from procedures.numerics.hypothesis_tests import von_neumann_p_value
from procedures.settings import FRACTION, GROWTH, Choice, Number, Whole, setting
from procedures.stopping import enlarged, rounds, seeking_precision, shortfall

_BATCHES, _WARMUP_BATCHES, _VECTORS = 96, 2, 16


@dataclass(frozen=True, kw_only=True)
class ASAP(IntervalProcedure):
    """ASAP (Steiger and Wilson 2001). The outline is published; the details are reconstructed.

    1. Start from 96 batches of 16. The first two are always the warm-up.
    2. If the other means pass von Neumann's test, the interval is their t interval.
    3. Otherwise, if the last four means of every six look jointly normal, it is an inverted
       Cornish-Fisher interval under an ARMA model of the means.
    4. If both tests fail, lengthen the batches by sqrt(2) and go back to step 2.
    5. While the half-length exceeds the goal, add batches or, past 1,500, lengthen them.
    """

    targets = (Mean,)
    reconstructed = True

    first_batch_size: int = setting(16, Whole(), "Batch size at first")
    randomness_level: float = setting(0.2, FRACTION, "Level of the two-sided von Neumann test")
    normality_level: float = setting(0.1, Choice(CRITICAL_VALUES_OF_16), "Level of normality test")
    batch_growth: float = setting(math.sqrt(2), GROWTH, "Factor on batch size if both tests fail")
    max_batches: int = setting(1500, Whole(_BATCHES), "Most batches; then the batch size grows")
    min_growth: float = setting(math.sqrt(2), GROWTH, "Least factor on the batch size then")
    max_growth: float = setting(4.0, Number("min_growth"), "Largest such factor")

    def interval(self, source: Source, request: Request) -> Interval:
        run = GrowingRun(source)
        count = _BATCHES - _WARMUP_BATCHES
        size, independent = self._first_passing_size(run)
        with seeking_precision(request):
            for _ in rounds("reach the precision"):
                means = run.means(count, size, _WARMUP_BATCHES * size)
                interval = run.t_interval(means, size, request.confidence)
                if not independent:
                    interval = _adjusted(interval, means, request.confidence)
                factor = shortfall(interval.half_length, interval.estimate, request)
                if factor <= 1:
                    break
                count, size = enlarged(self, count, size, factor)
        return replace(interval, warmup=_WARMUP_BATCHES * size)

    def _first_passing_size(self, run: GrowingRun) -> tuple[int, bool]:
        """Steps 2 to 4: the batch size, and whether it was von Neumann's test that passed."""
        size = self.first_batch_size
        for _ in rounds("pass the randomness or the normality test"):
            means = run.means(_BATCHES, size)
            if run.has_spread(means[_WARMUP_BATCHES:]):
                p_value = von_neumann_p_value(means[_WARMUP_BATCHES:])
                trace("randomness test: batches of %d, p-value %.3g", size, p_value)
                independent = p_value >= self.randomness_level
                if independent or self._look_normal(means):
                    break
            size = math.ceil(self.batch_growth * size)
        return size, independent

    def _look_normal(self, means: Array) -> bool:
        w = malkovich_afifi(means.reshape(_VECTORS, -1)[:, -DIMENSION:])
        limit = CRITICAL_VALUES_OF_16[self.normality_level]
        trace("normality test: W = %.4f against %.4f", w, limit)
        return w >= limit


def _adjusted(plain: Interval, means: Array, confidence: float) -> Interval:
    half_length = cornish_fisher_half_length(means, confidence, arma_correlations(means))
    if half_length <= 0:
        raise ProcedureError(
            "the batch means are too correlated for the Cornish-Fisher expansion; "
            "raise first_batch_size"
        )
    low, high = plain.estimate - half_length, plain.estimate + half_length
    return replace(plain, low=low, high=high, degrees_of_freedom=None)
