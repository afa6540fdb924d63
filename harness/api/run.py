"""One run of a plan: the rows that it has, and the computing and saving of the rest."""

import time
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property

from harness.api.progress import Observer
from harness.api.replication_count import with_count
from harness.api.results import Results
from harness.config.plan import Plan
from harness.config.serializing import describe
from harness.engine.fingerprint.modules import is_users, source_file
from harness.engine.fingerprint.sources import digest
from harness.engine.runner import Runner
from harness.engine.tasks import RawRow
from harness.errors import JobError
from harness.results import rows as row_tables
from harness.results.folder import StoredStudy, Writer
from harness.results.git import git_state
from harness.results.manifest import Manifest, StoredCell
from harness.results.published.lookup import published_rows, published_run
from harness.results.summary import StudyResults, assemble, records
from harness.studies.options import Shard
from harness.text.formatting import cell_label, one_line

_WARNINGS_SHOWN = 3


class Interrupted(KeyboardInterrupt):
    """Ctrl-C, with the results so far."""

    def __init__(self, results: StudyResults) -> None:
        super().__init__()
        self.results = Results.of(results)


class Incomplete(JobError):
    """Some rows could not be had. `results` holds the others."""


class Run(Runner):
    def __init__(self, plan: Plan, observer: Observer, command: str | None = None) -> None:
        super().__init__(plan, observer.note)
        self.observer, self.command = observer, command
        self.writer: Writer | None = None
        self.stored: list[StoredStudy] = []
        """The studies whose rows it can reuse."""
        self.rehearsed: list[RawRow] = []
        """Rows that were computed before the run began."""
        self.unseeded: list[str] = []
        """The keys of the cells that are not reproducible."""

    @property
    def share(self) -> range:
        return self.plan.options.shard.indices(self.plan.options.replications)

    @property
    def replaced(self) -> StoredStudy | None:
        """The study that was in the folder."""
        return next((study for study in self.stored if not study.is_earlier), None)

    def revise(self, plan: Plan) -> None:
        """Go on with a plan that has the same cells, but other truths, notes or replications."""
        if plan is not self.plan:
            for note in plan.notes:
                if note not in self.plan.notes:
                    self.note(note)
            self.plan = plan
            vars(self).pop("manifest", None)
            self.check_machine(self.share)

    @cached_property
    def manifest(self) -> Manifest:
        plan = self.plan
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
            for key, cell, row in zip(self.keys, plan.cells, published, strict=True)
        ]
        return Manifest(
            name=plan.name,
            study=plan.study.name,
            replications=plan.options.replications,
            seed=plan.options.seed,
            code_fingerprint=digest(self.code.files),
            cells=cells,
            command=self.command,
            shard=None if plan.options.shard == Shard() else str(plan.options.shard),
            notes=plan.notes + notes,
            git=self.git,
            inputs=self.inputs,
            unseeded=self.unseeded,
        )

    @cached_property
    def git(self) -> dict[str, object] | None:
        files = (source_file(module) for module in self.code.files if is_users(module))
        return git_state(sorted(filter(None, files))) if self.users_keys else None

    def complete(self, share: range) -> StudyResults:
        """Unless the share gets done, it saves what it has and raises Interrupted or Incomplete."""
        plan, manifest, writer = self.plan, self.manifest, self.writer
        # A folder keeps all but the settings of one run.
        config = {key: x for key, x in plan.config.items() if key not in ("retry", "shard")}
        if writer:
            tables = [writer.begin(manifest, config, self.stored)]
        else:
            tables = [study.kept for study in self.stored] or [row_tables.to_table(plan.study, [])]

        def save(rows: list[RawRow]) -> None:
            if rows:
                tables.append(row_tables.to_table(plan.study, rows))
                if writer:
                    writer.record_inputs(manifest)
                    writer.append(tables[-1])
                bar.update(len(rows))

        missing, total = self.missing(share, tables[0]), len(plan.cells) * len(share)
        reused = total - sum(int(x.sum()) for x in missing.values())
        ready = [row for row in self.rehearsed if row["replication"] in share]
        ready = [row for row in ready if missing[row["cell"]][row["replication"]]]
        for row in ready:
            missing[row["cell"]][row["replication"]] = False
        start, interrupted, lost = time.perf_counter(), False, []
        try:
            with self.observer.bar(plan.name, reused, total) as bar:
                save(ready)
                lost = self.compute(missing, save)
        except KeyboardInterrupt:
            interrupted = True

        seconds = time.perf_counter() - start + (writer.seconds_before if writer else 0)
        manifest = replace(manifest, run_seconds=round(seconds, 2))
        # The list lets go of each table as soon as it can, to keep the peak of memory low.
        tables[:] = [row_tables.select(plan.study, tables, manifest.keys, manifest.replications)]
        results = assemble(manifest, config, tables.pop(), writer.path if writer else None)
        if writer:
            writer.finish(results)
        if interrupted:
            raise Interrupted(results)
        if lost:
            raise Incomplete(_about_losses(lost, total, manifest), Results.of(results))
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
