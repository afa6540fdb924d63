"""Carries out a plan: reuses stored rows, computes the rest, and saves them as they arrive."""

import time
from collections.abc import Callable
from contextlib import nullcontext
from dataclasses import replace
from functools import partial
from pathlib import Path

import pyarrow as pa

from harness.api.replication_count import check_goals, count_still_needed, planned_count, with_count
from harness.api.results import Results
from harness.api.saving import report_if_wanted, writing
from harness.api.truths import estimate_truths
from harness.config.plan import Plan
from harness.config.serializing import describe
from harness.config.trees import Tree
from harness.engine.fingerprint.keys import cell_keys
from harness.engine.fingerprint.libraries import note_imports
from harness.engine.fingerprint.sources import CodeReader, digest
from harness.engine.runner import Runner
from harness.engine.session import Session, session
from harness.engine.tasks import RawRow
from harness.errors import JobError
from harness.formatting import cell_label, one_line
from harness.report.settings import check_tables
from harness.results import rows as row_tables
from harness.results.folder import Writer
from harness.results.manifest import Manifest, StoredCell, read_manifest
from harness.results.published.lookup import published_rows, published_run
from harness.results.requirements import check_requirements
from harness.results.summary import StudyResults, assemble, records, rows_by_cell, timed_rows
from harness.studies.options import Shard, lasting
from harness.studies.outcomes import CellRows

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
        session(Session(True) if isolate else None),
        writing(folder, observer.note) if folder else nullcontext() as writer,
    ):
        earlier = writer.earlier_config() if writer else {}
        trial, said = partial(_trial, observer), len(plan.notes)
        plan = estimate_truths(plan, earlier, trial)
        for note in plan.notes[said:]:
            observer.note(note)

        count: int | None = plan.options.replications
        if plan.options.mc_error:
            count = _stored_count(plan, manifest, folder, earlier) or planned_count(plan, trial)

        known = row_tables.to_table(plan.study, [])
        while count:  # again only if mc_error is not yet met
            plan = with_count(plan, count)
            manifest = manifest_of(plan, runner.code, command, runner.keys)
            results = _complete(
                replace(runner, plan=plan), manifest, _share(plan), known, writer, observer
            )
            count = count_still_needed(plan, results)
            if count:
                known = pa.Table.from_pandas(timed_rows(results), known.schema, False)

        note_python_warnings(results, observer.note)
        _note_repeated_rows(results, observer)
        report_if_wanted(results)
    return results


def compute_rows(
    plan: Plan, replications: range, observer: Observer, *, isolate: bool = False
) -> StudyResults:
    """Only these replications of the plan's cells, with no folder. Workers outlast the call.

    They are no study's results, so an interruption or a loss raises an error that carries none.
    """
    runner = _runner(with_count(plan, replications.stop), observer)
    runner.check_machine(replications)
    manifest = manifest_of(runner.plan, runner.code, keys=runner.keys)
    no_rows = row_tables.to_table(plan.study, [])
    try:
        with session(Session(True) if isolate else None):
            return _complete(runner, manifest, replications, no_rows, None, observer)
    except Interrupted:
        raise KeyboardInterrupt from None
    except Incomplete as error:
        raise JobError(f"{plan.name}: {error}") from None


def _trial(observer: Observer, plan: Plan, replications: range) -> list[CellRows]:
    results = compute_rows(plan, replications, observer)
    return list(rows_by_cell(results.manifest, timed_rows(results)))


def _runner(plan: Plan, observer: Observer) -> Runner:
    code = CodeReader()
    return Runner(plan, cell_keys(plan, code), code, observer.note)


def _share(plan: Plan) -> range:
    return plan.options.shard.indices(plan.options.replications)


def _stored_count(plan: Plan, manifest: Manifest, folder: Path | None, earlier: Tree) -> int | None:
    """The replications that the same `mc_error` took in an earlier run of this study."""
    if not folder or earlier.get("mc_error") != plan.config["mc_error"]:
        return None
    before = read_manifest(folder)
    return before.replications if before.keys == manifest.keys else None


def _complete(
    runner: Runner,
    manifest: Manifest,
    share: range,
    known: pa.Table,
    writer: Writer | None,
    observer: Observer,
) -> StudyResults:
    """Raises Interrupted or Incomplete, having saved what there is, unless the share is done."""
    plan, config = runner.plan, lasting(runner.plan.config)
    runner.check_machine(share)
    tables = [writer.begin(manifest, config) if writer else known]
    if writer and plan.options.retry and not len(known):
        tables = [writer.forget_failures(tables[0], share)]

    def save(rows: list[RawRow]) -> None:
        if rows:
            tables.append(row_tables.to_table(plan.study, rows))
            if writer:
                writer.append(tables[-1])
            observer.advance(len(rows))

    missing = runner.missing(share, tables[0])
    total = len(plan.cells) * len(share)
    observer.start(plan.name, total - sum(int(mask.sum()) for mask in missing.values()), total)
    start, interrupted, lost = time.perf_counter(), False, []
    try:
        lost = runner.compute(missing, save)
    except KeyboardInterrupt:
        interrupted = True
    finally:
        observer.stop()
        note_imports(runner.code.libraries)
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
