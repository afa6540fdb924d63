"""Raw rows as Arrow tables and Parquet files."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from harness.results.files import replacing
from harness.studies.study import Study

_TYPES = {"float": pa.float64(), "text": pa.string(), "floats": pa.list_(pa.float64())}


class DamagedFile(Exception):
    pass


def schema(study: Study) -> pa.Schema:
    return pa.schema(
        [
            ("cell", pa.string()),
            ("replication", pa.int64()),
            ("status", pa.string()),
            *((name, _TYPES[kind]) for name, kind in study.row_types.items()),
            ("sample_size", pa.int64()),
            ("seconds", pa.float64()),
            ("message", pa.string()),
        ]
    )


def to_table(study: Study, rows: list[dict[str, Any]]) -> pa.Table:
    return pa.Table.from_pylist(rows, schema=schema(study))


def select(
    study: Study, tables: Sequence[pa.Table], keys: list[str], replications: int
) -> pa.Table:
    """The rows of these cells and replications, once each, by cell and then by replication."""
    wanted = schema(study)
    known = pa.array(keys, pa.string())
    # Files may also hold rows of another kind of study, under other keys.
    own = [table.filter(pc.is_in(table["cell"], known)) for table in tables]
    rows = pa.concat_tables([wanted.empty_table(), *(_fitted(t, wanted) for t in own if len(t))])
    cell = pc.index_in(rows["cell"], known).to_numpy()
    replication = rows["replication"].to_numpy()
    kept = np.flatnonzero(replication < replications)
    place = cell[kept].astype(np.int64) * replications + replication[kept]
    return rows.take(kept[np.unique(place, return_index=True)[1]])


def _fitted(table: pa.Table, wanted: pa.Schema) -> pa.Table:
    """A column that is newer than the file is all nulls."""
    columns = [
        table[field.name] if field.name in table.column_names else pa.nulls(len(table), field.type)
        for field in wanted
    ]
    return pa.table(columns, names=wanted.names).cast(wanted)


def write(path: Path, table: pa.Table) -> None:
    varied = ("estimate", "low", "high", "seconds")
    repeated = [name for name in table.column_names if name not in varied]
    with replacing(path) as partial, partial.open("wb") as file:
        pq.write_table(
            table, file, compression="zstd", use_dictionary=repeated, write_page_checksum=True
        )


def read(path: Path) -> pa.Table:
    content = pa.BufferReader(path.read_bytes())
    try:
        return pq.ParquetFile(content, page_checksum_verification=True).read(use_threads=False)
    except (pa.ArrowException, OSError, UnicodeError) as error:
        raise DamagedFile(path) from error
