"""Tests for initial bias, and the rule that deletes until one passes.

Both look at D_j = j (mean of all - mean of the first j), which rises when a run starts low.
"""

import math
from abc import abstractmethod
from dataclasses import dataclass

import numpy as np
import scipy

from procedures.errors import DegenerateData, InsufficientData
from procedures.interface import Array, Source, trace
from procedures.numerics.centring import unit_batch_means
from procedures.numerics.moments import sum_of_products
from procedures.numerics.overlapping_batches import overlapping_batch_means
from procedures.settings import FRACTION, Choice, Number, Whole, setting
from procedures.warmup.rule import Truncation, WarmupRule

_DIRECTIONS = ("low", "high", "either")
# Twenty observations for each half of what the largest deletion leaves.
_SHORTEST_RUN = 80


@dataclass(frozen=True, kw_only=True)
class _BiasTest(WarmupRule):
    """Test the run; while the test rejects, delete a further `step` of it, up to half."""

    level: float = setting(0.05, FRACTION, "Level of each test")
    direction: str = setting("either", Choice(_DIRECTIONS), "Where the start is thought to lie")
    step: float = setting(0.1, Number(0.001, 0.5), "Share of the run deleted after each rejection")

    def truncate(self, source: Source, n: int) -> Truncation:
        if n < self._shortest_run:
            raise InsufficientData(self._shortest_run, n, "a test for initial bias")
        series = source.first(n)
        steps = range(math.ceil(0.5 / self.step) + 1)
        for point in sorted({min(round(i * self.step * n), n // 2) for i in steps}):
            low, high = self._one_sided_p_values(series[point:])
            p_value = {"low": low, "high": high}.get(self.direction, min(1.0, 2 * min(low, high)))
            trace("bias test after deleting %d: p = %.4g", point, p_value)
            if p_value >= self.level:
                return Truncation(point, rejected=point > 0)
        warning = "the bias test still rejects with half the run deleted; the run may be too short"
        return Truncation(n // 2, rejected=True, warnings=(warning,))

    @abstractmethod
    def _one_sided_p_values(self, series: Array) -> tuple[float, float]:
        """The p-values against a low start and against a high one."""


@dataclass(frozen=True, kw_only=True)
class Schruben(_BiasTest):
    """The maximum test of Schruben (1982).

    1. In each half of the run, of length h, find the extreme s of D_j, at j = k.
    2. Without bias, h s^2 / (k (h - k)) is the variance parameter times a chi-squared on 3 d.f.
    3. Reject if the first half's value over the second's is large for F(3, 3).
    """

    _shortest_run = _SHORTEST_RUN

    def _one_sided_p_values(self, series: Array) -> tuple[float, float]:
        half = len(series) // 2
        second = _peaks(series[-half:])
        try:
            first = _peaks(series[:half])
        except DegenerateData:  # stuck at one value, while the second half moves
            return 0.0, 0.0
        return _peak_p_value(first[0], second[0]), _peak_p_value(first[1], second[1])


def _peaks(values: Array) -> tuple[float, float]:
    """|s| / sqrt(k (h - k)) at the maximum of D and at its minimum; 0 if D never has that sign."""
    deviations, scale = unit_batch_means(values, 1)
    path = -np.cumsum(deviations[:-1])

    def height(sign: int, index: int) -> float:
        k = index + 1
        return scale * max(sign * float(path[index]), 0.0) / math.sqrt(k * (len(values) - k))

    return height(1, int(path.argmax())), height(-1, int(path.argmin()))


def _peak_p_value(first: float, second: float) -> float:
    if first == 0:
        return 1.0
    ratio = first / second if second else math.inf
    return float(scipy.special.fdtrc(3, 3, ratio * ratio))


@dataclass(frozen=True, kw_only=True)
class SchrubenSinghTierney(_BiasTest):
    """The weighted-sum test of Schruben, Singh and Tierney (1983).

    1. Estimate the variance parameter V from the second half of the run; here by overlapping
       batch means, with a batch size of that half over `batches`.
    2. Compare sqrt(45) sum (1 - j/n) D_j / (n^1.5 sqrt V) with t on V's degrees of freedom.
    """

    batches: int = setting(10, Whole(2), "Batches for the second half's variance parameter")

    @property
    def _shortest_run(self) -> int:
        return max(_SHORTEST_RUN, 4 * self.batches)

    def _one_sided_p_values(self, series: Array) -> tuple[float, float]:
        n = len(series)
        second_half = series[n // 2 :]
        estimate = overlapping_batch_means(second_half, len(second_half) // self.batches)
        deviations, scale = unit_batch_means(series, 1)
        weighted = -sum_of_products(1 - np.arange(1.0, n + 1) / n, np.cumsum(deviations))
        t = math.sqrt(45) * weighted / n**1.5 * (scale / estimate.sigma)
        freedom = estimate.degrees_of_freedom
        return float(scipy.special.stdtr(freedom, -t)), float(scipy.special.stdtr(freedom, t))
