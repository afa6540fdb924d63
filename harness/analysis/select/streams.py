"""A dataset whose rows are read from a pipe only as a sequential procedure asks for them."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import tee
from operator import itemgetter

from harness.analysis.findings import Option
from harness.analysis.read.table import ColumnCells, InputTable, joined
from harness.analysis.select.checks.sample import VIEW_ROWS
from harness.analysis.select.collecting import Collector, reading_note
from harness.analysis.select.column_plan import plan_columns
from harness.analysis.select.live import LiveRun, SingleRunModel
from harness.analysis.select.rows import SelectedRows
from harness.analysis.select.series import ColumnChoices, Dataset, Series
from harness.formatting import counted
from procedures.interface import Array


class Stream:
    """`progress` is told the size of each batch. The table must stay open meanwhile."""

    def __init__(
        self,
        name: str,
        table: InputTable,
        choices: ColumnChoices,
        limit: int,
        progress: Callable[[int], object],
    ) -> None:
        self._name, self._table, self._choices, self._progress = name, table, choices, progress
        self._plan = plan = plan_columns(table.columns, choices, several_files=False)
        self._first_batches: list[ColumnCells] = []
        self._rows = self._count = 0
        self._ended = False
        copies = tee(self._blocks(), len(plan.measures))
        self._series = {
            key: Series(
                [],
                column.name or column.index + 1,
                live=LiveRun(SingleRunModel(map(itemgetter(key), blocks)), 0, limit),
            )
            for (key, column), blocks in zip(plan.measures.items(), copies, strict=True)
        }
        self.dataset = Dataset({None: self._series}, plan.outputs, plan.ratios, plan.controls)
        self.dataset.finish = self._finish

    def _blocks(self) -> Iterator[dict[str, Array]]:
        for rows in self._table.batches(self._plan.to_read):
            if self._rows < VIEW_ROWS:
                self._first_batches.append(rows)
            self._latest = cells = SelectedRows(self._table, rows, self._plan, batch=True)
            self._rows += cells.total
            if cells.count:
                self._count += cells.count
                self._progress(cells.count)
                yield {key: cells.numbers(column) for key, column in self._plan.measures.items()}
        self._ended = True

    def first_rows(self) -> InputTable:
        """The rows whose structure was checked, as a table on which to try remedies."""
        return replace(self._table, read=lambda wanted, numbers=(): joined(self._first_batches))

    def _finish(self) -> None:
        """Say what was read, and check the structure of the first rows."""
        if not self._first_batches:
            return
        # If no row passed `where` at all, this raises the error that a file would.
        first = SelectedRows(self._table, joined(self._first_batches), self._plan, self._count > 0)
        for series in self._series.values():
            series.findings, series.values_read = list(self._latest.findings), self._count
        if first.count:
            collector = Collector(self._choices)
            collector.add(self._name, first, self._plan, whole=False)
            for key, checked in collector.dataset().groups[None].items():
                self._series[key].findings += checked.findings
        notes = self.dataset.notes
        notes.append(reading_note(self._name, self._latest, self._plan, self._count))
        if self._rows > self._count:
            notes.append(f"{Option('where')} left out {counted(self._rows - self._count, 'row')}.")
        if not self._ended:
            notes.append("Stopped reading there, and closed the input.")
