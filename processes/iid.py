"""Independent observations."""

import difflib
import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, ClassVar

import numpy as np
import scipy

from procedures.settings import FRACTION, NUMBER, POSITIVE, Instance, ListOf, require, setting
from processes.interface import Array, CheckedProcess, block_sizes, require_probability
from processes.laws import ExponentiallyCorrelated, normal_density, quantile_variance


@dataclass(frozen=True, kw_only=True)
class IID(CheckedProcess):
    """Independent draws of loc + scale x Y, where Y has any univariate scipy.stats law."""

    gamma = 0.0

    distribution: str = setting(
        "norm", Instance(str, "a name from scipy.stats"), "The law of Y, continuous or discrete"
    )
    shapes: tuple[float, ...] = setting(
        (), ListOf(NUMBER), "Its shape parameters, in scipy's order: [10, 0.3] for binom"
    )
    loc: float = setting(0.0, NUMBER, "Shift")
    scale: float = setting(1.0, POSITIVE, "Stretch")

    def __post_init__(self) -> None:
        super().__post_init__()
        _standard_law(self.distribution, self.shapes)

    def blocks(self, rng: np.random.Generator) -> Iterator[Array]:
        law = self._law
        for size in block_sizes():
            values = np.asarray(law.rvs(size=size, random_state=rng), dtype=np.float64)
            yield values if (self.loc, self.scale) == (0, 1) else self.loc + self.scale * values

    def from_normal(self, z: Array) -> Array:
        """The values with the same ranks in this law as `z` has in the standard normal."""
        if isinstance(self._law, _StandardNormal):
            return self.loc + self.scale * z
        # Each half is mapped from its own tail, where probabilities keep their digits.
        tails, upper, values = scipy.special.ndtr(-np.abs(z)), z > 0, np.empty(len(z))
        values[upper], values[~upper] = self._law.isf(tails[upper]), self._law.ppf(tails[~upper])
        return self.loc + self.scale * values

    @property
    def mean(self) -> float:
        return self.loc + self.scale * self._finite("mean", self._law.mean())

    @property
    def variance_parameter(self) -> float:
        return self.scale**2 * self._finite("variance", self._law.var())

    def quantile_variance_parameter(self, p: float) -> float:
        require_probability(p)
        law = self._law
        density = law.pdf(law.ppf(p)) if hasattr(law, "pdf") else math.inf
        return self.scale**2 * quantile_variance(p * (1 - p), density)

    def autocovariance(self, lag: int) -> float:
        variance = self.variance_parameter
        return variance if lag == 0 else 0.0

    def quantile(self, p: float) -> float:
        require_probability(p)
        return self.loc + self.scale * float(self._law.ppf(p))

    def cdf(self, x: float) -> float:
        standard = (x - self.loc) / self.scale
        # Rounding must not move x off an atom of a discrete distribution.
        on_lattice = self.loc + self.scale * np.rint(standard) == x
        return float(self._law.cdf(np.rint(standard) if on_lattice else standard))

    @property
    def _law(self) -> Any:
        return _standard_law(self.distribution, self.shapes)

    def _finite(self, moment: str, value: float) -> float:
        if not math.isfinite(value):
            raise AttributeError(f"this {self.distribution} distribution has no finite {moment}")
        return float(value)


@dataclass(frozen=True, kw_only=True)
class Bernoulli(ExponentiallyCorrelated):
    """Independent runs that each end in success (1) with probability `p`, or in failure (0)."""

    regeneration_state: ClassVar[float] = 0.0

    p: float = setting(0.3, FRACTION, "Chance of success")

    def blocks(self, rng: np.random.Generator) -> Iterator[Array]:
        for size in block_sizes():
            yield (rng.random(size) < self.p).astype(np.float64)

    @property
    def mean(self) -> float:
        return self.p

    def _variances_and_decays(self) -> tuple[list[float], list[float]]:
        return [self.p * (1 - self.p)], [1]

    def quantile(self, p: float) -> float:
        require_probability(p)
        return 0.0 if p + self.p <= 1 else 1.0

    def cdf(self, x: float) -> float:
        return 0.0 if x < 0 else 1 - self.p if x < 1 else 1.0


class _StandardNormal:
    """Stands in for scipy.stats.norm, which is slow to import and slow to call on short runs."""

    def ppf(self, p: float) -> float:
        return float(scipy.special.ndtri(p))

    def cdf(self, x: float) -> float:
        return float(scipy.special.ndtr(x))

    def pdf(self, x: float) -> float:
        return float(normal_density(x))

    def rvs(self, size: int, random_state: np.random.Generator) -> Array:
        return random_state.standard_normal(size)

    def mean(self) -> float:
        return 0.0

    def var(self) -> float:
        return 1.0


@lru_cache
def _standard_law(name: str, shapes: tuple[float, ...]) -> Any:
    if name == "norm" and not shapes:
        return _StandardNormal()
    family = _family(name)
    wanted = f"shapes=[{family.shapes.replace(' ', '')}]" if family.shapes else "no shapes"
    require(len(shapes) == family.numargs, f"{name} takes {wanted}, not {list(shapes)}")
    # Counts, such as the binomial's n, must reach numpy's samplers as integers.
    law = family(*(int(x) if hasattr(family, "pmf") and x.is_integer() else x for x in shapes))
    require(
        not np.isnan(law.support()).any(),
        f"{list(shapes)} is out of range for {name}'s {wanted}; see scipy.stats.{name}",
    )
    return law


def _family(name: str) -> Any:
    families = {
        key: value
        for key, value in vars(scipy.stats).items()
        if isinstance(value, scipy.stats.rv_continuous | scipy.stats.rv_discrete)
    }
    if name in families:
        return families[name]
    typed = name.lower()
    # scipy abbreviates: "exponential" is expon, and "normal" is norm.
    stems = sorted((key for key in families if len(key) > 3 and typed.startswith(key)), key=len)
    close = stems[-1:] or difflib.get_close_matches(typed, families, n=1)
    hint = f"did you mean {close[0]}?" if close else "try norm, expon, uniform or gamma"
    raise ValueError(f"scipy.stats has no univariate distribution named {name!r}; {hint}")
