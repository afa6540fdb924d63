"""The engine: a standard error and an interval's arms from the slowest cosines of block means.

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
from procedures.numerics.intervals import skew_adjusted_arms, t_critical
from procedures.numerics.moments import skewness

FEWEST_COSINES, MOST_COSINES = 12, 96
WIDENING_LEVEL = 0.05
FLAT_COSINES = 64
FLAT_TOLERANCE = 1.5
ALARM_LEVEL = 0.005
SKEW_BATCHES = 32
SKEW_WEIGHT = 1.0
_DRIFT_COSINES = 24


@cache
def f_critical(level: float, numerator: int, denominator: int) -> float:
    return float(scipy.special.fdtri(numerator, denominator, 1 - level))


def batch_means(means: Array, batches: int) -> Array:
    """At least `batches` longer batches, if there are that many means, ending with the last."""
    size = max(1, len(means) // batches)
    return means[len(means) % size :].reshape(-1, size).mean(axis=1)


class Spectrum:
    """The low-frequency spectrum of block means, which must be safe to square."""

    def __init__(self, means: Array) -> None:
        self.means = means
        self.powers = scipy.fft.dct(means - means[-1], norm="ortho")[1:] ** 2
        self._totals = [0.0, *np.cumsum(self.powers).tolist()]

    @property
    def is_constant(self) -> bool:
        return self._totals[-1] == 0

    def level(self, after: int, through: int) -> float:
        """The mean power of the cosines after one number, up to and including another."""
        return (self._totals[through] - self._totals[after]) / (through - after)

    def _exceeds(self, lowest: int, after: int, through: int, level: float, by: float = 1) -> bool:
        """An F test that the lowest cosines have more than `by` times the power of later ones."""
        critical = by * f_critical(level, lowest, through - after)
        return self.level(0, lowest) > critical * self.level(after, through)

    @cached_property
    def is_flat(self) -> bool:
        """Whether the slowest 1, 2, 4, ... cosines are no stronger than faster ones."""
        last = min(FLAT_COSINES, len(self.powers))
        return not any(
            self._exceeds(lowest, last // 2, last, ALARM_LEVEL, FLAT_TOLERANCE)
            for lowest in (1, 2, 4, 8, 16)
            if lowest <= last // 2
        )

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
        while 2 * used <= MOST_COSINES and 4 * used <= len(self.powers):
            last = min(8 * used, len(self.powers))
            if self._exceeds(2 * used, 2 * used, last, WIDENING_LEVEL):
                break
            used *= 2
        return used

    @property
    def standard_error(self) -> float:
        return math.sqrt(self.level(0, self.freedom) / len(self.means))

    def arms(self, confidence: float, skew_weight: float) -> tuple[float, float]:
        """The distances from the mean to each limit: the longer of the t arm and Willink's."""
        t = t_critical(confidence, self.freedom)
        batches = batch_means(self.means, SKEW_BATCHES)
        lower = upper = t
        if skew_weight and batches.min() < batches.max():
            skew = skew_weight * skewness(batches)
            lower, upper = skew_adjusted_arms(skew, len(batches), self.freedom, confidence)
        return max(t, lower) * self.standard_error, max(t, upper) * self.standard_error
