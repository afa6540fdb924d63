"""A dataset whose rows are read from a pipe only as a sequential procedure asks for them."""

from collections.abc import Callable, Iterator
from contextlib import nullcontext
from itertools import tee
from operator import itemgetter

from harness.analysis.options import Options
from harness.analysis.read.table import InputTable
from harness.analysis.select.collecting import read_tables
from harness.analysis.select.column_plan import plan_columns
from harness.analysis.select.live import LiveRun, SingleRunModel
from harness.analysis.select.rows import SelectedRows
from harness.analysis.select.series import Dataset, Series
from procedures.interface import Array


class Stream:
    """`progress` is told the size of each batch. The table must stay open meanwhile."""

    def __init__(
        self,
        name: str,
        table: InputTable,
        options: Options,
        limit: int,
        progress: Callable[[int], object],
    ) -> None:
        self._name, self._table, self._options, self._progress = name, table, options, progress
        self._plan = plan = plan_columns(table.columns, options, several_files=False)
        self._started = self.ended = False
        copies = tee(self._blocks(), len(plan.measures))
        self._series = {
            key: Series(
                [],
                column.name or column.index + 1,
                live=LiveRun(SingleRunModel(map(itemgetter(key), blocks)), 0, limit),
            )
            for (key, column), blocks in zip(plan.measures.items(), copies, strict=True)
        }
        self.dataset = Dataset({None: self._series}, plan.outputs, finish=self._finish)

    def _blocks(self) -> Iterator[dict[str, Array]]:
        self._started = True
        for batch in self._table.batches(self._plan.to_read):
            if count := (rows := SelectedRows(self._table, batch, self._plan, batch=True)).count:
                self._progress(count)
                yield {key: rows.numbers(column) for key, column in self._plan.measures.items()}
        self.ended = True

    def _finish(self) -> None:
        """Checks the rows that were read, as a file's are checked."""
        if self._started and not self.ended:
            checked = read_tables([(self._name, nullcontext(self._table))], self._options)
            for key, series in checked.groups[None].items():
                self._series[key].findings = series.findings
                self._series[key].values_read = series.values_read
            self.dataset.notes = [*checked.notes, "Stopped reading there, and closed the input."]
