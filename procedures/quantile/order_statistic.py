"""The distribution-free interval for a quantile of independent observations."""

import math
from bisect import bisect_right
from dataclasses import dataclass

import scipy

from procedures.base import FixedSample, requested_p
from procedures.errors import InsufficientData
from procedures.interface import Array, Interval, Quantile, Request, trace
from procedures.numerics.order_statistics import order_statistic, sample_quantile
from procedures.quantile.common import tied


@dataclass(frozen=True, kw_only=True)
class OrderStatistic(FixedSample):
    """The interval between two order statistics.

    If the observations are independent, the number under the p-quantile is binomial. The two ranks
    are the closest that leave at most half of 1 - confidence in each of its tails. On positively
    correlated output the interval is too short, which shows what ignoring correlation costs.
    """

    targets = (Quantile,)

    def from_series(self, series: Array, request: Request) -> Interval:
        p, n, tail = requested_p(request), len(series), (1 - request.confidence) / 2
        lower, upper = _safe_rank(n, p, tail), n + 1 - _safe_rank(n, 1 - p, tail)
        if lower < 1 or upper > n:
            needed = math.ceil(math.log(tail) / math.log1p(-min(p, 1 - p)))
            reason = f"to have observations on both sides of the {p:g}-quantile"
            raise InsufficientData(max(needed, n + 1), n, reason)
        trace("order statistics %d and %d of %d", lower, upper, n)
        low, high = order_statistic(series, lower), order_statistic(series, upper)
        if low == high:
            raise tied(p)
        return Interval(estimate=sample_quantile(series, p), low=low, high=high)


def _safe_rank(n: int, p: float, tail: float) -> int:
    """The largest k, or 0, with P(Binomial(n, p) < k) <= tail."""
    return bisect_right(
        range(1, n + 1), tail, key=lambda k: float(scipy.special.betainc(n - k + 1, k, 1 - p))
    )
