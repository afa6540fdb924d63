"""A run that a sequential procedure extends and rebatches."""

import numpy as np

from procedures.errors import DegenerateData, ProcedureError
from procedures.interface import Array, Interval, Source, trace
from procedures.numerics.centring import for_kernels
from procedures.numerics.centring_kernels import fill_batch_sums
from procedures.numerics.intervals import independent_interval
from procedures.numerics.moments import NO_SPREAD
from procedures.stopping import is_tied

# A rare event can leave a long stretch constant, so only a tied run this long is degenerate.
TIE_PATIENCE = 1_000_000


class GrowingRun:
    """Batch means of a source, as deviations from `origin`, one of its own values."""

    def __init__(self, source: Source) -> None:
        self.origin = 0.0
        self._source = source
        self._length = 0
        self._is_tied = False

    def first(self, n: int) -> Array:
        """The first n values. If the data end while the batches are tied, they are degenerate."""
        try:
            series = self._source.first(n)
        except ProcedureError:
            if self._is_tied:
                raise DegenerateData(NO_SPREAD) from None
            raise
        if not self._length:
            self.origin = float(series[-1])
        self._length = max(self._length, n)
        return series

    def means(self, count: int, size: int, start: int = 0) -> Array:
        series, sums = self.first(start + count * size)[start:], np.empty(count)
        fill_batch_sums(for_kernels(series), self.origin, size, sums)
        return sums / size

    def has_spread(self, statistics: Array) -> bool:
        """Whether batch statistics can be tested. If not, the caller lengthens the run."""
        self._is_tied = is_tied(statistics)
        if self._is_tied:
            trace("the batches are tied after %d observations", self._length)
            if self._length >= TIE_PATIENCE:
                raise DegenerateData(NO_SPREAD)
        return not self._is_tied

    def t_interval(self, means: Array, size: int, confidence: float) -> Interval:
        layout = {"batch_size": size, "batch_count": len(means)}
        return independent_interval(means, confidence, self.origin, **layout)
