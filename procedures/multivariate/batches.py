"""Cuts runs into batches that are long enough to count as independent."""

import math
from collections.abc import Sequence

import numpy as np

from procedures.errors import InsufficientData
from procedures.interface import Array
from procedures.numerics.moments import root_mean_square

_FEWEST, _MOST = 10, 30
_EFFECTIVE_SIZE_OF_A_BATCH = 100


def batch_count(effective_size: float | None) -> int:
    """From 10 to 30, each worth 100 independent observations if there are that many.

    Args:
        effective_size: How many independent observations the data are worth, if that is known.
    """
    return int(min(_MOST, max(_FEWEST, (effective_size or 0) / _EFFECTIVE_SIZE_OF_A_BATCH)))


def split_batches(runs: Sequence[Array], count: int) -> list[Array]:
    """About `count` batches that hold every observation, or whole runs if there are 10 or more.

    Args:
        runs: Independent runs, with any warm-up deleted.
        count: The number of batches wanted, in all.
    """
    if len(runs) >= _FEWEST:
        return list(runs)
    total = sum(map(len, runs))
    return [
        batch
        for run in runs
        for batch in np.array_split(run, min(len(run), math.ceil(count * len(run) / total)))
    ]


def standard_error(values: Array) -> float:
    """The standard error of the mean of independent values. It is 0 if they are all equal."""
    count = len(values)
    if count < 2:
        raise InsufficientData(2, count, "a variance takes two runs or batches")
    if values.min() == values.max():
        return 0.0
    return root_mean_square(values - values.mean(), count * (count - 1))
