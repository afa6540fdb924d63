"""Compiled passes over a series or its block means. They only add and compare."""

import numba
import numpy as np
from numpy.typing import NDArray

from procedures.interface import Array


@numba.njit(cache=True)
def count_under(values: Array, bounds: NDArray[np.int64], level: float) -> NDArray[np.int64]:
    """How many of each stretch between two bounds are below `level` (row 0), or at most it."""
    counts = np.empty((2, len(bounds) - 1), np.int64)
    for block in range(len(bounds) - 1):
        stretch = values[bounds[block] : bounds[block + 1]]
        below = at_most = 0
        for i in range(len(stretch)):
            below += stretch[i] < level
            at_most += stretch[i] <= level
        counts[0, block], counts[1, block] = below, at_most
    return counts


@numba.njit(cache=True)
def central_sums(series: Array, centre: float, unit: float) -> tuple[float, float, float]:
    """The sums of squares and of cubes of (x - centre) x unit, and its largest square."""
    squares = cubes = largest = other_squares = other_cubes = other_largest = 0.0
    for i in range(len(series) // 2):  # two chains of additions run side by side
        x, y = (series[2 * i] - centre) * unit, (series[2 * i + 1] - centre) * unit
        squares, other_squares = squares + x * x, other_squares + y * y
        cubes, other_cubes = cubes + x * x * x, other_cubes + y * y * y
        largest, other_largest = max(largest, x * x), max(other_largest, y * y)
    odd = (series[-1] - centre) * unit * (len(series) % 2)
    return (
        squares + other_squares + odd**2,
        cubes + other_cubes + odd**3,
        max(largest, other_largest, odd**2),
    )


@numba.njit(cache=True)
def batch_skewness(means: Array, fewest: int) -> tuple[float, int]:
    """The skewness of at least `fewest` longer batches that end with the last mean; their count."""
    size = max(1, len(means) // fewest)
    b, unused = divmod(len(means), size)
    batches = np.zeros(b)
    for j in range(b):
        for i in range(unused + j * size, unused + (j + 1) * size):
            batches[j] += means[i]
    spread = batches.max() - batches.min()
    if spread == 0:
        return 0.0, b
    squares, cubes, _ = central_sums(batches, batches.mean(), 1 / spread)
    return b / ((b - 1) * (b - 2)) * cubes / (squares / (b - 1)) ** 1.5, b


@numba.njit(cache=True)
def stands_out(means: Array, factor: float) -> bool:
    """Whether the first 512th, 128th or 32nd is further from the mean of the last three quarters,
    by `factor`, than any stretch as long within them.

    Comparing with the run's own extremes, not with a normal law, allows for skewed output.
    """
    count = len(means)
    centre = (means[count // 4 :] - means[-1]).mean()
    sums = np.zeros(count + 1)
    for i in range(count):
        sums[i + 1] = sums[i] + (means[i] - means[-1] - centre)
    for divisor in (512, 128, 32):
        width, furthest = max(1, count // divisor), 0.0
        for i in range(count // 4, count - width + 1):
            furthest = max(furthest, abs(sums[i + width] - sums[i]))
        if abs(sums[width]) > factor * furthest:
            return True
    return False
