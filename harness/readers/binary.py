"""Reads .npy, Parquet and Excel files. Each is sized from its metadata before it is unpacked."""

import warnings
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from harness.errors import UsageError
from harness.readers import table as limits
from harness.readers.header import (
    Row,
    describe_columns,
    doubts_about_start,
    find_body,
    header_rows,
    is_rising,
)
from harness.readers.numbers import is_number, is_text
from harness.readers.table import SAMPLE_ROWS, SHOWN_CELLS, SUPPORTED, Column, Rows, Table

_MAX_ARRAY_COLUMNS = 10_000


@contextmanager
def _damage_reported(kind: str) -> Iterator[None]:
    """These libraries raise errors of many types on a damaged file."""
    try:
        yield
    except (UsageError, MemoryError):
        raise
    except Exception as error:
        raise UsageError(f"this {kind} file is damaged or cut off: {error}") from None


def _row_number(row: int) -> str:
    return f"row {row + 1}"


def _column(index: int, name: str, sample: pa.ChunkedArray) -> Column:
    kind = sample.type
    values = [value for value in sample.to_pylist() if value is not None]
    if is_text(sample):
        return Column(index, name, 2 * sum(map(is_number, values)) > len(values))
    tests = (pa.types.is_integer, pa.types.is_floating, pa.types.is_decimal, pa.types.is_boolean)
    present = [value for value in values if value == value]
    numeric = any(test(kind) for test in tests) and bool(present)
    first = tuple(f"{value:g}" for value in present[:SHOWN_CELLS]) if numeric else ()
    return Column(index, name, numeric, numeric and is_rising(present), first_cells=first)


def npy_table(path: Path) -> Table:
    with _damage_reported(".npy"):
        try:
            array = np.load(path, mmap_mode="r", allow_pickle=False)
        except ValueError as error:
            if "Python objects" not in str(error):
                raise
            raise UsageError(
                "this .npy file holds pickled Python objects, which are never loaded because they "
                "can run code; save it as an array of numbers"
            ) from None
    shape = array.shape
    array = np.atleast_1d(array.squeeze())
    if array.dtype.names and array.ndim == 1:
        named = [(name, array[name]) for name in array.dtype.names]
    elif array.ndim == 1:
        named = [("", array)]
    elif array.ndim == 2 and array.shape[1] <= min(len(array), _MAX_ARRAY_COLUMNS):
        named = [("", column) for column in array.T]
    else:
        raise UsageError(
            f"the array has shape {shape}; save one series, or a table with a row per observation"
        )
    limits.check_rows(len(array))
    if any(values.dtype.kind not in "biufUSMm" or values.ndim != 1 for _, values in named):
        raise UsageError(f"the array holds {array.dtype}, not real numbers")

    def cells(values: np.ndarray) -> pa.ChunkedArray:
        kinds = {"f": np.dtype(float), "S": np.dtype(str)}
        native = kinds.get(values.dtype.kind, values.dtype.newbyteorder("="))
        return pa.chunked_array([pa.array(np.array(values, dtype=native))])

    def read(wanted: Sequence[int]) -> Rows:
        return Rows({index: cells(named[index][1]) for index in wanted}, _row_number)

    columns = [_column(i, name, cells(v[:SAMPLE_ROWS])) for i, (name, v) in enumerate(named)]
    return Table(columns, read, ["NumPy array"])


def parquet_table(path: Path) -> Table:
    from pyarrow import parquet

    with _damage_reported("Parquet"), path.open("rb") as stream:
        file = parquet.ParquetFile(stream)
        metadata, names = file.metadata, file.schema_arrow.names
        limits.check_rows(metadata.num_rows)
        groups = map(metadata.row_group, range(metadata.num_row_groups))
        limits.check_size(sum(group.total_byte_size for group in groups))
        if not metadata.num_rows:
            raise UsageError("the file has no rows")
        sample = pa.table(next(file.iter_batches(SAMPLE_ROWS)))
        # pandas stores an unnamed index under this name.
        shown = ["" if name.startswith("__index_level_") else name for name in names]
        columns = [_column(i, name, _decoded(sample[i])) for i, name in enumerate(shown)]

    def read(wanted: Sequence[int]) -> Rows:
        with _damage_reported("Parquet"), path.open("rb") as stream:
            table = parquet.ParquetFile(stream).read([names[index] for index in wanted])
            return Rows({index: _decoded(table[names[index]]) for index in wanted}, _row_number)

    return Table(columns, read, ["Parquet"])


def _decoded(cells: pa.ChunkedArray) -> pa.ChunkedArray:
    return pc.cast(cells, cells.type.value_type) if pa.types.is_dictionary(cells.type) else cells


def workbook_table(path: Path, sheet_name: str | None) -> Table:
    _check_workbook(path)
    with _workbook(path) as book:
        sheet = _choose_sheet(book.worksheets, sheet_name)
        title, rows = sheet.title, _sample(sheet)
    body = find_body(rows)
    if body is None:
        raise UsageError(
            f"sheet {title!r} has no rows of numbers; if they are formulas, open and save the "
            "workbook in a spreadsheet program so that it holds their values"
        )

    def read(wanted: Sequence[int]) -> Rows:
        numbers, kept = [], []
        with _workbook(path) as book:
            for number, row in islice(enumerate(_rows(book[title]), 1), body.start, None):
                if any(row):
                    numbers.append(number)
                    kept.append([row[index] if index < len(row) else "" for index in wanted])
        columns = (pa.chunked_array([cells], pa.string()) for cells in zip(*kept, strict=True))
        return Rows(dict(zip(wanted, columns, strict=True)), lambda row: f"row {numbers[row]}")

    headers, first = header_rows(rows, body), f"row {body.start + 1}"
    return Table(
        describe_columns(rows, body, headers),
        read,
        [f"sheet {title!r}", f"data from {first}"],
        doubts_about_start(rows, body, headers, first),
    )


def _check_workbook(path: Path) -> None:
    with _damage_reported(".xlsx or zip"), zipfile.ZipFile(path) as archive:
        if "xl/workbook.xml" not in archive.namelist():
            raise UsageError(
                "this format is not supported: the file is a zip archive (such as .npz or .ods) "
                f"but not an .xlsx workbook. {SUPPORTED}"
            )
        unpacked = sum(member.file_size for member in archive.infolist())
        limits.check_size(unpacked, limits.MAX_WORKBOOK_BYTES)


@contextmanager
def _workbook(path: Path) -> Iterator[Any]:
    try:
        from openpyxl import load_workbook
    except ImportError:
        raise UsageError(
            ".xlsx needs the excel extra: run pip install '.[excel]' in the harness's folder"
        ) from None
    with _damage_reported(".xlsx"), path.open("rb") as stream, warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about styles and extensions, which do not matter here
        yield load_workbook(stream, read_only=True, data_only=True)


def _rows(sheet: Any) -> Iterator[Row]:
    sheet.reset_dimensions()  # some programs record too small a range
    for row in sheet.iter_rows(values_only=True):
        yield ["" if value is None else str(value).strip() for value in row]


def _sample(sheet: Any) -> list[Row]:
    rows = list(islice(_rows(sheet), SAMPLE_ROWS))
    width = max(map(len, rows), default=0)
    return [row + [""] * (width - len(row)) for row in rows]


def _choose_sheet(sheets: list[Any], name: str | None) -> Any:
    if name is None:
        visible = [sheet for sheet in sheets if sheet.sheet_state == "visible"] or sheets
        found = [sheet for sheet in visible if find_body(_sample(sheet))] or visible[:1]
        problem = "several sheets hold numbers"
    else:
        found = [sheet for sheet in sheets if sheet.title.casefold() == name.casefold()]
        found = found or [sheet for i, sheet in enumerate(sheets, 1) if str(i) == name]
        problem = f"there is no sheet {name!r}"
    if len(found) != 1:
        titles = ", ".join(repr(sheet.title) for sheet in found or sheets)
        raise UsageError(f"{problem}; choose one with --sheet: {titles}")
    return found[0]
