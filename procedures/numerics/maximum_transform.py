"""The maximum transformation of Heidelberger and Lewis (1984).

The p-quantile of a law is the p^c-quantile of the maximum of c independent draws from it. Values
far apart in a run are nearly independent, so a series is cut into c stretches and the maximum is
taken across them at each position. A lower tail is the upper tail of the negated series.
"""

import math

from procedures.interface import Array
from procedures.numerics.order_statistics import (
    quantile_rank,
    sample_positions,
    sample_quantile,
    select_from_parts,
)

# Maxima are formed this many at a time, so that they stay in cache and are never all stored.
_PART = 32_768


def stretch_count(p: float, level: float) -> int:
    """The largest c, at least 1, that leaves the transformed probability at `level` or above."""
    return max(1, math.floor(math.log(level) / math.log1p(-min(p, 1 - p)) + 1e-9))


def transformed_quantile(series: Array, p: float, c: int) -> float:
    """The estimate of the p-quantile from c stretches, which must divide the series evenly."""
    if c == 1:
        return sample_quantile(series, p)
    stretches = series.reshape(c, -1)
    m = stretches.shape[1]
    sign, q = (1, p**c) if p >= 0.5 else (-1, (1 - p) ** c)

    def maxima(columns: Array) -> Array:
        return columns.max(axis=0) if sign > 0 else -columns.min(axis=0)

    if m <= _PART:
        return sign * sample_quantile(maxima(stretches), q)
    return sign * select_from_parts(
        lambda: (maxima(stretches[:, i : i + _PART]) for i in range(0, m, _PART)),
        maxima(stretches.take(sample_positions(m), axis=1)),
        m,
        quantile_rank(m, q),
    )
