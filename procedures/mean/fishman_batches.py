"""Fishman's search for a batch size at which the batch means look independent."""

from dataclasses import dataclass

from procedures.base import FixedSample
from procedures.errors import InsufficientData
from procedures.interface import Array, Interval, Mean, Request, trace
from procedures.numerics.hypothesis_tests import von_neumann_p_value
from procedures.numerics.intervals import independent_interval
from procedures.settings import FRACTION, SWITCH, Whole, setting


@dataclass(frozen=True, kw_only=True)
class FishmanBatches(FixedSample):
    """Fishman (1978). The test's level and sidedness are reconstructed.

    1. Try batch sizes 1, 2, 4, ..., up to n/8, until the batch means pass von Neumann's test.
    2. Form the t interval from those means. If no size passes, use the largest and warn.

    The one-sided test looks for positive correlation, the kind that makes an interval too narrow.
    """

    targets = (Mean,)
    reconstructed = True

    randomness_level: float = setting(0.05, FRACTION, "Level of von Neumann's test")
    two_sided: bool = setting(False, SWITCH, "Whether negative correlation fails the test too")
    min_batches: int = setting(8, Whole(3), "Batch count at which it gives up and warns")

    def from_series(self, series: Array, request: Request) -> Interval:
        if len(series) < self.min_batches:
            raise InsufficientData(self.min_batches, len(series), "the randomness test")
        means, size = series, 1
        while not (passed := self._look_random(means, size)) and len(means) >= 2 * self.min_batches:
            means, size = _merge_pairs(means), 2 * size
        failure = (
            "the batch means failed von Neumann's randomness test at every batch size, so the "
            "interval may be too narrow; use a longer run"
        )
        return independent_interval(
            means,
            request.confidence,
            batch_size=size,
            batch_count=len(means),
            warmup=len(series) - size * len(means),
            warnings=() if passed else (failure,),
        )

    def _look_random(self, means: Array, size: int) -> bool:
        p_value = von_neumann_p_value(means, two_sided=self.two_sided)
        trace("randomness test: %d batches of %d, p = %.3g", len(means), size, p_value)
        return p_value >= self.randomness_level


def _merge_pairs(means: Array) -> Array:
    """An odd one out goes from the start, where any transient is."""
    odd = len(means) % 2
    return (means[odd::2] + means[odd + 1 :: 2]) / 2
