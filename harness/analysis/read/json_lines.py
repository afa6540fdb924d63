"""Reads JSON Lines: an object on each line. Nested keys are joined with dots."""

import json
import re
from collections.abc import Iterator, Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import json as arrow_json

from harness.analysis.findings import Code
from harness.analysis.read.blocks import Block
from harness.analysis.read.header import describe_column
from harness.analysis.read.table import SAMPLE_ROWS, BadLine, ColumnCells, InputColumn, check_size
from harness.errors import UsageError

Keys = tuple[str, ...]

_COMMENT = re.compile(r"\s*(?:#|//|```)")
_TYPES = {int: pa.int64(), float: pa.float64(), bool: pa.bool_()}


def is_json_lines(text: str) -> bool:
    lines = (line for line in text.split("\n", SAMPLE_ROWS) if line.strip())
    return _record(next((line for line in lines if not _COMMENT.match(line)), "")) is not None


class JsonLines:
    """The columns are the keys that the first lines use, with the types that they have there."""

    def __init__(self, text: str) -> None:
        records = list(filter(None, map(_record, text.split("\n", SAMPLE_ROWS)[:SAMPLE_ROWS])))
        found: dict[Keys, list[object]] = {}
        for record in records:
            for keys, value in record.items():
                found.setdefault(keys, []).append(value)
        if not found:
            raise UsageError("the file has no rows of numbers")
        check_size(len(found), "columns")
        self.columns: list[InputColumn] = []
        self.keys, self.types = list(found), []
        for index, (keys, values) in enumerate(found.items()):
            name = _clean(".".join(keys))
            self.columns.append(describe_column(index, [name], [*map(_text, values)]))
            kinds = {type(value) for value in values if value is not None}
            kind = float if float in kinds else next(iter(kinds), str)
            self.types.append(_TYPES.get(kind, pa.string()))

    def __call__(self, block: Block, wanted: Sequence[int]) -> ColumnCells:
        return self._typed(block, wanted) or self._line_by_line(block, wanted)

    def _typed(self, block: Block, wanted: Sequence[int]) -> ColumnCells | None:
        """Arrow is far quicker, but takes only one type for a key, and names no bad line."""
        try:
            schema = pa.unify_schemas([self._schema(index) for index in wanted])
            table = arrow_json.read_json(
                pa.BufferReader(block.text),
                arrow_json.ReadOptions(use_threads=False, block_size=len(block.text) + 1),
                arrow_json.ParseOptions(explicit_schema=schema, unexpected_field_behavior="ignore"),
            )
        except (pa.ArrowException, UnicodeError):
            return None
        lines = block.lines()
        if len(table) != len(lines) or not pc.all(pc.starts_with(lines, "{")).as_py():
            return None
        cells = {}
        for index in wanted:
            key, *inner = self.keys[index]
            column = pc.struct_field(table[key], inner) if inner else table[key]
            cells[index] = column.cast(pa.string()).fill_null("")
        return ColumnCells(cells, block.numbers)

    def _schema(self, index: int) -> pa.Schema:
        kind = self.types[index]
        for key in reversed(self.keys[index]):
            kind = pa.struct([(key, kind)])
        return pa.schema(kind)

    def _line_by_line(self, block: Block, wanted: Sequence[int]) -> ColumnCells:
        records, numbers = [], []
        others: dict[Code, list[int]] = {"blank_lines": [], "comment_lines": []}
        for number, line in enumerate(block.lines().to_pylist(), block.first):
            if not line.strip(" \t\x1a"):
                others["blank_lines"].append(number)
            elif _COMMENT.match(line):
                others["comment_lines"].append(number)
            elif (record := _record(line)) is not None:
                records.append(record)
                numbers.append(number)
            else:
                raise BadLine(number, "is not a JSON object", line, is_last=not block.ended)
        cells = {
            index: pa.chunked_array([_texts([row.get(self.keys[index]) for row in records])])
            for index in wanted
        }
        skipped = {code: np.array(lines, int) for code, lines in others.items()}
        return ColumnCells(cells, np.array(numbers), skipped=skipped)


def _record(line: str) -> dict[Keys, object] | None:
    try:
        value = json.loads(line)
        return dict(_leaves(value, ())) if isinstance(value, dict) else None
    except (ValueError, RecursionError):
        return None


def _leaves(value: dict[str, object], above: Keys) -> Iterator[tuple[Keys, object]]:
    for key, item in value.items():
        if isinstance(item, dict):
            yield from _leaves(item, (*above, key))
        else:
            yield (*above, key), item


def _texts(values: Sequence[object]) -> pa.Array:
    """Arrow writes the floats, so that a label reads the same whichever parser took its line."""
    floats = pa.array([value if type(value) is float else None for value in values], pa.float64())
    return pc.coalesce(floats.cast(pa.string()), pa.array(map(_text, values), pa.string()))


def _text(value: object) -> str:
    return "" if value is None else _clean(value) if isinstance(value, str) else json.dumps(value)


def _clean(text: str) -> str:
    """JSON can spell half of a surrogate pair, which UTF-8 cannot."""
    return text.encode(errors="replace").decode()
