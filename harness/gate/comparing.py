"""Judges finished results against a baseline, and says what the baseline cannot show."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from harness.errors import UsageError
from harness.gate.baseline import Baseline, find_folders, open_baseline
from harness.gate.findings import CellCheck, FolderCheck
from harness.gate.identity import differing_columns, same_summary
from harness.gate.reference import samples_of
from harness.gate.verdicts import Comparison, Verdict
from harness.results.requirements import FALSE_ALARM_RATE, shortfalls
from harness.results.summary import matching_cells, study_of
from harness.studies.guards import FAILURE_GUARD, Sample
from harness.studies.outcomes import endings, has_answer
from harness.text.formatting import cell_label, counted


def significance_level(baselines: Sequence[Baseline]) -> float:
    """Bonferroni's level for one cell, which holds the whole run to the false-alarm rate."""
    return FALSE_ALARM_RATE / sum(len(baseline.cells) for baseline in baselines)


def changed_cell(
    baseline: Baseline, place: int, fresh: Baseline, at: int, level: float, planned: int = 0
) -> CellCheck | None:
    """The verdict on a cell that differs. None if it takes more of the `planned` replications."""
    study, reference = study_of(baseline.results), baseline.reference(place)
    stored, cell, rows = baseline.cells[place], fresh.cells[at], fresh.rows[at]
    before, after = reference.samples, samples_of(study, cell, rows, reference.stand_in)
    if math.isfinite(reference.stand_in) and not len(rows["status"]):
        # Coverage of a stand-in truth is in no summary, so it cannot be compared without rows.
        before = {name: before[name] for name in before if name in after}
    comparison = Comparison(study.guards_of(cell), cell, before, after, level)
    count = cell["replications"]
    if count < planned and not comparison.is_decided():
        return None
    verdict, changes = comparison.judged(max(count, planned))
    failed, failed_before = (endings(each)["failure"] == 1 for each in (rows, baseline.rows[place]))
    failed[: len(failed_before)] &= ~failed_before[: len(failed)]
    message = rows["message"][np.argmax(failed)] if failed.any() else ""
    return CellCheck(cell_label(stored), verdict, count, stored["replications"], changes, message)


def unchanged(cell: Mapping[str, Any], compared: int, verdict: Verdict = "identical") -> CellCheck:
    return CellCheck(cell_label(cell), verdict, compared, cell["replications"])


def compare_cells(baseline: Baseline, fresh: Baseline, level: float) -> list[CellCheck]:
    """A verdict for each cell of the baseline, all of which `fresh` must have."""
    study, ungated = study_of(baseline.results), always_failing(baseline.cells)
    checks = []
    for place, at in enumerate(matching_cells(baseline.results, fresh.cells)):
        stored, cell, rows = baseline.cells[place], fresh.cells[at], fresh.rows[at]
        count = min(stored["replications"], cell["replications"])
        same = not differing_columns(study, baseline.rows[place], rows) and (
            min(baseline.kept, fresh.kept) == count or same_summary(stored, cell)
        )
        if cell["procedure"] in ungated:
            checks.append(unchanged(stored, count, "ungated"))
        elif same:
            checks.append(unchanged(stored, count))
        elif check := changed_cell(baseline, place, fresh, at, level):
            unseeded = cell["cell"] in fresh.results.manifest.unseeded
            checks.append(replace(check, reproducible=not unseeded))
    return checks


def _all_failed(cell: Mapping[str, Any]) -> bool:
    return Sample.in_summary(FAILURE_GUARD, cell).mean == 1


def always_failing(cells: Sequence[Mapping[str, Any]]) -> set[str]:
    """The procedures whose runs all failed, so that no later change could make them worse."""
    working = {cell["procedure"] for cell in cells if has_answer(cell) and not _all_failed(cell)}
    return {cell["procedure"] for cell in cells if _all_failed(cell)} - working


def blind_spots(baseline: Baseline, level: float) -> list[str]:
    """What this baseline cannot show, although it may pass."""
    ungated = always_failing(baseline.cells)
    notes = [
        f"Every stored run of {cell_label(cell)} failed, so that cell gates nothing."
        for cell in baseline.cells
        if _all_failed(cell) and cell["procedure"] not in ungated
    ]
    count = baseline.results.manifest.replications
    # The sign test of n pairs gives at least 2^-n.
    guards = study_of(baseline.results).guards
    if count < (needed := math.ceil(math.log2(2 * len(guards) / level))):
        notes.append(
            f"{counted(count, 'replication')} are too few to be sure of a regression, which takes "
            f"about {needed}. Make the baseline again with 100 or more."
        )
    return notes


def compare_folders(before: Path, after: Path) -> Iterator[FolderCheck]:
    """Two results folders, or two folders of them that have the same layout."""
    folders = find_folders([before])
    pairs = [(open_baseline(at), open_baseline(after / at.relative_to(before))) for at in folders]
    level = significance_level([old for old, _ in pairs])
    yield from (_compare_pair(old, new, level) for old, new in pairs)


def _compare_pair(old: Baseline, new: Baseline, level: float) -> FolderCheck:
    first, second = old.results, new.results
    assert second.folder is not None
    if first.manifest.study != second.manifest.study:
        raise UsageError(
            f"{first.folder} is a study of the kind {first.manifest.study}, and {second.folder} "
            f"of the kind {second.manifest.study}. Compare two runs of one study."
        )
    labels = [*map(cell_label, new.cells)]
    if missing := [label for label in map(cell_label, old.cells) if label not in labels]:
        raise UsageError(
            f"{second.folder} lacks {missing[0]}, which {first.folder} has. Cells are matched by "
            "the names of the process and the procedure and by the request; run both alike."
        )
    promises = (
        shortfall
        for config in (first.config, second.config)
        for shortfall in shortfalls(second.manifest, second.summary, config)
    )
    added = set(range(len(labels))) - set(matching_cells(first, new.cells))
    remarks = [f"{labels[at]} is new, and is not judged." for at in sorted(added)]
    return FolderCheck(
        second.folder,
        compare_cells(old, new, level),
        list(dict.fromkeys(promises)),
        remarks + blind_spots(old, level),
    )
