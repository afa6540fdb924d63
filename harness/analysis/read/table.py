"""What every format is read into, and the limits on its size."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from itertools import accumulate
from typing import Protocol

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from harness.analysis.findings import Finding, Option
from harness.analysis.read.numbers import Notation, Place
from harness.errors import UsageError
from harness.formatting import printable

MAX_BYTES = 4_000_000_000
MAX_ROWS = 100_000_000
MAX_COLUMNS = MAX_RUNS = 100_000
# A workbook is read cell by cell, about a hundred times more slowly than the other formats.
MAX_WORKBOOK_BYTES = 500_000_000
SAMPLE_ROWS = 2000

SUPPORTED = (
    "analyze reads delimited text (comma, semicolon, tab, bar or space), tables in a log, "
    "JSON Lines, OMNeT++ .vec, .xlsx, .npy and .parquet, compressed or not"
)
_TOO_LARGE = "; analyse a part of it, or pass the array to harness.estimate in Python"
_LISTED = 20

# A one-column file is split at a character that it does not contain.
NO_DELIMITER = "\x1f"
DELIMITER_NAMES = {",": "comma", ";": "semicolon", "\t": "tab", "|": "bar", " ": "space"}
DELIMITER_NAMES[NO_DELIMITER] = "none"


def check_size(size: int, limit: int | None = None) -> None:
    limit = MAX_BYTES if limit is None else limit
    if size > limit:
        raise UsageError(f"the data is over the limit of {limit / 1e9:g} GB{_TOO_LARGE}")


def check_rows(rows: int) -> None:
    if rows > MAX_ROWS:
        raise UsageError(f"the data is over the limit of {MAX_ROWS:,} rows{_TOO_LARGE}")


def check_columns(columns: int) -> None:
    if columns > MAX_COLUMNS:
        raise UsageError(f"the data is over the limit of {MAX_COLUMNS:,} columns{_TOO_LARGE}")


def unsupported(kind: str) -> UsageError:
    return UsageError(f"this format is not supported: the file is {kind}. {SUPPORTED}")


@contextmanager
def damage_reported(kind: str) -> Iterator[None]:
    """The libraries that read binary formats raise errors of many types on a damaged file."""
    try:
        yield
    except (UsageError, MemoryError):
        raise
    except Exception as error:
        raise UsageError(f"this {kind} file is damaged or cut off: {error}") from None


class BadLine(UsageError):
    """A line that cannot be split into cells. It `is_last` if the file ends within it."""

    def __init__(self, line: int, problem: str, text: str = "", is_last: bool = False) -> None:
        cause = "It may be cut off" if is_last else "It may hold a stray delimiter or quote"
        advice = f": {text[:60]!r}. {cause}; correct or delete it" if text else ""
        super().__init__(f"line {line} {problem}{advice}")
        self.line = line


class NotFound(UsageError):
    """A name that the file does not hold, perhaps because it was read in the wrong encoding."""


def menu(entries: Sequence[tuple[int, str]]) -> str:
    """Numbered choices, one a line, for the end of a message."""
    lines = [f"\n  {number}  {printable(text)}" for number, text in entries[:_LISTED]]
    more = f"\n  and {len(entries) - _LISTED:,} more" if len(entries) > _LISTED else ""
    return "".join(lines) + more


def choose_part(names: Sequence[str], choice: str | None, kind: str) -> int:
    """The index of the chosen table, file or sheet, by its name or its number from 1."""
    if choice is None and len(names) == 1:
        return 0
    found = [i for i, name in enumerate(names) if choice in (name, name.rpartition("/")[2])]
    found = found or [i for i, x in enumerate(names) if choice and x.lower() == choice.lower()]
    found = found or [i for i in range(len(names)) if choice == str(i + 1)]
    if len(found) == 1:
        return found[0]
    several = choice is None or found
    problem = f"there are {len(names):,} {kind}s" if several else f"there is no {kind} {choice!r}"
    option = Option("sheet" if kind == "sheet" else "table")
    raise UsageError(f"{problem}; choose one with {option}:{menu(list(enumerate(names, 1)))}")


@dataclass(frozen=True)
class Overrides:
    """What the user says about the file, where it would otherwise be detected.

    The names of the `columns` that are wanted settle a choice between headers or tables.
    """

    sheet: str | None = None
    encoding: str | None = None
    delimiter: str | None = None
    decimal: str | None = None
    table: str | None = None
    columns: Sequence[str] = ()

    def __post_init__(self) -> None:
        if self.decimal not in (None, ".", ","):
            raise UsageError(f"{Option('decimal')} takes . or , not {self.decimal!r}")
        try:
            "".encode(self.encoding or "utf-8")
        except (LookupError, UnicodeError):
            problem = f"{Option('encoding', self.encoding)} is not known"
            raise UsageError(f"{problem}; examples are utf-8, utf-16 and cp1251") from None
        if self.delimiter is not None:
            named = {name: mark for mark, name in DELIMITER_NAMES.items()} | {"\\t": "\t"}
            mark = named.get(self.delimiter, self.delimiter)
            if len(mark) != 1 or not mark.isascii() or mark in '"\r\n\0':
                raise UsageError(
                    f"{Option('delimiter')} takes one character, tab, space or none, not {mark!r}"
                )
            object.__setattr__(self, "delimiter", mark)

    def refuse_table(self, remedy: str = "") -> None:
        """For a file that holds only one table."""
        if self.table not in (None, "1"):
            raise UsageError(
                f"{Option('table', self.table)}: only one table was found in the file{remedy}"
            )


@dataclass(frozen=True)
class InputColumn:
    """One column, as its first rows show it. A header of several rows gives it `aliases`.

    `first_cells` are those rows' cells, as text. A `temporal` column holds dates, times of day
    or durations.
    """

    index: int
    name: str
    numeric: bool
    rising: bool = False
    aliases: tuple[str, ...] = ()
    first_cells: tuple[str, ...] = field(default=(), compare=False, repr=False)
    temporal: bool = False
    shares_name: bool = False

    @property
    def key(self) -> str:
        """What an option calls it."""
        return self.name if self.name and not self.shares_name else str(self.index + 1)

    def __str__(self) -> str:
        return f"column {self.index + 1}" + (f" ({self.name!r})" if self.name else "")


@dataclass(frozen=True)
class ColumnCells:
    """The cells of some columns. `place` says where a row is in the file, such as "line 12".

    `runs` has each row's run, from 0, if the file itself parts them.
    """

    cells: dict[int, pa.ChunkedArray]
    place: Place
    notes: Sequence[str] = ()
    findings: Sequence[Finding] = ()
    runs: NDArray[np.int32] | None = None

    def __len__(self) -> int:
        return len(next(iter(self.cells.values())))

    def only(self, keep: NDArray[np.bool_]) -> "ColumnCells":
        """These rows, which remember their places."""
        if keep.all():
            return self
        rows, place = np.flatnonzero(keep), self.place
        cells = {index: column.filter(keep) for index, column in self.cells.items()}
        runs = None if self.runs is None else self.runs[keep]
        return replace(self, cells=cells, place=lambda row: place(int(rows[row])), runs=runs)


def joined(batches: Sequence[ColumnCells]) -> ColumnCells:
    cells = {
        index: pa.chunked_array([chunk for batch in batches for chunk in batch.cells[index].chunks])
        for index in batches[0].cells
    }
    return ColumnCells(cells, joined_places([(len(batch), batch.place) for batch in batches]))


def joined_places(parts: Sequence[tuple[int, Place]]) -> Place:
    """Each part is a number of rows, and their places."""
    starts = [0, *accumulate(size for size, _ in parts[:-1])]

    def place(row: int) -> str:
        part = bisect_right(starts, row) - 1
        return parts[part][1](row - starts[part])

    return place


class Read(Protocol):
    def __call__(self, wanted: Sequence[int], numbers: Collection[int] = ()) -> ColumnCells:
        """The columns `wanted`. Those among `numbers` need not keep their text.

        They come as float64, which is far smaller, if every cell is a plain, finite number.
        """


@dataclass(frozen=True)
class InputTable:
    """A file whose columns are known, and are read only when asked for.

    If the columns have unrelated rows, `part` gives a column's own table, of which it is the last
    column. `interpolation` is how the file says that its values change between the times in
    column 1. `encoding` is that of a text that is not plain ASCII.
    """

    columns: Sequence[InputColumn]
    read: Read
    notes: list[str] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    notation: Notation = field(default_factory=Notation)
    stream: Callable[[Sequence[int]], Iterator[ColumnCells]] | None = None
    part: Callable[[InputColumn], "InputTable"] | None = None
    interpolation: str | None = None
    encoding: str | None = None

    def __post_init__(self) -> None:
        uses = Counter(column.name for column in self.columns)
        columns = [replace(x, shares_name=True) if uses[x.name] > 1 else x for x in self.columns]
        object.__setattr__(self, "columns", columns)

    def batches(self, wanted: Sequence[int]) -> Iterator[ColumnCells]:
        """The rows as they arrive. Each batch's notes and findings cover all the rows so far."""
        return self.stream(wanted) if self.stream else iter([self.read(wanted)])
