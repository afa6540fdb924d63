"""The regenerative method, on a run that grows until it meets a precision."""

import math
from dataclasses import dataclass

from procedures.base import IntervalProcedure
from procedures.errors import DegenerateData, InsufficientData, ProcedureError
from procedures.interface import Exceedance, Interval, Mean, Request, Source
from procedures.mean.growing_run import TIE_PATIENCE
from procedures.mean.regenerative import Regenerative
from procedures.numerics.moments import mid
from procedures.settings import GROWTH, NUMBER, Number, Whole, setting
from procedures.stopping import rounds, seeking_precision, shortfall


@dataclass(frozen=True, kw_only=True)
class RegenerativeSequential(IntervalProcedure):
    """Sequential regenerative estimation (Fishman 1977); the checkpoints are reconstructed.

    1. At a checkpoint with at least `min_cycles` whole cycles, form the classical interval.
    2. Stop if its half-length H meets the goal H*.
    3. Otherwise lengthen the run by (H / H*)^2, within `min_growth` and `max_growth`.
    """

    targets = (Mean, Exceedance)
    reconstructed = True

    n: int | None = setting(None, Whole(2), "Run length if no precision is asked for")
    regeneration_state: float = setting(0.0, NUMBER, "An observation equal to it starts a cycle")
    min_cycles: int = setting(30, Whole(2), "Fewest cycles in an interval")
    min_length: int = setting(10_000, Whole(2), "Run length at the first look")
    min_growth: float = setting(1.05, GROWTH, "Least factor on the run length")
    max_growth: float = setting(2.0, Number("min_growth"), "Largest factor on the run length")

    def interval(self, source: Source, request: Request) -> Interval:
        classical = Regenerative(
            n=self.n, regeneration_state=self.regeneration_state, min_cycles=self.min_cycles
        )
        if not request.has_precision:
            return classical.interval(source, request)
        length = self.min_length
        obstacle: ProcedureError | None = None
        for _ in rounds("reach the precision"):
            try:
                with seeking_precision(request):
                    series = source.first(length)
            except ProcedureError as ran_out:
                raise obstacle or ran_out from None
            try:
                interval, obstacle = classical.from_series(series, request), None
            except (InsufficientData, DegenerateData) as error:  # too few cycles, or all alike
                if length >= TIE_PATIENCE:
                    raise
                obstacle, factor = error, math.inf
            else:
                factor = shortfall(interval.half_length, interval.estimate, request)
            if factor <= 1:
                break
            length = math.ceil(length * mid(self.min_growth, factor, self.max_growth))
        return interval
