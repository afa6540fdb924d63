"""Runs further replications until each promise under `require` is decided."""

from dataclasses import replace

import pyarrow as pa

from harness.api.execution import Observer, compute_rows
from harness.config.plan import MOST_ROWS, Plan
from harness.results import requirements
from harness.results import rows as row_tables
from harness.results.requirements import Shortfall, shortfalls
from harness.results.summary import StudyResults, assemble, study_of, timed_rows
from harness.studies.families import families
from harness.studies.options import parse_require

FIRST_LOOK = 50


def enforce(plan: Plan, results: StudyResults, observer: Observer) -> None:
    """Raise RequirementBroken unless the promises are kept. A shard's are left to `merge`."""
    if results.complete:
        for note in requirements.enforce(results, decide(plan, results, observer)):
            observer.note(note)


def decide(plan: Plan, results: StudyResults, observer: Observer) -> list[Shortfall]:
    """Double the replications of each undecided cell, up to `require.max_replications`.

    `results` has the rows of the plan's cells. The further rows are not kept.
    """
    cap = parse_require(plan.config.get("require")).max_replications
    while True:
        found = shortfalls(results.manifest, results.summary, plan.config)
        keys = {each.cell for each in found if each.undecided}
        keys -= {each.cell for each in found if each.broken}
        places = with_families(plan, [i for i, k in enumerate(results.manifest.keys) if k in keys])
        done = int(results.summary["replications"].max())
        count = min(max(FIRST_LOOK, 2 * done), cap, MOST_ROWS // max(1, len(places)))
        if not places or count <= done:
            return found
        name = f"going on to {count:,} replications to decide require"
        some = replace(plan, cells=[plan.cells[place] for place in places], name=name)
        more = compute_rows(some, range(done, count), observer)
        results = _extended(results, more, places, count)


def with_families(plan: Plan, places: list[int]) -> list[int]:
    """These places in the plan, and those of the cells that are estimated jointly with them."""
    asked, every = set(places), families([cell.columns for cell in plan.cells])
    return sorted(place for family in every if asked.intersection(family) for place in family)


def _extended(
    results: StudyResults, more: StudyResults, places: list[int], count: int
) -> StudyResults:
    """With the rows of `more`, whose cells are those at `places`."""
    study, keys = study_of(results), results.manifest.keys
    # A key can differ the second time, if a run in this process has changed the user's objects.
    renamed = dict(zip(more.manifest.keys, (keys[place] for place in places), strict=True))
    frames = timed_rows(results), timed_rows(more).replace({"cell": renamed})
    tables = [pa.Table.from_pandas(frame, row_tables.schema(study), False) for frame in frames]
    manifest = replace(results.manifest, replications=count)
    rows = row_tables.select(study, tables, keys, count)
    return assemble(manifest, results.config, rows, None)
