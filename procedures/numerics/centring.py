"""Long series in units of their own spread, in which sums of squares are safe to take."""

import math
import sys

import numpy as np

from procedures.errors import DegenerateData, ProcedureError
from procedures.interface import Array
from procedures.numerics.centring_kernels import fill_batch_sums
from procedures.numerics.moments import NO_SPREAD
from procedures.sources import as_series, frozen


def for_kernels(series: Array) -> Array:
    """A `frozen` view. Anything but a float64 series is checked as it is converted."""
    if type(series) is not np.ndarray or series.dtype != np.float64 or series.ndim != 1:
        return as_series(series)
    return frozen(series)


def without_first(series: Array, count: int) -> Array:
    """Checked before it is cut, so that a NaN is reported at its place in the whole series."""
    return as_series(series)[count:] if count else for_kernels(series)


def batch_offsets(series: Array, size: int) -> tuple[Array, float]:
    """Batch means less the last value, and the mean distance of the values from it: the scale.

    The last value is the origin because no initial transient reaches it.
    """
    series = for_kernels(series)
    sums = np.empty(len(series) // size)
    scale = fill_batch_sums(series, float(series[-1]), size, sums) / len(series)
    if not math.isfinite(scale):
        as_series(series)  # names the position of a NaN or an infinity
        raise ProcedureError("the values are too large to add up; express them in larger units")
    if scale < sys.float_info.min:
        raise DegenerateData(NO_SPREAD)
    sums /= size
    return sums, scale


def centre_and_scale(series: Array) -> tuple[float, float]:
    offsets, scale = batch_offsets(series, len(series))
    return float(for_kernels(series)[-1] + offsets[0]), scale


def unit_batch_means(series: Array, size: int) -> tuple[Array, float]:
    """Deviations of the batch means from their mean, in units of the scale; and the scale."""
    if size == 1:
        centre, scale = centre_and_scale(series)
        deviations = for_kernels(series) - centre
    else:
        deviations, scale = batch_offsets(series, size)
        deviations -= deviations.mean()
    deviations *= 1 / scale
    return deviations, scale
