"""Whether two runs of a cell gave the same results, apart from rounding."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from harness.studies import extras
from harness.studies.outcomes import CellRows, warned
from harness.studies.study import Study
from procedures.interface import Array

# Far above the rounding that differs between CPUs, far below anything of statistical interest.
_ROUNDING = 1e-8


def differing_columns(study: Study, before: CellRows, after: CellRows) -> list[str]:
    """The columns that differ in the replications that both have.

    Time, the wording of messages, and numbers that `before` never recorded do not count.
    """
    count = min(len(before["status"]), len(after["status"]))
    before, after = ({name: rows[name][:count] for name in rows} for rows in (before, after))
    floats = [name for name, kind in study.row_types.items() if kind == "float"]
    floats += [name for name in before if name.startswith(extras.PREFIX)]
    recorded = [n for n in floats if before[n].dtype == float and not np.isnan(before[n]).all()]
    same = {name: np.array_equal(before[name], after[name]) for name in ("status", "sample_size")}
    for name in (*recorded, "truth") if count else ():
        comparable = name in after and after[name].dtype == float
        same[name] = comparable and _equal(before[name], after[name])
    if "warnings" in before:
        same["warnings"] = np.array_equal(warned(before), warned(after))
    return [name for name in same if not same[name]]


def same_summary(before: Mapping[str, Any], after: Mapping[str, Any]) -> bool:
    """Whether two rows of a summary agree in their counts and in each mean that `before` has."""
    measures = [name for name in before if f"{name}_se" in before and name != "seconds"]
    return all(before[name] == after[name] for name in ("replications", "failed")) and all(
        math.isclose(
            before[name],
            after.get(name, math.nan),
            rel_tol=_ROUNDING,
            # A bias is a small difference of large numbers, whose rounding it inherits.
            abs_tol=math.sqrt(_ROUNDING) * np.nan_to_num(before[f"{name}_se"]),
        )
        for name in measures
        if not math.isnan(before[name])
    )


def _equal(old: Array, new: Array) -> bool:
    finite = np.abs(old[np.isfinite(old)])
    typical = float(np.median(finite)) if len(finite) else 0.0
    return np.allclose(old, new, rtol=_ROUNDING, atol=_ROUNDING * typical, equal_nan=True)
