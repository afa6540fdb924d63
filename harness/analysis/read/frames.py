"""Makes a table of columns that have types already: an array's, or a DataFrame's."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

import numpy as np
import pyarrow as pa

from harness.analysis.read.header import describe_column
from harness.analysis.read.numbers import cell_text
from harness.analysis.read.table import SAMPLE_ROWS, ColumnCells, InputColumn, InputTable
from harness.errors import UsageError

_MAX_ARRAY_COLUMNS = 10_000


def frame_table(data: Any) -> InputTable:
    """From a DataFrame, a Series, a mapping of columns or an array."""
    import pandas as pd

    try:
        if not isinstance(data, pd.DataFrame | pd.Series | Mapping):
            masked = np.ma.is_masked(data)
            array = data.astype(float).filled(np.nan) if masked else np.asarray(data)
            return array_table(array, "array")
        unnamed = isinstance(data, pd.Series) and data.name is None
        frame = pd.DataFrame({"": data} if unnamed else data)
    except (ValueError, TypeError) as error:
        raise UsageError(f"the data is not a table of equally long columns: {error}") from None
    levels = [(name, i) for i, name in enumerate(frame.index.names) if name not in {None, *frame}]
    named = [*frame.items(), *((name, frame.index.get_level_values(i)) for name, i in levels)]
    named = [(name, values.array) for name, values in named]
    return _table(named, "DataFrame")


def array_table(array: np.ndarray, note: str) -> InputTable:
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
            f"the array has shape {shape}; give one series, or a table with a row per observation"
        )
    if any(values.dtype.kind not in "biufUSMmO" or values.ndim != 1 for _, values in named):
        raise UsageError(f"the array holds {array.dtype}, not real numbers")
    return _table(named, note)


def _table(named: Sequence[tuple[object, Any]], note: str) -> InputTable:
    """Rows count from 0, as Python's do."""
    if not named or not (length := len(named[0][1])):
        raise UsageError("the data has no rows")

    def read(wanted: Sequence[int], numbers: Collection[int]) -> ColumnCells:
        cells = {index: _cells(named[index][1]) for index in wanted}
        return ColumnCells(cells, range(length), "position")

    columns = [
        typed_column(index, _name(name), _cells(values[:SAMPLE_ROWS]))
        for index, (name, values) in enumerate(named)
    ]
    return InputTable(columns, read, [note])


def _name(name: object) -> str:
    return ".".join(filter(None, map(str, name))) if isinstance(name, tuple) else str(name)


def _cells(values: Any) -> pa.ChunkedArray:
    if isinstance(values, np.ndarray):
        kinds = {"f": np.dtype(float), "S": np.dtype(str)}
        values = np.asarray(values, kinds.get(values.dtype.kind, values.dtype.newbyteorder("=")))
    try:
        cells = pa.array(values, from_pandas=True)
    except (pa.ArrowException, OverflowError):  # mixed types: as text, the odd cell is named later
        cells = pa.array(["" if value is None else str(value) for value in values])
    return decoded(cells if isinstance(cells, pa.ChunkedArray) else pa.chunked_array([cells]))


def decoded(cells: pa.ChunkedArray) -> pa.ChunkedArray:
    """Categories as their values."""
    return cells.cast(cells.type.value_type) if pa.types.is_dictionary(cells.type) else cells


def typed_column(index: int, name: str, sample: pa.ChunkedArray) -> InputColumn:
    if pa.types.is_temporal(sample.type):
        cells = sample.cast(pa.string()).fill_null("").to_pylist()
        return InputColumn(index, name, numeric=False, first_cells=tuple(cells), temporal=True)
    return describe_column(index, [name], [*map(cell_text, sample.to_pylist())])
