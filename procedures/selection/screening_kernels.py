"""The compiled loop over pairs of systems."""

import numba
import numpy as np
from numpy.typing import NDArray

from procedures.interface import Array


@numba.njit(cache=True)
def screen(
    scores: Array,
    rows: NDArray[np.int64],
    ends: Array,
    earliest: Array,
    r: int,
    half_delta: float,
    kept: NDArray[np.bool_],
) -> tuple[int, bool]:
    """Mark in `kept` who passes the screening at r; return how many, and whether to go on.

    System i fails if some score (a sum of r observations) exceeds its own by more than
    delta/2 max(0, ends[rows[i], rows[l]] - r), which is r times Kim and Nelson's W. Systems that
    fail in this round still count as rivals. Sampling goes on while two survivors have a region
    open. Rivals are tried from the leader down, until even the `earliest` end of a row is safe.
    """
    ranking = np.argsort(scores)[::-1]
    count = 0
    for i, row in enumerate(rows):
        safe = half_delta * max(earliest[row] - r, 0.0)
        kept[i] = True
        for other in ranking:
            lead = scores[other] - scores[i]
            if lead <= safe:
                break
            if lead > half_delta * max(ends[row, rows[other]] - r, 0.0):
                kept[i] = False
                break
        count += kept[i]
    for i, row in enumerate(rows):
        if kept[i]:
            for other in range(i):
                if kept[other] and ends[row, rows[other]] > r:
                    return count, True
    return count, False
