"""The regenerative method: the mean as a ratio of cycle totals to cycle lengths."""

import math
from dataclasses import dataclass, replace

import numpy as np

from procedures.base import FixedSample
from procedures.errors import DegenerateData, InsufficientData
from procedures.interface import Array, Exceedance, Interval, Mean, Request, trace
from procedures.numerics.intervals import t_interval
from procedures.numerics.moments import NO_SPREAD, standard_deviation, sum_of_products
from procedures.settings import NUMBER, Choice, Whole, require, setting
from procedures.stopping import is_tied

_METHODS = ("classical", "jackknife", "bootstrap")
_ROUNDING = 1e-12


@dataclass(frozen=True)
class _Cycles:
    """The ratio estimate, and each cycle's length Z and residual Y - ratio x Z."""

    ratio: float
    lengths: Array
    residuals: Array

    @property
    def standard_error(self) -> float:
        count = len(self.lengths)
        return standard_deviation(self.residuals) * math.sqrt(count) / float(self.lengths.sum())


@dataclass(frozen=True, kw_only=True)
class Regenerative(FixedSample):
    """Crane and Iglehart (1974) and Fishman (1974).

    1. Cut the run at each observation equal to `regeneration_state`; keep the whole cycles.
    2. Estimate the mean by the sum of the cycles' totals over the sum of their lengths.
    3. Form the interval by `method`: "classical", from the central limit theorem; "jackknife",
       from Iglehart's (1975) pseudovalues, which also remove the ratio's first-order bias; or
       "bootstrap", from the studentized ratio of `resamples` resamples of the cycles.

    For P(X > x), the cycles come from the raw values and the totals from their indicators.
    """

    targets = (Mean, Exceedance)

    method: str = setting("classical", Choice(_METHODS), "How the ratio's interval is formed")
    regeneration_state: float = setting(0.0, NUMBER, "An observation equal to it starts a cycle")
    min_cycles: int = setting(10, Whole(2), "With fewer, the outcome is insufficient_data")
    resamples: int = setting(999, Whole(), "For the bootstrap, whose time is resamples x cycles")
    seed: int = setting(0, Whole(0), "Seed of the bootstrap")

    def check(self, request: Request) -> None:
        super().check(request)
        require(
            self.method != "bootstrap" or self._tail_rank(request.confidence) >= 1,
            f"resamples={self.resamples} is too few for a confidence of {request.confidence}; "
            f"use at least {math.ceil(2 / (1 - request.confidence))}",
        )

    def from_series(self, series: Array, request: Request) -> Interval:
        starts = self._cycle_starts(series)
        trace("%d cycles, from observation %d on", len(starts) - 1, starts[0] + 1)
        cycles = self._cycles(series, starts, request)
        if self.method == "bootstrap":
            interval = self._bootstrap(cycles, request.confidence)
        elif self.method == "jackknife":
            interval = _jackknife(cycles, request.confidence)
        else:
            interval = t_interval(cycles.ratio, cycles.standard_error, math.inf, request.confidence)
        return replace(interval, batch_count=len(starts) - 1, warmup=int(starts[0]))

    def _cycle_starts(self, series: Array) -> np.ndarray:
        starts = np.flatnonzero(series == self.regeneration_state)
        missing = self.min_cycles + 1 - len(starts)
        if missing <= 0:
            return starts
        if len(series) > self.min_cycles and is_tied(series):
            raise DegenerateData(NO_SPREAD)
        raise InsufficientData(
            len(series) + missing,
            len(series),
            f"{self.min_cycles} cycles take {self.min_cycles + 1} visits to regeneration_state="
            f"{self.regeneration_state:g} and the run has {len(starts) or 'none'}; use a longer "
            "run, a value at which the process starts afresh, or a batch-means procedure",
        )

    def _cycles(self, series: Array, starts: np.ndarray, request: Request) -> _Cycles:
        whole = series[starts[0] : starts[-1]]
        if isinstance(request.target, Exceedance):
            origin, values = 0.0, (whole > request.target.threshold).astype(np.float64)
        else:
            origin, values = self.regeneration_state, whole - self.regeneration_state
        totals = np.add.reduceat(values, starts[:-1] - starts[0])
        lengths = np.diff(starts).astype(np.float64)
        offset = float(totals.sum()) / len(whole)
        residuals = totals - offset * lengths
        if np.ptp(residuals) <= _ROUNDING * np.abs(totals).max():
            raise DegenerateData(NO_SPREAD)
        return _Cycles(origin + offset, lengths, residuals)

    def _tail_rank(self, confidence: float) -> int:
        return math.floor((self.resamples + 1) * (1 - confidence) / 2 * (1 + _ROUNDING))

    def _bootstrap(self, cycles: _Cycles, confidence: float) -> Interval:
        rng = np.random.default_rng(self.seed)
        residuals = cycles.residuals / np.abs(cycles.residuals).max()
        count = len(residuals)
        picks = (rng.integers(count, size=count) for _ in range(self.resamples))
        pivots = sorted(_pivot(residuals.take(pick), cycles.lengths.take(pick)) for pick in picks)
        rank = self._tail_rank(confidence)
        lower, upper = pivots[rank - 1], pivots[-rank]
        if math.isinf(upper - lower):
            raise DegenerateData(
                "so many cycles are tied that resamples of them often have no spread; "
                "use a longer run or method=jackknife"
            )
        standard_error = cycles.standard_error
        return Interval(
            estimate=cycles.ratio,
            low=cycles.ratio - upper * standard_error,
            high=cycles.ratio - lower * standard_error,
        )


def _pivot(residuals: Array, lengths: Array) -> float:
    """(resample's ratio - sample's ratio) / resample's standard error."""
    total, count = float(residuals.sum()), len(residuals)
    own = residuals - total / float(lengths.sum()) * lengths
    norm = math.sqrt(sum_of_products(own, own) * count / (count - 1))
    return math.copysign(math.inf, total) if norm <= _ROUNDING * abs(total) else total / norm


def _jackknife(cycles: _Cycles, confidence: float) -> Interval:
    count = len(cycles.lengths)
    # The pseudovalues less the ratio, in a form that subtracts no nearly equal numbers.
    shifts = (count - 1) * cycles.residuals / (cycles.lengths.sum() - cycles.lengths)
    standard_error = standard_deviation(shifts) / math.sqrt(count)
    return t_interval(cycles.ratio + float(shifts.mean()), standard_error, math.inf, confidence)
