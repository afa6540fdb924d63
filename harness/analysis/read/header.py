"""Finds where the data starts among the first rows of a table, and what its columns are called."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import compress, pairwise

from harness.analysis.findings import Finding
from harness.analysis.read.numbers import loose_number
from harness.analysis.read.table import InputColumn
from harness.analysis.read.times import is_time
from harness.text.dialect import is_number

TextRow = list[str]

TIME_NAME = re.compile(r"(sim\w*?[ _]?)?(t|time|timestamp|clock|now)\b", re.IGNORECASE)
_MISSING = re.compile(
    r"[-+]?(nan|inf|infinity)|n/?a|null|none|[-*#?.]*|#(n/a|name\?|[a-z/0]+!)", re.IGNORECASE
)
_UNIT = re.compile(
    r"[(\[].*[)\]]|[-\u2013%#]{0,2}|[^\W\d]{1,2}|.{1,3}/.{1,3}|secs?|mins?|\w*seconds|units?"
)
_RULE = re.compile(r":?(-{3,}|={3,}):?")
_DAMAGED_NUMBER = re.compile(r"[-+]?\d.*|.*\d[.,]\d.*")
# Such as 99.9%, p99.9 or load=0.5.
_NAME_WITH_NUMBER = re.compile(r"[\d.,]+ ?(%|th).*|[a-zA-Z\u0370-\u03ff]\S*\d.*")
_LONGEST_PREAMBLE = 50


@dataclass(frozen=True)
class Body:
    """The data among a table's first `rows`: where it starts, and which columns hold numbers."""

    rows: Sequence[TextRow]
    start: int
    numeric: tuple[bool, ...]

    @property
    def width(self) -> int:
        return len(self.numeric)

    @property
    def data(self) -> list[TextRow]:
        return [row for row in self.rows[self.start :] if len(row) == self.width and any(row)]

    def headers(self) -> list[TextRow]:
        """The rows just above the data that can name its columns, the likeliest first."""
        found: list[TextRow] = []
        for row in reversed(self.rows[: self.start]):
            if is_rule(row) and row:
                continue
            names = self.fit_header(row) if any(row) else None
            if names:
                found.append(names)
            elif found or any(row):
                break

        def likelihood(row: TextRow) -> tuple[bool, int]:
            return not are_units(row), len(set(row) - {""})

        return sorted(found, key=likelihood, reverse=True)

    def fit_header(self, row: TextRow) -> TextRow | None:
        """The row's cells lined up with the columns, or None if they cannot be."""
        names, data = list(row), self.data
        while names and not names[-1]:
            names.pop()
        filled = max((i + 1 for cells in data for i, cell in enumerate(cells) if cell), default=0)
        first = [cells[0] for cells in data]
        if len(names) == 1 and filled == 2 and self.numeric[0] and _is_rising(first):
            # OMNeT++ names the vector once, above its times and values.
            names = [names[0], ""] if TIME_NAME.fullmatch(names[0]) else ["", names[0]]
        elif len(row) == filled - 1 and first == [str(i + 1) for i in range(len(first))]:
            names = ["", *names]  # R gives its row numbers no name
        elif not (filled <= len(row) and len(names) <= self.width):
            return None
        return names + [""] * (self.width - len(names))

    def columns(self, headers: list[TextRow]) -> list[InputColumn]:
        data, headers = self.data, headers or [[""] * self.width]
        return [
            describe_column(i, [row[i] for row in headers], [row[i] for row in data], numeric)
            for i, numeric in enumerate(self.numeric)
        ]

    def doubts(self, headers: list[TextRow], place: str, wanted: Sequence[str]) -> list[Finding]:
        """A header that may be a row of data, or a first row of data that may be a header."""
        above = self.rows[self.start - 1] if self.start else [""]
        if headers and self.width == 1 and self.start and not any(above):
            return [Finding("blank_above", {"place": place})]
        if above[0] and _is_default_header(above):
            return [Finding("default_header", {"place": place})]
        number = r"\d+[.,]\d[\d.,]*" if len(headers) == 1 else r"\b\d[\d.,]*"
        names = list(compress(above, self.numeric)) if headers else []
        numbers = [name for name in names if re.fullmatch(rf"\D{{0,8}}{number}\D{{0,4}}", name)]
        for name in numbers:
            if 2 * len(numbers) >= len(names) and not _NAME_WITH_NUMBER.fullmatch(name):
                return [Finding("numeric_header", {"name": name, "place": place})]
        for name, *higher in zip(*headers, strict=True):
            if name not in wanted and set(higher) & set(wanted):
                return [Finding("name_from_data", {"name": name})]
        first, *below = self.rows[self.start : self.start + 50]
        whole = [cell.isdigit() for row in below for cell in row if cell]
        if not headers and first in (["0"], ["0", "1"]) and whole and not any(whole):
            return [Finding("header_as_data", {"place": place})]
        return []


def is_word(cell: str) -> bool:
    return not (is_number(cell) or _MISSING.fullmatch(cell))


def is_rule(row: TextRow) -> bool:
    return all(map(_RULE.fullmatch, row))


def are_units(row: TextRow) -> bool:
    return all(map(_UNIT.fullmatch, row))


def usual_width(rows: Sequence[TextRow]) -> int:
    """The commonest number of cells among rows with a number; later rows win a tie."""
    widths = Counter(len(row) for row in reversed(rows) if any(map(is_number, row)))
    return widths.most_common(1)[0][0] if widths else 0


def find_body(rows: Sequence[TextRow]) -> Body | None:
    """Where the numbers start, or the times in a table that has nothing else."""
    only_times = sum(not any(map(is_number, row)) and any(map(is_time, row)) for row in rows)
    if 2 * only_times <= sum(map(any, rows)):
        return _numeric_body(rows)
    times = _numeric_body([["0.0" if is_time(cell) else cell for cell in row] for row in rows])
    return times and Body(rows, times.start, (False,) * times.width)


def _numeric_body(rows: Sequence[TextRow]) -> Body | None:
    """A damaged first row stays in, to be named when it is read."""
    width = usual_width(rows)
    full = [row for row in rows if len(row) == width and any(map(is_number, row))]
    if not full:
        return None
    later = full[len(full) // 2 :]
    numeric = tuple(
        sum(map(is_number, cells)) > sum(map(is_word, cells)) for cells in zip(*later, strict=True)
    )

    def is_data(row: TextRow) -> bool:
        cells = list(compress(row, numeric))
        return len(row) == width and any(map(is_number, cells)) and not any(map(is_word, cells))

    def is_header(row: TextRow) -> bool:
        cells = list(compress(row, numeric))
        return len(row) == width and any(map(is_word, cells)) and not any(map(is_number, cells))

    def is_damaged(row: TextRow, under_header: bool) -> bool:
        cells = list(compress(row, numeric))
        # Directly under the header, a dash is the unit of a pure number. "NA" and "(1.5)" are not.
        like_data = not any(cells) or any(re.search(r"(?i)^n/?a$|\d(?!/)", cell) for cell in cells)
        if not any(row) or is_rule(row) or (under_header and are_units(row) and not like_data):
            return False
        if not any(map(is_word, cells)):
            return any(cells) or (len(row) == width and under_header)
        return under_header and any(map(_DAMAGED_NUMBER.fullmatch, cells))

    start = next((i for i, row in enumerate(rows) if is_data(row)), None)
    if start is None:
        return None
    # "Seed,42" above a blank row and a header is a note, however much it looks like data.
    for i in range(start + 2, min(len(rows) - 1, _LONGEST_PREAMBLE)):
        if not any(rows[i - 1]) and is_header(rows[i]) and is_data(rows[i + 1]):
            if width > 1 and rows[i] not in rows[:i] and sum(map(is_data, rows[:i])) < 10:
                start = i + 1
            break
    if _is_default_header(rows[start]) and start + 1 < len(rows):
        return Body(rows, start + 1, numeric)
    first_header = next((i for i in range(start) if is_header(rows[i])), start)
    for i in reversed(range(start)):
        if is_damaged(rows[i], i > first_header and any(rows[i - 1])):
            start = i
        elif any(rows[i]):
            break
    return Body(rows, start, numeric)


def _is_default_header(row: TextRow) -> bool:
    """Whether this is the 0, 1, 2, ... that pandas writes above unnamed columns."""
    numbers = row[1:] if row[0] == "" else row
    return (row[0] == "" or len(row) > 2) and numbers == [str(i) for i in range(len(numbers) or 1)]


def describe_column(
    index: int, names: Sequence[str], cells: Sequence[str], numeric: bool | None = None
) -> InputColumn:
    half = sum(map(bool, cells)) / 2
    numeric = sum(map(is_number, cells)) > half if numeric is None else numeric
    rising = numeric and _is_rising(cells)
    temporal = not numeric and sum(map(is_time, cells)) > half
    aliases = tuple(filter(None, names[1:]))
    return InputColumn(index, names[0], numeric, rising, aliases, tuple(cells), temporal)


def _is_rising(cells: Sequence[str]) -> bool:
    """Whether the cells climb like a clock, which may be set back between stacked runs."""
    values = [value for value in map(loose_number, cells) if value == value]
    ups = sum(later > earlier for earlier, later in pairwise(values))
    downs = sum(later < earlier for earlier, later in pairwise(values))
    return ups > 10 * downs
