"""Stores a check's new results as the baseline, and moves the reference only where it should."""

from collections.abc import Callable
from dataclasses import replace

from harness.gate.baseline import FIRST_ROWS, Baseline, store
from harness.gate.comparing import always_failing
from harness.gate.findings import CellCheck, FolderCheck
from harness.gate.formats import before_and_after
from harness.gate.reference import Reference, samples_of
from harness.results.summary import matching_cells, study_of


def accept(
    baseline: Baseline, fresh: Baseline, found: FolderCheck, note: Callable[[str], None]
) -> None:
    """Store `fresh` unless it is unfit, and add remarks to `found` on what was done."""
    if failing := always_failing(fresh.cells):
        found.remarks.append(f"Not accepted: every new run of {', '.join(sorted(failing))} failed.")
        return
    if found.unkept:
        found.remarks.append(
            "Not accepted: a promise is not kept. To withdraw it, edit `require` in config.yaml."
        )
        return
    places = matching_cells(baseline.results, fresh.cells)
    references = {
        fresh.cells[at]["cell"]: _next_reference(baseline.reference(place), fresh, at, check)
        for place, (at, check) in enumerate(zip(places, found.cells, strict=True))
        if check.verdict not in ("regressed", "ungated")
    }
    abridge = (found.folder / FIRST_ROWS).exists()
    store(found.folder, fresh.results, references, note, abridge=abridge)
    found.accepted = True
    found.remarks.append("Accepted: the new rows are now this baseline.")
    found.remarks += [
        f"Given up in {check.label}: {before_and_after(change)}"
        for check in found.cells
        for change in check.changes
        if change.movement in ("worse", "traded")
        or (check.verdict == "regressed" and change.harm > change.guard.tolerance)
    ]


def _next_reference(reference: Reference, fresh: Baseline, at: int, check: CellCheck) -> Reference:
    """An improvement moves only its own measures, or it could hide a slow decline of others."""
    if check.verdict == "identical":
        return reference
    study = study_of(fresh.results)
    today = samples_of(study, fresh.cells[at], fresh.rows[at], reference.stand_in)
    moved = {
        guard.measure: today[guard.measure]
        for change in check.changes
        for guard in change.guard.parts
        if check.verdict == "improved" and change.movement and guard.measure in today
    }
    return replace(reference, samples=reference.samples | moved, outdated=True)
