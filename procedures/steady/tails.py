"""Whether the tails are too heavy for a variance to exist."""

import math

import numpy as np

from procedures.interface import Array
from procedures.numerics.order_statistics import order_statistic, sample_quantile
from procedures.sources import frozen

# Above this tail index the variance is infinite, and above 1 so is the mean.
NO_VARIANCE = 0.5
_TAIL_ROOTS = 3
_FEWEST_IN_TAIL = 20


def tail_index(series: Array) -> tuple[float, float]:
    """The moment estimator from the largest 3 sqrt(n) distances to the median, and its error.

    It is Hill's estimator plus a term that removes Hill's bias on light tails. The error is that at
    an index of 1/2, and counts neighbours in time as one.
    """
    distances = series - sample_quantile(series, 0.5)
    np.abs(distances, out=distances)
    n = len(series)
    wanted = min(round(_TAIL_ROOTS * math.sqrt(n)), int(np.count_nonzero(distances)) // 2)
    if wanted < _FEWEST_IN_TAIL:
        return 0.0, math.inf
    threshold = order_statistic(frozen(distances), n - wanted)
    places = np.flatnonzero(distances > threshold)
    excess = np.log(distances[places]) - math.log(threshold)
    if len(excess) < _FEWEST_IN_TAIL or excess.min() == excess.max():
        return 0.0, math.inf
    hill = float(excess.mean())
    index = hill + 1 - float((excess**2).mean()) / (2 * float(excess.var()))
    clusters = 1 + np.count_nonzero(np.diff(places * wanted // n))
    return index, math.sqrt((1 + NO_VARIANCE**2) / clusters)
