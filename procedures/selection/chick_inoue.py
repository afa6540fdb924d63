"""Chick and Inoue's allocation of a budget by the expected value of information."""

from dataclasses import dataclass

import numpy as np
import scipy
from numpy.typing import NDArray

from procedures.interface import Array
from procedures.selection.ocba import FixedBudget, shares_or_fallback
from procedures.settings import Whole, setting


@dataclass(frozen=True, kw_only=True)
class ChickInoue(FixedBudget):
    """Chick and Inoue (2001) for linear loss, on independent systems; the rule is reconstructed.

    1. Take `first_stage` observations of each system.
    2. A rival i trails the leader b by d, with standard error s on Welch's v degrees of freedom.
       With z = d / s, its value is g_i = (v + z^2) / (v - 1) x (the t density at z) / s.
       The leader's value is the sum of the rivals'. System i's share is S_i sqrt(g_i).
    3. Spend `increment` more observations on the systems furthest below their shares, and return
       to step 2 until the budget is spent. Select the best mean.

    It aims at a small opportunity cost, guarantees nothing, and ignores delta and the confidence.
    """

    reconstructed = True

    first_stage: int = setting(10, Whole(3), "Observations of each system at first, n0")

    def shares(self, scores: Array, variances: Array, counts: NDArray[np.int64]) -> Array:
        best = scores.argmax()
        own = variances / counts
        rivals = (own + own[best] > 0) & (np.arange(len(scores)) != best)
        values = np.zeros(len(scores))
        if rivals.any():
            squared_errors = own[rivals] + own[best]
            part = own[rivals] / squared_errors
            v = 1 / (part**2 / (counts[rivals] - 1) + (1 - part) ** 2 / (counts[best] - 1))
            z_squared = (scores[best] - scores[rivals]) ** 2 / squared_errors
            # In logs, since a clear lead takes every density below the smallest float.
            logs = (
                np.log(v / squared_errors) / 2
                - np.log(v - 1)
                - scipy.special.betaln(0.5, v / 2)
                - (v - 1) / 2 * np.log1p(z_squared / v)
            )
            values[rivals] = np.exp(logs - logs.max())
            values[best] = values.sum()
        return shares_or_fallback(np.sqrt(variances * values), variances)
