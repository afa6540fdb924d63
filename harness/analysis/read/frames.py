"""Makes a table of columns that have types already: an array's, or a DataFrame's."""

import math
from collections.abc import Callable, Collection, Mapping, Sequence
from operator import attrgetter
from typing import Any

import numpy as np
import pyarrow as pa

from harness.analysis.read.header import describe_column
from harness.analysis.read.numbers import cell_text
from harness.analysis.read.table import SAMPLE_ROWS, ColumnCells, InputColumn, InputTable
from harness.errors import UsageError

_WIDEST = 10_000


def frame_table(data: Any) -> InputTable:
    """From a DataFrame, a Series, a mapping of columns or an array."""
    import pandas as pd

    try:
        if not isinstance(data, pd.DataFrame | pd.Series | Mapping):
            masked = np.ma.is_masked(data)
            array = data.astype(float).filled(np.nan) if masked else np.asarray(data)
            return array_table(lambda: array, "array")
        unnamed = isinstance(data, pd.Series) and data.name is None
        frame = pd.DataFrame({"": data} if unnamed else data)
    except (ValueError, TypeError) as error:
        raise UsageError(f"the data is not a table of equally long columns: {error}") from None
    levels = [(name, i) for i, name in enumerate(frame.index.names) if name not in {None, *frame}]
    named = [*frame.items(), *((name, frame.index.get_level_values(i)) for name, i in levels)]
    names = [name for name, _ in named]
    return _table(names, len(frame), lambda i, rows: named[i][1].array[:rows], "DataFrame")


def array_table(load: Callable[[], np.ndarray], note: str) -> InputTable:
    """`load` may map a file. Only copies of its columns are kept, so the map ends at once."""
    shape, dtype = attrgetter("shape", "dtype")(load())
    length, *others = [n for n in shape if n != 1] or [1]
    if len(others) > (0 if dtype.names else 1) or math.prod(others) > min(length or 1, _WIDEST):
        raise UsageError(
            f"the array has shape {shape}; give one series, or a table with a row per observation"
        )
    names = dtype.names or [""] * math.prod(others)
    if any((dtype[name] if dtype.names else dtype).kind not in "biufUSMmO" for name in names):
        raise UsageError(f"the array holds {dtype}, not real numbers")

    def column(i: int, rows: int) -> np.ndarray:
        if dtype.names:
            return np.array(load()[names[i]].reshape(length)[:rows])
        return np.array(load().reshape(length, len(names))[:rows, i])

    return _table(names, length, column, note)


def _table(
    names: Sequence[object], length: int, column: Callable[[int, int], Any], note: str
) -> InputTable:
    """`column(i, rows)` gives the first rows of a column. Rows count from 0, as Python's do."""
    if not names or not length:
        raise UsageError("the data has no rows")

    def read(wanted: Sequence[int], numbers: Collection[int]) -> ColumnCells:
        cells = {index: _cells(column(index, length)) for index in wanted}
        return ColumnCells(cells, range(length), "position")

    columns = [
        typed_column(i, _name(x), _cells(column(i, SAMPLE_ROWS))) for i, x in enumerate(names)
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
