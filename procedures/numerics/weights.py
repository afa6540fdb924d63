"""Weight functions for the area under a standardized time series.

Each makes the weighted area under a Brownian bridge standard normal: the constant of Schruben
(1983), the quadratic of Goldsman et al. (1990) and the cosines of Foley and Goldsman (1999).
"""

import math
from collections.abc import Callable

import numpy as np

from procedures.interface import Array

WEIGHTS: dict[str, Callable[[Array, int], Array]] = {
    "constant": lambda t, _: np.full_like(t, math.sqrt(12)),
    "quadratic": lambda t, _: math.sqrt(840) * (3 * t * t - 3 * t + 0.5),
    "cosine": lambda t, j: math.sqrt(8) * math.pi * j * np.cos(2 * math.pi * j * t),
}


def area_weights(name: str, m: int, frequency: int = 1) -> Array:
    """w(k/m) for k = 1..m. Only the cosine weight has a frequency."""
    return WEIGHTS[name](np.arange(1.0, m + 1) / m, frequency)
