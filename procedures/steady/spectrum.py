"""A standard error and an interval's arms from the slowest cosines of block means.

For a stationary series with short memory, the squares P1, P2, ... of the orthonormal cosine
transform (DCT-II) are nearly independent, and each is the block means' variance parameter times a
chi-squared on one degree of freedom. Only the slowest are used, so that a weak, slow component
cannot hide behind noise as it does from a test at lag 1.
"""

import math
from functools import cache, cached_property

import numpy as np
import scipy

from procedures.interface import Array
from procedures.numerics.intervals import t_critical
from procedures.steady.kernels import batch_skewness

FEWEST_COSINES, _MOST_COSINES = 12, 96
_WIDENING_LEVEL = 0.05
# An alarm needs a power ratio above the tolerance, at this level, so good data rarely raise one.
_ALARM_TOLERANCE, ALARM_LEVEL = 1.5, 0.005
_FLAT_COSINES = 64
_DRIFT_COSINES = 24
_SLOPE_WEIGHT, _STEEPEST = 1 / 8, 6
_SKEW_BATCHES = 32


@cache
def f_critical(level: float, numerator: int, denominator: int) -> float:
    return float(scipy.special.fdtri(numerator, denominator, 1 - level))


def alarm_ratio(numerator: int, denominator: int) -> float:
    """The ratio of two mean powers, on these degrees of freedom, above which a check fails."""
    return _ALARM_TOLERANCE * f_critical(ALARM_LEVEL, numerator, denominator)


def cosine_powers(values: Array) -> Array:
    """Squares of the orthonormal DCT-II along the last axis."""
    powers: Array = scipy.fft.dct(values, norm="ortho")
    return np.square(powers, out=powers)


class Spectrum:
    """The low-frequency spectrum of block means, scaled so that their squares cannot overflow."""

    def __init__(self, means: Array) -> None:
        self.means = means
        powers = cosine_powers(means - means[-1])
        powers[0] = 0
        self.powers, self._totals = powers[1:], powers.cumsum()

    @property
    def is_constant(self) -> bool:
        return bool(self._totals[-1] == 0)

    def level(self, after: int, through: int) -> float:
        """The mean power of the cosines after one number, up to and including another."""
        return (self._totals.item(through) - self._totals.item(after)) / (through - after)

    @cached_property
    def is_flat(self) -> bool:
        """Whether the slowest 1, 2, 4, ... cosines are no stronger than faster ones."""
        last = min(_FLAT_COSINES, len(self.powers))
        faster = self.level(last // 2, last)
        return not any(
            self.level(0, lowest) > alarm_ratio(lowest, last - last // 2) * faster
            for lowest in (1, 2, 4, 8, 16)
            if lowest <= last // 2
        )

    def excess(self, lowest: int) -> float:
        """The mean power of the `lowest` slowest cosines, over that of cosines 33 to 64."""
        last = min(_FLAT_COSINES, len(self.powers))
        faster = self.level(last // 2, last)
        return self.level(0, min(lowest, last // 2)) / faster if faster else math.inf

    @property
    def drifts(self) -> bool:
        """Whether a random walk's spectrum, 1/k^2, is likelier than a flat one. So is a trend's."""
        powers = self.powers[:_DRIFT_COSINES]
        k = np.arange(1.0, len(powers) + 1)
        return bool((k * k * powers).sum() < np.exp(2 * np.log(k).mean()) * powers.sum())

    @cached_property
    def freedom(self) -> int:
        """How many cosines estimate the variance: twice as many while the spectrum stays level."""
        used = min(FEWEST_COSINES, len(self.powers))
        while 2 * used <= _MOST_COSINES and 4 * used <= len(self.powers):
            last = min(8 * used, len(self.powers))
            critical = f_critical(_WIDENING_LEVEL, 2 * used, last - 2 * used)
            if self.level(0, 2 * used) > critical * self.level(2 * used, last):
                break
            used *= 2
        return used

    @cached_property
    def standard_error(self) -> float:
        """From the slowest cosines. If the spectrum falls beyond them, it rises before them."""
        used = self.freedom
        power, last = self.level(0, used), min(4 * used, len(self.powers))
        if last > used and power > (faster := self.level(used, last)):
            power *= 1 + _SLOPE_WEIGHT * (power / max(faster, power / _STEEPEST) - 1)
        return math.sqrt(power / len(self.means))

    def arms(self, confidence: float, skew_weight: float) -> tuple[float, float]:
        """The distances from the mean to each limit. Skewness lengthens the one on its side."""
        t = t_critical(confidence, self.freedom)
        skew, batches = batch_skewness(self.means, _SKEW_BATCHES)
        # The first Cornish-Fisher term of the t statistic.
        shift = skew_weight * skew * (2 * t * t + 1) / (6 * math.sqrt(batches))
        error = self.standard_error
        return (t + max(0, -shift)) * error, (t + max(0, shift)) * error
