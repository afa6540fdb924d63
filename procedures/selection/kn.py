"""The fully sequential procedure of Kim and Nelson."""

from collections.abc import Sequence
from dataclasses import dataclass

import scipy

from procedures.interface import Source, trace
from procedures.selection.constants import kn_h_squared
from procedures.selection.elimination import Elimination
from procedures.selection.interface import Selection, SelectionProcedure, SelectionRequest
from procedures.selection.noise import deviations, in_deltas


@dataclass(frozen=True, kw_only=True)
class KN(SelectionProcedure):
    """Kim and Nelson (2001), for i.i.d. normal output, with or without common random numbers.

    1. From `first_stage` observations, estimate the variance S^2 of every pairwise difference.
    2. With r observations each, drop every system whose mean trails another's by more than
       W = max(0, delta / (2r) (h^2 S^2 / delta^2 - r)).
    3. Stop if one system is left, or if all W are 0 and the rest are exactly tied.
       Otherwise take one more observation of each survivor and return to step 2.
    """

    needs_independence = False
    compares_pairs = True

    def select(self, systems: Sequence[Source], request: SelectionRequest) -> Selection:
        beta = (1 - request.confidence) / (len(systems) - 1)
        h_squared = kn_h_squared(beta, self.first_stage - 1)
        trace("h^2 = %.4f", h_squared)
        first = self.take_first_stage(systems)
        race = Elimination(systems, request, first)
        noise = in_deltas(deviations(first), request.delta)
        ends = scipy.spatial.distance.cdist(noise, noise, "sqeuclidean")  # (n - 1) S^2 / delta^2
        ends *= h_squared / (self.first_stage - 1)
        race.set_regions(ends)
        while race.screen():
            race.sample(1)
        return self.conclude(systems, request, race.counts(), race.contenders)
