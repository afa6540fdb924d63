"""Standardized time series for quantiles. Equation numbers are those of Lolos et al. (2022)."""

import math
from functools import lru_cache

import numpy as np

from procedures.interface import Array
from procedures.numerics.moments import root_mean_square
from procedures.numerics.outline import Outline
from procedures.numerics.running_quantile import earlier_totals, running_quantile_sums
from procedures.numerics.weights import area_weights

# Replications try the same few batch sizes, so their totals are kept: 40 MB of them at most.
_LONGEST_KEPT = 150_000


def signed_areas(
    batches: Array, p: float, weight: str = "constant", outline: Outline | None = None
) -> tuple[Array, Array]:
    """The signed area (equation 4) and the p-quantile of each row."""
    m = batches.shape[1]
    totals = _kept_totals if m <= _LONGEST_KEPT else _totals
    return running_quantile_sums(batches, p, totals(weight, m), outline)


def _totals(weight: str, m: int) -> Array:
    coefficients = np.arange(1.0, m + 1)
    coefficients *= area_weights(weight, 1 if weight == "constant" else m)
    coefficients /= m**1.5
    return earlier_totals(coefficients)


_kept_totals = lru_cache(maxsize=32)(_totals)


def area_standard_error(areas: Array, batch_size: int) -> float:
    """Equation 7, on b degrees of freedom."""
    b = len(areas)
    return root_mean_square(areas, b * b * batch_size)


def sectioning_standard_error(quantiles: Array, estimate: float) -> float:
    """Equation 12, on b - 1 degrees of freedom. `estimate` is the whole sample's quantile."""
    b = len(quantiles)
    return root_mean_square(quantiles - estimate, b * (b - 1))


def combined_standard_error(
    areas: Array, quantiles: Array, estimate: float, batch_size: int
) -> float:
    """Equation 13, on 2b - 1 degrees of freedom: the other two, pooled by theirs."""
    b = len(areas)
    return math.hypot(
        area_standard_error(areas, batch_size) * math.sqrt(b / (2 * b - 1)),
        sectioning_standard_error(quantiles, estimate) * math.sqrt((b - 1) / (2 * b - 1)),
    )


def significance_level(
    attempt: int, first_level: float = 0.3, decay: float = 0.2, power: float = 2.3
) -> float:
    """The level of a test's attempt 1, 2, ...; by default 0.3, 0.246, 0.112, 0.025, ..."""
    return first_level * math.exp(-decay * (attempt - 1) ** power)
