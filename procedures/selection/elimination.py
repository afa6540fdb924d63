"""The state of a fully sequential procedure: who is still in contention, and on what sums."""

from collections.abc import Sequence

import numpy as np

from procedures.interface import Array, Source, trace
from procedures.selection.interface import SelectionRequest
from procedures.selection.screening_kernels import screen


class Elimination:
    """Systems sampled in step and screened against Kim and Nelson's triangular regions."""

    def __init__(self, systems: Sequence[Source], request: SelectionRequest, first: Array) -> None:
        self.contenders = np.arange(len(systems))
        self.r = first.shape[1]
        self._readers = [system.first for system in systems]
        self._sign = request.sign
        self._half_delta = request.delta / 2
        self._scores = request.sign * first.sum(axis=1)
        self._counts = np.full(len(systems), self.r)
        self._kept = np.empty(len(systems), dtype=np.bool_)

    def set_regions(self, ends: Array) -> None:
        """Call it before the first screening, and again whenever the variances change.

        `ends[i, l]` = h^2 S_il^2 / delta^2 is the sample size at which the region of contenders
        i and l closes.
        """
        # The matrix is never cut down, which would cost k^2 for every system dropped.
        self._ends, self._rows = ends, np.arange(len(ends))
        self._earliest = ends.min(axis=1, where=~np.eye(len(ends), dtype=bool), initial=np.inf)

    def screen(self) -> bool:
        """Drop the systems that trail too far, and say whether to sample again.

        The answer is no once one system is left, or every region has closed on an exact tie.
        """
        count, undecided = screen(
            self._scores,
            self._rows,
            self._ends,
            self._earliest,
            self.r,
            self._half_delta,
            self._kept,
        )
        if count < len(self.contenders):
            self._keep(np.flatnonzero(self._kept))
        return undecided

    def sample(self, step: int) -> None:
        """Take `step` more observations of every contender."""
        start = self.r
        self.r = stop = start + step
        if step == 1:
            sums = np.array([read(stop)[start] for read in self._readers])
        else:
            sums = np.array([read(stop)[start:] for read in self._readers]).sum(axis=1)
        self._scores += self._sign * sums

    def runs(self) -> list[Array]:
        """All observations so far of each contender."""
        return [read(self.r) for read in self._readers]

    def counts(self) -> np.ndarray:
        """The sample size of every system."""
        self._counts[self.contenders] = self.r
        return self._counts

    def _keep(self, positions: np.ndarray) -> None:
        dropped = self.contenders[~self._kept]
        trace("after %d observations, screening drops systems %s", self.r, dropped)
        self._counts[dropped] = self.r
        self.contenders = self.contenders[positions]
        self._rows = self._rows[positions]
        self._readers = [self._readers[position] for position in positions.tolist()]
        self._scores = self._scores[positions]
        self._kept = self._kept[: len(positions)]
