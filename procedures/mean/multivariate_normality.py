"""Malkovich and Afifi's (1973) test of normality, for 16 or 32 vectors of four batch means."""

import math

import numpy as np
import scipy

from procedures.interface import Array
from procedures.numerics.hypothesis_tests import shapiro_wilk
from procedures.numerics.moments import unit_deviations

VECTORS = 32
DIMENSION = 4

# For 16 vectors: W's critical value at each level, from 400,000 simulated normal samples.
CRITICAL_VALUES_OF_16 = {0.01: 0.687, 0.05: 0.752, 0.1: 0.784, 0.2: 0.818, 0.3: 0.840, 0.5: 0.871}

# For 32: simulated critical values at the levels 0.10 exp(-0.18421 i^2), i = 0..6, and a line in
# the level's normal quantile that ln(1 - W) follows beyond them.
_CRITICAL_VALUES = np.array([0.8864, 0.8816, 0.8672, 0.8439, 0.8112, 0.771, 0.727])
_LOG_LEVELS = math.log(0.10) - 0.18421 * np.arange(7) ** 2
_INTERCEPT, _SLOPE = -2.644, -0.3747


def malkovich_afifi(vectors: Array) -> float:
    """Shapiro-Wilk's W of the rows, projected towards the most outlying; 0 if they are flat."""
    scaled = unit_deviations(vectors.ravel())[0].reshape(vectors.shape)
    centred = scaled - scaled.mean(axis=0)
    # With centred = U S V', the products y_i' M^-1 y_j are those of the rows of U.
    whitened, singular_values, _ = np.linalg.svd(centred, full_matrices=False)
    if singular_values[-1] <= 1e-12 * singular_values[0]:
        return 0.0
    farthest = whitened[(whitened * whitened).sum(axis=1).argmax()]
    return shapiro_wilk((whitened * farthest).sum(axis=1))[0]


def critical_value(log_level: float) -> float:
    """The normality of 32 vectors is rejected when W falls below this."""
    z = float(scipy.special.ndtri_exp(log_level))
    line = _INTERCEPT + _SLOPE * z
    log_gap = np.interp(
        -z, -scipy.special.ndtri_exp(_LOG_LEVELS), np.log1p(-_CRITICAL_VALUES), line, line
    )
    return 1 - math.exp(log_gap)
