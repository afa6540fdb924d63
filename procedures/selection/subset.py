"""Subset selection: set aside the systems that are clearly not the best."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from procedures.interface import Array, Source, trace
from procedures.selection.constants import screening_t
from procedures.selection.interface import Selection, SelectionProcedure, SelectionRequest
from procedures.selection.noise import relative_variances


@dataclass(frozen=True, kw_only=True)
class Subset(SelectionProcedure):
    """NSGS's screen by itself (Nelson et al. 2001); the level of its t quantile is reconstructed.

    1. Take `first_stage` observations of each system, and no more.
    2. Drop every system whose mean trails another's by more than (W - delta)+, where
       W = t sqrt((S_i^2 + S_l^2) / first_stage), with t at the level (1 - alpha)^(1/(k-1)).

    The promise is about `subset`: it holds the best system if that leads by delta or more.
    `best` is merely the best sample mean.
    """

    reconstructed = True
    compares_pairs = True

    def select(self, systems: Sequence[Source], request: SelectionRequest) -> Selection:
        kept = screen_first_stage(self.take_first_stage(systems), request, 1 - request.confidence)
        selection = self.conclude(systems, request, [self.first_stage] * len(systems), kept)
        return replace(selection, subset=tuple(kept.tolist()))


def screen_first_stage(first: Array, request: SelectionRequest, alpha: float) -> NDArray[np.intp]:
    """The indices of the systems that may be the best, from a row of observations for each."""
    n, delta = first.shape[1], request.delta
    errors = delta * np.sqrt(relative_variances(first, delta) / n)
    t = screening_t(len(first), alpha, n - 1)
    scores, margins = request.sign * first.mean(axis=1), t * errors
    allowances = np.maximum(np.hypot(margins[:, None], margins) - delta, 0)
    survivors = np.flatnonzero((scores - scores[:, None] <= allowances).all(axis=1))
    trace("screening with t = %.4f keeps systems %s", t, survivors)
    return survivors
