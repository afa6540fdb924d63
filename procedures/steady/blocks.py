"""Block means of the output, or of the indicator that a probability or a quantile needs."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from procedures.errors import DegenerateData
from procedures.interface import Array, Exceedance, Quantile, Target
from procedures.numerics.band import SiftedBand
from procedures.numerics.centring import batch_offsets
from procedures.numerics.moments import NO_SPREAD
from procedures.numerics.order_statistics import quantile_rank, sample_positions, sample_quantile
from procedures.sources import frozen
from procedures.steady.kernels import central_sums, count_under
from procedures.steady.memory import SHORT_MEMORY, Memory
from procedures.steady.ranks import BlockRanks, band_between, sampled_band, sampled_reach
from procedures.steady.spectrum import Spectrum

BLOCKS = 512
_BAND_ERRORS = 3.5
# Beyond this, sample skewness reflects a few large values and no longer the run length needed.
_LARGEST_SKEW = 4.0


@dataclass(frozen=True)
class Fit:
    """The series whose mean is estimated, after the warm-up: the output, or an indicator of it.

    `variance` is that of one value, in the spectrum's units. `largest_share` is the largest
    value's share of it.
    """

    estimate: float
    spectrum: Spectrum
    variance: float
    skew: float
    largest_share: float = 0.0
    memory: Memory = SHORT_MEMORY

    @property
    def effective_size(self) -> float:
        """How many independent values would give the same standard error, if memory is short."""
        error = self.spectrum.standard_error
        return self.variance / error**2 if error else math.inf

    @property
    def widened_size(self) -> float:
        """The effective size after the allowance for long memory, which is the one reported."""
        return self.effective_size / self.memory.widening**2


class Blocks(ABC):
    """At least 512 equal blocks, or single values. Leftover values are dropped from the start."""

    def __init__(self, series: Array) -> None:
        self.size = max(1, len(series) // BLOCKS)
        self.count, self.unused = divmod(len(series), self.size)
        self.series = frozen(series[self.unused :])

    def after(self, deleted: int) -> Array:
        return self.series[deleted * self.size :]

    @property
    @abstractmethod
    def profile(self) -> Array:
        """The block means in which a warm-up is sought."""

    @cached_property
    def profiles(self) -> list[Array]:
        """`profile` and the median's indicator, which shows a weak drift sooner than a tail's."""
        late = self.after(self.count // 2)
        median = sample_quantile(late.take(sample_positions(len(late))), 0.5)
        return [self.profile, _more_varied(self._shares(median))]

    def _shares(self, level: float) -> Array:
        bounds = np.arange(self.count + 1) * self.size
        return count_under(self.series, bounds, level) / self.size

    @abstractmethod
    def fit(self, deleted: int) -> Fit: ...

    @abstractmethod
    def limits(
        self, fit: Fit, deleted: int, confidence: float, skew_weight: float
    ) -> tuple[float, float]: ...


class MeanBlocks(Blocks):
    @cached_property
    def _offsets(self) -> tuple[Array, float]:
        return batch_offsets(self.series, self.size)

    @cached_property
    def profile(self) -> Array:
        offsets, scale = self._offsets
        return offsets / scale

    @cached_property
    def profiles(self) -> list[Array]:
        return [self.profile]

    def fit(self, deleted: int) -> Fit:
        offsets, scale = self._offsets
        kept, centre = self.after(deleted), float(self.series[-1] + offsets[deleted:].mean())
        squares, cubes, largest = central_sums(kept, centre, 1 / scale)
        if squares == 0:
            raise DegenerateData(NO_SPREAD)
        variance = squares / len(kept)
        skew = min(abs(cubes / squares) / math.sqrt(variance), _LARGEST_SKEW)
        return Fit(centre, Spectrum(self.profile[deleted:]), variance, skew, largest / squares)

    def limits(
        self, fit: Fit, deleted: int, confidence: float, skew_weight: float
    ) -> tuple[float, float]:
        lower, upper = fit.spectrum.arms(confidence, skew_weight)
        scale = self._offsets[1] * fit.memory.widening
        return fit.estimate - scale * lower, fit.estimate + scale * upper


class ProbabilityBlocks(Blocks):
    def __init__(self, series: Array, threshold: float) -> None:
        super().__init__(series)
        self._threshold = float(threshold)

    @cached_property
    def profile(self) -> Array:
        return 1 - self._shares(self._threshold)[1]

    def fit(self, deleted: int) -> Fit:
        shares = self.profile[deleted:]
        share = float(shares.mean())
        return Fit(share, Spectrum(shares), share * (1 - share), _indicator_skew(share))

    def limits(
        self, fit: Fit, deleted: int, confidence: float, skew_weight: float
    ) -> tuple[float, float]:
        lower, upper = _share_arms(fit.spectrum, self.size, confidence, skew_weight)
        scale = fit.memory.widening
        return max(0.0, fit.estimate - scale * lower), min(1.0, fit.estimate + scale * upper)


class QuantileBlocks(Blocks):
    """Works in probability, so no density is estimated, and ties and gaps are no special case."""

    def __init__(self, series: Array, p: float, band: SiftedBand | None = None) -> None:
        super().__init__(series)
        self._p = p
        self._band = band or sampled_band(self.series, p)
        self._ranks = BlockRanks(self.series, self.size, self._band)

    def extended(self, series: Array, fit: Fit, deleted: int) -> "QuantileBlocks":
        """Blocks of a longer run. They reuse this band, or place a narrow one from this fit."""
        n, reach = len(series), _BAND_ERRORS * fit.spectrum.standard_error
        if self.unused or n % (n // BLOCKS):  # the two series would start at different places
            return QuantileBlocks(series, self._p)
        if self._band and n <= self._band.horizon:
            return QuantileBlocks(series, self._p, self._band)
        if not 0 < reach < sampled_reach(n, self._p):
            return QuantileBlocks(series, self._p)
        low, high = (self._quantile(self._p + step, deleted) for step in (-reach, reach))
        return QuantileBlocks(series, self._p, band_between(low, high, 2 * n, reach, self._band))

    def _quantile(self, p: float, deleted: int) -> float:
        n = (self.count - deleted) * self.size
        return self._ranks.value(min(n, quantile_rank(n, p)), deleted)

    def _indicator(self, level: float) -> Array:
        return _more_varied(self._ranks.shares(level))

    @cached_property
    def profile(self) -> Array:
        # The second half sets the level, which a transient would otherwise drag along.
        return self._indicator(self._quantile(self._p, self.count // 2))

    def fit(self, deleted: int) -> Fit:
        estimate = self._quantile(self._p, deleted)
        shares = self._indicator(estimate)[deleted:]
        share = float(shares.mean())
        return Fit(estimate, Spectrum(shares), share * (1 - share), _indicator_skew(self._p))

    def limits(
        self, fit: Fit, deleted: int, confidence: float, skew_weight: float
    ) -> tuple[float, float]:
        """Woodruff's interval, with each arm measured again at its own end."""

        def limit(side: int) -> float:
            sign = 2 * side - 1

            def arm(level: float) -> float:
                spectrum = Spectrum(self._ranks.shares(level)[side, deleted:])
                arms = _share_arms(spectrum, self.size, confidence, skew_weight)
                # A limit above the estimate is where the sample's share overstates the true one.
                return fit.memory.widening * arms[1 - side]

            first = arm(fit.estimate)
            end = self._quantile(self._p + sign * first, deleted)
            second = arm(end)
            return self._quantile(self._p + sign * second, deleted) if second > first else end

        return limit(0), limit(1)


def _more_varied(shares: Array) -> Array:
    """Of the block means of X < x and of X <= x, which differ on an atom, those nearer a half."""
    return shares[0] if shares.sum() > shares.shape[1] else shares[1]


def _indicator_skew(p: float) -> float:
    return abs(1 - 2 * p) / math.sqrt(p * (1 - p)) if 0 < p < 1 else math.inf


def _share_arms(
    spectrum: Spectrum, size: int, confidence: float, skew_weight: float
) -> tuple[float, float]:
    """An indicator that never changes gets the exact bound for independent trials."""
    if not spectrum.is_constant:
        return spectrum.arms(confidence, skew_weight)
    bound = -math.expm1(math.log((1 - confidence) / 2) / (size * len(spectrum.means)))
    return bound, bound


def blocks_for(series: Array, target: Target) -> Blocks:
    if isinstance(target, Quantile):
        return QuantileBlocks(series, target.p)
    if isinstance(target, Exceedance):
        return ProbabilityBlocks(series, target.threshold)
    return MeanBlocks(series)
