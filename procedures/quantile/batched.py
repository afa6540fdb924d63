"""Estimators of a quantile's variance parameter from batches, and their fixed-sample intervals.

Equation numbers are those of Lolos et al. (2022). Each interval is centred on the quantile of all
the batches together, whose bias is far smaller than that of the average batch quantile.
"""

import math
from abc import abstractmethod
from dataclasses import dataclass
from typing import NamedTuple

from procedures.base import FixedSample, requested_p
from procedures.errors import InsufficientData
from procedures.interface import Array, Interval, Quantile, Request, Source
from procedures.numerics.intervals import t_interval
from procedures.numerics.order_statistics import batch_quantiles, pooled_quantile, sample_quantile
from procedures.numerics.quantile_areas import (
    area_standard_error,
    combined_standard_error,
    sectioning_standard_error,
    signed_areas,
)
from procedures.numerics.variance_estimate import VarianceEstimate
from procedures.numerics.weights import WEIGHTS
from procedures.quantile.common import require_length, require_spread, shortest_batch
from procedures.settings import Choice, Whole, require, setting
from procedures.sources import as_series


@dataclass(frozen=True, kw_only=True)
class QuantileVarianceEstimator(FixedSample):
    """Subclasses write `variance`; the interval is the sample quantile +- t sigma / sqrt(n)."""

    targets = (Quantile,)

    @abstractmethod
    def variance(self, series: Array, p: float) -> VarianceEstimate:
        """An estimate of the limit of n Var(sample p-quantile of n observations)."""

    def from_series(self, series: Array, request: Request) -> Interval:
        p = requested_p(request)
        estimate = self.variance(series, p)
        used = series[estimate.unused :]
        return estimate.interval(sample_quantile(used, p), len(used), request.confidence)


@dataclass(frozen=True, kw_only=True)
class BatchedQuantile(FixedSample):
    """A fixed-sample procedure for a quantile that cuts the run into `batches` parts."""

    targets = (Quantile,)

    batches: int = setting(16, Whole(2), "Batch count")


class BatchStatistics(NamedTuple):
    quantiles: Array
    overall_quantile: float
    standard_error: float
    degrees_of_freedom: float
    batch_size: int
    unused: int | None = None


@dataclass(frozen=True, kw_only=True)
class BatchedQuantileEstimator(BatchedQuantile):
    """A variance and an interval from the same statistics, which subclasses compute."""

    batch_size: int | None = setting(
        None, Whole(2), "Batch size; it overrides batches, unless a simulation's n is null"
    )

    def check(self, request: Request) -> None:
        super().check(request)
        least = shortest_batch(p := requested_p(request))
        require(
            (self.batch_size or least) >= least,
            f"batch_size must be at least {least:,} to reach the {p:g}-quantile",
        )

    def planned_length(self, source: Source) -> int:
        if self.batch_size and self.n is None and getattr(source, "length", None) is None:
            deleted = self.warmup if isinstance(self.warmup, int) else 0
            return deleted + self.batches * self.batch_size
        return super().planned_length(source)

    def variance(self, series: Array, p: float) -> VarianceEstimate:
        found = self._statistics(as_series(series), Quantile(p).p)
        unused = found.unused or 0
        sigma = found.standard_error * math.sqrt(len(series) - unused)
        count = len(found.quantiles)
        return VarianceEstimate(sigma, found.degrees_of_freedom, found.batch_size, count, unused)

    def from_series(self, series: Array, request: Request) -> Interval:
        p = requested_p(request)
        found = self._statistics(series, p)
        require_spread(found.quantiles, p)
        return t_interval(
            found.overall_quantile,
            found.standard_error,
            found.degrees_of_freedom,
            request.confidence,
            batch_size=found.batch_size,
            batch_count=len(found.quantiles),
            warmup=found.unused,
        )

    @abstractmethod
    def _statistics(self, series: Array, p: float) -> BatchStatistics: ...

    def _batches(self, series: Array, p: float) -> tuple[Array, int]:
        """The batches as rows, and how many observations are left over before them."""
        n = len(series)
        if self.batch_size is None:
            require_length(series, p, self.batches)
            b, m = self.batches, n // self.batches
        else:
            b, m = n // self.batch_size, self.batch_size
        if b < 2:
            raise InsufficientData(2 * m, n, f"2 batches of {m:,}")
        return series[n - b * m :].reshape(b, m), n - b * m


@dataclass(frozen=True, kw_only=True)
class Sectioning(BatchedQuantileEstimator):
    """Equation 12: the spread of b batch quantiles about the overall one, on b - 1 d.f."""

    def _statistics(self, series: Array, p: float) -> BatchStatistics:
        batches, unused = self._batches(series, p)
        b, m = batches.shape
        quantiles = batch_quantiles(batches, p)
        overall = pooled_quantile(batches, p, quantiles)
        error = sectioning_standard_error(quantiles, overall)
        return BatchStatistics(quantiles, overall, error, b - 1, m, unused)


@dataclass(frozen=True, kw_only=True)
class STSQuantile(BatchedQuantileEstimator):
    """Equation 7: the squared areas under each batch's standardized running quantile, on b d.f."""

    weight: str = setting("constant", Choice(WEIGHTS), "Weight function of the areas")

    def _statistics(self, series: Array, p: float) -> BatchStatistics:
        batches, unused = self._batches(series, p)
        m = batches.shape[1]
        areas, quantiles = signed_areas(batches, p, self.weight)
        overall = pooled_quantile(batches, p, quantiles)
        error, freedom = self._error_and_freedom(areas, quantiles, overall, m)
        return BatchStatistics(quantiles, overall, error, freedom, m, unused)

    def _error_and_freedom(
        self, areas: Array, quantiles: Array, estimate: float, m: int
    ) -> tuple[float, int]:
        return area_standard_error(areas, m), len(areas)


@dataclass(frozen=True, kw_only=True)
class CombinedQuantile(STSQuantile):
    """Equation 13: the area and sectioning variances pooled, on 2b - 1 d.f."""

    def _error_and_freedom(
        self, areas: Array, quantiles: Array, estimate: float, m: int
    ) -> tuple[float, int]:
        return combined_standard_error(areas, quantiles, estimate, m), 2 * len(areas) - 1
