"""Reads .npy, Parquet and Excel files. Each is sized from its metadata before it is unpacked."""

import warnings
import zipfile
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from harness.analysis.options import Options
from harness.analysis.read import table as limits
from harness.analysis.read.frames import array_table, decoded, typed_column
from harness.analysis.read.header import (
    TextRow,
    check_start,
    describe_columns,
    find_body,
    header_rows,
)
from harness.analysis.read.table import (
    SAMPLE_ROWS,
    ColumnCells,
    InputColumn,
    InputTable,
    choose_part,
    damage_reported,
)
from harness.errors import UsageError

# A column of longer text is not a label, so it is read only if the user names it.
_LONGEST_LABEL = 200


def npy_table(path: Path) -> InputTable:
    with damage_reported(".npy"):
        try:
            array = np.load(path, mmap_mode="r", allow_pickle=False)
        except ValueError as error:
            if "Python objects" not in str(error):
                raise
            raise UsageError(
                "this .npy file holds pickled Python objects, which are never loaded because they "
                "can run code; save it as an array of numbers"
            ) from None
    limits.check_rows(max(array.shape, default=1))
    return array_table(array, "NumPy array")


def parquet_table(path: Path) -> InputTable:
    from pyarrow import parquet

    with damage_reported("Parquet"):
        metadata = parquet.read_metadata(path)
        limits.check_rows(metadata.num_rows)
        limits.check_columns(metadata.num_columns)
        schema = metadata.schema.to_arrow_schema()
        known = set(schema.names)
        sizes: Counter[str] = Counter()
        for group in map(metadata.row_group, range(metadata.num_row_groups)):
            for chunk in map(group.column, range(group.num_columns)):
                name = chunk.path_in_schema
                sizes[name if name in known else name.partition(".")[0]] += (
                    chunk.total_uncompressed_size
                )
    if not metadata.num_rows:
        raise UsageError("the file has no rows")

    def stored(wanted: Sequence[int], rows: int | None = None) -> list[pa.ChunkedArray]:
        """Text is kept as a dictionary, in which a long value that is often repeated is small."""
        names = [schema.field(index).name for index in wanted]
        with damage_reported("Parquet"), path.open("rb") as stream:
            file = parquet.ParquetFile(
                stream, read_dictionary=names, page_checksum_verification=True
            )
            table = (
                pa.table(next(file.iter_batches(rows, columns=names))) if rows else file.read(names)
            )
            return [table[name] for name in names]

    def read(wanted: Sequence[int], numbers: Collection[int]) -> ColumnCells:
        limits.check_size(sum(sizes[schema.field(index).name] for index in wanted))
        found = stored(wanted)
        limits.check_size(sum(len(cells) * _longest(cells) for cells in found))
        cells = dict(zip(wanted, map(decoded, found), strict=True))
        return ColumnCells(cells, range(1, metadata.num_rows + 1), "row")

    room = _LONGEST_LABEL * (metadata.num_rows + SAMPLE_ROWS)
    plain = [
        i
        for i, field in enumerate(schema)
        if not field.type.num_fields
        and (pa.types.is_primitive(field.type) or sizes[field.name] <= room)
    ]
    samples = dict(zip(plain, stored(plain, SAMPLE_ROWS), strict=True)) if plain else {}
    columns = []
    for i, name in enumerate(schema.names):
        shown = "" if name.startswith("__index_level_") else name  # pandas' unnamed index
        if i in samples and _longest(samples[i]) <= _LONGEST_LABEL:
            columns.append(typed_column(i, shown, decoded(samples[i])))
        else:
            columns.append(InputColumn(i, shown, numeric=False))
    return InputTable(columns, read, ["Parquet"])


def _longest(cells: pa.ChunkedArray) -> int:
    """The bytes of a dictionary's longest value."""
    if not pa.types.is_dictionary(cells.type) or pa.types.is_primitive(cells.type.value_type):
        return 0
    return max(pc.max(pc.binary_length(chunk.dictionary)).as_py() or 0 for chunk in cells.chunks)


def is_workbook(path: Path) -> bool:
    """Whether a zip file is one. A workbook that would unpack to more than the limit is refused."""
    with zipfile.ZipFile(path) as archive:
        sizes = {member.filename: member.file_size for member in archive.infolist()}
    if found := "xl/workbook.xml" in sizes:
        limits.check_size(sum(sizes.values()), limits.MAX_WORKBOOK_BYTES)
    return found


def workbook_table(path: Path, options: Options) -> InputTable:
    with _workbook(path) as book:
        sheet = _choose_sheet(book.worksheets, options.sheet)
        title, rows = sheet.title, _sample(sheet)
    body = find_body(rows)
    if body is None:
        raise UsageError(
            f"sheet {title!r} has no rows of numbers; if they are formulas, open and save the "
            "workbook in a spreadsheet program so that it holds their values"
        )

    def read(wanted: Sequence[int], numbers: Collection[int]) -> ColumnCells:
        places, kept = [], []
        with _workbook(path) as book:
            for number, row in islice(enumerate(_rows(book[title]), 1), body.start, None):
                if any(row):
                    places.append(number)
                    kept.append([row[index] if index < len(row) else "" for index in wanted])
        columns = (pa.chunked_array([cells], pa.string()) for cells in zip(*kept, strict=True))
        return ColumnCells(dict(zip(wanted, columns, strict=True)), np.array(places), "row")

    headers, first = header_rows(body), f"row {body.start + 1}"
    notes = [f"sheet {title!r}", f"data from {first}"]
    findings = check_start(body, headers, first, options.column)
    return InputTable(describe_columns(body, headers), read, notes, findings)


@contextmanager
def _workbook(path: Path) -> Iterator[Any]:
    try:
        from openpyxl import load_workbook
    except ImportError:
        raise UsageError(
            ".xlsx needs the excel extra: run pip install '.[excel]' in the harness's folder"
        ) from None
    with damage_reported(".xlsx"), path.open("rb") as stream, warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about styles and extensions, which do not matter here
        yield load_workbook(stream, read_only=True, data_only=True)


def _rows(sheet: Any) -> Iterator[TextRow]:
    sheet.reset_dimensions()  # some programs record too small a range
    for row in sheet.iter_rows(values_only=True):
        yield ["" if value is None else str(value).strip() for value in row]


def _sample(sheet: Any) -> list[TextRow]:
    rows = list(islice(_rows(sheet), SAMPLE_ROWS))
    width = max(map(len, rows), default=0)
    return [row + [""] * (width - len(row)) for row in rows]


def _choose_sheet(sheets: list[Any], name: str | None) -> Any:
    visible = [sheet for sheet in sheets if sheet.sheet_state == "visible"] or sheets
    if name is None and len(found := [x for x in visible if find_body(_sample(x))]) <= 1:
        return (found or visible)[0]
    return sheets[choose_part([sheet.title for sheet in sheets], name, "sheet")]
