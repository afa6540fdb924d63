"""Compiled loops over pairs of systems."""

import numba
import numpy as np
from numpy.typing import NDArray

from procedures.interface import Array


@numba.njit(cache=True)
def difference_variances(deviations: Array) -> Array:
    """The sample variance of the difference of every two rows, each of which has mean 0.

    Differences are formed before squaring, so strongly correlated rows lose no digits.
    Costs k^2 n / 2 for k rows of n.
    """
    k, n = deviations.shape
    variances = np.zeros((k, k))
    for i in range(k):
        for other in range(i):
            total = 0.0
            for j in range(n):
                difference = deviations[i, j] - deviations[other, j]
                total += difference * difference
            variances[i, other] = variances[other, i] = total / (n - 1)
    return variances


@numba.njit(cache=True)
def screen(
    scores: Array, ends: Array, r: int, half_delta: float, kept: NDArray[np.bool_]
) -> tuple[int, bool]:
    """Mark in `kept` who passes the screening at r; return how many, and whether to go on.

    System i fails if some score (a sum of r observations) exceeds its own by more than
    delta/2 max(0, ends[i, l] - r), which is r times Kim and Nelson's W. Systems that fail in
    this round still count as rivals. Sampling goes on while two survivors have a region open.
    Costs k^2, in a branch-free inner loop.
    """
    k = len(scores)
    count = 0
    for i in range(k):
        beaten = False
        for other in range(k):
            beaten |= scores[other] - scores[i] > half_delta * max(ends[i, other] - r, 0.0)
        kept[i] = not beaten
        count += kept[i]
    for i in range(k):
        if kept[i]:
            for other in range(i):
                if kept[other] and ends[i, other] > r:
                    return count, True
    return count, False
