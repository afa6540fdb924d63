"""An estimate of the variance parameter."""

import math
from dataclasses import dataclass, field, replace
from typing import Any, Self

from procedures.errors import DegenerateData, ProcedureError
from procedures.interface import Interval
from procedures.numerics.intervals import t_interval

# A variance parameter below this share of the data's squared scale is only rounding error.
ROUNDING = 1e-22
CANCELLED = "the values are tied or repeat exactly, so their averages have no spread"


@dataclass(frozen=True)
class VarianceEstimate:
    """An estimate of the variance parameter: the limit of n Var(sample mean or quantile).

    It is held as its square root, `sigma`, which stays representable for data near 1e200.
    `unused` counts leading observations that did not fill a batch. An estimator that can go
    negative uses `from_value`, so that a study of its bias averages those estimates too.
    """

    sigma: float
    degrees_of_freedom: float
    batch_size: int | None = None
    batch_count: int | None = None
    unused: int = 0
    warnings: tuple[str, ...] = ()
    negative_value: float | None = field(default=None, kw_only=True)

    @classmethod
    def from_value(cls, value: float, degrees_of_freedom: float, **details: Any) -> Self:
        """From the estimate itself. If it is negative, `sigma` is NaN."""
        if value < 0:
            return cls(math.nan, degrees_of_freedom, negative_value=value, **details)
        return cls(math.sqrt(value), degrees_of_freedom, **details)

    @property
    def value(self) -> float:
        return self.sigma * self.sigma if self.negative_value is None else self.negative_value

    def checked_sigma(self) -> float:
        """`sigma`, for an interval or a sample size, which a negative estimate cannot give."""
        if math.isnan(self.sigma) and self.negative_value is not None:
            raise ProcedureError("; ".join(("the variance estimate is negative", *self.warnings)))
        return self.sigma

    def interval(self, centre: float, n: int, confidence: float) -> Interval:
        """The t interval around a statistic of n observations."""
        return t_interval(
            centre,
            self.checked_sigma() / math.sqrt(n),
            self.degrees_of_freedom,
            confidence,
            batch_size=self.batch_size,
            batch_count=self.batch_count,
            warmup=self.unused,
            warnings=self.warnings,
        )


def sigma_from(unit_variance: float, scale: float) -> float:
    """The square root of a sum of squares that was estimated in units of `scale`."""
    if unit_variance < ROUNDING:
        raise DegenerateData(CANCELLED)
    return scale * math.sqrt(unit_variance)


def signed_estimate(
    unit_variance: float, scale: float, remedy: str, *details: Any
) -> VarianceEstimate:
    """For an estimator that can go negative. `details` are the fields after `sigma`."""
    estimate = VarianceEstimate(sigma_from(abs(unit_variance), scale), *details)
    if unit_variance > 0:
        return estimate
    return replace(estimate, sigma=math.nan, warnings=(remedy,), negative_value=-estimate.value)
