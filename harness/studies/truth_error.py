"""How the error of a true value, estimated or given as `truth_se`, widens that of the measures."""

import math
from collections.abc import Mapping, Sequence
from statistics import NormalDist
from typing import Any

import numpy as np

from harness.studies.families import families
from harness.studies.guards import JOINT
from harness.studies.outcomes import CellRows
from harness.studies.study import Study, averages
from procedures.interface import Array

# Equally likely errors, in standard errors. The outermost are the ends of a 95% interval.
_ERRORS = np.array([NormalDist().inv_cdf((i + 0.5) / 20) for i in range(20)])

Shifts = dict[str, Array]
"""By measure: the change in its mean, with a row for each truth and a column for each error."""


def truth_shifts(
    study: Study, cells: Sequence[Mapping[str, Any]], rows: Sequence[CellRows]
) -> list[Shifts]:
    """For each cell. A joint measure rests on all of its family's truths."""
    own = [_shifts(study, cell, each) for cell, each in zip(cells, rows, strict=True)]
    for family in families(cells):
        joint = {name for place in family for name in own[place] if name.startswith(JOINT)}
        stacked = {
            name: np.vstack([own[place].get(name, 0 * _ERRORS) for place in family])
            for name in joint
        }
        for place in family:
            own[place] |= stacked
    return own


def _shifts(study: Study, cell: Mapping[str, Any], rows: CellRows) -> Shifts:
    if not cell.get("truth_se", 0) > 0:
        return {}

    def means(error: float) -> dict[str, float]:
        return averages(study, {**rows, "truth": rows["truth"] + error * cell["truth_se"]})

    centre, moved = means(0), [means(error) for error in _ERRORS]
    changes = {name: np.array([[each[name] - centre[name] for each in moved]]) for name in centre}
    return {name: change for name, change in changes.items() if np.nan_to_num(change).any()}


def added_error(shifts: Array | float) -> float:
    """The root mean square change. Those of several truths are summed, as if at their worst."""
    rows = np.atleast_2d(shifts)
    return float(np.sqrt((rows**2).mean(axis=1)).sum()) / math.sqrt(np.mean(_ERRORS**2))
