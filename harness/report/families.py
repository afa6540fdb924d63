"""A joint study's family as one cell, with a row for each replication."""

from collections.abc import Sequence
from functools import reduce
from typing import Any

import numpy as np

from harness.studies.families import as_family
from harness.studies.guards import JOINT
from harness.studies.outcomes import CellRows, has_answer, succeeded
from harness.studies.statistics import mean_with_error, with_error
from procedures.interface import Array

POOLED = (
    "A family's sample size is its longest run, and its half-length and interval score are "
    "geometric means over its targets."
)
_IF_ANY_TARGET = (
    *("miss_below", "miss_above", "error_ratio", "too_wide"),
    *("imprecise", "silently_imprecise", "failure", "declined", "never_stopped"),
)


def pooled(
    places: Sequence[int],
    summaries: Sequence[dict[str, Any]],
    rows: Sequence[CellRows],
    measures: Sequence[dict[str, Array]],
) -> tuple[dict[str, Any], CellRows, dict[str, Array]]:
    """The summary, rows and measures of the family of the cells at these places."""
    shared = reduce(np.intersect1d, (rows[i]["replication"] for i in places))
    kept = {i: np.isin(rows[i]["replication"], shared) for i in places}

    def stacked(source: Sequence[CellRows], name: str) -> Array:
        return np.array([source[i][name][kept[i]] for i in places])

    ok = np.all([succeeded(rows[i])[kept[i]] for i in places], axis=0)
    # A miss by an interval of no width has no ratio, and is the worst of all.
    errors = np.nan_to_num(stacked(measures, "error_ratio"), nan=np.inf)
    errors[stacked(measures, "coverage") == 1] = 0
    own_rows = {
        "replication": shared,
        "status": np.where(ok, "ok", "failed"),
        "sample_size": stacked(rows, "sample_size").max(axis=0),
        "worst_cell": np.array(places)[errors.argmax(axis=0)],
    }
    own = {name: stacked(measures, name)[0] for name in measures[0] if name.startswith(JOINT)}
    own |= {name.removeprefix(JOINT): own[name] for name in own if name != "joint_coverage"}
    own |= {name: stacked(measures, name).max(axis=0) for name in _IF_ANY_TARGET}
    own |= {name: stacked(measures, name).min(axis=0) for name in ("precision_met", "held")}
    if not has_answer(summaries[places[0]]):  # one warning or refusal speaks for the whole run
        own["held"] = stacked(measures, "held").max(axis=0) * (1 - own["failure"])
    own["seconds"] = stacked(measures, "seconds").sum(axis=0)
    for name in ("half_length", "interval_score"):  # the targets' units may differ
        own[name] = np.prod(stacked(measures, name) ** (1 / len(places)), axis=0)
    summary = as_family(summaries[places[0]]) | {"replications": len(ok), "failed": int(sum(~ok))}
    for name in (name for name in own if not name.startswith(JOINT)):
        summary |= with_error(name, mean_with_error(own[name]))
    return summary, own_rows, own
