"""Finds the columns that the user means, and the rows that pass their filters."""

import operator
import re
import unicodedata
from collections.abc import Callable, Sequence
from contextlib import suppress

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from harness.analysis.findings import Option
from harness.analysis.read.numbers import cell_text, from_arrow, loose_number
from harness.analysis.read.table import InputColumn, NotFound, menu
from harness.analysis.read.times import is_date, is_time, to_seconds
from harness.errors import UsageError
from procedures.interface import Array

RUN_NAME = re.compile(
    r"\W*(run|rep|repl|replica|replicate|replication|repetition|seed|trial|chain)"
    r"[ _.-]?(id|no|nr|num|number|index|#)?\W*",
    re.IGNORECASE,
)
_ORDERINGS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}


def _fold(name: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


def listing(columns: Sequence[InputColumn]) -> str:
    return menu([(column.index + 1, column.name or _unnamed(column)) for column in columns])


def _unnamed(column: InputColumn) -> str:
    start = "  ".join(cell[:24] for cell in column.first_cells[:3]).strip()
    return f"(no name; starts {start})" if start else "(no name)"


def find_column(columns: Sequence[InputColumn], wanted: str, option: str) -> InputColumn:
    """By exact name, then by name in any case, then by number from 1."""
    found = (
        [column for column in columns if column.name == wanted]
        or [column for column in columns if _fold(column.name) == _fold(wanted)]
        or [column for column in columns if _fold(wanted) in map(_fold, column.aliases)]
        or [column for column in columns if str(column.index + 1) == wanted.strip()]
    )
    if len(found) > 1:
        raise UsageError(f"several columns are named {wanted!r}; give a number:{listing(found)}")
    if not found:
        problem = f"{Option(option)}: there is no column {wanted!r}"
        raise NotFound(f"{problem}; the columns are:{listing(columns)}")
    return found[0]


class Filter:
    """One `where` condition."""

    def __init__(self, text: str, columns: Sequence[InputColumn]) -> None:
        # A name may itself hold < or =, so the longest name that exists is taken.
        splits = list(re.finditer(r"!=|<=|>=|==?|<|>", text))
        if not splits:
            example = Option("where", "time>=100")
            raise UsageError(f"{text!r} is not a condition; give one such as {example}")
        names = {_fold(column.name) for column in columns}
        known = [split for split in splits if _fold(text[: split.start()]) in names]
        split = known[-1] if known else splits[0]
        self.column = find_column(columns, text[: split.start()].strip(), "where")
        value = text[split.end() :].strip()
        if len(value) > 1 and value[0] == value[-1] and value[0] in "'\"":
            value = value[1:-1]
        if split[0] in _ORDERINGS:
            value = _bound(self.column, value, str(Option("where", text)))
        self.comparison, self.value = split[0].replace("==", "="), value

    def passes(
        self, cells: pa.ChunkedArray, numbers: Callable[[], Array], decimal: str | None
    ) -> NDArray[np.bool_]:
        if self.comparison in _ORDERINGS:
            return _ORDERINGS[self.comparison](numbers(), float(self.value))
        number = loose_number(self.value, ".")
        if self.comparison == "!=" and not np.isnan(number) and self.column.numeric:
            with suppress(UsageError):  # far quicker, if every cell is a number
                return numbers() != number
        codes, labels = label_codes(cells)
        # Case is ignored only if no cell is spelled exactly so.
        spelled = str if self.value in labels else _fold
        equal = np.array([spelled(label) == spelled(self.value) for label in labels])
        equal |= np.array([loose_number(label, decimal) for label in labels]) == number
        return equal[codes] == (self.comparison == "=")


def _bound(column: InputColumn, value: str, where: str) -> str:
    """What a column is ordered against, as a number. A date counts in seconds since 1970."""
    dates = column.temporal and any(map(is_date, column.first_cells))
    if column.temporal and is_time(value) and is_date(value) == dates:
        return repr(to_seconds(pa.chunked_array([[value]]), lambda row: where).item())
    if dates or np.isnan(loose_number(value, ".")):
        kind = "a date, such as 2024-03-01 12:30:00" if dates else "a number"
        raise UsageError(f"{where}: the comparison needs {kind}, not {value!r}")
    return value


def label_codes(cells: pa.ChunkedArray) -> tuple[NDArray[np.int32], list[str]]:
    """Each cell's index among the distinct values, and those values as text, in order of entry."""
    try:
        encoded = pc.dictionary_encode(cells.combine_chunks(), null_encoding="encode")
    except pa.ArrowNotImplementedError:
        raise UsageError(f"cells of type {cells.type} cannot be compared") from None
    return from_arrow(encoded.indices), [*map(cell_text, encoded.dictionary.to_pylist())]
