"""Finite horizon: add independent runs, one at a time, until the t interval is short enough."""

import math
from abc import abstractmethod
from dataclasses import dataclass, field

from procedures.base import IntervalProcedure
from procedures.errors import DegenerateData, ProcedureError
from procedures.interface import Array, Interval, Mean, Request, Source, trace
from procedures.numerics.intervals import t_critical, t_interval
from procedures.numerics.moments import NO_SPREAD, root_mean_square
from procedures.settings import Whole, declare, require, setting
from procedures.stopping import NEAR_ZERO_ADVICE, seeking_precision

_TIE_PATIENCE = 10_000


class _Moments:
    """A running mean, and `norm`, the root of the sum of squared deviations from it."""

    def __init__(self, outputs: Array) -> None:
        self._origin = float(outputs[0])
        self._offset = 0.0
        self.count = 0
        self.norm = 0.0
        self.extend(outputs)

    @property
    def mean(self) -> float:
        return self._origin + self._offset

    def extend(self, outputs: Array) -> None:
        """Take in the outputs not yet seen, by the pooling formula of Chan et al. (1983)."""
        fresh = outputs[self.count :] - self._origin
        offset = float(fresh.mean())
        gap, share = offset - self._offset, len(fresh) / len(outputs)
        within = root_mean_square(fresh - offset, 1)
        self.norm = math.hypot(self.norm, within, gap * math.sqrt(self.count * share))
        self._offset += gap * share
        self.count = len(outputs)

    def interval(self, confidence: float) -> Interval:
        standard_error = self.norm / math.sqrt(self.count * (self.count - 1))
        return t_interval(self.mean, standard_error, self.count - 1, confidence)


@dataclass(frozen=True, kw_only=True)
class _SequentialReplications(IntervalProcedure):
    """Each observation of the source is the output of one whole run.

    Run counts at which no outputs whatever could stop the rule are skipped, so it stops exactly
    where a check after every run would. It never stops while all outputs are equal.
    """

    targets = (Mean,)

    first_runs: int = field(metadata=declare(Whole(2), "Runs before the first look"))
    max_runs: int = setting(10_000_000, Whole("first_runs"), "Most runs")

    def interval(self, source: Source, request: Request) -> Interval:
        moments = self._read_until_untied(source)
        z = t_critical(request.confidence, math.inf)
        with seeking_precision(request):
            while True:  # ends by max_runs at the latest
                interval = moments.interval(request.confidence)
                goal = self._goal(moments.mean, request)
                half_length = interval.half_length
                trace("%d runs: half-length %.4g, goal %.4g", moments.count, half_length, goal)
                if half_length <= goal:
                    return interval
                count = max(moments.count + 1, self._earliest_stop(moments, z, request))
                if count > self.max_runs:
                    advice = f"; {NEAR_ZERO_ADVICE}" if request.precision else ""
                    raise ProcedureError(
                        f"the precision takes more than max_runs={self.max_runs:,} runs; "
                        f"raise max_runs or ask for less{advice}"
                    )
                moments.extend(source.first(int(count)))

    def _read_until_untied(self, source: Source) -> _Moments:
        outputs = source.first(self.first_runs)
        tied = (outputs == outputs[0]).all()
        while tied:
            if len(outputs) >= min(self.max_runs, _TIE_PATIENCE):
                raise DegenerateData(NO_SPREAD)
            try:
                outputs = source.first(len(outputs) + 1)
            except ProcedureError:
                raise DegenerateData(NO_SPREAD) from None
            tied = outputs[-1] == outputs[0]
        return _Moments(outputs)

    def _goal(self, mean: float, request: Request) -> float:
        return request.half_length_goal(mean)

    @abstractmethod
    def _earliest_stop(self, moments: _Moments, z: float, request: Request) -> float:
        """A lower bound on the count at which the rule can stop, given that t exceeds z."""


@dataclass(frozen=True, kw_only=True)
class ChowRobbins(_SequentialReplications):
    """Stop once the half-length is within the absolute precision (Chow and Robbins 1965)."""

    first_runs: int = 5

    def check(self, request: Request) -> None:
        super().check(request)
        require(
            request.absolute_precision is not None,
            "Chow-Robbins needs absolute_precision; for a relative precision use law_kelton",
        )

    def _earliest_stop(self, moments: _Moments, z: float, request: Request) -> float:
        # The norm never falls, so the half-length of k runs is at least z norm / k.
        return z * moments.norm / self._goal(moments.mean, request)


@dataclass(frozen=True, kw_only=True)
class LawKelton(_SequentialReplications):
    """Stop once the half-length is within gamma / (1 + gamma) of |mean| (Law and Kelton 2000).

    The error is then within the relative precision gamma of the true mean, not of its estimate.
    """

    first_runs: int = 10

    def check(self, request: Request) -> None:
        super().check(request)
        require(
            request.precision is not None,
            "Law-Kelton needs a relative precision; for absolute_precision use chow_robbins",
        )

    def _goal(self, mean: float, request: Request) -> float:
        assert request.precision is not None
        return request.precision / (1 + request.precision) * abs(mean)

    def _earliest_stop(self, moments: _Moments, z: float, request: Request) -> float:
        # Outputs that move the mean also add to the norm. By Cauchy-Schwarz, (mean / norm)^2 is
        # at most a - 1/k after k runs, so stopping takes a k^2 - k >= (z / relative goal)^2.
        a = (moments.mean / moments.norm) ** 2 + 1 / moments.count
        return (1 + math.hypot(1, 2 * math.sqrt(a) * z / self._goal(1.0, request))) / (2 * a)
