"""Subset selection: set aside the systems that are clearly not the best."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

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

    reconstructed: ClassVar[bool] = True
    compares_pairs: ClassVar[bool] = True

    def select(self, systems: Sequence[Source], request: SelectionRequest) -> Selection:
        kept = screen_first_stage(self.take_first_stage(systems), request, 1 - request.confidence)
        selection = self.conclude(systems, request, [self.first_stage] * len(systems), kept)
        return replace(selection, subset=tuple(kept.tolist()))


def screen_first_stage(first: Array, request: SelectionRequest, alpha: float) -> NDArray[np.intp]:
    """The survivors among equal samples, a row per system."""
    n, delta = first.shape[1], request.delta
    errors = delta * np.sqrt(relative_variances(first, delta) / n)
    return screen(request.sign * first.mean(axis=1), errors, n - 1, alpha, delta)


def screen(
    scores: Array,
    standard_errors: Array,
    degrees_of_freedom: ArrayLike,
    alpha: float,
    delta: float = 0.0,
) -> NDArray[np.intp]:
    """The indices of the independent systems that may have the largest mean.

    They include the best with probability at least 1 - alpha if it leads by `delta` or more.
    Sample sizes may differ, since each standard error is scaled by its own t quantile.
    """
    freedoms, which = np.unique(
        np.broadcast_to(degrees_of_freedom, len(scores)), return_inverse=True
    )
    t = np.array([screening_t(len(scores), alpha, freedom) for freedom in freedoms])
    margins = t[which] * standard_errors
    allowances = np.maximum(np.hypot(margins[:, None], margins) - delta, 0)
    survivors = np.flatnonzero((scores - scores[:, None] <= allowances).all(axis=1))
    trace("screening with t = %s keeps systems %s", t.round(4), survivors)
    return survivors
