"""Nonoverlapping batches."""

from procedures.errors import InsufficientData
from procedures.interface import Array


def last_batches(series: Array, count: int, minimum_size: int = 1) -> Array:
    """`count` equal batches as rows. Leftovers go from the start, where any transient is."""
    size = len(series) // count
    if size < minimum_size:
        raise InsufficientData(
            count * minimum_size, len(series), f"{count} batches of at least {minimum_size}"
        )
    return series[len(series) - count * size :].reshape(count, size)


def batch_means(series: Array, size: int) -> Array:
    """Means of consecutive batches of `size`, counted from the start; leftovers are ignored."""
    count = len(series) // size
    return series[: count * size].reshape(count, size).mean(axis=1)
