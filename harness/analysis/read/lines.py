"""Makes a table of any format that has a row on each line, keeping track of line numbers."""

import re
from array import array
from collections import deque
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import islice

import numpy as np
import pyarrow as pa

from harness.analysis.findings import Finding
from harness.analysis.read.blocks import Block
from harness.analysis.read.numbers import Notation, from_arrow, is_text, matches, to_arrow
from harness.analysis.read.sections import apply_sections, report_skipped
from harness.analysis.read.table import BadLine, ColumnCells, InputColumn, InputTable, check_size
from harness.errors import UsageError
from harness.text.dialect import ANY_NUMBER
from procedures.interface import Array

# A block's rows, and the last cells of its last column as text.
_Parsed = tuple[ColumnCells, list[str]]

_COMPARED_LINES = 100
_BLOCKS_AHEAD = 2


@dataclass(frozen=True)
class LineReader:
    """`blocks` starts again from the first row at each call, unless the input is `live`.

    `may_be_cut` says that nothing but the line end shows a row's last cell to be whole.
    """

    columns: Sequence[InputColumn]
    blocks: Callable[[], Iterable[Block]]
    parse: Callable[[Block, Sequence[int]], ColumnCells]
    notation: Notation
    live: bool = False
    may_be_cut: bool = True
    _streamed: list[ColumnCells] = field(default_factory=list)

    def table(self, notes: list[str], findings: Sequence[Finding] = ()) -> InputTable:
        return InputTable(self.columns, self.read, notes, [*findings], self.notation, self.stream)

    def stream(self, wanted: Sequence[int]) -> Iterator[ColumnCells]:
        """A cell that is no number starts a new batch: the rows above may be all that is needed."""
        for batch in self._batches(wanted, ()):
            numeric = (cells for i, cells in batch.cells.items() if self.columns[i].numeric)
            fits = [matches(cells, ANY_NUMBER.pattern) for cells in numeric]
            above = np.logical_and.accumulate(np.all([np.ones(len(batch)), *fits], axis=0))
            for part in [batch] if above.all() else [batch.only(above), batch.only(~above)]:
                self._streamed.append(part)
                if len(part):
                    yield part

    def read(self, wanted: Sequence[int], numbers: Collection[int]) -> ColumnCells:
        rows = _joined(self._streamed) if self.live else self._read(wanted, numbers)
        rows, breaks = report_skipped(rows, len(self.columns), self.live)
        if self.live or not any(map(len, breaks.values())):
            return rows
        return apply_sections(rows, breaks, self._clocks)

    def _clocks(self) -> list[Array]:
        rising, clocks = [column.index for column in self.columns if column.rising][:3], []
        for cells in self._read(rising, rising).cells.values() if rising else ():
            with suppress(UsageError):
                clocks.append(Notation(self.notation.decimal).numbers(cells, str))
        return clocks

    def _read(self, wanted: Sequence[int], numbers: Collection[int]) -> ColumnCells:
        # These grow in place, so that a column is never held twice.
        values = {index: array("d") for index in numbers}
        batches: list[ColumnCells] = []
        for batch in self._batches(wanted, numbers):
            for index in values if len(batch) else ():
                plain = batch.cells.pop(index)
                if is_text(plain) or not np.isfinite(found := from_arrow(plain)).all():
                    del values, batches  # start again, and keep this column as text
                    return self._read(wanted, set(numbers) - {index})
                values[index].frombytes(found.data.cast("B"))
            batches.append(batch)
        rows = _joined(batches)
        floats = {i: pa.chunked_array([to_arrow(np.frombuffer(x))]) for i, x in values.items()}
        return replace(rows, cells=rows.cells | floats)

    def _batches(self, wanted: Sequence[int], numbers: Collection[int]) -> Iterator[ColumnCells]:
        """The columns among `numbers` come as floats from each block in which they are plain."""
        last = len(self.columns) - 1
        watched = self.may_be_cut and last in wanted

        def parse(block: Block) -> _Parsed:
            batch = self.parse(block, wanted)
            if not len(batch):
                return batch, []
            ends = batch.cells[last][-_COMPARED_LINES:].to_pylist() if watched else []
            plain = {index: self.notation.plain(batch.cells[index]) for index in numbers}
            cells = batch.cells | {index: x for index, x in plain.items() if x is not None}
            return replace(batch, cells=cells, numbers=_span([batch]) or batch.numbers), ends

        rows, recent = 0, deque[str](maxlen=_COMPARED_LINES)
        for block, (batch, ends) in _parsed(self.blocks(), parse, self.live):
            rows += len(batch)
            recent += ends
            if not self.live:
                check_size(rows, "rows")
            if ends and not block.ended and batch.numbers[-1] == block.numbers[-1]:
                batch = replace(batch, findings=_check_last_cell([*recent], block.numbers[-1]))
            yield batch


def _parsed(
    blocks: Iterable[Block], parse: Callable[[Block], _Parsed], live: bool
) -> Iterator[tuple[Block, _Parsed]]:
    """The rows above a bad line come before its error."""
    # Arrow releases the GIL, so a file's next blocks are parsed on other cores.
    with ThreadPoolExecutor(_BLOCKS_AHEAD) as pool:
        jobs = ((block, pool.submit(parse, block)) for block in blocks)
        ahead = deque(islice(jobs, 1 if live else _BLOCKS_AHEAD))
        while ahead:
            block, job = ahead.popleft()
            try:
                yield block, job.result()
            except BadLine as error:
                if (above := block.split(error.line)[0]).text:
                    yield above, parse(above)
                raise
            ahead.extend(islice(jobs, 1))


def _joined(batches: Sequence[ColumnCells]) -> ColumnCells:
    if not (full := list(filter(len, batches))):
        raise UsageError("the file has no rows of numbers")
    cells = {
        index: pa.chunked_array([chunk for batch in full for chunk in batch.cells[index].chunks])
        for index in full[0].cells
    }
    numbers = _span(full) or np.concatenate([batch.number_array() for batch in full])
    skipped = {
        kind: np.unique(np.concatenate([x.skipped[kind] for x in batches if kind in x.skipped]))
        for kind in sorted({kind for batch in batches for kind in batch.skipped})
    }
    return replace(full[-1], cells=cells, numbers=numbers, skipped=skipped)


def _span(batches: Sequence[ColumnCells]) -> range | None:
    """The rows' line numbers as a range, which takes no memory, if no line lies between them."""
    span = range(batches[0].numbers[0], batches[-1].numbers[-1] + 1)
    return span if len(span) == sum(map(len, batches)) else None


def _check_last_cell(cells: list[str], line: int) -> list[Finding]:
    """A file that stops without a line end may have stopped in the middle of a number."""
    *earlier, last = cells
    if not earlier:
        return []
    *decimals, last_decimals = (len(re.sub(r"^[^.,]*", "", cell)) for cell in cells)
    if len(earlier) >= 20 and last_decimals < min(decimals) == max(decimals):
        raise UsageError(
            f"line {line} is cut off: it ends at {last!r}, with fewer digits than the lines "
            "before it and no line end; delete it"
        )
    if len(last) < np.median([len(cell) for cell in earlier]):
        return [Finding("no_line_end", {"line": line, "cell": last})]
    return []
