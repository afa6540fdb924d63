"""What every format is read into, and the limits on its size."""

from collections import Counter
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from harness.analysis.findings import Code, Finding, Option
from harness.analysis.read.numbers import Notation
from harness.errors import UsageError
from harness.text.formatting import printable

LIMITS = {
    "bytes": 4_000_000_000,
    # A workbook is read cell by cell, about a hundred times more slowly than the other formats.
    "bytes in a workbook": 500_000_000,
    "rows": 100_000_000,
    "columns": 100_000,
    "runs": 100_000,
}
SAMPLE_ROWS = 2000

SUPPORTED = (
    "analyze reads delimited text (comma, semicolon, tab, bar or space), tables in a log, "
    "JSON Lines, OMNeT++ .vec, .xlsx, .npy and .parquet, compressed or not"
)
_TOO_LARGE = "; analyse a part of it, or pass the array to harness.estimate in Python"
_LISTED = 20


def check_size(count: int, unit: str) -> None:
    if count > LIMITS[unit]:
        raise UsageError(f"the data is over the limit of {LIMITS[unit]:,} {unit}{_TOO_LARGE}")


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
    """The cells of some columns. `numbers` and `unit` say where each row is, such as "line 12".

    `skipped` has the lines that are not rows, under the code of the warning that they may draw.
    `runs` has each row's run, from 0, if the file itself parts them.
    """

    cells: dict[int, pa.ChunkedArray]
    numbers: NDArray[np.int64] | range
    unit: str = "line"
    skipped: Mapping[Code, NDArray[np.int64]] = field(default_factory=dict)
    notes: Sequence[str] = ()
    findings: Sequence[Finding] = ()
    runs: NDArray[np.int32] | None = None

    def __len__(self) -> int:
        return len(self.numbers)

    def place(self, row: int) -> str:
        return f"{self.unit} {self.numbers[row]}"

    def number_array(self) -> NDArray[np.int64]:
        numbers = self.numbers
        return np.arange(numbers.start, numbers.stop) if isinstance(numbers, range) else numbers

    def only(self, keep: NDArray[np.bool_]) -> "ColumnCells":
        if keep.all():
            return self
        cells = {index: column.filter(keep) for index, column in self.cells.items()}
        runs = None if self.runs is None else self.runs[keep]
        return replace(self, cells=cells, numbers=self.number_array()[keep], runs=runs)


@dataclass(frozen=True)
class InputTable:
    """A file whose columns are known, and are read only when asked for.

    `read(wanted, numbers)` gives the columns `wanted`. Those among `numbers` come as float64, which
    is far smaller than text, if every cell is a plain, finite number. A text's `stream` gives its
    rows as they arrive; of a live pipe, `read` then gives those that have come so far.

    If the columns have unrelated rows, `part` gives a column's own table, of which it is the last
    column. `interpolation` is how the file says that its values change between the times in
    column 1. `encoding` is that of a text that is not plain ASCII.
    """

    columns: Sequence[InputColumn]
    read: Callable[[Sequence[int], Collection[int]], ColumnCells]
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
