"""Splits lines of delimited text into cells.

The parser is Arrow's, which pandas uses as its fastest engine. It is called directly because
pandas cannot both read only some columns and report a row with too many or too few cells.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from string import digits

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray
from pyarrow import csv

from harness.analysis.findings import Code
from harness.analysis.options import NO_DELIMITER
from harness.analysis.read.blocks import Block
from harness.analysis.read.layout import COMMENT, WRAPPED_ROW
from harness.analysis.read.numbers import from_arrow, matches, to_arrow
from harness.analysis.read.table import BadLine, ColumnCells
from harness.text.formatting import counted

# Stands for a log's line of text, so that the rows keep their line numbers.
TEXT_LINE = "#!text"

_PHASE = "(?:warm.?up|burn.?in|adaptation|equilibration)"
_WARMUP_ENDS = (
    rf"(?i)^\W*(?:end of {_PHASE}|{_PHASE}(?: \w+)? (?:terminated|ended|finished|complete|done))"
)
_ADVICE_ON_SEVERAL = (
    "If they head blocks of rows or belong to another section, delete them or start each with "
    "'# '; otherwise correct them"
)
_TO_SPACES = bytes.maketrans(b"\t\v\f", b"   ")


@dataclass(frozen=True)
class Delimited:
    """The `header` may come again, with the lines `above` it, whose numbers may change."""

    delimiter: str
    width: int
    header: str = ""
    above: Sequence[str] = ()

    def __call__(self, block: Block, wanted: Sequence[int]) -> ColumnCells:
        unended_line = None if block.ended else block.numbers[-1]
        if self.delimiter == " ":
            block = Block(block.first, _single_spaced(block.text))
        numbers = block.first + np.arange(len(block.numbers))
        if skipped := self._other_lines(block):
            is_row = ~np.isin(numbers, np.concatenate([*skipped.values()]))
            block, numbers = Block(0, _joined(block.lines().filter(is_row))), numbers[is_row]
        if not len(numbers):
            return ColumnCells({}, numbers, skipped=skipped)
        cells, ragged = self._cells(block.text, wanted)
        # Arrow reads a quoted line break as part of its cell, and closes an open quote silently.
        rows, last = len(cells[wanted[0]]) + len(ragged), block.text[block.starts[-1] :].decode()
        opens = re.search(f'(^|{re.escape(self.delimiter)})"[^"]*$', last) and last.count('"') % 2
        if rows != len(numbers) or opens:
            odd = from_arrow(pc.count_substring(block.lines(), '"')) % 2
            starts_a_row = (np.cumsum(odd) - odd) % 2 == 0
            if starts_a_row.sum() != rows or odd.sum() % 2:
                raise BadLine(numbers[odd.argmax()], "has a quote that is never closed")
            skipped["further_lines"], numbers = numbers[~starts_a_row], numbers[starts_a_row]
        if ragged:
            row, line = ragged[0], numbers[ragged[0].number - 1]
            problem = f"has {counted(row.actual_columns, 'cell')} where most have {self.width}"
            if len(ragged) == 1:
                raise BadLine(line, problem, row.text, is_last=line == unended_line)
            advice = f"At least {len(ragged):,} lines differ so. {_ADVICE_ON_SEVERAL}"
            raise BadLine(line, f"{problem}: {row.text[:60]!r}. {advice}")
        return ColumnCells(cells, numbers, skipped=skipped)

    def _other_lines(self, block: Block) -> dict[Code, NDArray[np.int64]]:
        """The numbers of the lines that are not rows, by kind."""
        repeated = [self.header, *self.above] if self.header else []
        repeated = [" ".join(x.split()) if self.delimiter == " " else x.strip() for x in repeated]
        # A lone "" is how pandas writes a missing value in a one-column file: a cell, not a blank.
        filler = " \t\x1a" if self.delimiter == NO_DELIMITER else f' \t\x1a"{self.delimiter}'
        # Matching every line would double the time, and a line's first byte rules most out.
        initials = f"\n\f#@&`{filler}" + "".join(re.sub(r"\d", digits, x[0]) for x in repeated)
        first_bytes = np.frombuffer(block.text, np.uint8)[block.starts]
        places = np.flatnonzero(np.isin(first_bytes, list(initials.encode())))
        if not len(places):
            return {}
        lines = block.lines().take(to_arrow(places))
        texts = [TEXT_LINE, *(re.sub(r"\d+", r"\\d+", re.escape(x)) for x in repeated[1:])]
        comment = matches(lines, COMMENT)
        header = matches(lines, rf"^\s*{re.escape(repeated[0])}\s*$") if repeated else False
        kinds: dict[Code, NDArray[np.bool_] | bool] = {
            "header_lines": header,
            "warmup_lines": comment & matches(lines, _WARMUP_ENDS),
            "text_lines": matches(lines, rf"^\s*(?:{'|'.join(texts)})\s*$"),
            "comment_lines": comment,
            "blank_lines": matches(lines, f"^[{re.escape(filler)}]*$"),
        }
        kind = np.select([*map(np.asarray, kinds.values())], [*kinds], "row")
        return {name: block.first + places[kind == name] for name in kinds if name in kind}

    def _cells(
        self, text: bytes, wanted: Sequence[int]
    ) -> tuple[dict[int, pa.ChunkedArray], list[csv.InvalidRow]]:
        """The cells as text, and the rows of another width."""
        ragged = []

        def set_aside(row: csv.InvalidRow) -> str:
            ragged.append(row)
            return "skip"

        if (quoted := b'"' in text) and self.delimiter != " ":
            text = text.replace(f'{self.delimiter} "'.encode(), f'{self.delimiter}"'.encode())
        names = [str(index) for index in range(self.width)]
        types = {names[index]: pa.string() for index in wanted}
        table = csv.read_csv(
            pa.BufferReader(text),
            csv.ReadOptions(column_names=names, use_threads=False, block_size=len(text) + 1),
            csv.ParseOptions(
                delimiter=self.delimiter,
                quote_char=quoted and '"',
                newlines_in_values=quoted,
                ignore_empty_lines=False,
                invalid_row_handler=set_aside,
            ),
            csv.ConvertOptions(include_columns=[*types], column_types=types, check_utf8=False),
        )
        return {index: _trimmed(table[names[index]]) for index in wanted}, ragged


def unwrapped(block: Block) -> Block:
    """Without the quotes that a spreadsheet puts round a row that it took for one cell."""
    lines = block.lines()
    inner = pc.replace_substring(pc.replace_substring_regex(lines, WRAPPED_ROW, r"\1"), '""', '"')
    text = _joined(pc.if_else(pc.match_substring_regex(lines, WRAPPED_ROW), inner, lines))
    return Block(block.first, text if block.ended else text[:-1])


def _joined(lines: pa.Array) -> bytes:
    text = pc.binary_join(pa.ListArray.from_arrays([0, len(lines)], lines), "\n")
    return bytes(text[0].as_buffer()) + b"\n"


def _single_spaced(text: bytes) -> bytes:
    """One space between cells, and none at the ends of a line."""
    codes = np.frombuffer(b"\n" + text.translate(_TO_SPACES) + b"\n", np.uint8)
    for neighbour, inner in ((np.s_[:-1], np.s_[1:]), (np.s_[1:], np.s_[:-1])):
        spaces = codes == ord(" ")
        needless = np.zeros(len(codes), dtype=bool)
        needless[inner] = spaces[inner] & (spaces | (codes == ord("\n")))[neighbour]
        codes = codes[~needless] if needless.any() else codes
    return codes[1:-1].tobytes()


def _trimmed(cells: pa.ChunkedArray) -> pa.ChunkedArray:
    # As signed bytes, every kind of space, ASCII or not, is at most 32.
    codes = (np.frombuffer(chunk.buffers()[2] or b"", np.int8) for chunk in cells.chunks)
    spaced = any(part.min(initial=127) <= ord(" ") for part in codes)
    return pc.utf8_trim_whitespace(cells) if spaced else cells
