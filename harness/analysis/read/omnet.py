"""Reads OMNeT++'s .vec files, in which the lines of many vectors are mixed.

A line `vector 7 Net.queue length ETV` declares vector 7. Each of its data lines holds a 7, and
then what the letters say: the event number, the time and the value. Without letters, it is TV.
"""

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from harness.analysis.findings import Option
from harness.analysis.read.blocks import Block
from harness.analysis.read.columns import find_column
from harness.analysis.read.header import describe_column
from harness.analysis.read.lines import LineReader
from harness.analysis.read.numbers import Notation, from_arrow, matches
from harness.analysis.read.table import SAMPLE_ROWS, BadLine, ColumnCells, InputColumn, InputTable
from harness.errors import UsageError

_WORD = r'("(?:[^"\\\n]|\\.)*"|\S+)'
_DECLARATION = re.compile(rf"vector[ \t]+(\d+)[ \t]+{_WORD}[ \t]+{_WORD}(?:[ \t]+([ETV]+))?")
_FIRST_LINE = re.compile(r"^[ \t]*[^#\s].*", re.MULTILINE)
_MODE = re.compile(r'attr\s+interpolationmode\s+"?(sample-hold|backward-sample-hold|linear)')
_DATA_OR_KEYWORD = r"^\s*(?:\d+\s+\S|[a-z]+\s|#|\x1a|$)"


def is_vector_file(text: str) -> bool:
    first = _FIRST_LINE.search(text)
    start = text[first.start() : first.end() + 100] if first else ""
    if re.match(r"\s*version \d+\s+(run|vector) ", start):
        return True
    declares = re.search(r"^vector[ \t]+\d+[ \t]+\S+[ \t]+\S", text, re.MULTILINE)
    return bool(declares and re.match(r"\s*(version|run|attr|file|vector)\s", start))


@dataclass(frozen=True)
class _Vector:
    id: str
    module: str
    name: str
    fields: str
    interpolation: str | None = None

    def __call__(self, block: Block, wanted: Sequence[int]) -> ColumnCells:
        """The times are column 0, and the values column 1."""
        lines = block.lines()
        rows = np.flatnonzero(matches(lines, rf"^\s*{self.id}\s"))
        words = pc.ascii_split_whitespace(pc.ascii_trim_whitespace(lines.take(rows)))
        whole = matches(lines, _DATA_OR_KEYWORD)
        whole[rows] &= from_arrow(pc.list_value_length(words)) == 1 + len(self.fields)
        if not whole[row := int(whole.argmin())]:
            problem, text = "is not a whole line of a vector", lines[row].as_py()
            raise BadLine(block.first + row, problem, text, is_last=not block.ended)
        places = {index: 1 + self.fields.index("TV"[index]) for index in wanted}
        cells = {i: pa.chunked_array([pc.list_element(words, at)]) for i, at in places.items()}
        return ColumnCells(cells, block.first + rows)


def vector_table(blocks: Callable[[], Iterable[Block]], choice: str | None) -> InputTable:
    """The chosen or only vector with its times, or else a table that lists the vectors."""
    vectors = _declared(blocks())
    uses = Counter(vector.name for vector in vectors)
    columns = []
    for index, vector in enumerate(vectors):
        # OMNeT++ adds the recording mode to a statistic's name, as in queueLength:vector.
        names = [vector.name, vector.name.removesuffix(":vector")]
        names += [f"{vector.module}{joint}{name}" for joint in ". " for name in names]
        name = vector.name if uses[vector.name] == 1 else names[2]
        columns.append(InputColumn(index, name, numeric=True, aliases=tuple(names)))

    def part(column: InputColumn) -> InputTable:
        vector = vectors[column.index]
        parts = (vector(block, [0, 1]) for block in blocks())
        if (first := next(filter(len, parts), None)) is None:
            raise UsageError(f"vector {column.name!r} is declared, but has no values")
        times, values = (first.cells[i][:SAMPLE_ROWS].to_pylist() for i in (0, 1))
        clock = replace(describe_column(0, ["time"], times, True), rising=True)
        values = describe_column(1, [column.name, *column.aliases], values, True)
        reader = LineReader([clock, values], blocks, vector, Notation("."))
        notes = [f"OMNeT++ vector {vector.id}, of {vector.module}"]
        if vector.interpolation:
            notes.append(f"declared {vector.interpolation}")
        return replace(reader.table(notes), interpolation=vector.interpolation)

    def read(wanted: Sequence[int], numbers: Collection[int]) -> ColumnCells:
        raise UsageError(f"there are several vectors; choose with {Option('column')}")

    if choice is not None:
        return part(find_column(columns, choice, "table"))
    return part(columns[0]) if len(columns) == 1 else InputTable(columns, read, part=part)


def _declared(blocks: Iterable[Block]) -> list[_Vector]:
    vectors: dict[str, _Vector] = {}
    for block in blocks:
        lines = block.lines()
        for line in lines.filter(pc.match_substring_regex(lines, "^(vector|attr)")).to_pylist():
            if vectors and (mode := _MODE.match(line)):
                last = next(reversed(vectors))
                vectors[last] = replace(vectors[last], interpolation=mode[1])
            elif match := _DECLARATION.match(line):
                number, fields = match[1], match[4] or "TV"
                if number in vectors:
                    raise UsageError(
                        f"vector {number} is declared twice, as when several runs' files are "
                        "joined; give each run as a file of its own"
                    )
                if not {"T", "V"} <= set(fields):
                    raise UsageError(f"vector {number} has no times or no values: {line[:60]!r}")
                vectors[number] = _Vector(number, _unquoted(match[2]), _unquoted(match[3]), fields)
    if not vectors:
        raise UsageError("this OMNeT++ file declares no vectors; give the run's .vec file")
    return list(vectors.values())


def _unquoted(word: str) -> str:
    return re.sub(r"\\(.)", r"\1", word[1:-1]) if word.startswith('"') else word
