"""Compiled sums over batches and sliding windows.

Each value has an origin subtracted before it is added, so a large common offset costs no digits.
Each kernel is one pass over the series, and allocates nothing.
"""

import numba

from procedures.interface import Array


@numba.njit(cache=True)
def fill_batch_sums(series: Array, origin: float, size: int, sums: Array) -> float:
    """Sum the deviations in each batch; return the total of their absolute values."""
    total = 0.0
    for batch in range(len(sums)):
        values = series[batch * size : (batch + 1) * size]
        a = b = c = d = left = right = 0.0  # chains of additions that run side by side
        for i in range(size // 4):
            w, x = values[4 * i] - origin, values[4 * i + 1] - origin
            y, z = values[4 * i + 2] - origin, values[4 * i + 3] - origin
            a, b, c, d = a + w, b + x, c + y, d + z
            left += abs(w) + abs(x)
            right += abs(y) + abs(z)
        for i in range(size - size % 4, size):
            a += values[i] - origin
            left += abs(values[i] - origin)
        sums[batch] = (a + b) + (c + d)
        total += left + right
    return total


@numba.njit(cache=True)
def squared_window_sums(
    series: Array, centre: float, unit: float, size: int, step: int
) -> tuple[float, float]:
    """Squares of the sums of (x - centre) x unit in windows of `size`.

    Returns their total over the whole windows that start every `step` values, and over the
    windows that hang off either end of the series.
    """
    window = overhang = 0.0
    for i in range(size):
        overhang += window * window
        window += (series[i] - centre) * unit
    whole = window * window
    entering, wait = series[size:], step
    for i in range(len(entering)):
        window += (entering[i] - series[i]) * unit
        wait -= 1
        if wait == 0:
            whole += window * window
            wait = step
    leaving = series[len(series) - size :]
    for i in range(size - 1):
        window -= (leaving[i] - centre) * unit
        overhang += window * window
    return whole, overhang
