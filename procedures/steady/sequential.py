"""`steady`: runs a model until the interval can be trusted, and is as precise as was asked."""

import math
from dataclasses import dataclass
from typing import ClassVar

from procedures.base import IntervalProcedure
from procedures.errors import DegenerateData, ProcedureError
from procedures.interface import Exceedance, Interval, Mean, Quantile, Request, Source, trace
from procedures.mean.stopping import seeking_precision, shortfall
from procedures.numerics.moments import mid
from procedures.settings import require_whole
from procedures.steady import checks
from procedures.steady.blocks import BLOCKS, MeanBlocks
from procedures.steady.examination import Look
from procedures.steady.spectrum import Spectrum

PILOT_MARGIN = 2.0
PILOT_ROLL_OFF = 2.0
BLIND_GROWTH = 2.0
_PILOT_GROWTH = math.sqrt(2)
_LEAST_GROWTH, _MOST_GROWTH = 1.05, 4.0
# A far goal is approached in two steps, so that a rough early estimate does not overshoot it.
_NEAR, _APPROACH = 1.5, 0.7


class NoSteadyState(ProcedureError):
    """The output was still drifting when the procedure's patience ran out."""

    status = "no_steady_state"


@dataclass(frozen=True, kw_only=True)
class Steady(IntervalProcedure):
    """Our sequential procedure for a mean, a probability or a quantile.

    1. From `first_look` observations, lengthen the run by sqrt(2) until it passes the checks of
       `NSteady` with room to spare.
    2. Double it without looking. Stopping at once would favour runs with no long excursion.
    3. Lengthen it further until it passes the checks and meets the precision.

    From `patience` observations on, a run that drifts or is stuck ends in an error, and one with
    heavy tails in a warning.
    """

    targets: ClassVar[tuple[type, ...]] = (Mean, Quantile, Exceedance)

    first_look: int = 8192
    patience: int = 2_000_000

    def __post_init__(self) -> None:
        require_whole(self, "first_look", BLOCKS)
        require_whole(self, "patience", self.first_look)

    def interval(self, source: Source, request: Request) -> Interval:
        n, warmup, piloting = self.first_look, 0, True
        while True:
            with seeking_precision(request if not piloting else Request()):
                series = source.first(n)
            try:
                look = Look([series], request.target, warmup)
            except DegenerateData:
                if n >= self.patience:
                    raise
                n = _grown(n, _PILOT_GROWTH)
                continue
            failed = {check.name: check.message for check in look.checks if not check.passed}
            trace("%d observations fail %s", n, ", ".join(failed) or "no check")
            if failed and n >= self.patience:
                self._refuse_drift(source, n)
                if failed.keys() & {"light_tails", "moving"}:
                    return look.examination(request.confidence).interval
            if failed or (piloting and not _has_room_to_spare(look)):
                growth = _PILOT_GROWTH
            elif piloting:
                growth, warmup, piloting = BLIND_GROWTH, look.warmup, False
            else:
                interval = look.examination(request.confidence).interval
                factor = shortfall(_reach(interval, request), interval.estimate, request)
                if factor <= 1 or interval.half_length == 0:
                    return interval
                step = factor if factor <= _NEAR else max(_NEAR, _APPROACH * factor)
                growth = mid(_LEAST_GROWTH, step, _MOST_GROWTH)
            n = _grown(n, growth)

    def _refuse_drift(self, source: Source, n: int) -> None:
        series = source.first(n)
        if all(Spectrum(MeanBlocks(series[: n // k]).profile).drifts for k in (1, 2, 4)):
            raise NoSteadyState(f"no steady state: after {n:,} observations")


def _grown(n: int, factor: float) -> int:
    return BLOCKS * math.ceil(n * factor / BLOCKS)


def _has_room_to_spare(look: Look) -> bool:
    spectrum = look.fit.spectrum
    enough = look.fit.effective_size >= PILOT_MARGIN * checks.needed_size(look.fit)
    return enough and spectrum.level(0, 32) <= PILOT_ROLL_OFF * spectrum.level(64, 128)


def _reach(interval: Interval, request: Request) -> float:
    """What is held to the precision. A mean's longer arm is, or runs would stop while low."""
    if isinstance(request.target, Quantile):
        return interval.half_length
    return max(interval.high - interval.estimate, interval.estimate - interval.low)
