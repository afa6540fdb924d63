"""Spending a fixed budget in stages, and the optimal computing budget allocation."""

from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from procedures.interface import Array, Source, trace
from procedures.selection.interface import Selection, SelectionProcedure, SelectionRequest
from procedures.selection.noise import deviations
from procedures.settings import Whole, require, setting

# A tie has an infinite share. A gap this small, in first-stage spreads, has the same effect.
_SMALLEST_GAP = 1e-30


@dataclass(frozen=True, kw_only=True)
class FixedBudget(SelectionProcedure):
    """Spends `budget` observations, `increment` at a time. Subclasses write `shares`."""

    budget: int = setting(1000, Whole(4), "Observations in all, the first stage included")
    increment: int = setting(20, Whole(), "Observations shared out at each later stage")

    def __post_init__(self) -> None:
        super().__post_init__()
        self._check_setting("budget", Whole(2 * self.first_stage))

    def check_systems(self, count: int) -> None:
        super().check_systems(count)
        needed = count * self.first_stage
        require(
            needed <= self.budget,
            f"a budget of {self.budget:,} does not cover a first stage of {self.first_stage} on "
            f"{count} systems; raise budget to at least {needed:,}",
        )

    def select(self, systems: Sequence[Source], request: SelectionRequest) -> Selection:
        tally = _Tally(self.take_first_stage(systems))
        for total in range(len(systems) * self.first_stage, self.budget, self.increment):
            shares = self.shares(request.sign * tally.means(), tally.variances(), tally.counts)
            extra = allocate(min(self.increment, self.budget - total), shares, tally.counts)
            trace("after %d observations, the next go to the systems as %s", total, extra)
            for i in np.flatnonzero(extra).tolist():
                taken = int(tally.counts[i])
                tally.add(i, systems[i].first(taken + int(extra[i]))[taken:])
        return self.conclude(systems, request, tally.counts)

    @abstractmethod
    def shares(self, scores: Array, variances: Array, counts: NDArray[np.int64]) -> Array:
        """The fraction of all the observations that each system should have."""


@dataclass(frozen=True, kw_only=True)
class OCBA(FixedBudget):
    """Chen and co-authors' allocation of a fixed `budget` of observations to independent systems.

    1. Take `first_stage` observations of each system.
    2. With b the best mean so far, give system i a share N_i = (S_i / gap_i)^2, and b the share
       S_b sqrt(sum of N_i^2 / S_i^2).
    3. Spend `increment` more observations on the systems furthest below their shares, and return
       to step 2 until the budget is spent. Select the best mean.

    It guarantees nothing, and uses neither delta nor the confidence.
    """

    def shares(self, scores: Array, variances: Array, counts: NDArray[np.int64]) -> Array:
        best = scores.argmax()
        inverse_squares = (1 / np.maximum(scores[best] - scores, _SMALLEST_GAP)) ** 2
        inverse_squares[best] = 0
        shares = variances * inverse_squares
        shares[best] = np.sqrt(variances[best] * (shares * inverse_squares).sum())
        return shares_or_fallback(shares, variances)


def shares_or_fallback(shares: Array, variances: Array) -> Array:
    """`shares` scaled to sum to 1; equal ones if no comparison has any noise."""
    if not shares.any():
        # No rival varies, so only the leader can have anything left to reveal.
        shares = variances if variances.any() else np.ones(len(shares))
    return shares / shares.sum()


def allocate(amount: int, shares: Array, counts: NDArray[np.int64]) -> NDArray[np.int64]:
    """Split `amount` so that every system that gets any ends at the same multiple of its share."""
    order = np.argsort(-shares / counts, kind="stable")
    multiple = ((amount + counts[order].cumsum()) / shares[order].cumsum()).min()
    exact = np.maximum(multiple * shares - counts, 0)
    extra = exact.astype(np.int64)
    largest_remainders = np.argsort(extra - exact, kind="stable")
    extra[largest_remainders[: amount - extra.sum()]] += 1
    return extra


class _Tally:
    """Running moments, about each first-stage mean and in units of the first-stage spread."""

    def __init__(self, first: Array) -> None:
        centred = deviations(first)
        self.counts = np.full(len(first), first.shape[1])
        self._origins = first[:, 0] - centred[:, 0]
        self._unit = float(np.abs(centred).max() or np.abs(first).max() or 1)
        self._sums = np.zeros(len(first))
        self._squares = ((centred / self._unit) ** 2).sum(axis=1)

    def add(self, i: int, values: Array) -> None:
        scaled = (values - self._origins[i]) / self._unit
        self.counts[i] += len(values)
        self._sums[i] += scaled.sum()
        self._squares[i] += (scaled * scaled).sum()

    def means(self) -> Array:
        return self._origins / self._unit + self._sums / self.counts

    def variances(self) -> Array:
        return np.maximum(self._squares - self._sums**2 / self.counts, 0) / (self.counts - 1)
