"""Selection from one long run of each system: Rinott+, KN+ and KN++ (all reconstructed)."""

import itertools
import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np

from procedures.errors import DegenerateData
from procedures.interface import Array, Source, trace
from procedures.selection.constants import independent_share, kn_h_squared, rinott_constant
from procedures.selection.elimination import Elimination
from procedures.selection.interface import Selection, SelectionProcedure, SelectionRequest
from procedures.selection.noise import in_deltas, total_sizes
from procedures.settings import FRACTION, GROWTH, Choice, Instance, Whole, declare, require, setting
from procedures.variance import NBM, OBM, Area
from procedures.variance.estimator import VarianceEstimator

ESTIMATORS: dict[str, Callable[[int], VarianceEstimator]] = {
    "nbm": lambda size: NBM(batch_size=size),
    "obm": lambda size: OBM(batch_size=size),
    "area": lambda size: Area(batch_size=size, weight="quadratic"),
}


@dataclass(frozen=True, kw_only=True)
class SteadyStateSelection(SelectionProcedure):
    """Works on raw stationary observations, with a variance-parameter estimate in place of S^2."""

    reconstructed = True

    first_stage: int = 10_000
    estimator: str | VarianceEstimator = field(
        default="obm",
        metadata=declare(
            Choice(ESTIMATORS) | Instance(VarianceEstimator, "an estimator object"),
            "Estimates the variance parameter; an object batches by its own settings",
        ),
    )
    batch_size: int = setting(1000, Whole(2), "First stage's batch size, for a named estimator")

    def __post_init__(self) -> None:
        super().__post_init__()
        if isinstance(self.estimator, VarianceEstimator):
            require(
                not self.estimator.warmup,
                "the estimator's warmup would have no effect; delete the warm-up in the simulator",
            )
        else:
            require(
                self.first_stage >= 2 * self.batch_size,
                f"a first_stage of {self.first_stage:,} does not hold two batches of "
                f"{self.batch_size:,}; raise first_stage or lower batch_size",
            )

    def variance_parameters(
        self, runs: Iterable[Array], batch_size: int, delta: float
    ) -> tuple[Array, float]:
        """Each run's estimate in units of delta^2, and their fewest degrees of freedom."""
        chosen = self.estimator
        estimator = ESTIMATORS[chosen](batch_size) if isinstance(chosen, str) else chosen
        sigmas, degrees = [], math.inf
        for run in runs:
            try:
                estimate = estimator.variance(run)
            except DegenerateData:
                sigmas.append(0.0)
            else:
                sigmas.append(estimate.checked_sigma())
                degrees = min(degrees, estimate.degrees_of_freedom)
        return in_deltas(np.array(sigmas), delta) ** 2, degrees


@dataclass(frozen=True, kw_only=True)
class RinottPlus(SteadyStateSelection):
    """Rinott+ of Goldsman, Kim, Marshall and Nelson (2001), reconstructed.

    1. Estimate each system's variance parameter V, on d degrees of freedom, from `first_stage`
       observations.
    2. Bring its run up to h^2 V / delta^2, where h is Rinott's constant on d degrees of freedom.
    3. Select the best overall mean.
    """

    def select(self, systems: Sequence[Source], request: SelectionRequest) -> Selection:
        runs = (system.first(self.first_stage) for system in systems)
        variances, degrees = self.variance_parameters(runs, self.batch_size, request.delta)
        h = rinott_constant(len(systems), request.confidence, degrees)
        return self.conclude(systems, request, total_sizes(h, variances, self.first_stage))


@dataclass(frozen=True, kw_only=True)
class KNPlus(SteadyStateSelection):
    """KN+ of Kim and Nelson (2005), reconstructed.

    1. From `first_stage` observations, estimate the variance parameter of every pairwise
       difference, on d degrees of freedom.
    2. Set beta = 1 - confidence^(1/(k-1)) and h^2 = d ((2 beta)^(-2/d) - 1).
    3. Screen as KN does, every `step` observations, until one system is left.

    The published procedure has step = 1. A longer step keeps the same regions and looks at them
    less often, which saves time and lengthens runs a little.
    """

    compares_pairs = True

    step: int = setting(100, Whole(), "Observations between screenings; more saves computing time")

    def select(self, systems: Sequence[Source], request: SelectionRequest) -> Selection:
        beta = independent_share(1 - request.confidence, len(systems))
        race = Elimination(systems, request, self.take_first_stage(systems))
        race.set_regions(self._region_ends(race, self.batch_size, beta, request.delta))
        estimated_at = race.r
        while race.screen():
            race.sample(self.step)
            if batch_size := self._updated_batch_size(race.r, estimated_at):
                race.set_regions(self._region_ends(race, batch_size, beta, request.delta))
                estimated_at = race.r
        return self.conclude(systems, request, race.counts(), race.contenders)

    def _updated_batch_size(self, r: int, estimated_at: int) -> int | None:
        """The batch size for new estimates after r observations; None to keep the old ones."""
        return None

    def _region_ends(self, race: Elimination, batch_size: int, beta: float, delta: float) -> Array:
        runs = race.runs()
        differences = itertools.starmap(np.subtract, itertools.combinations(runs, 2))
        variances, degrees = self.variance_parameters(differences, batch_size, delta)
        h_squared = kn_h_squared(beta, degrees)
        trace(
            "after %d observations: batch size %d, %.1f degrees of freedom, h^2 = %.4f",
            *(race.r, batch_size, degrees, h_squared),
        )
        ends = np.zeros((len(runs), len(runs)))
        ends[np.triu_indices(len(runs), 1)] = h_squared * variances
        return ends + ends.T


@dataclass(frozen=True, kw_only=True)
class KNPlusPlus(KNPlus):
    """KN++ of Kim and Nelson (2005), reconstructed: KN+ with estimates that keep improving.

    Whenever the runs have grown by the factor `update_growth`, the variance parameters, d and h^2
    are estimated again from all r observations, on batches of
    batch_size (r / first_stage)^batch_exponent. So batches grow in both size and number.
    """

    update_growth: float = setting(1.25, GROWTH, "Growth of the runs between variance estimates")
    batch_exponent: float = setting(0.5, FRACTION, "Batches grow as the run length to this power")

    def _updated_batch_size(self, r: int, estimated_at: int) -> int | None:
        if r < self.update_growth * estimated_at:
            return None
        return int(self.batch_size * (r / self.first_stage) ** self.batch_exponent)
