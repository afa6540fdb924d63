"""A run that a sequential quantile procedure cuts into batches again and again."""

import numpy as np

from procedures.errors import DegenerateData
from procedures.interface import Array, Source
from procedures.numerics.outline import Outline, Outliner
from procedures.numerics.quantile_areas import signed_areas
from procedures.numerics.weights import Weight


class BatchedRun:
    """Each method is about the first b batches of m observations after the `warmup`."""

    def __init__(self, source: Source, p: float, weight: Weight, frequency: int) -> None:
        self.source, self.p, self.warmup = source, p, 0
        self._weight, self._frequency = weight, frequency
        self._outliner = Outliner()
        # Batch statistics are kept for as long as the warm-up and the batch size stay the same.
        self._statistics, self._computed_for = np.empty((2, 0)), (0, 0)

    def batches(self, b: int, m: int) -> Array:
        """The observations, with a batch in each row."""
        return self.source.first(self.warmup + b * m)[self.warmup :].reshape(b, m)

    def areas_and_quantiles(self, b: int, m: int) -> tuple[Array, Array]:
        """Each batch's signed area and p-quantile, as read-only arrays."""
        known = self._statistics if self._computed_for == (self.warmup, m) else np.empty((2, 0))
        if known.shape[1] < b:
            batches, outline = self._outlined(b, m, first=known.shape[1])
            fresh = signed_areas(batches, self.p, self._weight, outline, frequency=self._frequency)
            self._statistics = np.concatenate([known, fresh], axis=1)
            self._statistics.setflags(write=False)
            self._computed_for = self.warmup, m
        areas, quantiles = self._statistics[:, :b]
        if quantiles.min() == quantiles.max():
            raise DegenerateData(
                f"every batch has the same {self.p:g}-quantile, {quantiles[0]:g}: the values there "
                "are constant or tied, so there is no spread to estimate a variance from"
            )
        return areas, quantiles

    def quantile(self, b: int, m: int) -> float:
        """The p-quantile of all the batches together."""
        _, quantiles = self.areas_and_quantiles(b, m)
        batches, outline = self._outlined(b, m)
        return outline.pooled_quantile(batches, self.p, quantiles)

    def _outlined(self, b: int, m: int, first: int = 0) -> tuple[Array, Outline]:
        series, start = self.source.first(self.warmup + b * m), self.warmup + first * m
        return series[start:].reshape(-1, m), self._outliner.outline(series, start)
