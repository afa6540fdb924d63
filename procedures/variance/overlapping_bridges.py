"""Weighted sums over the standardized time series of every overlapping batch, in O(n)."""

import math
from collections.abc import Callable

import numpy as np

from procedures.interface import Array
from procedures.variance.bridge_kernels import overlapping_sums


def overlapping_averages(
    deviations: Array, m: int, weight: Callable[[Array], Array], frequency: int | None = None
) -> tuple[float, float]:
    """The area and the Cramer-von Mises estimators, averaged over the n - m + 1 batches.

    `weight` is a polynomial of degree at most 2, or a cosine of the given frequency. Shifted in
    time it stays in its family, so its values at three nodes interpolate it exactly.
    """
    times = np.arange(2.0 * m) / m
    if frequency is None:
        nodes = (0.0, 1.0, 2.0)
        basis = ((times - 1) * (times - 2) / 2, times * (2 - times), times * (times - 1) / 2)
    else:
        angles = 2 * math.pi * frequency * times
        nodes = (0.0, 1 / (4 * frequency), 0.0)
        basis = (np.cos(angles), np.sin(angles), np.zeros(2 * m))
    at_nodes = np.column_stack([weight(node - times[:m]) for node in nodes])
    areas, squares = overlapping_sums(deviations, at_nodes, np.column_stack(basis))
    count = len(deviations) - m + 1
    return areas / (count * m**3), squares / (count * m**2)
