"""Intervals from independent runs: of a terminating model, or of a steady-state one."""

from dataclasses import dataclass

import numpy as np

from procedures.base import FixedSample, Replicated
from procedures.errors import InsufficientData
from procedures.interface import Array, Interval, Mean, Request, Source, trace
from procedures.numerics.intervals import independent_interval
from procedures.settings import SWITCH, setting
from procedures.sources import Derived, frozen
from procedures.warmup.names import warmup_rule
from procedures.warmup.rule import Truncation


@dataclass(frozen=True, kw_only=True)
class ReplicationsT(FixedSample):
    """The t interval for a finite horizon. Each observation is the output of one whole run."""

    targets = (Mean,)

    def from_series(self, series: Array, request: Request) -> Interval:
        return independent_interval(series, request.confidence)


@dataclass(frozen=True, kw_only=True)
class ReplicationDeletion(Replicated):
    """Replication/deletion for a steady-state mean (Law and Kelton 2000).

    1. Make `runs` independent runs of length `n`. None means every run of a recording, or 10.
    2. Apply the warm-up rule once, to the runs' average, and delete that much from each.
    3. Form the t interval from the means of what is left.
    """

    targets = (Mean,)

    whole_runs: bool = setting(False, SWITCH, "Use all of each recorded run, whatever its length")

    def interval(self, source: Source, request: Request) -> Interval:
        runs, lengths = self._runs_and_lengths(source, self.whole_runs)
        count, n = len(runs), min(lengths)
        truncation = self.truncation(source)
        if n <= truncation.point:
            raise InsufficientData(truncation.point + 1, n, "in each run")
        trace("deleting %d of the %d observations of each of %d runs", truncation.point, n, count)
        kept = (run.first(end)[truncation.point :] for run, end in zip(runs, lengths, strict=True))
        return independent_interval(
            np.array([values.mean() for values in kept]),
            request.confidence,
            batch_size=n - truncation.point,
            batch_count=count,
            warmup=truncation.point,
            warnings=truncation.warnings,
        )

    def truncation(self, source: Source) -> Truncation:
        """Step 2. It looks as far as the median length, so that no short run limits the search."""
        runs, lengths = self._runs_and_lengths(source, self.whole_runs)
        if min(lengths) == 0:
            raise InsufficientData(1, 0, "in each run")
        median = sorted(lengths)[len(runs) // 2]
        return warmup_rule(self.warmup).truncate(_Average(source, runs, lengths), median)


class _Average(Derived):
    """The average across runs at each time, in which their common transient stands out."""

    def __init__(self, source: Source, runs: list[Source], lengths: list[int]) -> None:
        super().__init__(source)
        self.run_count = len(runs)
        self._runs = list(zip(runs, lengths, strict=True))

    def first(self, n: int) -> Array:
        average, counts = np.zeros(n), np.zeros(n)
        for run, length in self._runs:
            average[:length] += run.first(min(n, length))
            counts[:length] += 1
        average /= counts
        return frozen(average)
