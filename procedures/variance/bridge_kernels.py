"""Compiled sums over the standardized time series of batches.

With S the partial sums of a batch of m, its bridge is T_k = (k/m) S_m - S_k for k = 1..m.
Every kernel takes centred values and costs O(n), whatever m is.
"""

import numba
import numpy as np

from procedures.interface import Array

TERMS = 3


@numba.njit(cache=True)
def overlapping_sums(values: Array, at_nodes: Array, basis: Array) -> tuple[float, float]:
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
        for p in range(TERMS):
            weight += at_nodes[0, p] * basis[k, p]
        w0, w1, w2 = w0 + weight, w1 + weight * k * tick, w2 + weight * (k * tick) ** 2

    path, windows = np.empty(2 * m), np.empty((TERMS, 3))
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
        for p in range(TERMS):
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
            for p in range(TERMS):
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
