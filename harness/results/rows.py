"""Raw rows as Arrow tables and Parquet files."""

import base64
import hashlib
import json
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from harness.results.files import replacing
from harness.studies.study import Study

_TYPES = {"float": pa.float64(), "text": pa.string(), "floats": pa.list_(pa.float64())}
_LEADING = {"cell": pa.string(), "replication": pa.int64(), "status": pa.string()}
_COSTS = {"sample_size": pa.int64(), "seconds": pa.float64()}
_IN_EVERY_FILE = {"cell", "replication", "status", "sample_size", "message"}
# Parquet's own checksums leave out its headers and footer. So a file's metadata hold this mark and
# the digest of all its bytes, taken while the digest's place was still filled with zeros.
_MARK = b"sha256 of this file: "
_BLANK = b"0" * 64
_ROUNDING = 1e-11  # a library's sums may depend on its number of threads


class DamagedFile(Exception):
    pass


def schema(study: Study) -> pa.Schema:
    own = {name: _TYPES[kind] for name, kind in study.row_types.items()}
    messages = dict.fromkeys(("message", "python_warnings"), pa.string())
    return pa.schema(_LEADING | own | _COSTS | messages)


def to_table(study: Study, rows: list[dict[str, Any]]) -> pa.Table:
    return pa.Table.from_pylist(rows, schema=schema(study))


def same_result(row: Mapping[str, Any], other: Mapping[str, Any]) -> bool:
    """Whether two raw rows agree, apart from times, wording and the last digits."""

    def numbers(row: Mapping[str, Any]) -> dict[str, Any]:
        values = {**row, "warnings": bool(row.get("warnings")), "seconds": None}
        values |= {f"extra_{k}": v for k, v in json.loads(row.get("extras") or "{}").items()}
        arrays = {k: np.array(v, float) for k, v in values.items() if not isinstance(v, str)}
        return {name: array for name, array in arrays.items() if not np.isnan(array).all()}

    one, two = numbers(row), numbers(other)
    return (row["status"], one.keys()) == (other["status"], two.keys()) and all(
        one[name].shape == two[name].shape
        and np.allclose(one[name], two[name], rtol=_ROUNDING, atol=0, equal_nan=True)
        for name in one
    )


def select(
    study: Study, tables: Sequence[pa.Table], keys: list[str], replications: int
) -> pa.Table:
    """The rows of these cells and replications, once each, by cell and then by replication."""
    wanted = schema(study)
    known = pa.array(keys, pa.string())
    # Files may also hold rows of another kind of study, under other keys.
    own = [table.filter(pc.is_in(table["cell"], known)) for table in tables]
    own = [t.select([x for x in wanted.names if x in t.column_names]) for t in own if len(t)]
    # A column that is newer than a file is filled with nulls.
    rows = pa.concat_tables([wanted.empty_table(), *own], promote_options="permissive").cast(wanted)
    cell = pc.index_in(rows["cell"], known).to_numpy()
    replication = rows["replication"].to_numpy()
    kept = np.flatnonzero(replication < replications)
    place = cell[kept].astype(np.int64) * replications + replication[kept]
    return rows.take(kept[np.unique(place, return_index=True)[1]])


def write(path: Path, table: pa.Table) -> None:
    varied = ("estimate", "low", "high", "seconds")
    repeated = [name for name in table.column_names if name not in varied]
    sink = pa.BufferOutputStream()
    marked = table.replace_schema_metadata({"checksum": _MARK + _BLANK})
    pq.write_table(
        marked, sink, compression="zstd", use_dictionary=repeated, write_page_checksum=True
    )
    content = bytearray(sink.getvalue())
    place, digest = _checksum(content)
    content[place] = digest
    with replacing(path) as partial:
        partial.write_bytes(content)


def read(path: Path) -> pa.Table:
    content = path.read_bytes()
    if _MARK in content:
        place, digest = _checksum(content)
        if content[place] != digest:
            raise DamagedFile(path)
    try:
        file = pq.ParquetFile(pa.BufferReader(content), page_checksum_verification=True)
        table = file.read(use_threads=False)
        if _MARK in content or _is_consistent(file.metadata, table):
            return table
    except (pa.ArrowException, OSError, ValueError) as error:
        raise DamagedFile(path) from error
    raise DamagedFile(path)


def _checksum(content: bytes | bytearray) -> tuple[slice, bytes]:
    """Where the digest stands, and what it should be."""
    start = content.rfind(_MARK) + len(_MARK)
    digest = hashlib.sha256(memoryview(content)[:start])
    digest.update(_BLANK + content[start + len(_BLANK) :])
    return slice(start, start + len(_BLANK)), digest.hexdigest().encode()


def _is_consistent(footer: pq.FileMetaData, table: pa.Table) -> bool:
    """For a file with no digest: what its footer says twice must agree, and fit the rows."""
    table.validate(full=True)
    stored = base64.b64decode((footer.metadata or {}).get(b"ARROW:schema", b""))
    groups = [footer.row_group(number) for number in range(footer.num_row_groups)]
    return (
        len(table) == footer.num_rows == sum(group.num_rows for group in groups)
        and set(table.column_names) >= _IN_EVERY_FILE
        and not any(table[name].null_count for name in _IN_EVERY_FILE)
        and (not stored or pa.ipc.read_schema(pa.py_buffer(stored)).names == table.column_names)
    )
