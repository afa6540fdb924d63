"""Whether each cell does what it should with its nominal probability: cover, or select well."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import bdtr

from harness.studies.interval import JOINT_COVERAGE
from harness.studies.statistics import effective_count, wilson_interval
from harness.studies.study import MeasureColumn
from harness.studies.truth_error import Shifts, added_error
from procedures.interface import Array

FAMILY_ERROR_RATE = 0.05
"""Shared among the tests of one table."""

# Not `pcs`: nothing is promised about the very best when another system is within delta of it.
PROMISED = {
    JOINT_COVERAGE: "joint coverage",
    MeasureColumn("coverage", "coverage %", percent=True): "coverage",
    MeasureColumn("good_selection", "within delta %", percent=True): "selection within delta",
}


@dataclass(frozen=True)
class Promise:
    column: MeasureColumn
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
        return PROMISED[self.column]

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
    summaries: list[dict[str, Any]],
    measures: list[dict[str, Array]],
    shifts: list[Shifts],
    exempt: Collection[int] = (),
) -> list[Promise | None]:
    """None for a cell that has no such rate, no rows, or an unknown truth.

    The cells numbered in `exempt` get their rates, but are not tested.
    """
    column = next((column for column in PROMISED if column.measure in measures[0]), None)
    if column is None:
        return [None] * len(summaries)
    outcomes = [own[column.measure][np.isfinite(own[column.measure])] for own in measures]
    tested = [len(hits) > 0 and i not in exempt for i, hits in enumerate(outcomes)]
    level = FAMILY_ERROR_RATE / max(1, sum(tested))

    def promise(row: dict[str, Any], hits: Array, own: Shifts, made: bool) -> Promise:
        error = added_error(own.get(column.measure, 0.0))
        count, limits = max(1, round(effective_count(hits, error))), wilson_interval(hits, error)
        return Promise(column, row["confidence"], hits.mean(), *limits, count, level, made)

    return [
        promise(row, hits, own, made) if len(hits) else None
        for row, hits, own, made in zip(summaries, outcomes, shifts, tested, strict=True)
    ]
