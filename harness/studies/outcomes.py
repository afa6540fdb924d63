"""What each replication did. Every table and verdict reads this, and has no rule of its own."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from procedures.interface import Array

CellRows = Mapping[str, Any]
"""One cell's raw rows: an array for each column."""

CAPPED = "capped"
# Any other status but "ok" is one that the procedure chose to raise, and so it declined.
BREAKDOWNS = ("error", "invalid", "crashed", "timed_out")
# An interval says nothing once it is this many times as wide as the cell's errors call for. Even
# an exact 95% t interval on two values is that wide in only 0.2% of runs.
TOO_WIDE = 20
# An outlier widens a sound interval now and then, so this share of a cell's runs is let pass.
_STRAY_SHARE = 0.01
_ROUNDING = 1e-9


def has_answer(cell: Mapping[str, Any]) -> Any:
    """False where no true value exists, as opposed to one that is unknown. Also takes rows."""
    return cell.get("steady_state", True)


def succeeded(rows: CellRows) -> Any:
    return np.asarray(rows["status"] == "ok")


def share(event: Any, defined: Any) -> Array:
    """An event as 0 or 1, and NaN where it cannot be judged."""
    return np.where(defined, np.asarray(event, dtype=float), np.nan)


def endings(rows: CellRows) -> dict[str, Array]:
    """How the runs with no result ended, in any kind of study.

    Where an answer exists, each of them is a `failure`. Where none does, only a breakdown is.
    """
    no_result = ~succeeded(rows)
    capped, broke = np.asarray(rows["status"] == CAPPED), np.isin(rows["status"], BREAKDOWNS)
    return {
        "failure": np.where(has_answer(rows), no_result, broke).astype(float),
        "declined": (no_result & ~capped & ~broke).astype(float),
        "never_stopped": capped.astype(float),
    }


def covered(rows: CellRows) -> Any:
    return (rows["low"] <= rows["truth"]) & (rows["truth"] <= rows["high"])


def warned(rows: CellRows) -> Any:
    return succeeded(rows) & (rows["warnings"] != "")


def interval_outcomes(rows: CellRows) -> dict[str, Array]:
    """Each is 0 or 1 for a replication, or NaN where it does not apply.

    A run `held` if it did what was asked: it covered, at the precision or, with none, at a width
    that says something. Where no answer exists, it held if it warned or declined.
    """
    ok, hit, flagged = succeeded(rows), covered(rows), warned(rows)
    known = np.isfinite(rows["truth"])
    judged = known | np.logical_not(has_answer(rows))
    has_goal = np.isfinite(rows["precision"]) | np.isfinite(rows["absolute_precision"])
    precise, too_wide = _meets_precision(rows), _is_too_wide(rows)
    delivered = hit & np.where(has_goal, precise, ~too_wide)
    alerted = flagged | (endings(rows)["declined"] == 1)
    return {
        "coverage": share(hit, known),
        "miss_below": share(rows["high"] < rows["truth"], known),
        "miss_above": share(rows["low"] > rows["truth"], known),
        "warned": share(flagged, ok),
        "silent_miss": share(ok & ~flagged & ~hit, judged),
        "precision_met": share(precise, has_goal),
        "imprecise": share(ok & ~precise, has_goal),
        "silently_imprecise": share(ok & ~flagged & ~precise, has_goal),
        "too_wide": share(too_wide, known & ~has_goal),
        "held": share(np.where(has_answer(rows), delivered, alerted), judged),
    }


def fell_short(measures: Mapping[str, Array]) -> Any:
    """The runs whose cost is not the cost of an answer: they gave none, or a useless one."""
    return (
        (measures["failure"] == 1)
        | (measures.get("precision_met", 1) == 0)
        | (measures.get("too_wide", 0) == 1)
    )


def charged(costs: Array, short: Any) -> Array:
    """Each has a row for each rival. A run that fell short pays the worst cost on its path.

    Otherwise a procedure could win by failing, or giving up, on its hard or costly runs.
    """
    worst = np.fmax.reduce(np.where(short, np.nan, costs))
    return np.where(short, np.fmax(costs, worst), costs)


def _meets_precision(rows: CellRows) -> Any:
    size = np.abs(np.nan_to_num(rows["estimate"]))  # on Windows, the spacing of NaN gives a warning
    goal = np.fmin(rows["precision"] * size, rows["absolute_precision"])
    # The limits were rounded when the half-length was added to the estimate.
    return (rows["high"] - rows["low"]) / 2 <= goal * (1 + _ROUNDING) + np.spacing(size)


def _is_too_wide(rows: CellRows) -> Any:
    """Judged by the nearer limit, so that a one-sided interval can pass."""
    estimate = rows["estimate"]
    arm = np.minimum(estimate - rows["low"], rows["high"] - estimate)
    errors = np.abs(estimate - rows["truth"])
    errors = np.sort(errors[np.isfinite(errors)])
    needed = errors[int(rows["confidence"][0] * len(errors))] if len(errors) else 0
    # Estimates that sit on an atom have no error to compare a finite width with.
    is_wide = arm > TOO_WIDE * needed if needed else np.isposinf(arm)
    return is_wide & (is_wide.sum() > _STRAY_SHARE * len(arm))
