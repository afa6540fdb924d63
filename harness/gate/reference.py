"""The figures that a cell is judged against, and their file in a baseline."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa

from harness.errors import JobError
from harness.results import rows as row_files
from harness.studies.guards import Sample
from harness.studies.outcomes import CellRows, has_answer
from harness.studies.study import Study

FILE_NAME = "reference.parquet"

Samples = dict[str, Sample]
"""By the name of a guard's measure."""


@dataclass(frozen=True)
class Reference:
    samples: Samples
    stand_in: float = math.nan
    """The average estimate, which serves as the true value where that is unknown."""
    outdated: bool = False
    """The folder's results have been replaced since, by accepting a change."""


def reference_of(study: Study, cell: Mapping[str, Any], rows: CellRows) -> Reference:
    """From a row of the summary, and as many of its first replications as there are."""
    unknown = has_answer(cell) and math.isnan(cell["truth"])
    stand_in = cell.get("estimate", math.nan) if unknown else math.nan
    return Reference(samples_of(study, cell, rows, stand_in), stand_in)


def samples_of(study: Study, cell: Mapping[str, Any], rows: CellRows, stand_in: float) -> Samples:
    """Each guard's values in `rows`, with the mean in `cell` if that is of more replications."""
    count = len(rows["status"])
    if math.isfinite(stand_in):
        rows = {**rows, "truth": np.full(count, stand_in)}
    measures = study.guarded_measures(rows) if count else {}
    samples = {}
    for guard in (part for each in study.guards_of(cell) for part in each.parts):
        sample = Sample.of(measures.get(guard.measure, np.empty(0)))
        if cell.get("replications", 0) > count:
            whole = replace(Sample.in_summary(guard, cell), values=sample.values)
            sample = whole if whole.count else sample
        if sample.count:
            samples[guard.measure] = sample
    return samples


def abridged(study: Study, reference: Reference, kept: int) -> Reference:
    """What has to be stored beside a summary and the rows of `kept` replications.

    A rate keeps all its values, which take a bit each and make its test paired.
    """
    rates = {guard.measure for guard in study.guards if guard.scale == "rate"}
    samples = {
        name: sample if name in rates else replace(sample, values=sample.values[:kept])
        for name, sample in reference.samples.items()
        if name in rates or reference.outdated
    }
    return replace(reference, samples=samples)


def write(folder: Path, references: Mapping[str, Reference]) -> None:
    """They are stored by cell key, so a new run with other code starts new references."""
    records = [
        {"cell": key, "stand_in": each.stand_in, "outdated": each.outdated, "measure": name}
        | vars(sample)
        for key, each in references.items()
        for name, sample in each.samples.items()
    ]
    if records:
        row_files.write(folder / FILE_NAME, pa.Table.from_pylist(records))
    else:
        (folder / FILE_NAME).unlink(missing_ok=True)


def read(folder: Path) -> dict[str, Reference]:
    table = read_if_there(folder / FILE_NAME)
    references: dict[str, Reference] = {}
    if table is None:
        return references
    for row, values in zip(table.drop_columns("values").to_pylist(), table["values"], strict=True):
        own = references.setdefault(row["cell"], Reference({}, row["stand_in"], row["outdated"]))
        sample = Sample(row["count"], row["mean"], row["error"], values.values.to_numpy())
        own.samples[row["measure"]] = sample
    return references


def read_if_there(path: Path) -> pa.Table | None:
    try:
        return row_files.read(path)
    except FileNotFoundError:
        return None
    except row_files.DamagedFile:
        raise JobError(f"{path} is damaged. Restore it, as from version control.") from None
