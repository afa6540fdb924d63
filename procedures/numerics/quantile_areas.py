"""Standardized time series for quantiles. Equation numbers are those of Lolos et al. (2022)."""

import math
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from procedures.interface import Array, Quantile
from procedures.numerics.batching import as_batches
from procedures.numerics.moments import root_mean_square
from procedures.numerics.outline import Outline
from procedures.numerics.running_quantile import earlier_totals, running_quantile_sums
from procedures.numerics.weights import Weight, area_weights, check_weight

# Replications try the same few batch sizes, so the summed weights are cached, in at most 40 MB.
_LONGEST_CACHED = 150_000


def signed_areas(
    batches: ArrayLike,
    p: float,
    weight: Weight = "constant",
    outline: Outline | None = None,
    *,
    frequency: int = 1,
) -> tuple[Array, Array]:
    """The signed area (equation 4) and the p-quantile of each batch, as two arrays.

    For long batches, each area is normal with mean 0, and its variance is the limit of
    n Var(sample quantile of n values).

    Args:
        batches: A batch in each row, such as `series.reshape(64, -1)`.
        p: The quantile's probability.
        weight: constant, quadratic, cosine, or any bounded function of t in [0, 1]. A function is
            scaled so that the weighted area under a Brownian bridge has variance 1.
        outline: The batches' extremes, if they are known already, to save a pass.
        frequency: The cosine weight's number of periods in a batch.
    """
    rows = as_batches(batches)
    m = rows.shape[1]
    totals = _cached_totals if m <= _LONGEST_CACHED and isinstance(weight, str) else _totals
    return running_quantile_sums(rows, Quantile(p).p, totals(weight, m, frequency), outline)


def _totals(weight: Weight, m: int, frequency: int) -> Array:
    check_weight(weight, frequency, m)
    coefficients = np.arange(1.0, m + 1)
    coefficients *= area_weights(weight, 1 if weight == "constant" else m, frequency)
    coefficients /= m**1.5
    return earlier_totals(coefficients)


_cached_totals = lru_cache(maxsize=32)(_totals)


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
