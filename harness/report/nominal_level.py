"""Whether each cell does what it should with its nominal probability: cover, or select well."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import bdtr

from harness.studies.statistics import effective_count, wilson_interval
from harness.studies.truth_error import Shifts, added_error
from procedures.interface import Array

FAMILY_ERROR_RATE = 0.05
"""Shared among the tests of one table."""

# Not `pcs`: nothing is promised about the very best when another system is within delta of it.
_PROMISED = {
    "joint_coverage": "joint coverage",
    "coverage": "coverage",
    "good_selection": "selection within delta",
}


@dataclass(frozen=True)
class Promise:
    measure: str
    nominal: float
    rate: float
    low: float
    high: float
    """With `low`, the 95% Wilson interval of the rate."""
    count: int
    """Of replications, or fewer that would be as precise if the truth has an error."""
    level: float
    """The level of this cell's test: the family's, shared equally among the cells."""
    made: bool = True
    """False if the procedure claims no level. The nominal one is then only what the user wants."""

    @property
    def words(self) -> str:
        return _PROMISED[self.measure]

    @property
    def broken(self) -> bool:
        """By the exact one-sided binomial test."""
        tail = bdtr(round(self.rate * self.count), self.count, self.nominal)
        return self.made and bool(tail < self.level)

    @property
    def highest_broken_rate(self) -> float:
        """The test flags this rate and any lower one. Negative if it can flag none."""
        tails = bdtr(np.arange(self.count + 1), self.count, self.nominal)
        return (int((tails < self.level).sum()) - 1) / self.count


def judge_promises(
    cells: list[tuple[dict[str, Any], dict[str, Array], Shifts]], exempt: Collection[int] = ()
) -> list[Promise | None]:
    """From each cell's summary, measures and shifts. None if it has no such rate or no truth.

    The cells numbered in `exempt` get their rates, but are not tested.
    """
    measure = next((name for name in _PROMISED if name in cells[0][1]), "")
    rated = {i for i, (_, own, _) in enumerate(cells) if np.isfinite(own.get(measure, ())).any()}
    level = FAMILY_ERROR_RATE / max(1, len(rated.difference(exempt)))

    def promise(place: int) -> Promise:
        summary, measures, shifts = cells[place]
        hits, error = measures[measure], added_error(shifts.get(measure, 0.0))
        count, limits = max(1, round(effective_count(hits, error))), wilson_interval(hits, error)
        nominal, made = summary["confidence"], place not in exempt
        return Promise(measure, nominal, float(np.nanmean(hits)), *limits, count, level, made)

    return [promise(place) if place in rated else None for place in range(len(cells))]
