"""Turns cells into numbers, whichever decimal mark they use, or names the cell that is not one."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from harness.analysis.findings import Option
from harness.errors import UsageError
from harness.text.dialect import BOOLEANS, DIGIT_SPACERS, MINUS, NUMBERS, marks_that_fit
from procedures.interface import Array

# Names a row's cell for a message.
Place = Callable[[int], str]


class BadCell(UsageError):
    """A cell that holds no number. `cell` is its text, by which `where` can leave its row out."""

    def __init__(self, place: str, cell: object, problem: str = "", more: str = "") -> None:
        self.cell = cell_text(cell)
        found = "is empty" if cell in (None, "") else f"holds {cell!r:.60}{problem}"
        super().__init__(f"{place} {found}{more}")

    def with_remedy(self, column_key: str) -> UsageError:
        remedy = Option("where", f"{column_key}!={self.cell}")
        leave = f", or to leave such rows out give {remedy}" if len(self.cell) <= 60 else ""
        return UsageError(f"{self}; correct or delete it{leave}")


@dataclass(frozen=True)
class Notation:
    """How a file writes its numbers.

    `decimal` is the decimal mark, if it is known. `point_may_group` says that the file may come
    from a locale where 1.234 is a whole number.
    """

    decimal: str | None = None
    point_may_group: bool = False

    def numbers(self, cells: pa.ChunkedArray, place: Place) -> Array:
        """Finite numbers, or else an error that names the first cell that is not one."""
        numbers = self._parse(cells, place) if is_text(cells) else cells
        values = from_arrow(pc.cast(numbers, pa.float64(), safe=False))
        if (finite := np.isfinite(values)).all():
            return values
        row, others = int(finite.argmin()), len(values) - int(finite.sum()) - 1
        more = f" (so are {others:,} more)" if others else ""
        error = BadCell(place(row), cells[row].as_py(), ", not a finite number", more)
        other = "," if self.decimal == "." else "."
        if self.decimal and marks_that_fit(error.cell) == {other}:
            remedy = Option("decimal", other)
            raise UsageError(f"{error}; if the decimal mark is not '{self.decimal}', give {remedy}")
        raise error

    def plain(self, cells: pa.ChunkedArray) -> pa.ChunkedArray | None:
        """The cells as numbers, if Arrow reads them all and their marks leave no doubt."""
        doubts_points = self.decimal == "," or (self.decimal is None and self.point_may_group)
        if doubts_points and pc.any(pc.match_substring(cells, ".")).as_py():
            return None
        cells = pc.replace_substring(cells, ",", ".") if self.decimal == "," else cells
        try:
            pc.cast(cells[:100], pa.float64())  # Arrow is slow to fail on a long column
            return pc.cast(cells, pa.float64())
        except pa.ArrowInvalid:
            return None

    def _parse(self, cells: pa.ChunkedArray, place: Place) -> pa.ChunkedArray:
        """Numbers, with nulls for the cells that are not."""
        if (plain := self.plain(cells)) is not None:
            return plain
        if cell_text(cells[0].as_py()).lower() in BOOLEANS:
            return pc.index_in(pc.utf8_lower(cells), pa.array(BOOLEANS))
        decimal = self.decimal or self._commoner_mark(cells, place)
        valid = pc.if_else(pc.match_substring_regex(cells, NUMBERS[decimal].pattern), cells, None)
        group = "," if decimal == "." else "."
        valid = pc.replace_substring_regex(valid, f"[{group}{DIGIT_SPACERS}]", "")
        for written, standard in ((",", "."), (MINUS, "-"), ("D", "e"), ("d", "e")):
            valid = pc.replace_substring(valid, written, standard)
        return pc.cast(valid, pa.float64())

    def _commoner_mark(self, cells: pa.ChunkedArray, place: Place) -> str:
        """The mark that more cells fit. A tie is an error if the two readings differ."""
        points, commas = (matches(cells, NUMBERS[mark].pattern).sum() for mark in ".,")
        if points != commas:
            return "." if points > commas else ","
        doubtful = matches(cells, "^[^a-zA-Z]*[0-9],[0-9]{3}$")
        if self.point_may_group and not doubtful.any():
            # Three decimals in every cell are a print format; 987 beside 1.234 suggests thousands.
            doubtful = matches(cells, r"^[^a-zA-Z]*[0-9]\.[0-9]{3}$")
            doubtful &= not doubtful.all()
        if not doubtful.any():
            return "."
        row = int(doubtful.argmax())
        raise UsageError(
            f"{place(row)} holds {cells[row].as_py()!r}, which is ambiguous: its mark may be a "
            f"decimal mark or a thousands separator. Give {Option('decimal', ',')} or "
            f"{Option('decimal', '.')}"
        )


def loose_number(text: str, decimal: str | None = ",") -> float:
    """With this decimal mark or a point, or else NaN. It compares cells, and never reads data."""
    try:
        return float(text.replace(decimal or ".", "."))
    except ValueError:
        return np.nan


def cell_text(value: object) -> str:
    """None and NaN are empty cells."""
    return "" if value is None or value != value else str(value)


def from_arrow(cells: pa.Array | pa.ChunkedArray) -> NDArray[Any]:
    """Numbers as an array. Arrow's own conversions spend a fifth of a second loading pandas."""
    cells = pa.chunked_array([cells]) if isinstance(cells, pa.Array) else cells
    if cells.null_count or not len(cells):
        return np.asarray(cells.to_numpy())
    return np.from_dlpack(cells.chunk(0) if cells.num_chunks == 1 else cells.combine_chunks())


def to_arrow(values: NDArray[Any]) -> pa.Array:
    kind = pa.from_numpy_dtype(values.dtype)
    return pa.Array.from_buffers(kind, len(values), [None, pa.py_buffer(values)])


def matches(cells: pa.Array | pa.ChunkedArray, pattern: str) -> NDArray[np.bool_]:
    """Which of the texts hold the regular expression."""
    found = pc.match_substring_regex(cells, pattern).cast(pa.uint8())
    return from_arrow(found) == 1


def is_text(cells: pa.ChunkedArray) -> bool:
    return pa.types.is_string(cells.type) or pa.types.is_large_string(cells.type)
