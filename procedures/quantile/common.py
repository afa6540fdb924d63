"""Checks and small steps that the quantile procedures share."""

import math
from typing import Any

from procedures.errors import DegenerateData, InsufficientData
from procedures.interface import Array, Interval
from procedures.numerics.intervals import independent_interval, skew_adjusted_arms
from procedures.numerics.moments import correlation_factor, skewness
from procedures.numerics.order_statistics import RANK_SHRINK
from procedures.numerics.quantile_areas import sectioning_standard_error


def tied(p: float) -> DegenerateData:
    return DegenerateData(
        f"the values at the {p:g}-quantile are constant or tied, so there is no spread to "
        "estimate a variance from"
    )


def require_spread(estimates: Array, p: float) -> None:
    if estimates.min() == estimates.max():
        raise tied(p)


def shortest_batch(p: float, beyond: int = 1) -> int:
    """The fewest observations of which `beyond` are expected past the p-quantile."""
    # 2^-53 allows for the rounding error of p, which is large relative to a small 1 - p.
    return math.ceil(beyond / min(p, 1 - p + 2.0**-53) * RANK_SHRINK)


def require_length(series: Array, p: float, batches: int = 1, beyond: int = 1) -> None:
    """Refuse a series whose batches are too short to reach past the p-quantile."""
    size = shortest_batch(p, beyond)
    if len(series) < batches * size:
        layout = f"{batches} batches of {size:,}, each " if batches > 1 else ""
        reason = f"{layout}to have {beyond} or more beyond the {p:g}-quantile"
        raise InsufficientData(batches * size, len(series), reason)


def layout(series: Array, batches: Array) -> dict[str, Any]:
    """The fields of an Interval that describe the last equal batches of a series."""
    count, size = batches.shape
    return {"batch_size": size, "batch_count": count, "warmup": len(series) - batches.size}


def mean_interval(estimates: Array, p: float, confidence: float, **details: Any) -> Interval:
    """The t interval around the average of independent estimates of the p-quantile."""
    require_spread(estimates, p)
    return independent_interval(estimates, confidence, **details)


def adjusted_arms(
    quantiles: Array, estimate: float, confidence: float, *, correlated: bool = True
) -> tuple[float, float]:
    """The sectioning interval's two arms, adjusted for skewness and positive correlation."""
    b = len(quantiles)
    inflation = math.sqrt(max(1.0, correlation_factor(quantiles))) if correlated else 1.0
    standard_error = inflation * sectioning_standard_error(quantiles, estimate)
    lower, upper = skew_adjusted_arms(skewness(quantiles), b, b - 1, confidence)
    return lower * standard_error, upper * standard_error
