"""Runs further replications until each promise under `require` is decided."""

from collections.abc import Sequence
from dataclasses import replace

from harness.api.progress import Observer
from harness.api.run import compute_rows
from harness.config.plan import MOST_ROWS, Plan
from harness.engine.session import session
from harness.results import requirements
from harness.results import rows as row_tables
from harness.results.folder import stored_table
from harness.results.requirements import Shortfall, shortfalls
from harness.results.summary import StudyResults, assemble
from harness.studies.families import families
from harness.studies.options import parse_require

FIRST_LOOK = 50


def enforce(plan: Plan, results: StudyResults, observer: Observer) -> None:
    """Raise RequirementBroken unless the promises are kept. A shard's are left to `merge`."""
    if results.complete:
        for note in requirements.enforce(results, decide(plan, results, observer)):
            observer.note(note)


@session()
def decide(plan: Plan, results: StudyResults, observer: Observer) -> list[Shortfall]:
    """Double the replications of each undecided cell, up to `require.max_replications`.

    `results` has the rows of the plan's cells. The further rows are not kept.
    """
    cap = parse_require(plan.config.get("require")).max_replications
    while True:
        found = shortfalls(results.manifest, results.summary, plan.config)
        keys = {each.cell for each in found if each.outcome == "undecided"}
        keys -= {each.cell for each in found if each.broken}
        places = [place for place, key in enumerate(results.manifest.keys) if key in keys]
        done = int(results.summary["replications"].max())
        count = min(max(FIRST_LOOK, 2 * done), cap, MOST_ROWS // max(1, len(places)))
        if not places or count <= done:
            return found
        name = f"going on to {count:,} replications to decide require"
        results = extended(replace(plan, name=name), results, places, range(done, count), observer)


def extended(
    plan: Plan, results: StudyResults, places: Sequence[int], more: range, observer: Observer
) -> StudyResults:
    """With more replications of the cells at these places, and of the rest of their families."""
    asked, every = set(places), families([cell.columns for cell in plan.cells])
    places = sorted(place for family in every if asked.intersection(family) for place in family)
    new = compute_rows(replace(plan, cells=[plan.cells[at] for at in places]), more, observer)
    # A key can differ the second time, if a run in this process has changed the user's objects.
    keys = results.manifest.keys
    renamed = dict(zip(new.manifest.keys, (keys[at] for at in places), strict=True))
    new = replace(new, replications=new.replications.replace({"cell": renamed}))
    rows = row_tables.select(plan.study, [*map(stored_table, (results, new))], keys, more.stop)
    return assemble(replace(results.manifest, replications=more.stop), results.config, rows, None)
