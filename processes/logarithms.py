"""Logarithms, several at a time. NumPy takes them one by one unless the processor has AVX-512."""

import math

import numba
import numpy as np

from processes.interface import Array

_ROOT_HALF = np.float64(math.sqrt(0.5)).view(np.int64)


@numba.njit(cache=True, error_model="numpy", fastmath={"contract"})
def log_in_place(values: Array) -> None:
    """Right to a few units in the last place, for finite numbers of at least 2^-1022 only.

    With x = 2^k m and m within a factor of root 2 of 1, log x = k log 2 + 2 artanh s, where
    s = (m - 1) / (m + 1). As |s| < 0.172, ten terms of the series leave less than rounding does.
    """
    ratios = np.empty_like(values)
    # Two short loops overlap their passes better than one long one.
    for i in range(len(values)):
        bits = np.float64(values[i]).view(np.int64)
        k = (bits - _ROOT_HALF) >> 52
        m = np.int64(bits - (k << 52)).view(np.float64)
        ratios[i], values[i] = (m - 1) / (m + 1), np.int32(k) * math.log(2)
    for i in range(len(values)):
        s = ratios[i]
        w = s**4
        even = 2 + w * (2 / 5 + w * (2 / 9 + w * (2 / 13 + w * (2 / 17))))
        odd = 2 / 3 + w * (2 / 7 + w * (2 / 11 + w * (2 / 15 + w * (2 / 19))))
        values[i] += s * (even + s * s * odd)
