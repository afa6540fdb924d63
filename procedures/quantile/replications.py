"""Replication/deletion for a quantile."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from procedures.base import Replicated, requested_p
from procedures.interface import Interval, Quantile, Request, Source, trace
from procedures.numerics.order_statistics import sample_quantile
from procedures.quantile.common import mean_interval, require_length
from procedures.settings import SWITCH, setting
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
        runs, lengths = self._runs_and_lengths(source, self.whole_runs)
        quantiles, truncations = zip(*map(partial(self._one_run, p), runs, lengths), strict=True)
        longest = Truncation.longest(truncations)
        interval = longest.added_to(mean_interval(np.array(quantiles), p, request.confidence))
        size = max(1, min(lengths) - longest.point)
        return replace(interval, batch_size=size, batch_count=len(runs))

    def _one_run(self, p: float, run: Source, n: int) -> tuple[float, Truncation]:
        truncation = warmup_rule(self.warmup).truncate(run, n)
        trace("deleting %d of the run's %d observations", truncation.point, n)
        kept = run.first(n)[truncation.point :]
        with truncation.counted_in_shortfalls():
            require_length(kept, p)
        return sample_quantile(kept, p), truncation
