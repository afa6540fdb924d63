"""A histogram and a density estimate, with intervals that allow for correlation.

A bin's probability, and a kernel's value at a point, is the mean of a series with values in
[0, 1]. Its standard error therefore comes from batch means, like that of any other mean.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from procedures.errors import DegenerateData, InsufficientData
from procedures.interface import Array
from procedures.numerics.intervals import t_critical
from procedures.numerics.moments import NO_SPREAD, standard_deviation

_BINS = 25
_MOST_POINTS = 400
_PILOT_SIZE = 50_000
_TAIL = 0.002
_ATOM_SHARE, _ATOM_COUNT = 0.02, 5
# A triangular kernel that reaches this far has a standard deviation of 1.
_TRIANGLE_REACH = math.sqrt(6)


@dataclass(frozen=True, eq=False)
class Band:
    """Estimates, each with an interval that has the confidence by itself."""

    estimate: Array
    low: Array
    high: Array


@dataclass(frozen=True, eq=False)
class Distribution:
    """Bin i holds edges[i] <= x < edges[i + 1], and the last bin also holds its upper edge.

    `atoms` are single values that are too common to have a density. The density at `points` leaves
    them out, so it integrates to the share of the other values. Discrete output has no points.
    """

    edges: Array
    probability: Band
    points: Array
    density: Band
    atoms: Array
    confidence: float


def estimate_distribution(batches: Sequence[Array], confidence: float = 0.95) -> Distribution:
    """From batches or runs that are independent of each other. Reconstructed.

    Args:
        batches: The observations of each, as `split_batches` gives them.
        confidence: The level of each bin's and each point's own interval.
    """
    if len(batches) < 2:
        raise InsufficientData(2, len(batches), "a variance takes two runs or batches")
    size = sum(map(len, batches))
    weights = np.array([len(batch) / size for batch in batches])
    least, most = min(map(np.min, batches)), max(map(np.max, batches))
    if least == most:
        raise DegenerateData(NO_SPREAD)
    pilot = _pilot(batches, size)
    whole = bool((pilot == np.round(pilot)).all() and most - least < 2**31)
    edges = _edges(pilot, least, most, whole)
    shares = np.array([np.histogram(batch, edges)[0] / len(batch) for batch in batches])

    values, counts = np.unique(pilot, return_counts=True)
    atoms = values[counts >= max(_ATOM_COUNT, _ATOM_SHARE * len(pilot))]
    rest = pilot[~np.isin(pilot, atoms)]
    points, density = np.empty(0), Band(*np.empty((3, 0)))
    if len(np.unique(rest)) > 2 * _BINS:
        points = _grid(rest, size * len(rest) / len(pilot), whole)
        means = np.array([_kernel_means(batch, points, atoms) for batch in batches])
        kernels = _band(means, weights, confidence)
        reach = points[1] - points[0]
        density = Band(kernels.estimate / reach, kernels.low / reach, kernels.high / reach)
    return Distribution(
        edges, _band(shares, weights, confidence), points, density, atoms, confidence
    )


def _pilot(batches: Sequence[Array], size: int) -> Array:
    """Enough of the values to choose bins by. A fixed stride could fall in step with a cycle."""
    if size <= _PILOT_SIZE:
        return np.concatenate(batches)
    rng = np.random.default_rng(0)
    return np.concatenate([rng.choice(b, math.ceil(_PILOT_SIZE * len(b) / size)) for b in batches])


def _edges(pilot: Array, least: float, most: float, whole: bool) -> Array:
    """Round, equal bins over the bulk of the values; the outer two stretch to the extremes."""
    low, high = np.quantile(pilot, [_TAIL, 1 - _TAIL])
    rough = ((high - low) or (most - least)) / _BINS
    unit = 10.0 ** math.floor(math.log10(rough))
    width = max(unit * min(step for step in (1, 2, 5, 10) if unit * step >= rough), whole)
    steps = np.arange(math.floor(low / width), math.floor(high / width) + 2)
    edges = steps * width - whole / 2
    edges[0], edges[-1] = min(edges[0], least - whole / 2), max(edges[-1], most + whole / 2)
    return edges


def _grid(pilot: Array, size: float, whole: bool) -> Array:
    """Points one kernel's reach apart. The first and last kernels lie within the values."""
    low, lower, upper, high = np.quantile(pilot, [_TAIL, 0.25, 0.75, 1 - _TAIL])
    spread = min(standard_deviation(pilot), (upper - lower) / 1.34 or math.inf)
    # Silverman's rule with n^(-1/3) for n^(-1/5), since the intervals ignore the smoothing bias.
    reach = max(_TRIANGLE_REACH * 0.9 * spread * size ** (-1 / 3), (high - low) / _MOST_POINTS)
    reach = math.ceil(reach) if whole else reach
    return low + reach * np.arange(1, max(3, math.floor((high - low) / reach)))


def _kernel_means(batch: Array, points: Array, atoms: Array) -> Array:
    """The mean of max(0, 1 - |x - point| / spacing): each value is shared by its two neighbours."""
    count = len(points)
    places = (batch[~np.isin(batch, atoms)] - points[0]) / (points[1] - points[0]) + 1
    places = places[(places > 0) & (places < count + 1)]
    left = places.astype(np.intp)
    sums = np.bincount(left, 1 - (places - left), count + 2)
    sums += np.bincount(left + 1, places - left, count + 2)
    return sums[1:-1] / len(batch)


def _band(shares: Array, weights: Array, confidence: float) -> Band:
    """Wilson's interval for each column, at the sample size that its batch means' variance implies.

    Unlike the t interval it stays in [0, 1], and it reaches further up for a rare bin.
    """
    p = np.minimum(weights @ shares, 1)
    variance = weights**2 @ (shares - p) ** 2 * len(shares) / (len(shares) - 1)
    varies = np.ptp(shares, axis=0) > 0
    # One over the effective sample size. A constant column takes the largest of the others.
    weight = np.divide(variance, p * (1 - p), out=np.zeros_like(p), where=varies)
    weight[~varies] = weight.max()
    k = t_critical(confidence, len(shares) - 1) ** 2 * weight
    centre, arm = (p + k / 2) / (1 + k), np.sqrt(k * p * (1 - p) + k * k / 4) / (1 + k)
    return Band(p, np.clip(centre - arm, 0, p), np.clip(centre + arm, p, 1))
