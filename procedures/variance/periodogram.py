"""The spectrum at frequency zero, as the mean of the lowest ordinates of the periodogram."""

import math
from dataclasses import dataclass, replace

import numpy as np

from procedures.errors import InsufficientData
from procedures.interface import Array, Interval, Request
from procedures.numerics.centring import unit_batch_means
from procedures.numerics.variance_estimate import VarianceEstimate, sigma_from
from procedures.settings import Choice, Whole, setting
from procedures.variance.estimator import VarianceEstimator


@dataclass(frozen=True, kw_only=True)
class Periodogram(VarianceEstimator):
    """The mean of |sum x_t exp(-2 pi i j t / n)|^2 / n over j = 1, ..., m.

    For a fixed m it is asymptotically chi-squared on 2m degrees of freedom, so the interval takes
    Student's t (Hualde and Iacone 2017). The normal critical value is their point of comparison.
    """

    ordinates: int = setting(10, Whole(), "Number m of periodogram ordinates that are averaged")
    critical_value: str = setting(
        "t", Choice(("t", "normal")), "Student's t on 2m degrees of freedom, or the normal value"
    )

    def variance(self, series: Array) -> VarianceEstimate:
        n, m = len(series), self.ordinates
        if n <= 2 * m:
            raise InsufficientData(2 * m + 1, n, f"{m} periodogram ordinates")
        deviations, scale = unit_batch_means(series, 1)
        lowest = np.fft.rfft(deviations)[1 : m + 1]
        return VarianceEstimate(sigma_from(np.vdot(lowest, lowest).real / (n * m), scale), 2 * m)

    def from_series(self, series: Array, request: Request) -> Interval:
        estimate = self.variance(series)
        if self.critical_value == "normal":
            estimate = replace(estimate, degrees_of_freedom=math.inf)
        return estimate.interval(float(series.mean()), len(series), request.confidence)
