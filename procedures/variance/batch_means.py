"""Nonoverlapping and overlapping batch means, and the formula for independent data."""

from abc import abstractmethod
from dataclasses import dataclass, replace

from procedures.errors import InsufficientData
from procedures.interface import Array, trace
from procedures.numerics.centring import unit_batch_means
from procedures.numerics.moments import sum_of_products
from procedures.numerics.overlapping_batches import overlapping_batch_means
from procedures.numerics.variance_estimate import VarianceEstimate, sigma_from
from procedures.settings import Choice, Number, Whole, setting
from procedures.variance.autoregressive import bias_ratio
from procedures.variance.estimator import BatchedEstimator, VarianceEstimator

LEAST_MSE = "least_mse"
_FEWEST_CHOSEN_BATCHES = 10


@dataclass(frozen=True, kw_only=True)
class Naive(VarianceEstimator):
    """The sample variance, on n - 1 degrees of freedom: right only for uncorrelated data.

    Under positive correlation its interval is too short, however long the run.
    """

    def variance(self, series: Array) -> VarianceEstimate:
        n = len(series)
        if n < 2:
            raise InsufficientData(2, n, "a sample variance")
        deviations, scale = unit_batch_means(series, 1)
        unit_variance = sum_of_products(deviations, deviations) / (n - 1)
        return VarianceEstimate(sigma_from(unit_variance, scale), n - 1)


@dataclass(frozen=True, kw_only=True)
class _BatchMeans(BatchedEstimator):
    """Batch means, whose `batch_size` may also be "least_mse": chosen from the data.

    The mean squared error (gamma / m)^2 + 2 sigma^4 m / (n r) is least at
    m = (r n gamma^2 / sigma^4)^(1/3), where r is `_efficiency` (Song and Schmeiser 1995).
    """

    batch_size: int | str | None = setting(  # type: ignore[assignment]
        None, Whole() | Choice([LEAST_MSE]), "Batch size; if set, it overrides batches"
    )

    def variance(self, series: Array) -> VarianceEstimate:
        if self.batch_size != LEAST_MSE:
            return self._variance(series)
        n = len(series)
        if n < _FEWEST_CHOSEN_BATCHES:
            raise InsufficientData(_FEWEST_CHOSEN_BATCHES, n, "choosing a batch size")
        best = max(1, round((self._efficiency * n * bias_ratio(series) ** 2) ** (1 / 3)))
        longest = n // _FEWEST_CHOSEN_BATCHES
        trace("the batch size of least MSE is %d, and the longest allowed %d", best, longest)
        estimate = replace(self, batch_size=min(best, longest))._variance(series)
        note = "the batch size of least MSE is over a tenth of the run; the run may be too short"
        return replace(estimate, warnings=(note,) if best > longest else ())

    def bias_coefficient(self, n: int) -> float | None:
        return None if self.batch_size == LEAST_MSE else self._bias_coefficient(n)

    @property
    def _efficiency(self) -> float:
        """The variance of nonoverlapping batch means over this estimator's, for many batches."""
        return 1.0

    @abstractmethod
    def _variance(self, series: Array) -> VarianceEstimate: ...

    @abstractmethod
    def _bias_coefficient(self, n: int) -> float: ...


@dataclass(frozen=True, kw_only=True)
class NBM(_BatchMeans):
    """Nonoverlapping batch means (Conway 1963; Schmeiser 1982 for the number of batches).

    m times the sample variance of b batch means, on b - 1 degrees of freedom.
    """

    def _variance(self, series: Array) -> VarianceEstimate:
        used, b, m = self._batched(series)
        means, scale = unit_batch_means(used, m)
        sigma = sigma_from(m * sum_of_products(means, means) / (b - 1), scale)
        return VarianceEstimate(sigma, b - 1, m, b, len(series) - len(used))

    def _bias_coefficient(self, n: int) -> float:
        b, m = self._layout(n)
        return (b + 1) / (b * m)


@dataclass(frozen=True, kw_only=True)
class OBM(_BatchMeans):
    """Overlapping batch means (Meketon and Schmeiser 1984; partial overlap, Welch 1987).

    1. Take k batches of size m, each sharing the fraction `overlap` with the one before.
       Full overlap, 1, starts a batch at every observation, so k = n - m + 1.
    2. The estimate is n m / (k (n - m)) times the sum of (batch mean - sample mean)^2.
    """

    overlap: float = setting(1.0, Number(0, 1), "Share of a batch in the one before; 1 is full")

    def _variance(self, series: Array) -> VarianceEstimate:
        _, m = self._fit(len(series))
        return overlapping_batch_means(series, m, self._step(m))

    def _bias_coefficient(self, n: int) -> float:
        """(b^2 + 1 - 2b/k) / (m b (b - 1)) for b = n / m; at full overlap 2b/k is negligible."""
        b, m = self._layout(n)
        step = self._step(m)
        steps = (max(n, b * m) - m) // step
        ratio = 1 + steps * step / m
        end_batches = 2 * ratio / (steps + 1) if self.overlap < 1 else 0
        return (ratio * ratio + 1 - end_batches) / (m * ratio * (ratio - 1))

    @property
    def _efficiency(self) -> float:
        """Exact when 1 / (1 - overlap) batches start within a batch's length."""
        return 3 / (2 + (1 - self.overlap) ** 2)

    def _step(self, m: int) -> int:
        return max(1, round(m * (1 - self.overlap)))
