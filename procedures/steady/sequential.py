"""`steady`: runs a model until the interval can be trusted, and is as precise as was asked."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from procedures.base import IntervalProcedure
from procedures.errors import DegenerateData, InsufficientData, ProcedureError
from procedures.interface import (
    Array,
    Exceedance,
    Interval,
    Mean,
    Quantile,
    Request,
    Source,
    Target,
    trace,
)
from procedures.numerics.moments import mid
from procedures.settings import SWITCH, Whole, setting
from procedures.steady import checks
from procedures.steady.blocks import BLOCKS, MeanBlocks
from procedures.steady.examination import SKEW_WEIGHT, Look
from procedures.steady.joint import family_confidence, shared_confidence
from procedures.steady.memory import LONG_MEMORY
from procedures.steady.spectrum import Spectrum
from procedures.stopping import seeking_precision, shortfall


class _Caution(NamedTuple):
    """How many times the effective size that `NSteady` needs, and the weight on skewness."""

    margin: float
    skew_weight: float


# A mean gets more of both, since any stopping rule favours runs whose mean and variance are low.
_QUANTILE_CAUTION, _MEAN_CAUTION = _Caution(2.0, SKEW_WEIGHT), _Caution(3.0, 3.0)
_LARGEST_ROLL_OFF = 3.0
# The checks that a longer run would not pass.
_INCURABLE = {"light_tails", "short_memory", "moving"}
_PILOT_GROWTH, _BLIND_GROWTH = math.sqrt(2), 2.0
_LEAST_GROWTH, _MOST_GROWTH = 1.05, 8.0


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

    From `patience` observations on, a run that drifts ends in an error. One that is stuck, has
    heavy tails or long memory, or has never crossed its threshold ends with that warning.

    The shortest run shows changes with time constants up to `first_look` / 16. Lower `first_look`
    for a costly model that has none so slow, and raise it for one that may have slower.
    """

    targets = (Mean, Quantile, Exceedance)

    first_look: int = setting(
        32_768, Whole(BLOCKS), "The first run length examined; it never stops before twice this"
    )
    patience: int = setting(2_000_000, Whole(BLOCKS), "The run length from which it may give up")
    long_memory: bool = setting(True, SWITCH, LONG_MEMORY)

    @property
    def shortest_run(self) -> int:
        return _grown(self.first_look, _BLIND_GROWTH)

    def interval(self, source: Source, request: Request) -> Interval:
        return self.jointly(source, [request])[0]

    def jointly(self, source: Source, requests: Sequence[Request]) -> list[Interval]:
        """An interval for each request, from one run, so that all cover together.

        The run stops when every target has passed each step, or has been given up.

        Args:
            source: The run.
            requests: Each has its own target and precision, and the family's confidence.
        """
        confidence, unseen = family_confidence(requests), [None] * len(requests)
        try:
            source.first(self.shortest_run)
        except InsufficientData as short:
            short.reason = "use n_steady, or lower first_look"
            raise
        n, looks = self._next_looks(source, requests, self.first_look, unseen)
        while not all(self._faults(look) or _has_room_to_spare(look) for look in looks):
            n, looks = self._next_looks(source, requests, _grown(n, _PILOT_GROWTH), unseen)
        if all(map(self._faults, looks)):
            return self._intervals(looks, requests, confidence)
        growth = _BLIND_GROWTH
        earlier: Sequence[Look | None] = unseen
        with seeking_precision(max(requests, key=lambda request: request.has_precision)):
            while True:
                n, looks = self._next_looks(source, requests, _grown(n, growth), earlier)
                intervals = self._intervals(looks, requests, confidence)
                earlier = [None if self._faults(look) else look for look in looks]
                factor = max(map(_growth_needed, earlier, intervals, requests))
                if factor <= 1:
                    return intervals
                # Half of the way, on a log scale, so that a rough estimate does not overshoot.
                growth = mid(_LEAST_GROWTH, math.sqrt(factor), _MOST_GROWTH)

    def _next_looks(
        self, source: Source, requests: Sequence[Request], n: int, earlier: Sequence[Look | None]
    ) -> tuple[int, list[Look]]:
        """The first length from n on at which no target needs more data to pass its checks."""
        while True:
            series, looks = source.first(n), []
            for request, before in zip(requests, earlier, strict=True):
                if (look := self._final_look(series, request.target, before)) is None:
                    break
                looks.append(look)
            else:
                return n, looks
            n = _grown(n, _PILOT_GROWTH)

    def _final_look(self, series: Array, target: Target, earlier: Look | None) -> Look | None:
        """The look, or None if it fails a check that a longer run might pass."""
        patient = len(series) < self.patience
        try:
            look = Look([series], target, earlier, self.long_memory)
        except (DegenerateData, InsufficientData) as error:  # a rare event may be yet to come
            if not patient and isinstance(error, DegenerateData):
                raise
            return None
        trace("%d observations fail %s", len(series), ", ".join(sorted(look.failed)) or "no check")
        if not self._faults(look):
            return look
        if patient:
            return None
        _refuse_drift(series)
        return look if look.failed & _INCURABLE or look.fit.spectrum.is_constant else None

    def _faults(self, look: Look) -> set[str]:
        """The failed checks that bar an interval. Long memory is allowed for, and waiting for a
        look that shows less of it would favour intervals that are too short."""
        patient = look.warmup + look.size < self.patience
        return look.failed - {"short_memory"} if patient else look.failed

    def _intervals(
        self, looks: list[Look], requests: Sequence[Request], confidence: float
    ) -> list[Interval]:
        level = shared_confidence(looks, confidence)
        found = [look.examination(level, _caution(look).skew_weight).interval for look in looks]
        return [
            _given_up(interval, request) if self._faults(look) else interval
            for look, interval, request in zip(looks, found, requests, strict=True)
        ]


def _grown(n: int, factor: float) -> int:
    return BLOCKS * math.ceil(n * factor / BLOCKS)


def _caution(look: Look) -> _Caution:
    return _QUANTILE_CAUTION if isinstance(look.target, Quantile) else _MEAN_CAUTION


def _has_room_to_spare(look: Look) -> bool:
    enough = look.fit.effective_size >= _caution(look).margin * checks.needed_size(look.fit)
    return enough and (look.fit.spectrum.is_constant or look.roll_off <= _LARGEST_ROLL_OFF)


def _refuse_drift(series: Array) -> None:
    """Raise if the run drifts at three lengths. A slow, stationary run would drift less later."""
    parts = (series[: len(series) // divisor] for divisor in (1, 2, 4))
    if all(part.min() < part.max() and Spectrum(MeanBlocks(part).profile).drifts for part in parts):
        raise NoSteadyState(
            f"no steady state: over {len(series):,} observations, {checks.course([series])}, and "
            "it shows no sign of settling. Check that the model is stable. If it is only very "
            "slow, raise patience"
        )


def _growth_needed(look: Look | None, interval: Interval, request: Request) -> float:
    """The factor by which the run should grow. `look` is None for a target that was given up."""
    if look is None or interval.half_length == 0:
        return 0.0
    return shortfall(interval.half_length, interval.estimate, request)


def _given_up(interval: Interval, request: Request) -> Interval:
    if interval.half_length <= request.half_length_goal(interval.estimate):
        return interval
    note = "stopped short of the requested precision, which more data would mend slowly or never"
    return replace(interval, warnings=(*interval.warnings, note))
