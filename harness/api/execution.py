"""Carries out a plan: reuses stored rows, computes the rest, and saves them as they arrive."""

import time
from collections import Counter
from collections.abc import Callable
from contextlib import nullcontext
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import pyarrow.compute as pc

from harness.api.assumptions import rehearse, unseeded_note
from harness.api.replication_count import check_goals, count_still_needed, planned_count, with_count
from harness.api.results import Results
from harness.api.reuse import drop_stale_rows
from harness.api.saving import report_if_wanted, writing
from harness.api.truths import estimate_truths, recheck_truths
from harness.config.plan import Plan
from harness.config.serializing import describe
from harness.engine.fingerprint.keys import cell_keys
from harness.engine.fingerprint.modules import is_users, source_file
from harness.engine.fingerprint.sources import CodeReader, digest
from harness.engine.inputs import changed_input
from harness.engine.runner import Runner
from harness.engine.schedule import Missing
from harness.engine.session import session
from harness.engine.tasks import RawRow
from harness.errors import JobError
from harness.formatting import cell_label, one_line
from harness.report.settings import check_tables
from harness.results import rows as row_tables
from harness.results.folder import StoredStudy, Writer
from harness.results.git import git_state
from harness.results.manifest import Manifest, StoredCell
from harness.results.published.lookup import published_rows, published_run
from harness.results.requirements import check_requirements
from harness.results.summary import StudyResults, assemble, records, rows_by_cell, timed_rows
from harness.studies.options import Shard, lasting
from harness.studies.outcomes import CellRows

_WARNINGS_SHOWN = 3


class Observer:
    """Is told how a run goes. This one keeps quiet."""

    def note(self, text: str) -> None:
        """Something the user should know."""

    def start(self, name: str, reused: int, total: int) -> None:
        """Counts are of rows."""

    def advance(self, rows: int) -> None:
        """More rows are done."""

    def stop(self) -> None:
        """The computing is over, finished or not."""


class Interrupted(KeyboardInterrupt):
    """Ctrl-C, with the results so far."""

    def __init__(self, results: StudyResults) -> None:
        super().__init__()
        self.results = Results.of(results)


class Incomplete(JobError):
    """Some rows could not be had. `results` holds the others."""

    def __init__(self, message: str, results: StudyResults) -> None:
        super().__init__(message)
        self.results = Results.of(results)


def execute(
    plan: Plan,
    folder: Path | None,
    observer: Observer,
    *,
    command: str | None = None,
    isolate: bool = False,
) -> StudyResults:
    """With no folder, nothing is read from disk or written to it. The manifest keeps `command`."""
    runner = _runner(plan, observer)
    manifest = manifest_of(plan, runner.code, command, runner.keys)
    runner.check_machine(_share(plan))
    check_tables(manifest, plan.config)
    check_requirements(manifest, plan.config)
    check_goals(plan, manifest)
    for note in manifest.notes[len(plan.notes) :]:
        observer.note(note)

    with (
        session(),
        writing(folder, observer.note) if folder else nullcontext() as writer,
    ):
        studies = writer.stored_studies(runner.keys) if writer else []
        before = next((study for study in studies if not study.is_earlier), None)
        drop_stale_rows(studies, runner, _share(plan))
        rehearsed, unseeded = _test_assumptions(runner, studies)

        plan = estimate_truths(
            runner, before.config if before else {}, partial(compute_rows, observer=observer)
        )
        if unseeded:
            plan = replace(plan, notes=[*plan.notes, unseeded_note(runner, unseeded)])
        for note in plan.notes[len(runner.plan.notes) :]:
            observer.note(note)
        if plan.options.mc_error:
            count = _stored_count(runner, before) or planned_count(plan, partial(_trial, observer))
            plan = with_count(plan, count)

        observed = {"git": _git(runner), "inputs": runner.inputs, "unseeded": unseeded}
        while True:
            if plan is not runner.plan:
                runner, manifest = (
                    replace(runner, plan=plan),
                    manifest_of(plan, runner.code, command, runner.keys),
                )
                runner.check_machine(_share(plan))
            manifest = replace(manifest, **observed)
            results = _complete(
                runner, manifest, _share(plan), observer, writer, studies, rehearsed
            )
            if not (needed := count_still_needed(plan, results)):
                break
            plan, studies = with_count(plan, needed), [StoredStudy.of_results(results)]

        note_python_warnings(results, observer.note)
        _note_changed_inputs(runner)
        report_if_wanted(results)
    return results


def compute_rows(
    plan: Plan, replications: range, observer: Observer, *, isolate: bool = False
) -> StudyResults:
    """Only these replications of the plan's cells, with no folder and no test of the code.

    They are no study's results, so an interruption or a loss raises an error that carries none.
    """
    runner = _runner(with_count(plan, replications.stop), observer)
    runner.check_machine(replications)
    manifest = replace(
        manifest_of(runner.plan, runner.code, keys=runner.keys), inputs=runner.inputs
    )
    try:
        with session():
            return _complete(runner, manifest, replications, observer, None, [], [])
    except Interrupted:
        raise KeyboardInterrupt from None
    except Incomplete as error:
        raise JobError(f"{plan.name}: {error}") from None


def unseeded_cells(plan: Plan, observer: Observer) -> list[int]:
    """The places of the cells that are not reproducible. It refuses what `execute` would."""
    runner = _runner(plan, observer)
    with session():
        return [runner.keys.index(key) for key in _test_assumptions(runner, [])[1]]


def with_current_truths(plan: Plan, observer: Observer) -> Plan:
    """A stored plan, or if a model whose truth was estimated has changed, one with a new truth."""
    with session():
        current = recheck_truths(plan, partial(compute_rows, observer=observer))
    if current is not plan:
        observer.note(f"a model of {plan.name} has changed, so its truth was estimated again.")
    return current


def _test_assumptions(runner: Runner, studies: list[StoredStudy]) -> tuple[list[RawRow], list[str]]:
    """The rows that the test made, and the unseeded cells. Cells with stored rows have passed."""
    results: Counter[str] = Counter()
    unseeded = set()
    for study in studies if runner.users_keys else ():
        sound = study.kept.filter(pc.field("status") == "ok")["cell"].value_counts().to_pylist()
        results |= Counter({each["values"]: each["counts"] for each in sound})
        unseeded |= set(study.manifest.unseeded) - study.stale.keys()
    options = runner.plan.options
    is_single = options.replications == 1 and not options.mc_error
    untested = {key for key in runner.users_keys if results[key] < 2 and not is_single}
    rows, found = rehearse(runner, untested, _share(runner.plan))
    return rows, [key for key in runner.keys if key in unseeded or key in found]


def _trial(observer: Observer, plan: Plan, replications: range) -> list[CellRows]:
    results = compute_rows(plan, replications, observer)
    return list(rows_by_cell(results.manifest, timed_rows(results)))


def _runner(plan: Plan, observer: Observer) -> Runner:
    code = CodeReader()
    return Runner(plan, cell_keys(plan, code), code, observer.note)


def _share(plan: Plan) -> range:
    return plan.options.shard.indices(plan.options.replications)


def _stored_count(runner: Runner, before: StoredStudy | None) -> int | None:
    """The replications that the same `mc_error` took in an earlier run of this study."""
    if before is None or before.stale or before.manifest.keys != runner.keys:
        return None
    same_goals = before.config.get("mc_error") == runner.plan.config["mc_error"]
    return before.manifest.replications if same_goals else None


def _git(runner: Runner) -> dict[str, Any] | None:
    files = (source_file(module) for module in runner.code.files if is_users(module))
    return git_state(sorted(filter(None, files))) if runner.users_keys else None


def _complete(
    runner: Runner,
    manifest: Manifest,
    share: range,
    observer: Observer,
    writer: Writer | None,
    studies: list[StoredStudy],
    rehearsed: list[RawRow],
) -> StudyResults:
    """Raises Interrupted or Incomplete, having saved what there is, unless the share is done."""
    plan, config = runner.plan, lasting(runner.plan.config)
    if writer:
        tables = [writer.begin(manifest, config, studies)]
    else:
        tables = [study.kept for study in studies] or [row_tables.to_table(plan.study, [])]

    def save(rows: list[RawRow]) -> None:
        if rows:
            tables.append(row_tables.to_table(plan.study, rows))
            if writer:
                writer.record_inputs(manifest)
                writer.append(tables[-1])
            observer.advance(len(rows))

    missing = runner.missing(share, tables[0])
    total = len(plan.cells) * len(share)
    observer.start(plan.name, total - sum(int(mask.sum()) for mask in missing.values()), total)
    start, interrupted, lost = time.perf_counter(), False, []
    try:
        save([row for row in rehearsed if _take(missing, row)])
        lost = runner.compute(missing, save)
    except KeyboardInterrupt:
        interrupted = True
    finally:
        observer.stop()
    seconds = time.perf_counter() - start + (writer.seconds_before if writer else 0)
    tables[:] = [row_tables.select(plan.study, tables, manifest.keys, manifest.replications)]
    manifest = replace(manifest, run_seconds=round(seconds, 2))
    results = assemble(manifest, config, tables.pop(), writer.path if writer else None)
    if writer:
        writer.finish(results)
    if interrupted:
        raise Interrupted(results)
    if lost:
        raise Incomplete(_about_losses(lost, total, manifest), results)
    return results


def _take(missing: Missing, row: RawRow) -> bool:
    """Whether the row was missing, which it then no longer is."""
    place = missing[row["cell"]][row["replication"] :][:1]
    was_missing, place[:] = place.any(), False
    return bool(was_missing)


def _note_changed_inputs(runner: Runner) -> None:
    inputs = {name: found for own in runner.inputs.values() for name, found in own.items()}
    if not runner.plan.options.backend.is_elsewhere and (name := changed_input(inputs)):
        runner.note(
            f"{name} changed while the study ran, so its rows may mix old and new. Run it again, "
            "and the rows that read it are computed anew."
        )


def note_python_warnings(results: StudyResults, note: Callable[[str], None]) -> None:
    rows = results.replications
    texts = rows["python_warnings"].dropna()
    if texts.empty:
        return
    examples = [
        f"\n  {cell_label(row)}, replication {row['replication']}: "
        + one_line(row["python_warnings"])
        for row in records(rows.loc[texts.drop_duplicates().index[:_WARNINGS_SHOWN]])
    ]
    note(
        f"{len(texts):,} of {len(rows):,} runs gave Python warnings, which are kept in the rows' "
        f"python_warnings column and do not count as the procedure's own:{''.join(examples)}"
    )


def _about_losses(lost: list[RawRow], total: int, manifest: Manifest) -> str:
    first = min(lost, key=lambda row: (manifest.keys.index(row["cell"]), row["replication"]))
    cell = manifest.cells[manifest.keys.index(first["cell"])]
    return (
        f"the study is incomplete: the machine failed {len(lost):,} of {total:,} runs. The first "
        f"is {cell_label(cell.columns)}, replication {first['replication']}: {first['message']}. "
        "They are not counted as misses, but they are often the longest runs, so the figures "
        "without them may be biased. Run the study again with more memory or disk space; stored "
        "rows are reused."
    )


def manifest_of(
    plan: Plan,
    reader: CodeReader | None = None,
    command: str | None = None,
    keys: list[str] | None = None,
) -> Manifest:
    """`keys` are any that were found before a run in this process, which may change its objects."""
    reader = reader or CodeReader()
    keys = keys or cell_keys(plan, reader)
    published, notes = published_rows(plan)
    cells = [
        StoredCell(
            key=key,
            columns=cell.columns | published_run(cell.process, cell.procedure, cell.request),
            process=cell.process.name,
            procedure=cell.procedure.name,
            swept=describe({"process": cell.process.swept, "procedure": cell.procedure.swept}),
            reconstructed=bool(getattr(cell.procedure.instance, "reconstructed", False)),
            published=row,
        )
        for key, cell, row in zip(keys, plan.cells, published, strict=True)
    ]
    return Manifest(
        name=plan.name,
        study=plan.study.name,
        replications=plan.options.replications,
        seed=plan.options.seed,
        code_fingerprint=digest(reader.files),
        cells=cells,
        command=command,
        shard=None if plan.options.shard == Shard() else str(plan.options.shard),
        notes=plan.notes + notes,
    )
