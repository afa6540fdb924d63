"""Carries out a plan, step by step."""

from contextlib import nullcontext
from functools import partial
from pathlib import Path

from harness.api.assumptions import rehearse
from harness.api.progress import Observer
from harness.api.replication_count import check_goals, count_still_needed, planned_count, with_count
from harness.api.reuse import drop_stale_rows, note_changed_inputs
from harness.api.run import Incomplete, Interrupted, Run, note_python_warnings
from harness.api.saving import report_if_wanted
from harness.api.truths import estimate_truths, recheck_truths
from harness.config.plan import Plan
from harness.engine.session import session
from harness.errors import JobError
from harness.report.settings import check_tables
from harness.results.folder import StoredStudy, writing
from harness.results.manifest import Manifest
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
        run.revise(estimate_truths(run, partial(compute_rows, observer=observer)))
        run.revise(_with_planned_count(run))
        results = _precise_results(run)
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
    results = compute_rows(plan, replications, observer)
    return list(rows_by_cell(results.manifest, timed_rows(results)))


def _precise_results(run: Run) -> StudyResults:
    """Compute the rows, and then more for as long as they fall short of `mc_error`."""
    results = run.complete(run.share)
    while count := count_still_needed(run.plan, results):
        run.stored = [StoredStudy.of_results(results)]
        run.revise(with_count(run.plan, count))
        results = run.complete(run.share)
    return results


def compute_rows(plan: Plan, replications: range, observer: Observer) -> StudyResults:
    """Only these replications of the plan's cells, with no folder and no rehearsal.

    They are no study's results, so an interruption or a loss raises an error that carries none.
    """
    run = Run(with_count(plan, replications.stop), observer)
    run.git = None  # nothing stores it, and this is called often
    run.check_machine(replications)
    try:
        return run.complete(replications)
    except Interrupted:
        raise KeyboardInterrupt from None
    except Incomplete as error:
        raise JobError(f"{plan.name}: {error}") from None


def manifest_of(plan: Plan) -> Manifest:
    return Run(plan, Observer()).manifest


@session()
def unseeded_cells(plan: Plan, observer: Observer) -> list[int]:
    """The places of the cells that are not reproducible. It refuses what `execute` would."""
    rehearse(run := Run(plan, observer))
    return [run.keys.index(key) for key in run.unseeded]


@session()
def with_current_truths(plan: Plan, observer: Observer) -> Plan:
    """A stored plan, or if a model whose truth was estimated has changed, one with a new truth."""
    current = recheck_truths(plan, partial(compute_rows, observer=observer))
    if current is not plan:
        observer.note(f"a model of {plan.name} has changed, so its truth was estimated again.")
    return current
