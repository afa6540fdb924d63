"""An estimate of the variance parameter."""

import math
from dataclasses import dataclass

from procedures.errors import DegenerateData, ProcedureError

# A variance parameter below this share of the data's squared scale is only rounding error.
ROUNDING = 1e-22
CANCELLED = "the values are tied or repeat exactly, so their averages have no spread"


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


def sigma_from(unit_variance: float, scale: float, remedy: str = "use more data") -> float:
    """The square root of a variance parameter that was estimated in units of `scale`."""
    if abs(unit_variance) < ROUNDING:
        raise DegenerateData(CANCELLED)
    if unit_variance < 0:
        raise ProcedureError(f"the variance estimate is negative; {remedy}")
    return scale * math.sqrt(unit_variance)
