"""One column's numbers from a table whose rows are still arriving."""

from collections.abc import Iterator

import pyarrow as pa

from harness.readers.numbers import is_text, proven_mark, to_numbers
from harness.readers.table import BadInput, Column, Rows, Table
from harness.readers.times import to_seconds
from procedures.interface import Array

_CELLS_THAT_PROVE = 100


class ArrivingNumbers:
    """Yields an array for each batch of rows. `notes` and `warnings` are about the rows so far."""

    def __init__(self, table: Table, column: Column) -> None:
        self._table, self._column, self._decimal = table, column, table.decimal
        self.notes: tuple[str, ...] = ()
        self.warnings: tuple[str, ...] = ()

    def __iter__(self) -> Iterator[Array]:
        for batch in self._table.batches([self._column.index]):
            self.notes, self.warnings = batch.notes, batch.warnings
            cells = batch.cells[self._column.index]
            if not self._decimal and is_text(cells):
                self._decimal = proven_mark(filter(None, cells[:_CELLS_THAT_PROVE].to_pylist()))
            try:
                yield self._numbers(cells, batch)
            except BadInput as error:
                # The values above a bad cell may be all that is needed.
                if error.at:
                    yield self._numbers(cells[: error.at], batch)
                raise

    def _numbers(self, cells: pa.ChunkedArray, batch: Rows) -> Array:
        def where(row: int) -> str:
            return f"{batch.place(row)} of {self._column}"

        if self._column.temporal:
            return to_seconds(cells, where)
        return to_numbers(cells, where, self._decimal, self._table.point_may_group)
