"""Carries out a plan: reuses stored rows, computes the rest, and saves them as they arrive."""

import time
from contextlib import nullcontext
from dataclasses import replace
from pathlib import Path

import pyarrow as pa

from harness.config.plan import Plan
from harness.config.serializing import describe
from harness.engine.fingerprint.keys import cell_keys
from harness.engine.fingerprint.sources import CodeReader, digest
from harness.engine.runner import check_backend, compute_missing
from harness.results import rows as row_tables
from harness.results.folder import saving_to, writing
from harness.results.manifest import Manifest, StoredCell
from harness.results.published.lookup import published_row, published_run
from harness.results.summary import Results, assemble

_SUSPICIOUS_REPEATS = 10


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

    def __init__(self, results: Results) -> None:
        super().__init__()
        self.results = results


def execute(
    plan: Plan,
    folder: Path | None,
    observer: Observer,
    *,
    isolate: bool,
    command: str | None = None,
) -> Results:
    """With no folder, nothing is read from disk or written to it."""
    check_backend(plan)
    reader = CodeReader()
    manifest = manifest_of(plan, reader, command)
    with writing(folder, observer.note) if folder else nullcontext() as writer:
        known = (
            writer.begin(manifest, plan.config) if writer else row_tables.to_table(plan.study, [])
        )
        tables = [known]

        def deliver(rows: pa.Table) -> None:
            if writer:
                writer.append(rows)
            tables.append(rows)
            observer.advance(len(rows))

        observer.start(plan.name, len(known), len(plan.cells) * manifest.replications)
        start, interrupted = time.perf_counter(), False
        try:
            compute_missing(plan, manifest.keys, reader.files, known, deliver, isolate=isolate)
        except KeyboardInterrupt:
            interrupted = True
        finally:
            observer.stop()
        seconds = time.perf_counter() - start + (writer.seconds_before if writer else 0)
        rows = row_tables.select(plan.study, tables, manifest.keys, manifest.replications)
        results = assemble(
            replace(manifest, run_seconds=round(seconds, 2)), plan.config, rows, folder
        )
        if writer:
            writer.finish(results)
        _note_repeated_rows(results, observer)
        if interrupted:
            raise Interrupted(results)
        if folder and plan.options.report:
            from harness.report import write_report  # loads matplotlib

            with saving_to(folder):
                write_report(results, folder)
    return results


def _note_repeated_rows(results: Results, observer: Observer) -> None:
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


def manifest_of(plan: Plan, reader: CodeReader, command: str | None = None) -> Manifest:
    keys = cell_keys(plan, reader)
    cells = [
        StoredCell(
            key=key,
            columns=cell.columns | published_run(cell.process, cell.procedure, cell.request),
            process=cell.process.name,
            procedure=cell.procedure.name,
            swept=describe({"process": cell.process.swept, "procedure": cell.procedure.swept}),
            reconstructed=bool(getattr(cell.procedure.instance, "reconstructed", False)),
            published=published_row(cell.process, cell.procedure, cell.request),
        )
        for key, cell in zip(keys, plan.cells, strict=True)
    ]
    return Manifest(
        name=plan.name,
        study=plan.study.name,
        replications=plan.options.replications,
        seed=plan.options.seed,
        code_fingerprint=digest(reader.files),
        cells=cells,
        command=command,
        notes=plan.notes,
    )
