"""Compiled lag-1 statistics of batch means, for the searches that take hundreds of them.

On a thousand values NumPy's call overhead outweighs the arithmetic. Deviations are divided by the
range before they are squared, so any scale is safe. Each statistic takes two passes.
"""

import math

import numba

from procedures.interface import Array


@numba.njit(cache=True)
def _serial_sums(values: Array, start: int, stop: int, stride: int) -> tuple[float, float, float]:
    """Sums of squared deviations, of lag-1 products and of squared steps; all 0 if tied."""
    origin = low = high = values[start]
    total, count = 0.0, 0
    for i in range(start, stop, stride):
        low, high = min(low, values[i]), max(high, values[i])
        total += values[i] - origin
        count += 1
    if low == high:
        return 0.0, 0.0, 0.0
    offset, spread = total / count, high - low
    last = -offset / spread
    squares, products, steps = last * last, 0.0, 0.0
    for i in range(start + stride, stop, stride):
        deviation = (values[i] - origin - offset) / spread
        squares += deviation * deviation
        products += deviation * last
        steps += (deviation - last) ** 2
        last = deviation
    return squares, products, steps


@numba.njit(cache=True)
def spaced_p_value(means: Array, spacer: int) -> float:
    """Von Neumann's two-sided test of the means left by spacers of that many; 0 if they tie."""
    squares, _, steps = _serial_sums(means, spacer, len(means), spacer + 1)
    if squares == 0:
        return 0.0
    b = len(means) // (spacer + 1)
    z = (1 - steps / (2 * squares)) * math.sqrt((b * b - 1) / (b - 2))
    return math.erfc(abs(z) / math.sqrt(2))


@numba.njit(cache=True)
def jackknifed_correlation(values: Array) -> float:
    """The lag-1 correlation less its first-order bias, by the two halves. Neither may be tied."""
    n, estimate = len(values), 0.0
    for start, stop, weight in ((0, n, 2.0), (0, n // 2, -0.5), (n // 2, n, -0.5)):
        squares, products, _ = _serial_sums(values, start, stop, 1)
        estimate += weight * products / squares
    return estimate
