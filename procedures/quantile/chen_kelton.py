"""Chen and Kelton's quasi-independent procedure."""

import math
from dataclasses import dataclass

import numpy as np
import scipy

from procedures.base import IntervalProcedure, requested_p
from procedures.errors import ProcedureError
from procedures.interface import Array, Interval, Quantile, Request, Source, trace
from procedures.numerics.moments import mid
from procedures.numerics.order_statistics import sample_quantile
from procedures.quantile.common import mean_interval, shortest_batch
from procedures.settings import FRACTION, GROWTH, Number, Whole, setting
from procedures.stopping import rounds, shortfall

_BEYOND_PER_RUN = 10
_LONGEST_RUN_UP = 4


@dataclass(frozen=True, kw_only=True)
class ChenKelton(IntervalProcedure):
    """Chen and Kelton (2006), reconstructed from its outline in Alexopoulos and Kelton (2017).

    1. In each of 3 independent runs, take 4000 observations a fixed gap apart. Double the gap
       until they pass the runs-up test of independence.
    2. A run's estimate is the quantile of those spaced observations.
    3. Form the t interval around the average of the runs' estimates.
    4. While it is too wide, add runs, up to 32; beyond that take more spaced observations in each.

    Nothing is deleted as warm-up. The interval's `batch_size` is the average run length.
    """

    targets = (Quantile,)
    reconstructed = True

    runs: int = setting(3, Whole(2), "Independent runs at first")
    max_runs: int = setting(32, Whole("runs"), "Most runs; then they are lengthened")
    spaced_observations: int = setting(4000, Whole(400), "Used per run; more for a far tail")
    test_level: float = setting(0.1, FRACTION, "Level of the runs-up test")
    max_gap: int = setting(65_536, Whole(), "Gap between observations beyond which it gives up")
    min_growth: float = setting(1.1, GROWTH, "Least factor on the length of the runs")
    max_growth: float = setting(2.0, Number("min_growth"), "Largest such factor")

    def interval(self, source: Source, request: Request) -> Interval:
        p = requested_p(request)
        most = max(self.runs, min(self.max_runs, getattr(source, "run_count", None) or math.inf))
        count, size = self.runs, max(self.spaced_observations, shortest_batch(p, _BEYOND_PER_RUN))
        gaps: list[int] = []
        estimates: list[float] = []
        for _ in rounds("reach the precision"):
            gaps += [self._find_gap(source.replication(i)) for i in range(len(gaps), count)]
            estimates += [
                sample_quantile(_spaced(source.replication(i), gaps[i], size), p)
                for i in range(len(estimates), count)
            ]
            length = round(size * sum(gaps) / count)
            interval = mean_interval(
                np.array(estimates), p, request.confidence, batch_size=length, batch_count=count
            )
            trace("%d runs of %d spaced observations", count, size)
            if (factor := shortfall(interval.half_length, interval.estimate, request)) <= 1:
                break
            if count < most:
                count = math.ceil(min(most, count * factor))
            else:
                size = math.ceil(size * mid(self.min_growth, factor, self.max_growth))
                estimates = []
        return interval

    def _find_gap(self, run: Source) -> int:
        gap = 1
        while gap <= self.max_gap:
            p_value = runs_up_p_value(_spaced(run, gap, self.spaced_observations))
            trace("runs-up test, gap %d: p-value %.3g, level %.3g", gap, p_value, self.test_level)
            if p_value >= self.test_level:
                return gap
            gap *= 2
        raise ProcedureError(
            f"observations {gap // 2:,} apart still fail the test of independence; "
            "look for a trend, or raise max_gap"
        )


def _spaced(run: Source, gap: int, count: int) -> Array:
    return run.first(gap * count)[gap - 1 :: gap]


def runs_up_p_value(values: Array) -> float:
    """The chi-squared test on the lengths of runs up. Ties are broken by a fixed shuffle.

    Skipping the value that ends each run makes the lengths independent, with P(r or more) = 1/r!.
    """
    steps = np.diff(values)
    if not steps.all():
        steps = np.where(steps == 0, np.diff(np.random.default_rng(0).random(len(values))), steps)
    falls = np.flatnonzero(steps < 0)
    if len(falls) == 0:
        return 0.0
    # In a string of consecutive falls, every second one starts from a skipped value.
    string_starts = np.maximum.accumulate(np.where(np.diff(falls, prepend=-2) > 1, falls, 0))
    lengths = np.diff(falls[(falls - string_starts) % 2 == 0], prepend=-2) - 1
    observed = np.bincount(np.minimum(lengths, _LONGEST_RUN_UP) - 1, minlength=_LONGEST_RUN_UP)
    at_least = 1 / scipy.special.factorial(np.arange(1, _LONGEST_RUN_UP + 1))
    expected = -np.diff(at_least, append=0) * observed.sum()
    chi_squared = ((observed - expected) ** 2 / expected).sum()
    return float(scipy.special.chdtrc(_LONGEST_RUN_UP - 1, chi_squared))
