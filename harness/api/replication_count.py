"""Carries out `mc_error`: finds the number of replications that makes every cell that precise.

Stopping once a measure looks precise would bias it, since a coverage that is high by chance also
has a small error. So a pilot on other random numbers fixes the number, and is thrown away.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from harness.config.plan import MOST_ROWS, Plan
from harness.errors import UsageError, suggestion
from harness.results.manifest import Manifest
from harness.results.summary import StudyResults, empty_summary, rows_by_cell, study_of
from harness.studies.guards import judged_as
from harness.studies.outcomes import CellRows
from harness.studies.statistics import wilson_interval
from harness.studies.study import Study, averages, joined_rows
from procedures.interface import Array

_PILOT_SEEDS = 2**64
_FIRST_PILOT, _PILOT_SHARE = 100, 0.2
_TOP_UP = 1.1
_KURTOSIS = 9.0  # of an exponential; assumed for a measure that is not a plain mean


def check_goals(plan: Plan, manifest: Manifest) -> None:
    """Refuse a measure that the study does not have. Extras are known only from the rows."""
    if not plan.options.mc_error:
        return
    columns = [str(name) for name in empty_summary(manifest)]
    known = [x for x in columns if f"{x}_se" in columns and x not in ("truth", "seconds")]
    for name in plan.options.mc_error:
        if name not in known and not name.startswith(("extra_", "system_")):
            raise UsageError(f"mc_error cannot take '{name}' here. {suggestion(name, known)}")


def planned_count(plan: Plan, trial: Callable[[Plan, range], list[CellRows]]) -> int:
    """The replications needed, allowing for the pilot's error so as seldom to fall short."""
    options = replace(plan.options, seed=plan.options.seed + _PILOT_SEEDS, replications=1)
    pilot, size = replace(plan, options=options, name="pilot for mc_error"), _FIRST_PILOT
    rows = trial(pilot, range(size))
    while size < _PILOT_SHARE * (count := _count(plan, rows, cautious=True)):
        more = trial(pilot, range(size, 2 * size))
        rows, size = list(map(joined_rows, rows, more)), 2 * size
    return count


def count_still_needed(plan: Plan, results: StudyResults) -> int | None:
    """None if the results are precise enough, or are only a shard's, from which one cannot tell."""
    if not (plan.options.mc_error and results.complete):
        return None
    return _topped_up(plan, list(rows_by_cell(results.manifest, results.replications)))


def unmet_goals(results: StudyResults) -> list[str]:
    """For a merged study, whose shards could not tell: each `mc_error` that it falls short of."""
    manifest, unmet = results.manifest, []
    cells = [cell.columns for cell in manifest.cells]
    for name, goal in (results.config.get("mc_error") or {}).items():
        rows = list(rows_by_cell(manifest, results.replications))
        variance = max(_variances(study_of(results), cells, rows, name), default=0)
        if goal and (error := math.sqrt(variance / manifest.replications)) > goal:
            unmet.append(
                f"mc_error.{name}={goal:g} is not met: the largest standard error is {error:.3g}. "
                f"Run the whole study with output={results.folder} to add replications."
            )
    return unmet


def _topped_up(plan: Plan, rows: Sequence[CellRows]) -> int | None:
    count = _count(plan, rows, cautious=False)
    return math.ceil(_TOP_UP * count) if count > plan.options.replications else None


def with_count(plan: Plan, count: int) -> Plan:
    count = max(count, plan.options.replications)
    options = replace(plan.options, replications=count)
    return replace(plan, options=options, config=plan.config | {"replications": count})


def _count(plan: Plan, rows: Sequence[CellRows], *, cautious: bool) -> int:
    most, cells = 1, [cell.columns for cell in plan.cells]
    for name, goal in plan.options.mc_error.items():
        variances = list(_variances(plan.study, cells, rows, name, cautious))
        if not variances:
            raise UsageError(
                f"mc_error.{name} cannot be met, since no cell has values for it. Does the "
                "process have a truth, and do the runs succeed? If so, check the name."
            )
        count = max(variances) / goal / goal
        if count * len(rows) > MOST_ROWS:
            raise UsageError(
                f"mc_error.{name}={goal:g} would take about {count:,.0f} replications, which is "
                f"over {MOST_ROWS:,} rows in all. Allow a larger error, in the measure's own units."
            )
        most = max(most, math.ceil(count))
    return most


def _variances(
    study: Study,
    cells: list[dict[str, Any]],
    rows: Sequence[CellRows],
    name: str,
    cautious: bool = False,
) -> Iterator[float]:
    """For each cell that has one: the squared standard error, times the number of replications."""
    for cell, own in zip(cells, rows, strict=True):
        measure, count = judged_as(name, cell), len(own["status"])
        if math.isfinite(error := averages(study, own).get(f"{measure}_se", math.nan)):
            if cautious:
                error = _upper_limit(error, study.measures(own).get(measure), count)
            yield error**2 * count


def _upper_limit(error: float, values: Array | None, count: int) -> float:
    """About the upper end of a 95% interval for a standard error."""
    kurtosis = _KURTOSIS
    if values is not None:
        values = values[np.isfinite(values)]
        count = len(values)
        if np.isin(values, (0, 1)).all():  # a rate, perhaps with no event yet
            rate = float(np.clip(0.5, *wilson_interval(values)))
            return math.sqrt(rate * (1 - rate) / count)
        if error:
            kurtosis = float(np.mean(((values - values.mean()) / values.std()) ** 4))
    return error * math.sqrt(1 + 2 * math.sqrt(max(0, kurtosis - 1) / count))
