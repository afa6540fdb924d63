"""Reads JSON Lines: an object on each line. Nested keys are joined with dots."""

import json
import re
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import pyarrow as pa

from harness.analysis.read.blocks import Block
from harness.analysis.read.header import describe_column
from harness.analysis.read.table import SAMPLE_ROWS, BadLine, ColumnCells, check_columns
from harness.errors import UsageError

Keys = tuple[str, ...]

_COMMENT = re.compile(r"\s*(?:#|//|```)")
# Numbers stay as they are written, like the cells of any other text.
_DECODER = json.JSONDecoder(parse_float=str, parse_int=str, parse_constant=str)


def is_json_lines(text: str) -> bool:
    lines = (line for line in text.split("\n", SAMPLE_ROWS) if line.strip())
    return _record(next((line for line in lines if not _COMMENT.match(line)), "")) is not None


class JsonLines:
    """The columns are the keys that the first lines use."""

    def __init__(self, sample: str) -> None:
        found: dict[Keys, list[str]] = {}
        for line in sample.split("\n", SAMPLE_ROWS)[:SAMPLE_ROWS]:
            for keys in _leaves(record := _record(line) or {}):
                found.setdefault(keys, []).append(_cell(record, keys))
        if not found:
            raise UsageError("the file has no rows of numbers")
        check_columns(len(found))
        self._keys = list(found)
        self.columns = [
            describe_column(index, [_clean(".".join(keys))], cells)
            for index, (keys, cells) in enumerate(found.items())
        ]

    def __call__(self, block: Block, wanted: Sequence[int]) -> ColumnCells:
        records, numbers, blank, comment = [], [], [], []
        for number, line in zip(block.numbers, block.text.decode().split("\n"), strict=False):
            if (record := _record(line)) is not None:
                records.append(record)
                numbers.append(number)
            elif not line.strip(" \t\x1a"):
                blank.append(number)
            elif _COMMENT.match(line):
                comment.append(number)
            else:
                raise BadLine(number, "is not a JSON object", line, is_last=not block.ended)
        cells = {
            i: pa.chunked_array([[_cell(record, self._keys[i]) for record in records]], pa.string())
            for i in wanted
        }
        skipped = {"blank": np.array(blank, int), "comment": np.array(comment, int)}
        return ColumnCells(cells, np.array(numbers), skipped=skipped)


def _record(line: str) -> dict[str, Any] | None:
    try:
        value = _DECODER.decode(line)
    except (ValueError, RecursionError):
        return None
    return value if isinstance(value, dict) else None


def _leaves(record: dict[str, Any]) -> Iterator[Keys]:
    pending: list[tuple[Keys, Any]] = [((), record)]
    while pending:
        keys, value = pending.pop()
        if isinstance(value, dict):
            pending += [((*keys, key), value[key]) for key in reversed(value)]
        else:
            yield keys


def _cell(value: Any, keys: Keys) -> str:
    for key in keys:
        value = value.get(key) if isinstance(value, dict) else None
    return "" if value is None else _clean(value) if isinstance(value, str) else json.dumps(value)


def _clean(text: str) -> str:
    """JSON can spell half of a surrogate pair, which UTF-8 cannot."""
    return text.encode(errors="replace").decode()
