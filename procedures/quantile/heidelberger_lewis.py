"""Heidelberger and Lewis's average group quantile, after the maximum transformation."""

from dataclasses import dataclass

from procedures.base import requested_p
from procedures.interface import Array, Interval, Request, trace
from procedures.numerics.maximum_transform import stretch_count, transformed_quantiles
from procedures.quantile.batched import BatchedQuantile
from procedures.quantile.common import layout, mean_interval, require_length
from procedures.settings import FRACTION, setting

# With fewer, rounding the rank among a group's maxima biases every group alike.
_BEYOND_PER_GROUP = 10


@dataclass(frozen=True, kw_only=True)
class HeidelbergerLewis(BatchedQuantile):
    """Heidelberger and Lewis (1984), reconstructed.

    1. Take the largest v with p^v at least 0.5, and cut the run into `batches` groups.
    2. In each, take maxima of v values spaced as far apart as the group allows.
    3. A group's estimate is the p^v-quantile of its maxima.
    4. Form the t interval around the average of the group estimates.

    A lower tail is treated as the upper tail of the negated output.
    """

    reconstructed = True

    batches: int = 10
    transformed_level: float = setting(0.5, FRACTION, "Least p^v, for maxima of v values")

    def from_series(self, series: Array, request: Request) -> Interval:
        p, b = requested_p(request), self.batches
        require_length(series, p, b, _BEYOND_PER_GROUP)
        v = min(stretch_count(p, self.transformed_level), len(series) // b)
        size = len(series) // (b * v) * v
        trace("%d groups of %d maxima of %d values", b, size // v, v)
        groups = series[-b * size :].reshape(b, size)
        estimates = transformed_quantiles(groups, p, v)
        return mean_interval(estimates, p, request.confidence, **layout(series, groups))
