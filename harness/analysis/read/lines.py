"""Makes a table of any format that has a row on each line, keeping track of line numbers."""

import re
from array import array
from collections import deque
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import TypeVar

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from harness.analysis.findings import Code, Finding
from harness.analysis.read.blocks import Block
from harness.analysis.read.numbers import Notation, Place, from_arrow, is_text, matches, to_arrow
from harness.analysis.read.sections import apply_sections
from harness.analysis.read.table import (
    BadLine,
    ColumnCells,
    InputColumn,
    InputTable,
    check_rows,
    joined_places,
)
from harness.errors import UsageError
from harness.text.dialect import ANY_NUMBER
from procedures.interface import Array

LineNumbers = NDArray[np.int64] | range
Result = TypeVar("Result")

_COMPARED_LINES = 100
_BLOCKS_AHEAD = 2
# The warning for each kind of skipped line.
_CODES: dict[str, Code] = {
    "further": "quoted_lines",
    "text": "text_lines",
    "header": "header_lines",
    "blank": "blank_lines",
    "comment": "comment_lines",
    "warmup": "warmup_used",
}


@dataclass(frozen=True)
class Parsed:
    """A block's cells, the line of each row, and by kind the lines that are not rows."""

    cells: dict[int, pa.ChunkedArray]
    lines: LineNumbers
    skipped: dict[str, NDArray[np.int64]] = field(default_factory=dict)


class Skipped:
    """Counts the lines that are not rows. Those below the last row are not reported.

    `breaks` has the index of the row after each header, end of a warm-up and line of text.
    """

    def __init__(self) -> None:
        self._pending: list[tuple[str, NDArray[np.int64]]] = []
        self._first_and_count: dict[str, tuple[int, int]] = {}
        self.breaks: dict[str, list[int]] = {"header": [], "warmup": [], "text": []}

    def add(self, kind: str, lines: NDArray[np.int64]) -> None:
        if len(lines):
            self._pending.append((kind, lines))

    def reach(self, row_lines: LineNumbers, rows_above: int) -> None:
        pending, self._pending, headers = self._pending, [], []
        for kind, lines in sorted(pending, key=lambda entry: entry[0] != "header"):
            rows = rows_above + np.searchsorted(row_lines, lines)
            above = (lines < row_lines[-1]) | (kind == "further")
            self.add(kind, lines[~above])
            if kind == "header":
                headers += rows[above].tolist()
            else:  # titles and blanks beside a repeated header are not reported
                above &= ~np.isin(rows, headers)
            if kind in self.breaks:
                self.breaks[kind] += np.unique(rows[above & (rows > 0)]).tolist()
            if above.any():
                first, count = self._first_and_count.get(kind, (lines[above][0], 0))
                self._first_and_count[kind] = first, count + int(above.sum())

    def remarks(self, width: int, live: bool) -> tuple[list[str], list[Finding]]:
        notes, findings = [], []
        for kind, (first, count) in self._first_and_count.items():
            some = f"{count:,} {kind} lines (the first is line {first})"
            some = f"a {kind} line (line {first})" if count == 1 else some
            # With one column, no other can show that a row is missing or that a run starts.
            doubtful = {"further": True, "text": True, "warmup": live}
            if doubtful.get(kind, width == 1):
                findings.append(Finding(_CODES[kind], {"lines": some}))
            else:
                notes.append(f"skipped {some}")
        return notes, findings


@dataclass(frozen=True)
class LineReader:
    """`blocks` starts again from the first row at each call, unless the input is `live`.

    `may_be_cut` says that nothing but the line end shows a row's last cell to be whole.
    """

    columns: Sequence[InputColumn]
    blocks: Callable[[], Iterable[Block]]
    parse: Callable[[Block, Sequence[int]], Parsed]
    notation: Notation
    live: bool = False
    may_be_cut: bool = True

    def table(self, notes: list[str], findings: Sequence[Finding] = ()) -> InputTable:
        return InputTable(self.columns, self.read, notes, [*findings], self.notation, self.stream)

    def stream(self, wanted: Sequence[int]) -> Iterator[ColumnCells]:
        """A cell that is no number starts a new batch: the rows above may be all that is needed."""
        for batch in self._batches(wanted, Skipped()):
            numeric = (batch.cells[i] for i in wanted if self.columns[i].numeric)
            fits = [matches(cells, ANY_NUMBER.pattern) for cells in numeric]
            above = np.logical_and.accumulate(np.all([np.ones(len(batch)), *fits], axis=0))
            yield from (batch.only(rows) for rows in (above, ~above) if rows.any())

    def _batches(
        self, wanted: Sequence[int], skipped: Skipped, numbers: Collection[int] = ()
    ) -> Iterator[ColumnCells]:
        """The columns among `numbers` come as floats from each block in which they are plain."""

        def parse(block: Block) -> tuple[Parsed, dict[int, pa.ChunkedArray]]:
            parsed = self.parse(block, wanted)
            plain = {i: self.notation.plain(x) for i, x in parsed.cells.items() if i in numbers}
            return parsed, parsed.cells | {i: x for i, x in plain.items() if x is not None}

        rows, last = 0, len(self.columns) - 1
        recent: deque[str] = deque(maxlen=_COMPARED_LINES)
        for block, (parsed, cells) in _parsed(self.blocks(), parse, self.live):
            for kind, lines in parsed.skipped.items():
                skipped.add(kind, lines)
            if not len(parsed.lines):
                continue
            skipped.reach(parsed.lines, rows)
            rows += len(parsed.lines)
            if not self.live:
                check_rows(rows)
            notes, findings = skipped.remarks(len(self.columns), self.live)
            if self.may_be_cut and last in wanted:
                recent += parsed.cells[last][-_COMPARED_LINES:].to_pylist()
                if not block.ended and parsed.lines[-1] == block.numbers[-1]:
                    findings += _check_last_cell([*recent], block.numbers[-1])
            yield ColumnCells(cells, _line_namer(parsed.lines), notes, findings)
        if not rows:
            raise UsageError("the file has no rows of numbers")

    def read(self, wanted: Sequence[int], numbers: Collection[int] = ()) -> ColumnCells:
        cells, breaks = self._read(wanted, numbers)
        return apply_sections(cells, breaks, self._clocks) if any(breaks.values()) else cells

    def _clocks(self) -> list[Array]:
        rising, clocks = [column.index for column in self.columns if column.rising][:3], []
        for cells in self._read(rising, rising)[0].cells.values() if rising else ():
            with suppress(UsageError):
                clocks.append(Notation(self.notation.decimal).numbers(cells, str))
        return clocks

    def _read(
        self, wanted: Sequence[int], numbers: Collection[int]
    ) -> tuple[ColumnCells, dict[str, list[int]]]:
        # These grow in place, so that a column is never held twice.
        values = {index: array("d") for index in wanted if index in numbers}
        texts: dict[int, list[pa.Array]] = {index: [] for index in wanted if index not in values}
        skipped, places = Skipped(), []
        for batch in self._batches(wanted, skipped, set(values)):
            for index in values:
                plain = batch.cells[index]
                if not is_text(plain) and np.isfinite(found := from_arrow(plain)).all():
                    values[index].frombytes(found.data.cast("B"))
                else:  # start again, and keep this column as text
                    kept = set(values) - {index}
                    del values, texts
                    return self._read(wanted, kept)
            for index, chunks in texts.items():
                chunks += batch.cells[index].chunks
            places.append((len(batch), batch.place))
        texts |= {index: [to_arrow(np.frombuffer(found))] for index, found in values.items()}
        cells = {index: pa.chunked_array(texts[index]) for index in wanted}
        return replace(batch, cells=cells, place=joined_places(places)), skipped.breaks


def _parsed(
    blocks: Iterable[Block], parse: Callable[[Block], Result], live: bool
) -> Iterator[tuple[Block, Result]]:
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


def _line_namer(lines: LineNumbers) -> Place:
    if lines[-1] - lines[0] == len(lines) - 1:
        lines = range(lines[0], lines[-1] + 1)
    return lambda row: f"line {lines[row]}"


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
