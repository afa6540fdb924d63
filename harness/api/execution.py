"""Carries out a plan, step by step."""

from contextlib import nullcontext
from functools import partial
from pathlib import Path

from harness.api.assumptions import rehearse
from harness.api.progress import Observer
from harness.api.replication_count import check_goals, count_still_needed, planned_count, with_count
from harness.api.reuse import drop_stale_rows, note_changed_inputs
from harness.api.run import Run, compute_rows, note_python_warnings
from harness.api.truths import estimate_truths
from harness.config.plan import Plan
from harness.engine.session import session
from harness.report import write_report
from harness.report.settings import check_tables
from harness.results.folder import StoredStudy, saving_to, stored_table, writing
from harness.results.requirements import check_requirements
from harness.results.summary import StudyResults, rows_by_cell, timed_rows
from harness.studies.outcomes import CellRows


@session()
def execute(
    plan: Plan, folder: Path | None, observer: Observer, *, command: str | None = None
) -> StudyResults:
    """With no folder, nothing is read from disk or written to it. The manifest keeps `command`.

    The caller judges the results' promises, which the gate and a search do in their own ways.
    """
    run = Run(plan, observer, command)
    _check(run)
    with writing(folder, observer.note) if folder else nullcontext() as run.writer:
        run.stored = run.writer.stored_studies(run.keys) if run.writer else []
        drop_stale_rows(run)
        rehearse(run)
        run.revise(estimate_truths(run))
        run.revise(_with_planned_count(run))
        results = run.complete(run.share)
        while count := count_still_needed(run.plan, results):
            rows = stored_table(results)
            run.stored = [StoredStudy(results.manifest, results.config, rows, rows)]
            run.revise(with_count(run.plan, count))
            results = run.complete(run.share)
        note_python_warnings(results, observer.note)
        note_changed_inputs(run)
        report_if_wanted(results)
    return results


def _check(run: Run) -> None:
    """Refuse, before any work, a study that cannot be run or reported."""
    plan, manifest = run.plan, run.manifest
    run.check_machine(run.share)
    check_tables(manifest, plan.config)
    check_requirements(manifest, plan.config)
    check_goals(plan, manifest)
    for note in manifest.notes[len(plan.notes) :]:
        run.note(note)


def _with_planned_count(run: Run) -> Plan:
    """With the replications that `mc_error` takes, by a pilot or by an earlier run of the study."""
    plan, before = run.plan, run.replaced
    if not plan.options.mc_error:
        return plan
    is_same = before and not before.stale and before.manifest.keys == run.keys
    if before and is_same and before.config.get("mc_error") == plan.config["mc_error"]:
        return with_count(plan, before.manifest.replications)
    return with_count(plan, planned_count(plan, partial(_trial, run.observer)))


def _trial(observer: Observer, plan: Plan, replications: range) -> list[CellRows]:
    """These replications of each cell, which are not stored."""
    results = compute_rows(plan, replications, observer)
    return list(rows_by_cell(results.manifest, timed_rows(results)))


def report_if_wanted(results: StudyResults) -> None:
    """A shard gets none, so that its tables cannot be taken for the study's."""
    if results.folder and results.config.get("report", True) and results.complete:
        with saving_to(results.folder):
            write_report(results, results.folder)


@session()
def unseeded_cells(plan: Plan, observer: Observer) -> list[int]:
    """The places of the cells that are not reproducible. It refuses what `execute` would."""
    rehearse(run := Run(plan, observer))
    return [run.keys.index(key) for key in run.unseeded]
