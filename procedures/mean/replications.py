"""Intervals from independent runs: of a terminating model, or of a steady-state one."""

from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np

from procedures.base import FixedSample, Replicated
from procedures.errors import InsufficientData
from procedures.interface import Array, Interval, Mean, Request, Source, trace
from procedures.mean.independent import independent_interval
from procedures.warmup.names import warmup_rule


@dataclass(frozen=True, kw_only=True)
class ReplicationsT(FixedSample):
    """The t interval for a finite horizon. Each observation is the output of one whole run."""

    targets: ClassVar[tuple[type, ...]] = (Mean,)

    def from_series(self, series: Array, request: Request) -> Interval:
        return independent_interval(series, request.confidence)


@dataclass(frozen=True, kw_only=True)
class ReplicationDeletion(Replicated):
    """Replication/deletion for a steady-state mean (Law and Kelton 2000).

    1. Make `runs` independent runs of length `n`. None means every run of a recording, or 10.
    2. Apply the warm-up rule once, to the runs' average, and delete that much from each.
    3. Form the t interval from the means of what is left.
    """

    targets: ClassVar[tuple[type, ...]] = (Mean,)

    def interval(self, source: Source, request: Request) -> Interval:
        runs, n = self._runs_and_length(source)
        count = len(runs)
        if n == 0:
            raise InsufficientData(1, 0, "in each run")
        truncation = warmup_rule(self.warmup).truncate(_Average(source, runs), n)
        trace("deleting %d of the %d observations of each of %d runs", truncation.point, n, count)
        means = np.array([run.first(n)[truncation.point :].mean() for run in runs])
        return replace(
            self.from_series(means, request),
            batch_size=n - truncation.point,
            batch_count=count,
            warmup=truncation.point,
            warnings=truncation.warnings,
        )

    def from_series(self, series: Array, request: Request) -> Interval:
        """The interval from the runs' means."""
        return independent_interval(series, request.confidence)


class _Average:
    """The average across runs at each time, in which their common transient stands out."""

    def __init__(self, source: Source, runs: list[Source]) -> None:
        self._source = source
        self.run_count = len(runs)
        self._runs = runs

    def first(self, n: int) -> Array:
        average = np.zeros(n)
        for run in self._runs:
            average += run.first(n)
        average /= self.run_count
        average.flags.writeable = False
        return average

    def replication(self, i: int) -> Source:
        return self._source.replication(i)

    def rng(self) -> np.random.Generator:
        return self._source.rng()
