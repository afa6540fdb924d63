"""The interface of a variance-parameter estimator."""

import math
from abc import abstractmethod
from dataclasses import dataclass
from typing import ClassVar

from procedures.base import FixedSample
from procedures.interface import Array, Interval, Mean, Request
from procedures.numerics.intervals import t_interval


@dataclass(frozen=True)
class VarianceEstimate:
    """An estimate of the variance parameter, lim n Var(mean of n observations).

    It is held as its square root, `sigma`, which stays representable for data near 1e200.
    `unused` counts leading observations that did not fill a batch.
    """

    sigma: float
    degrees_of_freedom: float
    batch_size: int | None = None
    batch_count: int | None = None
    unused: int = 0
    warnings: tuple[str, ...] = ()

    @property
    def value(self) -> float:
        return self.sigma * self.sigma


@dataclass(frozen=True, kw_only=True)
class VarianceEstimator(FixedSample):
    """Subclasses write `variance`; the interval is mean +- t sigma / sqrt(n)."""

    targets: ClassVar[tuple[type, ...]] = (Mean,)

    @abstractmethod
    def variance(self, series: Array) -> VarianceEstimate: ...

    def bias_coefficient(self, n: int) -> float | None:
        """The c for which the bias on n observations is c x gamma to first order, if known."""
        return None

    def from_series(self, series: Array, request: Request) -> Interval:
        estimate = self.variance(series)
        used = series[estimate.unused :]
        return t_interval(
            float(used.mean()),
            estimate.sigma / math.sqrt(len(used)),
            estimate.degrees_of_freedom,
            request.confidence,
            batch_size=estimate.batch_size,
            batch_count=estimate.batch_count,
            warmup=estimate.unused,
            warnings=estimate.warnings,
        )
