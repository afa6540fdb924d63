"""Fishman's interval for a proportion, whose coverage is guaranteed at every sample size."""

import math
from dataclasses import dataclass

import numpy as np
import scipy

from procedures.base import FixedSample
from procedures.errors import InsufficientData
from procedures.interface import Array, Exceedance, Interval, Request


@dataclass(frozen=True, kw_only=True)
class FishmanProportion(FixedSample):
    """Fishman (1986), for P(X > x) from n independent observations, each one whole run.

    With p the observed proportion, the limits are the two roots q of
    p ln(p/q) + (1-p) ln((1-p)/(1-q)) = ln(2/alpha) / n, which inverts Hoeffding's inequality.
    With no successes the lower limit is 0, and with no failures the upper one is 1.
    """

    targets = (Exceedance,)

    def from_series(self, series: Array, request: Request) -> Interval:
        assert isinstance(request.target, Exceedance)
        n = len(series)
        if n == 0:
            raise InsufficientData(1, 0)
        successes = int(np.count_nonzero(series > request.target.threshold))
        divergence = math.log(2 / (1 - request.confidence)) / n
        return Interval(
            estimate=successes / n,
            low=_lower_root(successes / n, divergence),
            high=1 - _lower_root((n - successes) / n, divergence),
        )


def _lower_root(p: float, divergence: float) -> float:
    if p == 0:
        return 0.0

    def excess(q: float) -> float:
        entropy = scipy.special.rel_entr(p, q) + scipy.special.rel_entr(1 - p, 1 - q)
        return float(entropy) - divergence

    # The second term is at least -p, so the excess is positive here.
    below = p * math.exp(-2 - divergence / p)
    return float(scipy.optimize.brentq(excess, below, p, xtol=1e-14 * below, maxiter=500))
