"""A bounded sample of a table's other columns, which the structural checks look at.

It holds the first rows, which show interleaving; evenly spaced rows, which show stacking; and the
last rows, which show a total. So the checks cost the same on a table of any length.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import count, pairwise

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from harness.analysis.findings import Option
from harness.analysis.read.numbers import from_arrow, is_text, to_arrow
from harness.analysis.read.table import SAMPLE_ROWS, InputColumn
from procedures.interface import Array

Indices = NDArray[np.intp]

VIEW_ROWS = 30_000
_LAST_ROWS = 500
_MOST_COLUMNS = 24


def clock_and_label_columns(columns: Sequence[InputColumn]) -> list[InputColumn]:
    """The columns whose first cells look like a clock or a label; in a short table, all."""

    def qualifies(column: InputColumn) -> bool:
        cells = column.first_cells
        if column.rising or len(cells) < SAMPLE_ROWS / 2 or len(set(cells)) <= len(cells) / 2:
            return True
        return not column.numeric and sum(a <= b for a, b in pairwise(cells)) > 0.9 * len(cells)

    found = [column for column in columns if column.first_cells and qualifies(column)]
    return sorted(found, key=lambda column: not column.rising)[:_MOST_COLUMNS]


@dataclass(frozen=True, eq=False)
class Feature:
    """A column on some rows. Equal cells have equal `codes`; a cell with no number has NaN."""

    column: InputColumn
    codes: Indices
    labels: pa.Array
    numbers: Array
    empty: NDArray[np.bool_]

    def __getitem__(self, rows: Indices | slice) -> "Feature":
        return Feature(
            self.column, self.codes[rows], self.labels, self.numbers[rows], self.empty[rows]
        )

    def label(self, row: int) -> str:
        cell = self.labels[self.codes[row]].as_py()
        return f"{cell:.15g}" if isinstance(cell, float) else str(cell)

    def option(self, name: str) -> Option:
        return Option(name, self.column.key)

    def means(self, values: Array) -> Array:
        """The mean of the values for each label, in the order of `dense`."""
        return np.bincount(self.dense, values) / np.bincount(self.dense)

    @cached_property
    def dense(self) -> Indices:
        """The codes, renumbered from 0 with no gaps."""
        return np.unique(self.codes, return_inverse=True)[1]

    @cached_property
    def distinct(self) -> int:
        return int(self.dense.max(initial=-1)) + 1

    @cached_property
    def changes(self) -> Indices:
        """The rows that differ from the row above."""
        return np.flatnonzero(np.diff(self.codes)) + 1

    @cached_property
    def numeric(self) -> bool:
        return not np.isnan(self.numbers).any()


class RowSample:
    def __init__(
        self,
        columns: dict[InputColumn, pa.ChunkedArray],
        length: int,
        numbers_or_nan: Callable[[InputColumn, pa.ChunkedArray], Array],
    ) -> None:
        # With a prime stride, the sample includes each of a few interleaved runs.
        stride = next(n for n in count(-(-length // VIEW_ROWS)) if _is_one_or_odd_prime(n))
        head, tail = min(length, VIEW_ROWS), max(VIEW_ROWS, length - _LAST_ROWS)
        rows = np.r_[:head, -(-head // stride) * stride : min(tail, length) : stride, tail:length]
        # Arrow's `take` would first copy the whole column, which its `filter` does not.
        mask = np.zeros(length, np.uint8)
        mask[rows] = 1
        keep = to_arrow(mask).cast(pa.bool_())
        self.rows, self.stride, self.features = rows, stride, []
        for column, cells in columns.items():
            try:
                taken = cells.filter(keep)
                encoded = pc.dictionary_encode(taken.combine_chunks(), null_encoding="encode")
            except pa.ArrowException:  # such as lists, which label nothing
                continue
            codes = from_arrow(encoded.indices)
            blank = pc.is_null(encoded.dictionary, nan_is_null=True).to_pylist()
            if is_text(taken):
                blank = [not label for label in encoded.dictionary.to_pylist()]
            empty, numbers = np.array(blank, bool)[codes], numbers_or_nan(column, taken)
            self.features.append(Feature(column, codes, encoded.dictionary, numbers, empty))

    def constants(self, members: Indices) -> dict[str, str]:
        """The columns that hold one value on all these rows, with that value."""
        return {
            feature.column.key: feature.label(int(members[0]))
            for feature in self.features
            if len(members) and not np.ptp(feature.codes[members])
        }

    def views(self, members: Indices) -> list[tuple[Indices, int]]:
        """The evenly spaced rows and the leading rows among `members`, each with its stride."""
        rows = self.rows[members]
        spaced = members[rows % self.stride == 0], self.stride
        return [spaced] if self.stride == 1 else [spaced, (members[rows < VIEW_ROWS], 1)]


def _is_one_or_odd_prime(n: int) -> bool:
    return n == 1 or (n > 2 and all(n % factor for factor in range(2, n)))
