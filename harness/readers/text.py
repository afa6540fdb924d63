"""Reads delimited text, keeping track of line numbers.

The parser is Arrow's, which pandas uses as its fastest engine. It is called directly because
pandas cannot both read only some columns and report a row with too many or too few cells.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray
from pyarrow import csv

from harness.errors import UsageError
from harness.readers.encoding import detect_encoding, require_text, text_blocks
from harness.readers.layout import COMMENT, DELIMITER_NAMES, NO_DELIMITER, Layout, detect_layout
from harness.readers.table import MAX_ROWS, Rows, Table, check_rows

LineNumbers = NDArray[np.int64]

_COMPARED_LINES = 100


def text_table(
    path: Path, encoding: str | None, delimiter: str | None, decimal: str | None
) -> Table:
    encoding, guessed = (encoding, False) if encoding else detect_encoding(path)
    start = next(text_blocks(path, encoding), "")
    require_text(start)
    _check_line_count(path, encoding)
    layout = detect_layout(start, delimiter, decimal)
    kind = DELIMITER_NAMES.get(layout.delimiter, repr(layout.delimiter))
    notes = ["one-column text" if layout.delimiter == NO_DELIMITER else f"{kind}-separated text"]
    if guessed:
        notes.append(f"encoding guessed as {encoding}")
    if (decimal or layout.decimal) == ",":
        notes.append("decimal commas")
    notes.append(f"data from line {layout.start + 1}")
    read = partial(_read, path, encoding, layout)
    return Table(
        layout.columns, read, notes, layout.warnings, layout.decimal, layout.delimiter in ";\t"
    )


def _check_line_count(path: Path, encoding: str) -> None:
    """Counting is many times quicker than parsing, so an overlong file is refused first."""
    if path.stat().st_size > 2 * MAX_ROWS:
        lines = 0
        for block in text_blocks(path, encoding):
            lines += block.count("\n")
            check_rows(lines - 1)


@dataclass
class _Skipped:
    """The lines below the start of the data that are not rows of their own."""

    blank: list[LineNumbers] = field(default_factory=list)
    comment: list[LineNumbers] = field(default_factory=list)
    continued: list[LineNumbers] = field(default_factory=list)


def _read(path: Path, encoding: str, layout: Layout, wanted: Sequence[int]) -> Rows:
    skipped = _Skipped()
    parts, unfinished = [], False
    for lines, numbers, ends_with_newline in _numbered_lines(path, encoding, layout.start):
        unfinished = not ends_with_newline
        lines, numbers = _drop_blanks_and_comments(lines, numbers, layout.delimiter, skipped)
        if len(lines):
            parts.append(_parse(lines, numbers, layout, wanted, skipped))
    if not parts:
        raise UsageError("the file has no rows of numbers")
    table = pa.concat_tables(parts)
    cells = {index: table[str(index)] for index in wanted}
    blank, comment, continued = (
        np.concatenate([np.empty(0, np.int64), *found])
        for found in (skipped.blank, skipped.comment, skipped.continued)
    )
    gaps = np.sort(np.concatenate([blank, comment, continued]))
    rows_above_gap = gaps - layout.start - 1 - np.arange(len(gaps))

    def line(row: int) -> int:
        return layout.start + 1 + row + int(np.searchsorted(rows_above_gap, row, side="right"))

    last = line(len(table) - 1)
    notes, warnings = [], []
    if len(inner := blank[blank < last]):
        if len(layout.columns) == 1:
            warnings.append(f"skipped {_some('blank', inner)}, where a value may be missing")
        else:
            notes.append(f"skipped {_some('blank', inner)}")
    if len(inner := comment[comment < last]):
        if len(layout.columns) == 1:  # no clock or run column can show where a run starts
            warnings.append(f"skipped {_some('comment', inner)}, where another run may start")
        else:
            notes.append(f"skipped {_some('comment', inner)}")
    if len(continued):
        warnings.append(f"read {_some('further', continued)} as part of a quoted cell above")
    if unfinished and last > gaps.max(initial=0) and len(layout.columns) - 1 in cells:
        warnings += _check_last_cell(cells[len(layout.columns) - 1], last)
    return Rows(cells, lambda row: f"line {line(row)}", tuple(notes), tuple(warnings))


def _some(kind: str, lines: LineNumbers) -> str:
    if len(lines) == 1:
        return f"a {kind} line (line {lines[0]})"
    return f"{len(lines):,} {kind} lines (the first is line {lines[0]})"


def _numbered_lines(
    path: Path, encoding: str, start: int
) -> Iterator[tuple[pa.Array, LineNumbers, bool]]:
    """Blocks of lines after the first `start`, their numbers, and whether the last one is ended."""
    done = 0
    for block in text_blocks(path, encoding):
        ended = block.endswith("\n")
        lines = pc.split_pattern(pa.array([block[:-1] if ended else block]), "\n").flatten()
        numbers = np.arange(done + 1, done + 1 + len(lines), dtype=np.int64)
        above = max(0, start - done)
        done += len(lines)
        check_rows(done - start)
        yield lines[above:], numbers[above:], ended


def _drop_blanks_and_comments(
    lines: pa.Array, numbers: LineNumbers, delimiter: str, skipped: _Skipped
) -> tuple[pa.Array, LineNumbers]:
    # A lone "" is how pandas writes a missing value in a one-column file: a cell, not a blank.
    filler = " \t\x1a" + ("" if delimiter == NO_DELIMITER else delimiter + '"')
    bare = pc.ascii_ltrim(lines, filler)
    blank = pc.binary_length(bare).to_numpy() == 0
    comment = np.zeros(len(lines), dtype=bool)
    for marker in "#@`":
        if (marked := pc.starts_with(bare, marker)).true_count:
            rows = np.flatnonzero(marked.to_numpy(zero_copy_only=False))
            matches = pc.match_substring_regex(lines.take(rows), COMMENT)
            comment[rows] = matches.to_numpy(zero_copy_only=False)
    skipped.blank.append(numbers[blank])
    skipped.comment.append(numbers[comment])
    keep = ~(blank | comment)
    return (lines, numbers) if keep.all() else (lines.filter(pa.array(keep)), numbers[keep])


def _join(lines: pa.Array, delimiter: str) -> pa.Buffer:
    if delimiter == " ":
        lines = pc.binary_join(pc.ascii_split_whitespace(pc.ascii_trim_whitespace(lines)), " ")
    ended = pa.concat_arrays([lines, pa.array([""])])
    text = pc.binary_join(pa.ListArray.from_arrays([0, len(ended)], ended), "\n")
    if delimiter != " " and b'"' in text[0].as_buffer().to_pybytes():
        text = pc.replace_substring(text, f'{delimiter} "', f'{delimiter}"')
    return text[0].as_buffer()


def _parse(
    lines: pa.Array, numbers: LineNumbers, layout: Layout, wanted: Sequence[int], skipped: _Skipped
) -> pa.Table:
    ragged = []

    def refuse(row: csv.InvalidRow) -> str:
        ragged.append(row)
        return "error"

    text = _join(lines, layout.delimiter)
    names = [str(index) for index in wanted]
    try:
        table = csv.read_csv(
            pa.BufferReader(text),
            csv.ReadOptions(
                column_names=[str(column.index) for column in layout.columns],
                use_threads=False,
                block_size=text.size + 1,
            ),
            csv.ParseOptions(
                delimiter=layout.delimiter, newlines_in_values=True, invalid_row_handler=refuse
            ),
            csv.ConvertOptions(include_columns=names, column_types=dict.fromkeys(names, "string")),
        )
    except pa.ArrowInvalid as error:
        if not ragged:
            raise UsageError(f"cannot read lines {numbers[0]} to {numbers[-1]}: {error}") from None
        row = ragged[0]
        starts = numbers[_starts_a_row(lines)]
        line = (starts if row.number <= len(starts) else numbers)[row.number - 1]
        raise UsageError(
            f"line {line} has {row.actual_columns} cell{'s' * (row.actual_columns != 1)} where "
            f"the others have {row.expected_columns}: {row.text[:60]!r}. It may be cut off, or "
            "hold a stray delimiter or quote; correct or delete it"
        ) from None
    if len(table) != len(lines):
        starts_a_row = _starts_a_row(lines)
        if starts_a_row.sum() != len(table) or _quote_counts(lines).sum() % 2:
            line = numbers[(_quote_counts(lines) % 2).argmax()]
            raise UsageError(f"line {line} has a quote that is never closed")
        skipped.continued.append(numbers[~starts_a_row])
    return pa.table({name: pc.utf8_trim_whitespace(table[name]) for name in names})


def _quote_counts(lines: pa.Array) -> NDArray[np.int32]:
    return pc.count_substring(lines, '"').to_numpy()


def _starts_a_row(lines: pa.Array) -> NDArray[np.bool_]:
    counts = _quote_counts(lines)
    return (np.cumsum(counts) - counts) % 2 == 0


def _check_last_cell(cells: pa.ChunkedArray, line: int) -> list[str]:
    """A file that stops without a line end may have stopped in the middle of a number."""
    *earlier, last = cells[-_COMPARED_LINES:].to_pylist()
    if not earlier:
        return []
    *decimals, last_decimals = (len(re.sub(r"^[^.,]*", "", cell)) for cell in (*earlier, last))
    if len(earlier) >= 20 and last_decimals < min(decimals) == max(decimals):
        raise UsageError(
            f"line {line} is cut off: it ends at {last!r}, with fewer digits than the lines "
            "before it and no line end; delete it"
        )
    if len(last) < np.median([len(cell) for cell in earlier]):
        return [f"line {line} has no line end, so its {last!r} may be cut off; it was kept"]
    return []
