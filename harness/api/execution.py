"""Carries out a plan: reuses stored rows, computes the rest, and saves them as they arrive."""

import time
from collections.abc import Callable
from contextlib import nullcontext, suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import pyarrow as pa

from harness.api.replication_count import check_goals, count_still_needed, planned_count, with_count
from harness.api.results import Results
from harness.api.saving import report_if_wanted, writing
from harness.api.truths import Pilot, estimate_truths
from harness.config.plan import Plan
from harness.config.serializing import describe
from harness.engine.fingerprint.keys import cell_keys
from harness.engine.fingerprint.libraries import note_imports
from harness.engine.fingerprint.sources import CodeReader, digest
from harness.engine.runner import check_machine, compute, missing_rows
from harness.engine.tasks import RawRow
from harness.errors import JobError, UsageError
from harness.formatting import cell_label, one_line
from harness.report.settings import check_tables
from harness.results import rows as row_tables
from harness.results.folder import Writer, read_config
from harness.results.manifest import Manifest, StoredCell, read_manifest
from harness.results.published.lookup import published_rows, published_run
from harness.results.requirements import check_requirements
from harness.results.summary import StudyResults, assemble, records, rows_by_cell, timed_rows
from harness.studies.options import Shard, lasting
from harness.studies.study import CellRows

_SUSPICIOUS_REPEATS = 10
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


class _ProgressOnly(Observer):
    def __init__(self, observer: Observer) -> None:
        vars(self).update(start=observer.start, advance=observer.advance, stop=observer.stop)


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
    isolate: bool = False,
    command: str | None = None,
) -> StudyResults:
    """With no folder, nothing is read from disk or written to it.

    Unless `isolate`, a single job runs in this process. `command` is kept in the manifest.
    """
    reader = CodeReader()
    manifest = manifest_of(plan, reader, command)
    share = plan.options.shard.indices(plan.options.replications)
    check_machine(plan, share, reader)
    check_tables(manifest, plan.config)
    check_requirements(manifest, plan.config)
    check_goals(plan, manifest)
    for note in manifest.notes[len(plan.notes) :]:
        observer.note(note)
    with writing(folder, observer.note) if folder else nullcontext() as writer:
        prepared = _prepared(plan, manifest, folder, partial(_trial, observer, isolate))
        for note in prepared.notes[len(plan.notes) :]:
            observer.note(note)
        known = None
        while True:
            if prepared is not plan:
                plan, manifest = prepared, manifest_of(prepared, reader, command, manifest.keys)
                share = plan.options.shard.indices(plan.options.replications)
                check_machine(plan, share, reader)
            results = _complete(plan, manifest, reader, share, writer, observer, isolate, known)
            if not (count := count_still_needed(plan, results)):
                break
            prepared, known = with_count(plan, count), results
        report_if_wanted(results)
    return results


def _prepared(plan: Plan, manifest: Manifest, folder: Path | None, trial: Pilot) -> Plan:
    """With the truths that are to be estimated, and the replications that `mc_error` takes.

    Both are taken from an earlier run in the folder, if it was of the same study.
    """
    earlier: dict[str, Any] = {}
    if folder:
        with suppress(UsageError):  # there is none
            earlier = read_config(folder)
    plan = estimate_truths(plan, earlier, trial)
    if not plan.options.mc_error:
        return plan
    if folder and earlier.get("mc_error") == plan.config["mc_error"]:
        before = read_manifest(folder)
        if before.keys == manifest.keys:
            return with_count(plan, before.replications)
    return with_count(plan, planned_count(plan, trial))


def _trial(observer: Observer, isolate: bool, plan: Plan, replications: range) -> list[CellRows]:
    """Runs that prepare a study. They must not be shown as its results, however they end."""
    try:
        results = compute_rows(plan, replications, _ProgressOnly(observer), isolate=isolate)
    except Interrupted:
        raise KeyboardInterrupt from None
    except Incomplete as error:
        raise JobError(f"{plan.name}: {error}") from None
    return list(rows_by_cell(results.manifest, timed_rows(results)))


def compute_rows(
    plan: Plan, replications: range, observer: Observer, *, isolate: bool = False
) -> StudyResults:
    """Only these replications of the plan's cells, with no folder. Workers outlast the call."""
    most = max(plan.options.replications, replications.stop)
    plan = replace(plan, options=replace(plan.options, replications=most))
    reader = CodeReader()
    manifest = manifest_of(plan, reader)
    check_machine(plan, replications, reader)
    return _complete(plan, manifest, reader, replications, None, observer, isolate)


def _complete(
    plan: Plan,
    manifest: Manifest,
    reader: CodeReader,
    share: range,
    writer: Writer | None,
    observer: Observer,
    isolate: bool,
    known: StudyResults | None = None,
) -> StudyResults:
    """Raises Interrupted or Incomplete, having saved what there is, unless the share is done."""
    config = lasting(plan.config)
    tables = [writer.begin(manifest, config) if writer else row_tables.to_table(plan.study, [])]
    if known:
        tables = [pa.Table.from_pandas(timed_rows(known), row_tables.schema(plan.study), False)]
    elif writer and plan.options.retry:
        tables = [writer.forget_failures(tables[0], share)]

    def deliver(rows: pa.Table) -> None:
        if writer:
            writer.append(rows)
        tables.append(rows)
        observer.advance(len(rows))

    missing = missing_rows(manifest.keys, manifest.replications, share, tables[0])
    total = len(plan.cells) * len(share)
    observer.start(plan.name, total - sum(int(mask.sum()) for mask in missing.values()), total)
    start, interrupted, lost = time.perf_counter(), False, []
    try:
        lost = compute(plan, missing, reader, deliver, observer.note, isolate=isolate)
    except KeyboardInterrupt:
        interrupted = True
    finally:
        observer.stop()
        note_imports(reader.libraries)
    seconds = time.perf_counter() - start + (writer.seconds_before if writer else 0)
    tables[:] = [row_tables.select(plan.study, tables, manifest.keys, manifest.replications)]
    manifest = replace(manifest, run_seconds=round(seconds, 2))
    results = assemble(manifest, config, tables.pop(), writer.path if writer else None)
    if writer:
        writer.finish(results)
    note_python_warnings(results, observer.note)
    _note_repeated_rows(results, observer)
    if interrupted:
        raise Interrupted(results)
    if lost:
        raise Incomplete(_about_losses(lost, total, manifest), results)
    return results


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
        "without them may be biased. Run the study again with more memory; stored rows are reused."
    )


def _note_repeated_rows(results: StudyResults, observer: Observer) -> None:
    """A model that seeds itself gives one path over and over, and standard errors of 0."""
    rows = results.replications
    if "estimate" not in rows:
        return
    estimates = rows.groupby(["process", "cell"])["estimate"]
    repeated = (estimates.nunique() == 1) & (estimates.count() >= _SUSPICIOUS_REPEATS)
    for process, always in repeated.groupby("process").all().items():
        if always:
            observer.note(
                f"every replication of {process} gave the same estimate. Does its blocks(rng) "
                "take all its random numbers from rng?"
            )


def manifest_of(
    plan: Plan, reader: CodeReader, command: str | None = None, keys: list[str] | None = None
) -> Manifest:
    """`keys` are any that were found before a run in this process, which may change its objects."""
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
