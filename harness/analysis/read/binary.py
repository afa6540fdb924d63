"""Reads .npy, Parquet and Excel files. Each is sized from its metadata before it is unpacked."""

import warnings
import zipfile
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from functools import partial
from itertools import islice
from typing import IO, Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from harness.analysis.options import Options
from harness.analysis.read.frames import array_table, decoded, typed_column
from harness.analysis.read.header import TextRow, find_body
from harness.analysis.read.table import (
    SAMPLE_ROWS,
    ColumnCells,
    InputColumn,
    InputTable,
    check_size,
    choose_part,
    damage_reported,
)
from harness.errors import UsageError

# A column of longer text is not a label, so it is read only if the user names it.
_LONGEST_LABEL = 200


def npy_table(path: str) -> InputTable:
    load = partial(np.load, path, mmap_mode="r", allow_pickle=False)
    try:
        check_size(max(load().shape, default=1), "rows")
    except ValueError as error:
        if "Python objects" not in str(error):
            raise
        raise UsageError(
            "this .npy file holds pickled Python objects, which are never loaded because they can "
            "run code; save it as an array of numbers"
        ) from None
    return array_table(load, "NumPy array")


def parquet_table(stream: IO[bytes]) -> InputTable:
    from pyarrow import parquet

    metadata = parquet.read_metadata(stream)
    check_size(metadata.num_rows, "rows")
    check_size(metadata.num_columns, "columns")
    schema = metadata.schema.to_arrow_schema()
    known, sizes = set(schema.names), Counter[str]()
    for group in map(metadata.row_group, range(metadata.num_row_groups)):
        for chunk in map(group.column, range(group.num_columns)):
            name = chunk.path_in_schema
            sizes[name if name in known else name.split(".")[0]] += chunk.total_uncompressed_size
    if not metadata.num_rows:
        raise UsageError("the file has no rows")

    def stored(wanted: Sequence[int], rows: int | None = None) -> list[pa.ChunkedArray]:
        """Text is kept as a dictionary, in which a long value that is often repeated is small."""
        names = [schema.field(index).name for index in wanted]
        with damage_reported("Parquet"):
            file = parquet.ParquetFile(
                stream, read_dictionary=names, page_checksum_verification=True
            )
            table = (
                pa.table(next(file.iter_batches(rows, columns=names))) if rows else file.read(names)
            )
            return [table[name] for name in names]

    def read(wanted: Sequence[int], numbers: Collection[int]) -> ColumnCells:
        check_size(sum(sizes[schema.field(index).name] for index in wanted), "bytes")
        found = stored(wanted)
        check_size(sum(len(cells) * _longest(cells) for cells in found), "bytes")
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


def is_workbook(file: IO[bytes]) -> bool:
    """Whether a zip file is one. A workbook that would unpack to more than the limit is refused."""
    sizes = {member.filename: member.file_size for member in zipfile.ZipFile(file).infolist()}
    if found := "xl/workbook.xml" in sizes:
        check_size(sum(sizes.values()), "bytes in a workbook")
    return found


def workbook_table(file: IO[bytes], options: Options) -> InputTable:
    try:
        from openpyxl import load_workbook
    except ImportError:
        raise UsageError(
            '.xlsx needs the excel extra: run pip install ".[excel]" in the harness\'s folder'
        ) from None
    # openpyxl warns of styles and extensions, which do not matter here.
    with warnings.catch_warnings(action="ignore"):
        book = load_workbook(file, read_only=True, data_only=True)
        sheet = _choose_sheet(book.worksheets, options.sheet)
        body = find_body(_sample(sheet))
    if body is None:
        raise UsageError(
            f"sheet {sheet.title!r} has no rows of numbers; if they are formulas, open and save "
            "the workbook in a spreadsheet program so that it holds their values"
        )

    def read(wanted: Sequence[int], numbers: Collection[int]) -> ColumnCells:
        places, kept = [], []
        with damage_reported(".xlsx"), warnings.catch_warnings(action="ignore"):
            for number, row in islice(enumerate(_rows(sheet), 1), body.start, None):
                if any(row):
                    places.append(number)
                    kept.append([row[index] if index < len(row) else "" for index in wanted])
        columns = (pa.chunked_array([cells], pa.string()) for cells in zip(*kept, strict=True))
        return ColumnCells(dict(zip(wanted, columns, strict=True)), np.array(places), "row")

    headers, first = body.headers(), f"row {body.start + 1}"
    notes = [f"sheet {sheet.title!r}", f"data from {first}"]
    findings = body.doubts(headers, first, options.column)
    return InputTable(body.columns(headers), read, notes, findings)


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
