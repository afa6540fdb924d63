"""Seila's jackknifed batches of regenerative cycles."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from procedures.base import requested_p
from procedures.errors import InsufficientData
from procedures.interface import Array, Interval, Request, trace
from procedures.numerics.order_statistics import sample_quantile
from procedures.quantile.batched import BatchedQuantile
from procedures.quantile.common import mean_interval, require_length, require_spread
from procedures.settings import NUMBER, setting

_ADVISED_BATCH_SIZE = 100


@dataclass(frozen=True, kw_only=True)
class Seila(BatchedQuantile):
    """Seila (1982), as described by Alexopoulos and Kelton (2017).

    1. Cut the run at each observation equal to `regeneration_state`, and form `batches` batches
       of the same even number of whole cycles.
    2. Jackknife each batch: twice its quantile, less the average of its two halves' quantiles.
    3. Form the t interval around the average of those values.
    """

    batches: int = 10
    regeneration_state: float = setting(0.0, NUMBER, "An observation equal to it starts a cycle")

    def from_series(self, series: Array, request: Request) -> Interval:
        p, b = requested_p(request), self.batches
        require_length(series, p, 2 * b)
        edges = self._half_batch_edges(series, p)
        estimates = np.array([_jackknife(series, *edges[2 * j : 2 * j + 3], p=p) for j in range(b)])
        size = round((edges[-1] - edges[0]) / b)
        short = f"batches average {size} observations; Seila advises {_ADVISED_BATCH_SIZE}"
        return mean_interval(
            estimates,
            p,
            request.confidence,
            batch_size=size,
            batch_count=b,
            warmup=int(edges[0]),
            warnings=(short,) if size < _ADVISED_BATCH_SIZE else (),
        )

    def _half_batch_edges(self, series: Array, p: float) -> NDArray[np.intp]:
        starts = np.flatnonzero(series == self.regeneration_state)
        halves = 2 * self.batches
        if len(starts) <= halves:
            require_spread(series, p)
            raise InsufficientData(
                len(series) + halves + 1 - len(starts),
                len(series),
                f"{self.batches} batches of two cycles take {halves + 1} visits to "
                f"regeneration_state={self.regeneration_state:g}, and the run has {len(starts)}; "
                "lengthen it, name a value at which the process starts afresh, or use sectioning",
            )
        cycles = (len(starts) - 1) // halves
        trace("%d batches of %d cycles", self.batches, 2 * cycles)
        return starts[: halves * cycles + 1 : cycles]


def _jackknife(series: Array, start: int, middle: int, stop: int, *, p: float) -> float:
    whole = sample_quantile(series[start:stop], p)
    first = sample_quantile(series[start:middle], p)
    second = sample_quantile(series[middle:stop], p)
    return whole + ((whole - first) + (whole - second)) / 2
