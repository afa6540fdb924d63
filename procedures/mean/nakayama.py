"""Nakayama's two-stage procedure, on the standardized time series area estimator."""

import math
from dataclasses import dataclass

from procedures.base import IntervalProcedure
from procedures.errors import DegenerateData
from procedures.interface import Interval, Mean, Request, Source, trace
from procedures.numerics.intervals import symmetric_interval
from procedures.numerics.weights import WEIGHTS
from procedures.settings import Choice, Whole, require, setting
from procedures.stopping import NEAR_ZERO_ADVICE, seeking_precision, shortfall
from procedures.variance import Area


@dataclass(frozen=True, kw_only=True)
class Nakayama(IntervalProcedure):
    """Nakayama (1994), reconstructed. Nothing is deleted as warm-up.

    1. From b batches of size m, estimate the variance parameter V by their areas.
    2. Extend the run to max(b, ceil(t^2 V / (m H*^2))) batches, where H* is the goal and t has
       b degrees of freedom.
    3. Report the mean of them all, plus or minus H*.

    A relative goal is taken from the first stage's mean in step 2, and from the final one in 3.
    """

    targets = (Mean,)
    reconstructed = True

    batches: int = setting(20, Whole(2), "Batches in the first stage")
    batch_size: int = setting(4096, Whole(4), "Their size, which no test checks")
    weight: str = setting("constant", Choice(WEIGHTS), "Weight function of the areas")

    def check(self, request: Request) -> None:
        super().check(request)
        require(
            request.has_precision,
            "Nakayama's interval has the width asked for, so set precision or absolute_precision",
        )

    def interval(self, source: Source, request: Request) -> Interval:
        areas = Area(batches=self.batches, weight=self.weight)
        pilot = areas.from_series(source.first(self.batches * self.batch_size), request)
        factor = shortfall(pilot.half_length, pilot.estimate, request)
        count = max(self.batches, math.ceil(factor * self.batches))
        trace("second stage: %d batches of %d in all", count, self.batch_size)
        with seeking_precision(request):
            centre = float(source.first(count * self.batch_size).mean())
        half_length = request.half_length_goal(centre)
        if half_length == 0:
            raise DegenerateData(f"the estimate is 0, so the interval is empty; {NEAR_ZERO_ADVICE}")
        return symmetric_interval(
            centre, half_length, batch_size=self.batch_size, batch_count=count
        )
