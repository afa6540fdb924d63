"""Replication/deletion for a quantile."""

from dataclasses import dataclass, replace

import numpy as np

from procedures.base import Replicated, requested_p
from procedures.interface import Array, Interval, Quantile, Request, Source, trace
from procedures.numerics.order_statistics import sample_quantile
from procedures.quantile.common import mean_interval, require_length
from procedures.settings import SWITCH, setting
from procedures.sources import run_length
from procedures.warmup.names import warmup_rule
from procedures.warmup.rule import Truncation


@dataclass(frozen=True, kw_only=True)
class ReplicationQuantile(Replicated):
    """Replication/deletion for a steady-state quantile (Alexopoulos and Kelton 2017).

    1. Make `runs` independent runs of length `n`. None means every run of a recording, or 10.
    2. Apply the warm-up rule to each run by itself, which keeps them independent.
    3. Form the t interval around the average of the quantiles of what is left.

    The interval reports the longest deletion as its warm-up.
    """

    targets = (Quantile,)

    whole_runs: bool = setting(False, SWITCH, "Use all of each recorded run, whatever its length")

    def interval(self, source: Source, request: Request) -> Interval:
        p = requested_p(request)
        runs, n = self._runs_and_length(source)
        count = len(runs)
        quantiles, truncations = zip(*(self._one_run(run, n, p) for run in runs), strict=True)
        warmup = max(truncation.point for truncation in truncations)
        return replace(
            self.from_series(np.array(quantiles), request),
            batch_size=max(1, n - warmup),
            batch_count=count,
            warmup=warmup,
            warnings=tuple(dict.fromkeys(note for each in truncations for note in each.warnings)),
        )

    def from_series(self, series: Array, request: Request) -> Interval:
        """The interval from the runs' quantiles."""
        return mean_interval(series, requested_p(request), request.confidence)

    def _one_run(self, run: Source, n: int, p: float) -> tuple[float, Truncation]:
        n = run_length(self.n, run) if self.whole_runs else n
        truncation = warmup_rule(self.warmup).truncate(run, n)
        trace("deleting %d of the run's %d observations", truncation.point, n)
        kept = run.first(n)[truncation.point :]
        with truncation.counted_in_shortfalls():
            require_length(kept, p)
        return sample_quantile(kept, p), truncation
