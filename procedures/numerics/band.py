"""The values of a growing run that lie between two limits, each read once and kept in order."""

import numpy as np
from numpy.typing import NDArray

from procedures.interface import Array
from procedures.numerics.band_kernels import BLOCK, sift_again, sift_blocks, tally
from procedures.sources import frozen


class SiftedBand:
    """Has room for a `share` of `horizon` observations. Every call passes a prefix of one run."""

    def __init__(self, low: float, high: float, horizon: int, share: float) -> None:
        self.low, self.high, self.horizon = low, high, horizon
        self.kept = np.empty(int(horizon * share))
        self._tallies = np.zeros((horizon // BLOCK + 1, 2), dtype=np.int64)
        self._blocks = 0

    def narrowed(self, low: float, high: float, horizon: int, share: float) -> "SiftedBand":
        """The part of this band within new limits, filled without reading the run again."""
        low, high = max(low, self.low), min(high, self.high)
        band, tallies = SiftedBand(low, high, horizon, share), self._tallies[: self._blocks + 1]
        if tallies[-1, 1] <= len(self.kept):
            sift_again(self.kept, tallies, low, high, band.kept, band._tallies)
            band._blocks = self._blocks
        return band

    def totals(self, series: Array, m: int) -> NDArray[np.int64]:
        """Running counts under the band (row 0) and inside it, after 0, 1, ... batches of m.

        A count inside that exceeds the room in `kept` is right, but its values are not there.
        """
        state = frozen(series), self.low, self.high, self.kept, self._tallies
        sift_blocks(*state, self._blocks)
        self._blocks = max(self._blocks, len(series) // BLOCK)
        return tally(*state, m)
