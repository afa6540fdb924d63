"""Nonoverlapping batches."""

import numpy as np
from numpy.typing import ArrayLike

from procedures.interface import Array
from procedures.settings import require


def as_batches(batches: ArrayLike) -> Array:
    rows = np.asarray(batches, dtype=np.float64)
    require(
        rows.ndim == 2 and rows.size > 0,
        f"batches needs a batch in each row, not the shape {rows.shape}; use reshape(count, -1)",
    )
    return rows


def last_batches(series: Array, count: int) -> Array:
    """`count` equal batches as rows. Leftovers go from the start, where any transient is."""
    return series[len(series) % count :].reshape(count, -1)


def batch_means(series: Array, size: int) -> Array:
    """Means of consecutive batches of `size`, counted from the start; leftovers are ignored."""
    count = len(series) // size
    return series[: count * size].reshape(count, size).mean(axis=1)
