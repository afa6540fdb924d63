"""The measures of a family: a procedure's cells that differ only in target, with `joint`."""

from collections.abc import Mapping, Sequence
from functools import reduce
from typing import TYPE_CHECKING, Any

import numpy as np

from harness.studies import outcomes
from harness.studies.guards import JOINT
from harness.studies.outcomes import CellRows, covered, has_answer, share
from harness.text.formatting import is_set
from procedures.interface import Array

if TYPE_CHECKING:
    import pandas as pd

_SHARED = ("process", "procedure", "precision", "absolute_precision", "joint_confidence")
_IF_ANY_TARGET = (
    *("miss_below", "miss_above", "error_ratio", "too_wide"),
    *("imprecise", "silently_imprecise", "failure", "declined", "never_stopped"),
)


def is_joint(cell: Mapping[str, Any]) -> bool:
    return is_set(cell.get("joint_confidence"))


def families(cells: Sequence[Mapping[str, Any]]) -> list[list[int]]:
    """The places of each family's cells. Without `joint`, each cell is alone."""
    found: dict[object, list[int]] = {}
    for place, cell in enumerate(cells):
        family = tuple(str(cell[name]) for name in _SHARED) if is_joint(cell) else place
        found.setdefault(family, []).append(place)
    return list(found.values())


def as_family(cell: Mapping[str, Any]) -> dict[str, Any]:
    """A row of the summary, with the family's targets and confidence in place of its own."""
    whole = {"target": cell["family"], "p": np.nan, "threshold": np.nan}
    return {**cell, **whole, "confidence": cell["joint_confidence"]}


def with_family_columns(rows: "pd.DataFrame") -> "pd.DataFrame":
    """Tell each row how its family did, so that every measure follows from one cell's rows.

    The columns are NaN in a replication that lacks some of the family's rows.
    """
    judged_by = ("status", "warnings", "low", "high", "truth", "steady_state")
    columns = {name: rows[name].to_numpy() for name in judged_by}
    ended = outcomes.endings(columns)
    own = rows[[*_SHARED, "replication", "sample_size"]].assign(
        missed=~covered(columns),
        unknown=np.isnan(columns["truth"]) & has_answer(columns),
        ok=outcomes.succeeded(columns),
        unfinished=ended["failure"] + ended["never_stopped"],
        warned=outcomes.warned(columns),
    )
    together = own.groupby([*_SHARED, "replication"], dropna=False, sort=False)
    total = together[["missed", "unknown", "ok", "unfinished", "warned"]].transform("sum")
    # Bonferroni's level tells the family's size, even if some of its cells were not run.
    size = ((1 - rows["joint_confidence"]) / (1 - rows["confidence"])).round()
    judged = (together["ok"].transform("size") == size) & (total["unknown"] == 0)
    all_ok = total["ok"] == size
    return rows.assign(
        others_cover=share(total["missed"] == own["missed"], judged),
        family_failure=(total["unfinished"] > 0).astype(float),
        family_warned=share(total["warned"] > 0, all_ok),
        family_sample_size=together["sample_size"].transform("max").where(all_ok),
    )


def joint_measures(rows: CellRows) -> dict[str, Array]:
    if "others_cover" not in rows:
        return {}
    all_cover = covered(rows) * rows["others_cover"]
    silent = (all_cover == 0) & (rows["family_warned"] == 0)
    return {
        "joint_coverage": np.where(np.isfinite(rows["truth"]), all_cover, np.nan),
        "joint_sample_size": rows["family_sample_size"],
        "joint_failure": rows["family_failure"],
        "joint_warned": rows["family_warned"],
        "joint_silent_miss": share(silent, np.isfinite(all_cover)),
    }


def pooled(
    places: Sequence[int], rows: Sequence[CellRows], measures: Sequence[dict[str, Array]]
) -> tuple[CellRows, dict[str, Array]]:
    """The family of the cells at these places, as the rows and measures of one cell."""
    shared = reduce(np.intersect1d, (rows[i]["replication"] for i in places))
    kept = {i: np.isin(rows[i]["replication"], shared) for i in places}

    def stacked(source: Sequence[CellRows], name: str) -> Array:
        return np.array([source[i][name][kept[i]] for i in places])

    own = {name: stacked(measures, name)[0] for name in measures[0] if name.startswith(JOINT)}
    own |= {name.removeprefix(JOINT): own[name] for name in own if name != "joint_coverage"}
    own |= {name: stacked(measures, name).max(axis=0) for name in _IF_ANY_TARGET}
    own |= {name: stacked(measures, name).min(axis=0) for name in ("precision_met", "held")}
    if not np.all(has_answer(rows[places[0]])):  # one warning or refusal speaks for the whole run
        own["held"] = stacked(measures, "held").max(axis=0) * (1 - own["failure"])
    own["seconds"] = stacked(measures, "seconds").sum(axis=0)
    for name in ("half_length", "interval_score"):  # the targets' units may differ
        own[name] = np.prod(stacked(measures, name) ** (1 / len(places)), axis=0)
    # A miss by an interval of no width has no ratio, and is the worst of all.
    errors = np.nan_to_num(stacked(measures, "error_ratio"), nan=np.inf)
    errors[stacked(measures, "coverage") == 1] = 0
    own_rows = {
        "replication": shared,
        "status": np.where((stacked(rows, "status") == "ok").all(axis=0), "ok", "failed"),
        "sample_size": stacked(rows, "sample_size").max(axis=0),
        "worst_cell": np.array(places)[errors.argmax(axis=0)],
    }
    return own_rows, own
