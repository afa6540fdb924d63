"""Reads and writes a results folder, so that a crash at any moment loses no saved row."""

import re
import shutil
import uuid
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc
import yaml

from harness.errors import JobError, UsageError
from harness.results import manifest as manifests
from harness.results import rows as row_files
from harness.results.access import LOCK, locked, refuse_links
from harness.results.files import PARTIAL, sync_folder, write_csv, write_text
from harness.results.manifest import Manifest, read_manifest, write_manifest
from harness.results.summary import StudyResults, assemble, timed_rows
from harness.studies import STUDIES
from harness.text import bounded_yaml

CONFIG = "config.yaml"
ROWS = "replications.parquet"
CHUNKS = "chunks"
EARLIER = "earlier"
_SUMMARY, _PUBLISHED = _SUMMARIES = ("summary.csv", "published.csv")
_GATES = ("reference.parquet", "first_rows.parquet")  # what the gate adds to a baseline
PAGE, TABLE_FOLDER, FIGURE_FOLDER = _REPORT = ("report.html", "tables", "figures")
TABLES = ("league", "summary", "choice", "paired", "misses", "failures")
_FIGURES = (
    *("coverage", "coverage_function", "coverage_vs_sample_size", "estimator_error", "league"),
    *("misses", "precision", "published", "sample_size", "selection_cost", "sweep", "welch", "zip"),
)
_REPORTED = re.compile(
    rf"({'|'.join(TABLES)})(_\d+)?\.(csv|md|tex)|({'|'.join(_FIGURES)})([_-]\d+)*\.(png|pdf)"
)


def load(folder: str | Path) -> StudyResults:
    """Open a results folder, finished or not. Nothing that it names is imported or run."""
    path = Path(folder)
    manifest = read_manifest(path)
    if not (path / ROWS).exists() and not _chunks(path):
        remedy = f"Make them with: {manifest.command}" if manifest.command else "Run it again."
        raise UsageError(f"{path} holds no raw rows. {remedy}")
    return assemble(manifest, read_config(path), stored_rows(path, manifest), path)


def stored_rows(folder: Path, manifest: Manifest) -> pa.Table:
    def refuse(damaged: Path) -> None:
        raise JobError(f"{damaged} is damaged. Run the study's command again to recompute it.")

    return _own_rows(manifest, _read_rows(folder, refuse))


def read_config(folder: Path) -> dict[str, Any]:
    try:
        config = bounded_yaml.safe_load((folder / CONFIG).read_bytes())
    except (OSError, yaml.YAMLError) as error:
        raise UsageError(f"cannot read {folder / CONFIG}; restore it. ({error})") from error
    if not isinstance(config, dict):
        raise UsageError(f"{folder / CONFIG} holds no settings; restore it")
    return config


def _chunks(folder: Path) -> list[Path]:
    return sorted((folder / CHUNKS).glob("[!.]*.parquet"))  # macOS adds a ._NAME on some disks


def _derived(folder: Path) -> list[Path]:
    """The summaries and the report, but not a user's own tables and figures."""
    inside = [*(folder / TABLE_FOLDER).glob("*"), *(folder / FIGURE_FOLDER).glob("*")]
    reported = [path for path in inside if _REPORTED.fullmatch(path.name)]
    return [*(folder / name for name in (*_SUMMARIES, PAGE)), *reported]


def _read_rows(folder: Path, on_damage: Callable[[Path], None]) -> list[pa.Table]:
    tables = []
    # Chunks first: a run that finishes meanwhile has put them in the main file.
    for path in [*_chunks(folder), folder / ROWS]:
        try:
            tables.append(row_files.read(path))
        except FileNotFoundError:
            continue
        except row_files.DamagedFile:
            on_damage(path)
        except OSError as error:
            raise JobError(f"cannot read {path}: {error.strerror}. Is it in use?") from error
    return tables


def stored_table(results: StudyResults) -> pa.Table:
    schema = row_files.schema(STUDIES[results.manifest.study])
    return pa.Table.from_pandas(timed_rows(results), schema, False)


def _own_rows(manifest: Manifest, tables: list[pa.Table]) -> pa.Table:
    return row_files.select(STUDIES[manifest.study], tables, manifest.keys, manifest.replications)


@dataclass(eq=False)
class StoredStudy:
    """A study whose rows a run may reuse."""

    manifest: Manifest
    config: dict[str, Any]
    rows: pa.Table
    kept: pa.Table
    """The rows that are to be reused."""
    rows_in_files: int = 0
    is_earlier: bool = False
    stale: dict[str, str] = field(default_factory=dict)
    """The keys of the cells whose rows no longer hold, each with words that say why."""

    @classmethod
    def of(
        cls, folder: Path, manifest: Manifest, tables: list[pa.Table], *, is_earlier: bool = False
    ) -> "StoredStudy":
        config, rows = {}, _own_rows(manifest, tables)
        with suppress(UsageError):  # a run was killed before it wrote one
            config = read_config(folder)
        return cls(manifest, config, rows, rows, sum(map(len, tables)), is_earlier)

    def forget(self, condition: pc.Expression) -> None:
        self.kept = self.kept.filter(~condition)

    def why_archived(self, manifest: Manifest, config: dict[str, Any]) -> str | None:
        """What would be lost if this manifest and config took its place."""
        reasons = [*self.stale.values()][:1]
        if not manifest.includes(self.manifest):
            reasons = ["for other settings or code"]
        old = flattened({name: self.config.get(name) for name in ("require", "tables")})
        old.pop("require.trial", None)  # the harness sets this itself
        new = flattened(config)
        # An experiment's own caption would replace one that `report` saved, without being asked.
        is_unasked = manifest.command is not None and "tables" not in manifest.command
        if lost := [
            f"{name}={value}"
            for name, value in old.items()
            if name not in new or (is_unasked and name.startswith("tables") and new[name] != value)
        ]:
            reasons.append(f"with settings that this run lacks ({', '.join(lost)})")
        return ", and ".join(reasons) or None


def flattened(tree: Mapping[str, Any], prefix: str = "") -> dict[str, Any]:
    """The values that are set, by dotted name."""
    found: dict[str, Any] = {}
    for key, value in tree.items():
        if isinstance(value, dict):
            found |= flattened(value, f"{prefix}{key}.")
        elif value is not None:
            found[f"{prefix}{key}"] = value
    return found


@contextmanager
def writing(path: Path, note: Callable[[str], None]) -> Iterator["Writer"]:
    """Locks a folder. Every command that changes one does so inside this.

    `note` is told what is moved or set aside.
    """
    with ExitStack() as stack:
        try:
            _refuse_if_not_ours(path)
            stack.enter_context(locked(path))
        except OSError as error:
            raise UsageError(f"cannot write to {path}: {error.strerror}; choose another") from error
        # Renaming a file to its own name does nothing, but Windows refuses it if the file is open.
        files = [path / name for name in (manifests.FILE_NAME, CONFIG, ROWS, *_GATES)]
        with saving_to(path):
            for file in filter(Path.is_file, [*files, *_derived(path)]):
                file.rename(file)
        yield Writer(path, note)


def _refuse_if_not_ours(path: Path) -> None:
    ours = (CONFIG, ROWS, CHUNKS, EARLIER, *_SUMMARIES, *_GATES, *_REPORT)
    refuse_links(path, (manifests.FILE_NAME, LOCK, *ours))
    if (path / manifests.FILE_NAME).exists():
        read_manifest(path)
    elif held := [name for name in ours if (path / name).exists()]:
        raise UsageError(
            f"{path} holds {held[0]} but is not a results folder; choose another output"
        )


@contextmanager
def saving_to(path: Path) -> Iterator[None]:
    try:
        yield
    except PermissionError as error:  # Windows cannot replace a file that is open
        raise JobError(
            f"cannot write to {error.filename2 or error.filename or path}: it is read-only, or "
            "open in another program such as Excel. The rows saved so far are safe. Close it or "
            "make it writable, then run the same command to go on."
        ) from error
    except OSError as error:
        raise JobError(
            f"cannot write to {path}: {error.strerror or error}. The rows saved so far are safe. "
            "Free some space or fix the cause, then run the same command to go on."
        ) from error


class Writer:
    def __init__(self, path: Path, note: Callable[[str], None]) -> None:
        self.path = path
        self._note = note
        self.seconds_before = 0.0
        self._inputs_recorded = 0

    def stored_studies(self, keys: Collection[str]) -> list[StoredStudy]:
        """The folder's study, and those under earlier/ that have any of these cells.

        The latest comes first, since it may have retried a row that failed in an earlier one.
        """
        studies = []
        with saving_to(self.path):
            for ours in (".", CHUNKS, EARLIER, *_REPORT):
                for leftover in list((self.path / ours).glob(f".*{PARTIAL}")):
                    _remove(leftover)
            if (self.path / manifests.FILE_NAME).exists():
                tables = _read_rows(self.path, self._rename_damaged)
                studies.append(StoredStudy.of(self.path, read_manifest(self.path), tables))
            for number in sorted(self._earlier_numbers(), reverse=True):
                folder = self.path / EARLIER / str(number)
                with suppress(UsageError):  # its manifest is damaged
                    if not set((manifest := read_manifest(folder)).keys).isdisjoint(keys):
                        tables = _read_rows(folder, lambda x: self._note(f"{x} is damaged."))
                        studies.append(StoredStudy.of(folder, manifest, tables, is_earlier=True))
        return studies

    def begin(
        self, manifest: Manifest, config: dict[str, Any], studies: list[StoredStudy]
    ) -> pa.Table:
        """Make the folder this study's, with the rows that `studies` have kept. Returns those."""
        with saving_to(self.path):
            own = _own_rows(manifest, [each.kept for each in studies if not each.is_earlier])
            for before in (each for each in studies if not each.is_earlier):
                if why := before.why_archived(manifest, config):
                    self._archive(before, why)
                if manifest.includes(before.manifest) and not before.stale:
                    self.seconds_before = before.manifest.run_seconds
                if len(own) < before.rows_in_files:  # the new manifest must not vouch for the rest
                    row_files.write(self.path / ROWS, own)
                    _remove(self.path / CHUNKS)
                    sync_folder(self.path)
            self.remove_derived()
            write_manifest(self.path, manifest)
            self.write_config(config)
            known = _own_rows(manifest, [each.kept for each in studies])
            if len(known) > len(own):
                self.append(known)
            return known

    def record_inputs(self, manifest: Manifest) -> None:
        """Call before appending, so that no row is on disk without what it has read."""
        if (count := sum(map(len, manifest.inputs.values()))) != self._inputs_recorded:
            with saving_to(self.path):
                write_manifest(self.path, manifest)
            self._inputs_recorded = count

    def append(self, rows: pa.Table) -> None:
        with saving_to(self.path):
            if not (self.path / CHUNKS).is_dir():
                (self.path / CHUNKS).mkdir()
                sync_folder(self.path)
            row_files.write(self.path / CHUNKS / f"{uuid.uuid4().hex}.parquet", rows)

    def finish(self, results: StudyResults) -> None:
        with saving_to(self.path):
            table = pa.Table.from_pandas(timed_rows(results), preserve_index=False)
            row_files.write(self.path / ROWS, table)
            write_manifest(self.path, results.manifest)
            _remove(self.path / CHUNKS)
            write_summaries(self.path, results)

    def replace(self, results: StudyResults) -> None:
        """Overwrite the folder's study with a finished one, as accepting a baseline does."""
        # As a chunk first, so that whichever manifest survives a crash finds its rows.
        self.append(stored_table(results))
        with saving_to(self.path):
            write_manifest(self.path, results.manifest)
            self.write_config(results.config)
            self.remove_derived()
        self.finish(results)

    def remove_derived(self) -> None:
        for file in _derived(self.path):
            _remove(file)

    def write_config(self, config: dict[str, Any]) -> None:
        text = yaml.safe_dump(config, sort_keys=False, default_flow_style=None, allow_unicode=True)
        write_text(self.path / CONFIG, text)

    def _rename_damaged(self, damaged: Path) -> None:
        damaged.replace(self.path / f"{damaged.name}.damaged")
        self._note(f"{damaged} is damaged or cut short; its rows will be recomputed.")

    def _earlier_numbers(self) -> list[int]:
        return [int(p.name) for p in (self.path / EARLIER).glob("*") if p.name.isdecimal()]

    def _archive(self, study: StoredStudy, why: str) -> None:
        """Keep the old study as a results folder of its own, under earlier/."""
        before, rows = study.manifest, study.rows
        if not len(rows) and not (self.path / _SUMMARY).exists():
            return
        copied = [self.path / name for name in (CONFIG, *_SUMMARIES, *_GATES, *_REPORT)]
        destination = self.path / EARLIER / str(max(self._earlier_numbers(), default=0) + 1)
        partial = destination.with_name(f".{destination.name}{PARTIAL}")
        partial.mkdir(parents=True)
        for source in filter(Path.exists, copied):
            (shutil.copytree if source.is_dir() else shutil.copy)(source, partial / source.name)
        write_manifest(partial, before)
        if len(rows):
            Writer(partial, self._note).finish(assemble(before, {}, rows, None))
        partial.replace(destination)
        sync_folder(destination.parent)
        sync_folder(self.path)
        for name in _GATES:
            _remove(self.path / name)
        self._note(f"{self.path} held results {why}; they are now in {destination}.")


def write_summaries(folder: Path, results: StudyResults) -> None:
    write_csv(folder / _SUMMARY, results.summary)
    if len(results.published):
        write_csv(folder / _PUBLISHED, results.published)


def _remove(path: Path) -> None:
    if path.is_dir() and not path.is_symlink():
        shutil.rmtree(path)
    else:
        path.unlink(missing_ok=True)
