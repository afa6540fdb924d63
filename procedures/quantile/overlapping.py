"""Overlapping batch quantiles."""

from dataclasses import dataclass

from procedures.interface import Array
from procedures.numerics.moments import root_mean_square
from procedures.numerics.order_statistics import (
    quantile_rank,
    sample_quantile,
    window_order_statistics,
)
from procedures.quantile.batched import BatchedQuantileEstimator, BatchStatistics
from procedures.settings import POSITIVE, setting


@dataclass(frozen=True, kw_only=True)
class OBQ(BatchedQuantileEstimator):
    """Wood and Schmeiser (1995); the degrees of freedom are reconstructed.

    1. Find the quantile of each of the n - m + 1 windows of m observations.
    2. Estimate the variance of the overall quantile by m / ((n - m)(n - m + 1)) times the sum of
       their squared deviations from it.
    3. Form the t interval on 1.5 (n/m - 1) degrees of freedom, as for overlapping batch means.
    """

    reconstructed = True

    freedom_factor: float = setting(1.5, POSITIVE, "Degrees of freedom over batches - 1")

    def _statistics(self, series: Array, p: float) -> BatchStatistics:
        n, m = len(series), self._batches(series, p)[0].shape[1]
        quantiles = window_order_statistics(series, m, quantile_rank(m, p))
        overall = sample_quantile(series, p)
        error = root_mean_square(quantiles - overall, (n - m) * (n - m + 1) / m)
        return BatchStatistics(quantiles, overall, error, self.freedom_factor * (n / m - 1), m)
