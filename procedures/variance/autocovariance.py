"""Sample autocovariances."""

import numpy as np
import scipy

from procedures.interface import Array
from procedures.numerics.moments import sum_of_products

# Up to this many lags, a product per lag costs less than two transforms.
_MOST_DIRECT_LAGS = 64


def autocovariances(deviations: Array, count: int) -> Array:
    """Lags 0 to count - 1. The divisor is n at every lag, which keeps them positive definite."""
    n = len(deviations)
    if count <= _MOST_DIRECT_LAGS:
        sums = [sum_of_products(deviations[lag:], deviations[: n - lag]) for lag in range(count)]
        return np.array(sums) / n

    length = scipy.fft.next_fast_len(n + count, real=True)
    transform = scipy.fft.rfft(deviations, length)
    return scipy.fft.irfft(transform.real**2 + transform.imag**2, length)[:count] / n
