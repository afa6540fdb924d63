"""Variances in units of delta^2, which do not depend on the data's scale or origin."""

import numpy as np
from numpy.typing import NDArray

from procedures.errors import ProcedureError
from procedures.interface import Array, trace

# Beyond this a float no longer counts in ones.
_LARGEST_COUNT = 2.0**53
# Beyond this many deltas a deviation is not safe to square.
_LARGEST_DEVIATION = 1e100
_TOO_NOISY = (
    "delta is so small against the noise that no run could be long enough; "
    "give delta in the units of the output"
)


def in_deltas(values: Array, delta: float) -> Array:
    """`values` / delta, checked to be safe to square."""
    if not float(np.abs(values).max()) <= _LARGEST_DEVIATION * delta:
        raise ProcedureError(_TOO_NOISY)
    return values / delta


def deviations(rows: Array) -> Array:
    """Each row less its mean; exactly 0 for a constant row, whose mean might be rounded."""
    shifted = rows - rows[:, :1]
    return shifted - shifted.mean(axis=1, keepdims=True)


def relative_variances(rows: Array, delta: float) -> Array:
    """S^2 / delta^2 for each row."""
    return (in_deltas(deviations(rows), delta) ** 2).sum(axis=1) / (rows.shape[1] - 1)


def total_sizes(h: float, variances: Array, first_stage: int) -> NDArray[np.int64]:
    """Rinott's sample sizes, first stage included, from variances in units of delta^2."""
    sizes = np.maximum(np.ceil(h * h * variances), first_stage)
    if not sizes.max() < _LARGEST_COUNT:
        raise ProcedureError(_TOO_NOISY)
    counts = sizes.astype(np.int64)
    trace("Rinott's constant %.4f gives sample sizes %s", h, counts)
    return counts
