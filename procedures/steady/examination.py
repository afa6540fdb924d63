"""One look at the data so far: a warm-up, an interval, and the checks that say if it holds."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from procedures.errors import DegenerateData, InsufficientData
from procedures.interface import Array, Exceedance, Interval, Mean, Quantile, Target, trace
from procedures.numerics.variance_estimate import CANCELLED, ROUNDING
from procedures.sources import as_series
from procedures.steady import checks, pooling
from procedures.steady.blocks import Blocks, Fit, MeanBlocks, QuantileBlocks, blocks_for
from procedures.steady.checks import Check
from procedures.steady.memory import weigh_memory
from procedures.steady.settling import settle
from procedures.steady.spectrum import Spectrum

FEWEST_OBSERVATIONS = 50
_SHORTEST_RUN = 16
_ROLL_OFF_COSINES = 16
# A sample understates skewness, and most of all when its interval is too short.
SKEW_WEIGHT = 1.25
# Measured: a faint component causes up to 10% of silent misses in a run this many times its time
# constant, and up to 15% in one half as long.
_TIME_SCALES_IN_A_RUN = 32


@dataclass(frozen=True)
class Examination:
    """An interval and the checks behind it. Its warnings are the failed checks' messages.

    `time_scale` is the time constant, in observations, of the slowest change that the checks can
    be relied on to show.
    """

    interval: Interval
    effective_size: float
    checks: tuple[Check, ...]
    time_scale: float


def examine(runs: Sequence[ArrayLike], target: Target, confidence: float = 0.95) -> Examination:
    """The interval and checks of `NSteady` for one or more independent runs.

    Args:
        runs: The observations of each run.
        target: What to estimate: `Mean()`, `Quantile(p)` or `Exceedance(x)`.
        confidence: The confidence level, as a fraction.
    """
    return Look([as_series(run) for run in runs], target).examination(confidence)


class Look:
    """Deletes the warm-up and fits what is left.

    `earlier` is a look at the start of the same run that passed every check. No less is deleted
    than it deleted, since longer blocks would hide that transient.
    """

    _blocks: Blocks
    _deleted: int
    fit: Fit
    warmup: int

    def __init__(
        self,
        runs: Sequence[Array],
        target: Target,
        earlier: "Look | None" = None,
        long_memory: bool = True,
    ) -> None:
        self.target, self._long_memory = target, long_memory
        runs, self._copies = pooling.without_copies(runs)
        _require_enough(runs, target)
        self._runs = runs
        if len(self._runs) == 1:
            if earlier and isinstance(earlier._blocks, QuantileBlocks):
                self._blocks = earlier._blocks.extended(runs[0], earlier.fit, earlier._deleted)
            else:
                self._blocks = blocks_for(runs[0], target)
            self._settling = settle([self._blocks.profile] if earlier else self._blocks.profiles)
            least = math.ceil(earlier.warmup / self._blocks.size) if earlier else 0
            self._deleted = max(self._settling.blocks, least)
            self.warmup = self._blocks.unused + self._deleted * self._blocks.size
        else:
            self._averaged = pooling.output_or_indicator(self._runs, target)
            mean_run = pooling.average_run(self._averaged)
            average = MeanBlocks(mean_run) if mean_run.min() < mean_run.max() else None
            self._settling = settle(average.profiles if average else [])
            self.warmup = self._settling.blocks * average.size if average else 0
            # Independent stationary runs, end to end, have the spectrum of one long run.
            self._blocks = blocks_for(np.concatenate(self._kept(self._runs)), target)
            self._deleted = 0
        self.fit = self._blocks.fit(self._deleted)
        self.size = len(self._blocks.after(self._deleted))
        if isinstance(target, Mean) and self.fit.spectrum.standard_error**2 * self.size < ROUNDING:
            raise DegenerateData(CANCELLED)
        if long_memory:
            memory = weigh_memory(self.fit.spectrum, self.fit.variance, self._blocks.size)
            self.fit = replace(self.fit, memory=memory)
        trace(
            "deleted %d; the other %d are worth %.4g independent observations, on %d d.f.; "
            "widened %.3g times for long memory",
            *(self.warmup, self.size, self.fit.effective_size, self.fit.spectrum.freedom),
            self.fit.memory.widening,
        )

    @property
    def roll_off(self) -> float:
        """The power of the slowest cosines over that of faster ones, in the worst profile."""
        profiles = self._blocks.profiles
        return max(Spectrum(means[self._deleted :]).excess(_ROLL_OFF_COSINES) for means in profiles)

    def means_after(self, warmup: int) -> Array:
        """The block means behind the estimate, after a warm-up that other targets share."""
        kept = [run[warmup:] for run in self._runs]
        series = kept[0] if len(kept) == 1 else np.concatenate(kept)
        target = Exceedance(self.fit.estimate) if isinstance(self.target, Quantile) else self.target
        return blocks_for(series, target).profile

    def _kept(self, runs: Sequence[Array]) -> list[Array]:
        return [run[self.warmup :] for run in runs]

    @cached_property
    def checks(self) -> tuple[Check, ...]:
        found = {
            "settled": checks.not_settled(self._runs) if self._settling.moves else None,
            "long_enough": self._too_short(),
            "moving": self._stuck(),
        }
        if self._long_memory:
            found["short_memory"] = None if self._settling.moves else checks.long_memory(self.fit)
        if isinstance(self.target, Mean):
            found["light_tails"] = checks.heavy_tails(self.fit, self._blocks.after(self._deleted))
        if len(self._runs) > 1:
            kept = self._kept(self._averaged), self._kept(self._runs)
            found["runs_agree"] = pooling.disagreement(*kept)
        if len(self._runs) > 1 or self._copies:
            found["runs_differ"] = self._copies
        return tuple(Check(name, not problem, problem or "") for name, problem in found.items())

    @property
    def failed(self) -> set[str]:
        return {check.name for check in self.checks if not check.passed}

    def _too_short(self) -> str | None:
        if self._settling.moves:  # a moving level also looks like correlation; warn only once
            return None
        if problem := checks.too_short(self.fit, self.size):
            return problem
        swings = self._settling.swings or (None if self.fit.spectrum.is_flat else self.fit.spectrum)
        if swings:
            return checks.slow_swings(self.size, swings)
        return checks.few_events(self.fit, self.size) if isinstance(self.target, Mean) else None

    def _stuck(self) -> str | None:
        if len(self._runs) == 1:
            return checks.stuck(self._runs[0][self.warmup :])
        named = enumerate(self._kept(self._runs), 1)
        problems = (checks.stuck(run, f"run {i} of {len(self._runs)}") for i, run in named)
        return next(filter(None, problems), None)

    def examination(self, confidence: float, skew_weight: float = SKEW_WEIGHT) -> Examination:
        low, high = self._blocks.limits(self.fit, self._deleted, confidence, skew_weight)
        effective_size = self.size if math.isinf(self.fit.widened_size) else self.fit.widened_size
        time_scale = pooling.median_length(self._runs) / _TIME_SCALES_IN_A_RUN
        interval = Interval(
            self.fit.estimate,
            low,
            high,
            batch_size=self._blocks.size,
            batch_count=self._blocks.count - self._deleted,
            warmup=self.warmup,
            warnings=tuple(check.message for check in self.checks if not check.passed),
            extras={"effective_size": effective_size, "time_scale": time_scale},
        )
        return Examination(interval, effective_size, self.checks, time_scale)


def _require_enough(runs: Sequence[Array], target: Target) -> None:
    total = sum(map(len, runs))
    if total < FEWEST_OBSERVATIONS:
        raise InsufficientData(FEWEST_OBSERVATIONS, total)
    if (typical := pooling.median_length(runs)) < _SHORTEST_RUN:
        raise InsufficientData(_SHORTEST_RUN, typical, "in each run, to see that it has settled")
    if isinstance(target, Quantile) and total * min(target.p, 1 - target.p) < 1:
        needed = round(1 / min(target.p, 1 - target.p))
        raise InsufficientData(max(needed, total + 1), total, "for one to lie beyond the quantile")
