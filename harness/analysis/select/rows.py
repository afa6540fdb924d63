"""The rows of a table that pass `where`, as numbers, times or labels."""

import re
from contextlib import suppress

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from harness.analysis.findings import Finding, Option
from harness.analysis.read.columns import Filter, label_codes
from harness.analysis.read.numbers import BadCell, from_arrow, is_text, loose_number, to_arrow
from harness.analysis.read.table import SAMPLE_ROWS, ColumnCells, InputColumn, InputTable, NotFound
from harness.analysis.read.times import date_origin, to_seconds
from harness.analysis.select.checks.copies import Ties
from harness.analysis.select.checks.sample import VIEW_ROWS, Indices, RowSample
from harness.analysis.select.column_plan import ColumnPlan
from harness.errors import UsageError
from procedures.interface import Array

_DATE_LIKE = re.compile(r"\d:\d\d|^\d\d?([./])\d\d?\1\d{4}")


class SelectedRows:
    """The rows that are still in, which remember their places in the file.

    In a `batch` of a stream, it is no error if no row passes a filter.
    """

    def __init__(
        self, table: InputTable, rows: ColumnCells, plan: ColumnPlan, batch: bool = False
    ) -> None:
        self._table, self._plan, self._rows = table, plan, rows
        self.notes = [*table.notes, *rows.notes]
        self.findings = [*table.findings, *rows.findings]
        self.interpolation = table.interpolation
        self.total = self.count = len(rows)
        for condition in plan.filters:
            if self.count:
                self._keep(condition, batch)
        if not self.count and not batch:
            raise UsageError("there are no rows to analyse")
        self.runs = self._rows.runs

    def place(self, row: int) -> str:
        return self._rows.place(int(row))

    def numbers(self, column: InputColumn) -> Array:
        """Times and durations count in seconds, and dates in seconds from the first."""
        if column in self._plan.formulas:
            return self._derive(column)
        return self._convert(column, self._rows.cells[column.index], self._origin(column))

    def labels(self, column: InputColumn) -> tuple[NDArray[np.int32], list[str]]:
        codes, labels = label_codes(self._arrow(column))
        if column in self._plan.formulas:
            labels = [label.removesuffix(".0") for label in labels]
        return codes, labels

    def sample(self) -> RowSample:
        columns = {column: self._rows.cells[column.index] for column in self._plan.checked}
        return RowSample(columns, self.count, self._numbers_or_nan)

    def ties(self, column: InputColumn, order: Indices | slice) -> Ties:
        """With the rows in this order. A missing cell counts as a tie."""
        cells = self._rows.cells[column.index]
        if isinstance(order, slice):
            cells = cells[order]
        else:  # `take` makes one array, in which plain strings cannot exceed 2 GB
            cells = cells.cast(pa.large_string()) if is_text(cells) else cells
            cells = cells.take(to_arrow(order))
        try:
            equal = pc.equal(cells[1:], cells[:-1])
        except pa.ArrowNotImplementedError:  # a rare type, such as float16
            equal = pa.array(np.diff(label_codes(cells)[0]) == 0)
        missing = pc.is_null(cells[1:], nan_is_null=True)
        # `equal` is null next to a null.
        tied = pc.coalesce(pc.or_kleene(equal, missing), missing).cast(pa.uint8())
        return self._numbers_or_nan(column, cells[:VIEW_ROWS]), from_arrow(tied).view(bool)

    def _origin(self, column: InputColumn) -> int:
        return (date_origin(self._rows.cells[column.index]) or 0) if column.temporal else 0

    def _convert(self, column: InputColumn, cells: pa.ChunkedArray, origin: int = 0) -> Array:
        def where(row: int) -> str:
            return f"{self.place(row)} of {column}"

        try:
            # A date in a form that is not read gets the message about times, not about numbers.
            if column.temporal or any(map(_DATE_LIKE.search, column.first_cells[:1])):
                return to_seconds(cells, where, origin)
            return self._table.notation.numbers(cells, where)
        except BadCell as error:
            raise error.with_remedy(column.key) from None
        except (pa.ArrowNotImplementedError, pa.ArrowInvalid):
            raise UsageError(f"{column} holds {cells.type}, not numbers") from None

    def _numbers_or_nan(self, column: InputColumn, cells: pa.ChunkedArray) -> Array:
        if column.numeric or column.temporal:
            with suppress(UsageError):  # a column that was not asked for may hold anything
                return self._convert(column, cells)
        if not column.numeric:
            return np.full(len(cells), np.nan)
        codes, labels = label_codes(cells)
        numbers = np.array([loose_number(label) for label in labels])
        return np.where(np.isfinite(numbers), numbers, np.nan)[codes]

    def _arrow(self, column: InputColumn) -> pa.ChunkedArray:
        if column in self._plan.formulas:
            return pa.chunked_array([self._derive(column)])
        return self._rows.cells[column.index]

    def _derive(self, column: InputColumn) -> Array:
        formula = self._plan.formulas[column]
        values = formula.evaluate(lambda source: (self.numbers(source), self._origin(source)))
        if not (finite := np.isfinite(values)).all():
            row = int(finite.argmin())
            raise UsageError(
                f"{Option('derive')} gives {values[row]} for {column.name!r} at {self.place(row)}; "
                f"leave such rows out with {Option('where')}"
            )
        times = sum(source.temporal for source in formula.inputs.values())
        if times > 1 and values.min() < 0 < np.median(values):
            place = self.place(int(values.argmin()))
            self.findings.append(Finding("midnight", {"name": column.name, "place": place}))
        return values

    def _keep(self, condition: Filter, batch: bool) -> None:
        column, decimal = condition.column, self._table.notation.decimal
        cells = self._arrow(column)
        passes = condition.passes(cells, lambda: self._convert(column, cells), decimal)
        if not passes.any() and not batch:
            labels = label_codes(cells[:SAMPLE_ROWS])[1]
            shown = ", ".join(map(repr, labels[:8])) + (", ..." if len(labels) > 8 else "")
            raise NotFound(f"no row passes {Option('where')} on {column}, which holds {shown}")
        if condition.comparison == "!=" and condition.value and passes.all() and not batch:
            values = {"value": condition.value, "column": str(column)}
            self.findings.append(Finding("none_left_out", values))
        is_state = self._plan.time and column in self._plan.measures.values()
        if is_state and condition.value and not passes.all():
            self.findings.append(Finding("states_left_out", {"column": str(column)}))
        self._rows, self.count = self._rows.only(passes), int(passes.sum())
