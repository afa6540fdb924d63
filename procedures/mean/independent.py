"""The t interval from values taken as independent: the outputs of runs, or batch means."""

import math

from procedures.errors import InsufficientData
from procedures.interface import Array, Interval
from procedures.numerics.intervals import t_interval
from procedures.numerics.moments import standard_deviation


def independent_interval(values: Array, confidence: float, origin: float = 0.0) -> Interval:
    """The interval for the mean of `origin + values`."""
    count = len(values)
    if count < 2:
        raise InsufficientData(2, count, "a variance takes two values")
    standard_error = standard_deviation(values) / math.sqrt(count)
    return t_interval(origin + float(values.mean()), standard_error, count - 1, confidence)
