"""A Markov-switching mixture of normals."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import scipy

from procedures.settings import NUMBER, POSITIVE, ListOf, Number, Whole, require, setting
from processes.interface import OR_STATIONARY, STATIONARY, Array, block_sizes
from processes.laws import ExponentiallyCorrelated, inverse, normal_density, quantile_variance


@dataclass(frozen=True, kw_only=True)
class Multimodal(ExponentiallyCorrelated):
    """Each value is normal about the current mode, with that mode's standard deviation.

    Before each value, with `switch_probability`, the mode is drawn afresh by `weights` (it may
    come out the same). `start` is the mode before the first value, counted from 0.
    The default weights put the 0.3- and 0.9-quantiles on the edges of the two valleys.
    """

    weights: tuple[float, ...] = setting((0.31, 0.58, 0.11), ListOf(POSITIVE), "Each mode's share")
    means: tuple[float, ...] = setting((10.0, 20.0, 35.0), ListOf(NUMBER), "Centre of each mode")
    sds: tuple[float, ...] = setting((0.5, 1.0, 0.5), ListOf(POSITIVE), "Their standard deviations")
    switch_probability: float = setting(
        0.01, Number(above=0, at_most=1), "Chance that a step redraws the mode by weights"
    )
    start: int | str = setting(0, Whole(0) | OR_STATIONARY, "The mode at first, counted from 0")

    def __post_init__(self) -> None:
        super().__post_init__()
        counts = len(self.weights), len(self.means), len(self.sds)
        require(
            len(set(counts)) == 1,
            "weights, means and sds need one entry per mode, not {}, {} and {}".format(*counts),
        )
        require(
            math.isclose(sum(self.weights), 1), f"weights must sum to 1, not {list(self.weights)}"
        )
        self._check_setting("start", Whole(0, len(self.weights) - 1) | OR_STATIONARY)

    def blocks(self, rng: np.random.Generator) -> Iterator[Array]:
        means, sds, edges = np.array(self.means), np.array(self.sds), np.cumsum(self.weights)[:-1]
        mode = edges.searchsorted(rng.random()) if self.start == STATIONARY else int(self.start)
        for size in block_sizes():
            switches = np.flatnonzero(rng.random(size) < self.switch_probability)
            modes = np.append(mode, edges.searchsorted(rng.random(len(switches))))
            stays = np.diff(switches, prepend=0, append=size)
            mode = modes[-1]
            yield means[modes].repeat(stays) + sds[modes].repeat(stays) * rng.standard_normal(size)

    @property
    def mean(self) -> float:
        return self._average(np.array(self.means))

    def cdf(self, x: float) -> float:
        return self._average(scipy.special.ndtr((x - np.array(self.means)) / self.sds))

    def quantile(self, p: float) -> float:
        reach = 40 * max(self.sds)
        return inverse(self.cdf, p, min(self.means) - reach, max(self.means) + reach)

    def _variances_and_decays(self) -> tuple[list[float], list[float]]:
        """Two values share a mode if no switch came between; otherwise they are unrelated."""
        between_modes = self._average((np.array(self.means) - self.mean) ** 2)
        return [between_modes, self._average(np.array(self.sds) ** 2)], [self.switch_probability, 1]

    def quantile_variance_parameter(self, p: float) -> float:
        z = (self.quantile(p) - np.array(self.means)) / self.sds
        between_modes = self._average((scipy.special.ndtr(z) - p) ** 2)
        indicator = p * (1 - p) + 2 * between_modes * (1 / self.switch_probability - 1)
        return quantile_variance(indicator, self._average(normal_density(z) / self.sds))

    def _average(self, per_mode: Array) -> float:
        return float(np.average(per_mode, weights=self.weights))
