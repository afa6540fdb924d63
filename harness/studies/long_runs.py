"""A true value from long independent runs, for a model that has no formula."""

from dataclasses import dataclass
from functools import partial
from typing import ClassVar

import numpy as np

from harness.studies.outcomes import CellRows
from harness.studies.statistics import mean_with_error
from procedures import Exceedance, Interval, Quantile, Request, Source
from procedures.interface import Target

RUNS = 32
_STREAM = 2**30  # a run of each replication that no procedure under test comes to
_DRIFT = 3.0  # standard errors, which a settled model exceeds once in 200 times
_MEDIAN_LIMITS = (9, 22)  # among 32 sorted values, a 98% interval
_MEDIAN_WIDTH = 4.6  # that interval's, in standard errors


@dataclass(frozen=True)
class LongRun:
    """One run's estimate. It deletes the first half, so a longer run has a longer warm-up too."""

    sequential: ClassVar[bool] = False

    n: int

    def __call__(self, source: Source, request: Request) -> Interval:
        quarter = self.n // 4
        quarters = source.replication(_STREAM).first(4 * quarter).reshape(4, quarter)
        statistic = partial(np.mean)
        if isinstance(request.target, Quantile):
            statistic = partial(np.quantile, q=request.target.p, method="inverted_cdf")
        kept, second, third, last = (float(statistic(x)) for x in (quarters[2:], *quarters[1:]))
        late = (third + last) / 2
        # A sample quantile has a bias of order 1/n, which more runs would not average away.
        return Interval(
            kept, kept, kept, extras={"jackknifed": 2 * kept - late, "drift": late - second}
        )


def pooled_truth(rows: CellRows, target: Target) -> tuple[float, float]:
    """From the rows of `LongRun`: the value, and its standard error from their spread."""
    values = np.sort(rows["estimate"])
    if isinstance(target, Quantile) and len(set(values)) < len(values):
        # The output has atoms, and an average would fall between them.
        low, high = values[list(_MEDIAN_LIMITS)]
        return float(values[RUNS // 2]), float(high - low) / _MEDIAN_WIDTH
    return mean_with_error(rows["extra_jackknifed"])


def unsoundness(rows: CellRows, target: Target) -> str | None:
    """Why these runs give no truth, whatever their spread."""
    drift, error = mean_with_error(rows["extra_drift"])
    rounding = 1e-12 * np.abs(rows["estimate"]).max()
    if abs(drift) > _DRIFT * error and abs(drift) > rounding:
        return "the output was still drifting"
    if isinstance(target, Exceedance) and set(rows["estimate"]) in ({0.0}, {1.0}):
        return "the output never crossed the threshold"
    return None
