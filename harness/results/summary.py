"""A study's results: the raw rows, and the summary that is always recomputed from them."""

import math
import re
from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from pathlib import Path
from typing import Any, cast

import numpy as np
import pandas as pd
import pyarrow as pa

from harness.errors import JobError
from harness.results.manifest import Manifest
from harness.results.published.comparison import compare
from harness.results.rows import to_table
from harness.studies import STUDIES, extras
from harness.studies.families import families, is_joint, with_family_columns
from harness.studies.outcomes import CellRows, succeeded
from harness.studies.statistics import with_wilson
from harness.studies.study import Study, averages
from harness.studies.truth_error import Shifts, added_error, truth_shifts
from harness.text.formatting import cell_label, is_set, target_label

# What tables and figures look for in the summary of any kind of study.
_RESERVED = {
    *(name for study in STUDIES.values() for name in (*study.identity, *study.row_types)),
    *(name for study in STUDIES.values() for name in (*study.table, *study.optional)),
    *("family", "joint_confidence", "published_run", "seconds", "steady_state", "systems"),
}
_LIKE_OURS = re.compile(rf"^(process_|procedure_|{extras.PREFIX})|_se$")


@dataclass(frozen=True, repr=False, eq=False)
class StudyResults:
    """`summary` has a row per cell, `replications` a row per cell and replication, and
    `published` a row per figure that a paper also gives. All carry the cell's key as `cell`."""

    summary: pd.DataFrame
    replications: pd.DataFrame
    published: pd.DataFrame
    manifest: Manifest
    config: dict[str, Any]
    folder: Path | None
    seconds: pd.Series | None = None
    """The CPU time of each row of `replications`, kept apart so that equal runs are equal."""

    @property
    def complete(self) -> bool:
        return len(self.replications) == len(self.summary) * self.manifest.replications


def study_of(results: StudyResults) -> Study:
    return STUDIES[results.manifest.study]


def assemble(
    manifest: Manifest, config: dict[str, Any], rows: pa.Table, folder: Path | None
) -> StudyResults:
    """`rows` are the manifest's own, ordered by cell and replication."""
    study = STUDIES[manifest.study]
    columns = [cell.columns for cell in manifest.cells]
    cells = pd.DataFrame(columns)
    raw = extras.with_columns(rows.to_pandas())
    described = cells.iloc[pd.Index(manifest.keys).get_indexer(pd.Index(raw["cell"]))]
    replications = pd.concat([described.reset_index(drop=True), raw], axis=1)
    if is_joint(columns[0]):
        replications = with_family_columns(replications)
        for family in families(columns):
            name = " & ".join(target_label(columns[place]) for place in family)
            for place in family:
                columns[place] = columns[place] | {"family": name}
    by_cell = list(rows_by_cell(manifest, replications))
    shifts = truth_shifts(study, columns, by_cell)
    summary = pd.DataFrame(
        [_summarize(study, *each) for each in zip(columns, by_cell, shifts, strict=True)]
    ).assign(reconstructed=[cell.reconstructed for cell in manifest.cells], cell=manifest.keys)
    summary = summary.assign(**_swept_columns(manifest, {*summary, *replications}))
    published = compare(manifest, summary)
    seconds = replications.pop("seconds")
    return StudyResults(summary, replications, published, manifest, config, folder, seconds)


def empty_summary(manifest: Manifest) -> pd.DataFrame:
    """Of the first cell and no rows: it shows the study's measures before anything is computed."""
    first = replace(manifest, cells=[replace(manifest.cells[0], swept={})])
    return assemble(first, {}, to_table(STUDIES[manifest.study], []), None).summary


def _swept_columns(manifest: Manifest, taken: set[Hashable]) -> dict[str, list[Any]]:
    """A column for each swept setting. A name that could mean something else gets its group's."""
    swept = dict.fromkeys(
        (group, key) for cell in manifest.cells for group, own in cell.swept.items() for key in own
    )
    uses = Counter(key for _, key in swept)
    columns = {}
    for group, key in swept:
        clashes = key in taken or key in _RESERVED or uses[key] > 1 or _LIKE_OURS.search(key)
        values = (cell.swept[group].get(key) for cell in manifest.cells)
        columns[f"{group}_{key}" if clashes else key] = [
            str(value) if isinstance(value, list | tuple | dict) else value for value in values
        ]
    return columns


def records(frame: pd.DataFrame) -> list[dict[str, Any]]:
    return cast(list[dict[str, Any]], frame.to_dict("records"))


def timed_rows(results: StudyResults) -> pd.DataFrame:
    """The rows as they are stored, with their times."""
    return results.replications.assign(seconds=results.seconds)


def rows_by_cell(manifest: Manifest, replications: pd.DataFrame) -> Iterator[CellRows]:
    """Each cell's rows as arrays, in the manifest's order."""
    columns = {name: replications[name].to_numpy() for name in replications.columns}
    numbers = pd.Index(manifest.keys).get_indexer(pd.Index(replications["cell"]))
    bounds = np.searchsorted(numbers, np.arange(len(manifest.cells) + 1))
    for start, end in pairwise(bounds):
        yield {name: values[start:end] for name, values in columns.items()}


def _summarize(
    study: Study, columns: dict[str, Any], rows: CellRows, shifts: Shifts
) -> dict[str, Any]:
    ok, found = succeeded(rows), averages(study, rows)
    for name in (name for name in shifts if f"{name}_se" in found):
        error = added_error(shifts[name])
        found[f"{name}_se"] = math.hypot(found[f"{name}_se"], error)
        if f"{name}_low" in found:
            found |= with_wilson(name, study.measures(rows)[name], error)
    exact = 0.0 if math.isfinite(columns["truth"]) else math.nan
    counts = {"replications": len(ok), "failed": int((~ok).sum())}
    return columns | {"truth_se": columns.get("truth_se", exact)} | counts | found


def matching_cells(stored: StudyResults, cells: Sequence[dict[str, Any]]) -> list[int]:
    """Where each stored cell is among today's, which are given by their columns."""

    def identity(columns: dict[str, Any]) -> tuple[Any, ...]:
        values = (columns.get(name) for name in study_of(stored).identity)
        return tuple(value if is_set(value) else None for value in values)

    places = {identity(columns): place for place, columns in enumerate(cells)}
    for cell in stored.manifest.cells:
        if identity(cell.columns) not in places:
            raise JobError(
                f"{stored.folder} has {cell_label(cell.columns)}, which its config no longer "
                "gives. Restore the config, or run the study again."
            )
    return [places[identity(cell.columns)] for cell in stored.manifest.cells]
