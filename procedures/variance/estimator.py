"""The interface of a variance-parameter estimator."""

from abc import abstractmethod
from dataclasses import dataclass
from typing import ClassVar

from procedures.base import FixedSample
from procedures.errors import InsufficientData
from procedures.interface import Array, Interval, Mean, Request
from procedures.numerics.centring import unit_batch_means, without_first
from procedures.numerics.variance_estimate import VarianceEstimate, signed_estimate
from procedures.settings import Whole, setting


@dataclass(frozen=True, kw_only=True)
class VarianceEstimator(FixedSample):
    """Subclasses write `variance`; the interval is mean +- t sigma / sqrt(n)."""

    targets = (Mean,)

    @abstractmethod
    def variance(self, series: Array) -> VarianceEstimate: ...

    def bias_coefficient(self, n: int) -> float | None:
        """The c for which the bias on n observations is c x gamma to first order, if known."""
        return None

    def from_series(self, series: Array, request: Request) -> Interval:
        estimate = self.variance(series)
        used = series[estimate.unused :]
        return estimate.interval(float(used.mean()), len(used), request.confidence)


@dataclass(frozen=True, kw_only=True)
class BatchedEstimator(VarianceEstimator):
    """An estimator on batches of n // `batches` observations, or of `batch_size` if that is set."""

    fewest_batches: ClassVar[int] = 2

    batches: int = setting(20, Whole("fewest_batches"), "The batch size is n // batches")
    batch_size: int | None = setting(None, Whole(), "Batch size; if set, it overrides batches")

    def __post_init__(self) -> None:
        super().__post_init__()
        if isinstance(self.batch_size, int):
            self._check_setting("batch_size", Whole(self._smallest_batch))

    @property
    def _smallest_batch(self) -> int:
        return 1

    def _layout(self, n: int) -> tuple[int, int]:
        """The batch count and size. They need not fit in n observations; `_fit` checks that."""
        if self.batch_size is None:
            return self.batches, max(n // self.batches, self._smallest_batch)
        return max(n // self.batch_size, self.fewest_batches), self.batch_size

    def _fit(self, n: int) -> tuple[int, int]:
        b, m = self._layout(n)
        if b * m > n:
            raise InsufficientData(b * m, n, f"{b} batches of {m}")
        return b, m

    def _batched(self, series: Array) -> tuple[Array, int, int]:
        """The last b m observations, b and m. Leftovers go from the start, where any bias is."""
        b, m = self._fit(len(series))
        return without_first(series, len(series) - b * m), b, m


@dataclass(frozen=True, kw_only=True)
class STSEstimator(BatchedEstimator):
    """An estimator from the standardized time series of b batches, or of all overlapping ones."""

    overlapping: ClassVar[bool] = False
    remedy_if_negative: ClassVar[str] = ""

    @abstractmethod
    def _value_and_freedom(self, deviations: Array, b: int, m: int) -> tuple[float, float]:
        """The estimate and its degrees of freedom, from centred and scaled observations."""

    @property
    def _bias(self) -> float:
        """The first-order bias, in units of gamma / m."""
        return 0.0

    def bias_coefficient(self, n: int) -> float:
        return self._bias / self._layout(n)[1]

    def variance(self, series: Array) -> VarianceEstimate:
        n = len(series)
        b, m = self._fit(n)
        count, unused = (n - m + 1, 0) if self.overlapping else (b, n - b * m)
        deviations, scale = unit_batch_means(without_first(series, unused), 1)
        value, freedom = self._value_and_freedom(deviations, b, m)
        return signed_estimate(value, scale, self.remedy_if_negative, freedom, m, count, unused)
