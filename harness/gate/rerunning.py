"""Computes some replications of some of a plan's cells."""

from collections.abc import Sequence
from dataclasses import replace

from harness.api.execution import Observer, compute_rows
from harness.api.promises import with_families
from harness.config.plan import Plan
from harness.results.summary import rows_by_cell
from harness.studies.outcomes import CellRows


def rerun_cells(
    plan: Plan,
    places: Sequence[int],
    replications: range,
    observer: Observer,
    *,
    isolate: bool = False,
) -> dict[int, CellRows]:
    """The rows of each of these cells, by its place in the plan. A family is run together."""
    needed = with_families(plan, list(places))
    some = replace(plan, cells=[plan.cells[place] for place in needed])
    results = compute_rows(some, replications, observer)
    rows = dict(zip(needed, rows_by_cell(results.manifest, results.replications), strict=True))
    return {place: rows[place] for place in places}
