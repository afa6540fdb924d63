"""What every file format is read into, and the limits on its size."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import pyarrow as pa

from harness.errors import UsageError

MAX_BYTES = 4_000_000_000
MAX_ROWS = 100_000_000
# A workbook is read cell by cell, about a hundred times more slowly than the other formats.
MAX_WORKBOOK_BYTES = 500_000_000
SAMPLE_ROWS = 2000
SHOWN_CELLS = 3

SUPPORTED = (
    "analyze reads delimited text (comma, semicolon, tab, bar or space), .xlsx, .npy and .parquet"
)
_TOO_LARGE = "; analyse a part of it, or pass the array to harness.estimate in Python"


def check_size(size: int, limit: int | None = None) -> None:
    limit = MAX_BYTES if limit is None else limit
    if size > limit:
        raise UsageError(f"the data is over the limit of {limit / 1e9:g} GB{_TOO_LARGE}")


def check_rows(rows: int) -> None:
    if rows > MAX_ROWS:
        raise UsageError(f"the data is over the limit of {MAX_ROWS:,} rows{_TOO_LARGE}")


@dataclass(frozen=True)
class Column:
    """One column, as its first rows show it. A header of several rows gives it `aliases`."""

    index: int
    name: str
    numeric: bool
    rising: bool = False
    aliases: tuple[str, ...] = ()
    first_cells: tuple[str, ...] = ()

    def __str__(self) -> str:
        return f"column {self.index + 1}" + (f" ({self.name!r})" if self.name else "")


@dataclass(frozen=True)
class Rows:
    """The cells of some columns. `place` says where a row is in the file, such as "line 12"."""

    cells: dict[int, pa.ChunkedArray]
    place: Callable[[int], str]
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True)
class Table:
    """A file whose columns are known, and are read only when asked for.

    `decimal` is the decimal mark, if it is known. `point_may_group` says that the file may come
    from a locale where 1.234 is a whole number.
    """

    columns: Sequence[Column]
    read: Callable[[Sequence[int]], Rows]
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    decimal: str | None = None
    point_may_group: bool = False
