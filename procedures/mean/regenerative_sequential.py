"""The regenerative method, on a run that grows until it meets a precision."""

import math
from dataclasses import dataclass
from typing import ClassVar

from procedures.base import IntervalProcedure
from procedures.errors import DegenerateData, InsufficientData, ProcedureError
from procedures.interface import Exceedance, Interval, Mean, Request, Source
from procedures.mean.growing_run import TIE_PATIENCE
from procedures.mean.regenerative import Regenerative
from procedures.numerics.moments import mid
from procedures.settings import require_whole
from procedures.stopping import require_growth, rounds, seeking_precision, shortfall


@dataclass(frozen=True, kw_only=True)
class RegenerativeSequential(IntervalProcedure):
    """Sequential regenerative estimation (Fishman 1977); the checkpoints are reconstructed.

    1. At a checkpoint with at least `min_cycles` whole cycles, form the classical interval.
    2. Stop if its half-length H meets the goal H*.
    3. Otherwise lengthen the run by (H / H*)^2, within `min_growth` and `max_growth`.

    The first checkpoint is `min_length`. Without a precision the only one is `n`.
    """

    targets: ClassVar[tuple[type, ...]] = (Mean, Exceedance)
    reconstructed: ClassVar[bool] = True

    n: int | None = None
    regeneration_state: float = 0.0
    min_cycles: int = 30
    min_length: int = 10_000
    min_growth: float = 1.05
    max_growth: float = 2.0

    def __post_init__(self) -> None:
        self._classical()  # checks the settings that it shares
        require_whole(self, "min_length", 2)
        require_growth(self)

    def interval(self, source: Source, request: Request) -> Interval:
        classical = self._classical()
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

    def _classical(self) -> Regenerative:
        return Regenerative(
            n=self.n, regeneration_state=self.regeneration_state, min_cycles=self.min_cycles
        )
