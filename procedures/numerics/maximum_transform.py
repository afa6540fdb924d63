"""The maximum transformation of Heidelberger and Lewis (1984).

The p-quantile of a law is the p^c-quantile of the maximum of c independent draws from it. Values
far apart in a run are nearly independent, so a group is cut into c stretches and the maximum is
taken across them at each position. A lower tail is the upper tail of the negated series.
"""

import math

import numpy as np

from procedures.interface import Array
from procedures.numerics.order_statistics import sample_quantile


def stretch_count(p: float, level: float) -> int:
    """The largest c, at least 1, that leaves the transformed probability at `level` or above."""
    return max(1, math.floor(math.log(level) / math.log1p(-min(p, 1 - p)) + 1e-9))


def transformed_quantiles(groups: Array, p: float, c: int) -> Array:
    """Each row's estimate of the p-quantile, from the maxima across its c stretches."""
    stretches = groups.reshape(len(groups), c, -1)
    if p >= 0.5:
        return np.array([sample_quantile(group.max(axis=0), p**c) for group in stretches])
    return -np.array([sample_quantile(-group.min(axis=0), (1 - p) ** c) for group in stretches])
