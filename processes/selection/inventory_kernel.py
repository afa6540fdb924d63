"""The compiled month-by-month loop of the inventory model."""

import numba
import numpy as np
from numpy.typing import NDArray

from processes.interface import Array


@numba.njit(cache=True)
def average_costs(
    demands: NDArray[np.int64],
    reorder_point: int,
    order_up_to: int,
    setup_cost: int,
    unit_cost: int,
    holding_cost: int,
    shortage_cost: int,
) -> Array:
    """Cost per month for each row of monthly demands. Totals are integers, so exact; one pass."""
    replications, months = demands.shape
    averages = np.empty(replications)
    for i in range(replications):
        level = order_up_to
        total = 0
        for month in range(months):
            if level < reorder_point:
                total += setup_cost + unit_cost * (order_up_to - level)
                level = order_up_to
            level -= demands[i, month]
            total += holding_cost * level if level > 0 else -shortage_cost * level
        averages[i] = total / months
    return averages
