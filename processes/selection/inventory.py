"""The five (s, S) inventory policies of Koenig and Law (1985)."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

import numba
import numpy as np
import scipy
from numpy.typing import NDArray

from processes.interface import Array
from processes.selection.problem import Problem

POLICIES = ((20, 40), (20, 80), (40, 60), (40, 100), (60, 100))
MONTHS = 30
MEAN_DEMAND = 25
SETUP_COST, UNIT_COST, HOLDING_COST, SHORTAGE_COST = 32, 3, 1, 5

# A larger demand has probability below 1e-40.
_LARGEST_DEMAND = 125
# Small, because most policies are dropped after ten replications.
_BLOCK = 64


@dataclass(frozen=True)
class Policy:
    """Independent replications of the average monthly cost over 30 months, starting from level S.

    Each month a level strictly below s is raised to S at once, at 32 plus 3 per unit. Then a
    Poisson(25) demand is met or backlogged, and each unit held costs 1 and each unit short 5.
    """

    reorder_point: int
    order_up_to: int

    @property
    def mean(self) -> float:
        return _expected_cost(self.reorder_point, self.order_up_to)

    def blocks(self, rng: np.random.Generator) -> Iterator[Array]:
        while True:
            demands = rng.poisson(MEAN_DEMAND, (_BLOCK, MONTHS))
            yield _average_costs(demands, self.reorder_point, self.order_up_to)


@numba.njit(cache=True)
def _average_costs(demands: NDArray[np.int64], reorder_point: int, order_up_to: int) -> Array:
    """Cost per month for each row of monthly demands. Totals are integers, so exact; one pass."""
    replications, months = demands.shape
    averages = np.empty(replications)
    for i in range(replications):
        level = order_up_to
        total = 0
        for month in range(months):
            if level < reorder_point:
                total += SETUP_COST + UNIT_COST * (order_up_to - level)
                level = order_up_to
            level -= demands[i, month]
            total += HOLDING_COST * level if level > 0 else -SHORTAGE_COST * level
        averages[i] = total / months
    return averages


@lru_cache
def _expected_cost(reorder_point: int, order_up_to: int) -> float:
    """Follow the exact distribution of the level, a Markov chain, from month to month."""
    demands = np.arange(_LARGEST_DEMAND + 1)
    log_chances = demands * np.log(MEAN_DEMAND) - MEAN_DEMAND - scipy.special.gammaln(demands + 1)
    # Levels run downwards from S, so that a demand is a convolution.
    levels = np.arange(order_up_to, reorder_point - _LARGEST_DEMAND - 1, -1)
    low = levels < reorder_point
    order_costs = np.where(low, SETUP_COST + UNIT_COST * (order_up_to - levels), 0)
    stock_costs = np.where(levels > 0, HOLDING_COST * levels, -SHORTAGE_COST * levels)
    distribution = (levels == order_up_to).astype(float)
    total = 0.0
    for _ in range(MONTHS):
        total += (distribution * order_costs).sum()
        stocked = distribution[~low]
        stocked[0] += distribution[low].sum()
        distribution = np.convolve(stocked, np.exp(log_chances))
        total += (distribution * stock_costs).sum()
    return float(total / MONTHS)


@dataclass(frozen=True, kw_only=True)
class Inventory(Problem):
    """Find the cheapest of five policies. Common random numbers give them the same demands."""

    larger_is_better = False

    def members(self) -> list[Policy]:
        return [Policy(*levels) for levels in POLICIES]
