"""Weighted sums over the standardized time series of every overlapping batch, in O(n).

With S the partial sums of a batch of m centred values, its bridge is T_k = (k/m) S_m - S_k.
"""

import math
from collections.abc import Callable

import numba
import numpy as np

from procedures.interface import Array

_TERMS = 3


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
    areas, squares = _overlapping_sums(deviations, at_nodes, np.column_stack(basis))
    count = len(deviations) - m + 1
    return areas / (count * m**3), squares / (count * m**2)


@numba.njit(cache=True)
def _overlapping_sums(values: Array, at_nodes: Array, basis: Array) -> tuple[float, float]:
    """The sums over all overlapping batches of (sum w_k T_k)^2 and of sum w_k T_k^2.

    The weight must separate: w((j - i) / m) = sum over p of at_nodes[i, p] basis[j, p], for
    i < m and j < 2m. A batch then needs only window sums of basis x S, basis x S x time and
    basis x S^2, and these slide in O(1). They and S start afresh every m batches, about the local
    mean, so rounding does not build up and the differences cancel few digits.
    """
    m = len(at_nodes)
    tick = 1 / m
    w0 = w1 = w2 = 0.0  # sums of w, w t and w t^2
    for k in range(1, m + 1):
        weight = 0.0
        for p in range(_TERMS):
            weight += at_nodes[0, p] * basis[k, p]
        w0, w1, w2 = w0 + weight, w1 + weight * k * tick, w2 + weight * (k * tick) ** 2

    path, windows = np.empty(2 * m), np.empty((_TERMS, 3))
    areas = squares = 0.0
    for start in range(0, len(values) - m + 1, m):
        stretch = values[start : start + 2 * m - 1]
        mean = 0.0
        for j in range(len(stretch)):
            mean += stretch[j]
        mean /= len(stretch)
        path[0] = height = 0.0
        for j in range(len(stretch)):
            height += stretch[j] - mean
            path[j + 1] = height
        for p in range(_TERMS):
            plain = timed = squared = 0.0
            for j in range(m):
                term = basis[j, p] * path[j]
                plain += term
                timed += term * j * tick
                squared += term * path[j]
            windows[p, 0], windows[p, 1], windows[p, 2] = plain, timed, squared
        for i in range(len(stretch) - m + 1):
            first, last, time = path[i], path[i + m], i * tick
            plain = timed = squared = 0.0
            for p in range(_TERMS):
                leaving, entering = basis[i, p] * first, basis[i + m, p] * last
                windows[p, 0] += entering - leaving
                windows[p, 1] += entering * (time + 1) - leaving * time
                windows[p, 2] += entering * last - leaving * first
                plain += at_nodes[i, p] * windows[p, 0]
                timed += at_nodes[i, p] * windows[p, 1]
                squared += at_nodes[i, p] * windows[p, 2]
            rise = last - first
            areas += (w0 * first + w1 * rise - plain) ** 2
            chord = w0 * first * first + 2 * w1 * first * rise + w2 * rise * rise
            squares += chord - 2 * (first * plain + rise * (timed - time * plain)) + squared
    return areas, squares
