"""A results folder as the gate reads and rewrites it.

It has all its rows, or only a summary, or a summary with the rows of its first replications.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from harness.api.execution import report_if_wanted
from harness.errors import UsageError
from harness.gate import reference
from harness.gate.reference import Reference, abridged, read_if_there, reference_of
from harness.results import rows as row_files
from harness.results.folder import CHUNKS, ROWS, load, read_config, saving_to, writing
from harness.results.manifest import FILE_NAME, Manifest, read_manifest
from harness.results.summary import StudyResults, assemble, records, rows_by_cell, study_of
from harness.studies import STUDIES
from harness.studies.outcomes import CellRows

BASELINES = Path("results/baselines")
FIRST_ROWS = "first_rows.parquet"
# A change to 7% of the replications touches one of this many 97% of the time.
FIRST_REPLICATIONS = 50
_SUMMARY = "summary.csv"
_BITS = 37


@dataclass(frozen=True)
class Baseline:
    results: StudyResults
    """Its summary is of all the replications, even if its rows are not."""
    references: Mapping[str, Reference]
    """The references in the folder's file, by cell key."""

    @cached_property
    def cells(self) -> list[dict[str, Any]]:
        return records(self.results.summary)

    @cached_property
    def rows(self) -> list[CellRows]:
        return list(rows_by_cell(self.results.manifest, self.results.replications))

    @property
    def kept(self) -> int:
        """The number of replications that have rows."""
        return len(self.results.replications) // len(self.cells)

    def reference(self, place: int) -> Reference:
        """The stored reference of a cell, completed from its own rows and summary."""
        cell = self.cells[place]
        own = reference_of(study_of(self.results), cell, self.rows[place])
        stored = self.references.get(cell["cell"], own)
        return replace(stored, samples=own.samples | stored.samples)


def find_folders(paths: Sequence[str | Path]) -> list[Path]:
    """Each path is a results folder, or a folder of them."""
    if not paths and not BASELINES.is_dir():
        raise UsageError(f"there is no {BASELINES} here. Name the results folders to check.")
    given = map(Path, paths or [BASELINES])
    return [folder for path in given for folder in _results_under(path) or [path]]


def _results_under(path: Path) -> list[Path]:
    """The results folders at any depth. One that has lost its manifest is not passed over."""
    if any((path / name).exists() for name in (FILE_NAME, ROWS, FIRST_ROWS)):
        return [path]
    return [folder for inner in sorted(path.glob("*/")) for folder in _results_under(inner)]


def open_baseline(folder: Path) -> Baseline:
    """Nothing that the folder names is imported."""
    results = load_rows(folder)
    if not results.complete:
        if (folder / ROWS).exists() or (summary := _read_summary(folder, results.manifest)) is None:
            raise UsageError(
                f"{folder} holds an unfinished run. Finish it, or merge its shards, first."
            )
        results = replace(results, summary=summary)
    return Baseline(results, reference.read(folder))


def load_rows(folder: Path) -> StudyResults:
    """The results of whichever rows the folder has, perhaps none."""
    if (folder / ROWS).exists():
        return load(folder)
    if any((folder / CHUNKS).glob("*.parquet")):
        # A run deletes the summary first, so chunks beside one are from an interrupted --accept.
        results = load(folder)
        if results.complete or not (folder / _SUMMARY).exists():
            return results
    manifest = read_manifest(folder)
    first = [table for table in [read_if_there(folder / FIRST_ROWS)] if table is not None]
    rows = row_files.select(STUDIES[manifest.study], first, manifest.keys, manifest.replications)
    return assemble(manifest, read_config(folder), rows, folder)


def _read_summary(folder: Path, manifest: Manifest) -> pd.DataFrame | None:
    """The summary of a finished run, or None. The file escapes labels, so use the manifest's."""
    path = folder / _SUMMARY
    if not path.exists():
        return None
    try:
        stored = pd.read_csv(path, dtype={"cell": str})
        stored = stored.set_index("cell").loc[manifest.keys].reset_index()
        means = [name for name in stored.columns if f"{name}_se" in stored]
        numbers = ["replications", "failed", *means, *(f"{name}_se" for name in means)]
        stored[numbers] = stored[numbers].apply(pd.to_numeric)
    except (OSError, ValueError, KeyError) as error:
        raise UsageError(f"{path} is damaged, or is of another run. Restore it.") from error
    described = pd.DataFrame([cell.columns for cell in manifest.cells])
    summary = described.join(stored.drop(columns=described.columns, errors="ignore"))
    return summary if (summary["replications"] == manifest.replications).all() else None


def store(
    folder: Path,
    fresh: StudyResults,
    references: Mapping[str, Reference],
    note: Callable[[str], None],
    *,
    abridge: bool,
) -> None:
    """Make `fresh` the folder's results. Cells that `references` lacks become their own reference.

    With `abridge`, only the rows of the first replications are kept.
    """
    study, today = study_of(fresh), Baseline(fresh, references)
    whole = {key: today.reference(place) for place, key in enumerate(fresh.manifest.keys)}
    if abridge:
        kept = {key: abridged(study, whole[key], FIRST_REPLICATIONS) for key in whole}
    else:
        kept = {key: each for key, each in whole.items() if each.outdated}
    with writing(folder, note) as writer, saving_to(folder):
        # Keep the old references until the new results are stored, in case of a crash between.
        reference.write(folder, reference.read(folder) | kept)
        writer.replace(fresh)
        reference.write(folder, kept)
        report_if_wanted(replace(fresh, folder=folder))
        if abridge:
            row_files.write(folder / FIRST_ROWS, _first_rows(fresh))
            (folder / ROWS).unlink()


def _first_rows(results: StudyResults) -> pa.Table:
    """With no times, and with limits rounded to 11 digits, which makes the file much smaller."""
    rows = results.replications.query(f"replication < {FIRST_REPLICATIONS}").assign(seconds=None)
    for name in rows.columns.intersection(["estimate", "low", "high"]):
        fractions, exponents = np.frexp(rows[name].to_numpy())
        rows[name] = np.ldexp(np.round(np.ldexp(fractions, _BITS)), exponents - _BITS)
    return pa.Table.from_pandas(rows, row_files.schema(study_of(results)), False)
