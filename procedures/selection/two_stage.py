"""Two-stage selection: Rinott's procedure, and NSGS, which screens before the second stage."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from procedures.interface import Source
from procedures.selection.constants import rinott_constant
from procedures.selection.interface import Selection, SelectionProcedure, SelectionRequest
from procedures.selection.noise import relative_variances, total_sizes
from procedures.selection.subset import screen_first_stage


@dataclass(frozen=True, kw_only=True)
class Rinott(SelectionProcedure):
    """Rinott (1978), for independent systems with i.i.d. normal output.

    1. Estimate each system's variance S^2 from `first_stage` observations.
    2. Bring its sample size up to (h S / delta)^2, where h is Rinott's constant.
    3. Select the best overall mean.
    """

    def select(self, systems: Sequence[Source], request: SelectionRequest) -> Selection:
        variances = relative_variances(self.take_first_stage(systems), request.delta)
        h = rinott_constant(len(systems), request.confidence, self.first_stage - 1)
        return self.conclude(systems, request, total_sizes(h, variances, self.first_stage))


@dataclass(frozen=True, kw_only=True)
class NSGS(SelectionProcedure):
    """Nelson, Swann, Goldsman and Song (2001), for independent systems with i.i.d. normal output.

    1. Take `first_stage` observations of each system.
    2. With half of alpha, drop every system whose mean trails another's by more than
       (W - delta)+, where W = t sqrt((S_i^2 + S_l^2) / first_stage). Stop if one is left.
    3. With the other half, finish Rinott's procedure on the survivors. Its constant is the one
       for the original number of systems.
    """

    compares_pairs = True

    def select(self, systems: Sequence[Source], request: SelectionRequest) -> Selection:
        alpha = (1 - request.confidence) / 2
        first = self.take_first_stage(systems)
        survivors = screen_first_stage(first, request, alpha)
        counts = np.full(len(systems), self.first_stage)
        if len(survivors) > 1:
            h = rinott_constant(len(systems), 1 - alpha, self.first_stage - 1)
            variances = relative_variances(first[survivors], request.delta)
            counts[survivors] = total_sizes(h, variances, self.first_stage)
        return self.conclude(systems, request, counts, survivors)
