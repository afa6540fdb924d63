"""Finds the tables in a log: each is a line of names with rows of numbers directly below it."""

import re
from dataclasses import dataclass, field
from functools import cached_property

from harness.analysis.read.blocks import Block
from harness.analysis.read.header import are_units, is_word
from harness.analysis.read.layout import COMMENT
from harness.text.dialect import DELIMITERS, fitting_delimiters, is_number, split

_PROSE = re.compile(r"[^\W\d_]{2}")
_RUN_TITLE = re.compile(r"\b(run|rep|replica\w*|repetition|seed|trial|chain)\W{1,4}\d", re.I)
# A line with no other characters than these needs no closer look inside a table.
_NUMERIC = b'0123456789+-.eE"\n' + DELIMITERS.encode()
_IS_OTHER = bytes(byte not in _NUMERIC for byte in range(256))


@dataclass(eq=False)
class LogTable:
    """`first` and `last` are the lines of its first and last rows so far.

    It is `titled` if the text above it, such as "Run 2", says that a run starts.
    """

    number: int
    header: str
    delimiter: str
    width: int
    first: int
    titled: bool
    last: int = 0

    @cached_property
    def names(self) -> list[str]:
        return split(self.header.partition("\n")[0].lstrip("# "), self.delimiter)

    def __str__(self) -> str:
        span = f"lines {self.first} to {self.last}"
        span = f"line {self.first}" if self.first == self.last else span
        return f"{span}: {' '.join(self.header.split())[:70]}"


@dataclass
class Log:
    """One pass through a text, which sorts its lines into tables and other text."""

    tables: list[LogTable] = field(default_factory=list)
    text_above: bool = False
    # Whether, after the first header, there is text that could not be taken for a row.
    text_below: bool = False
    _inside: bool = False
    _titled: bool = False
    _previous: str = ""
    _before_previous: str = ""

    @property
    def has_unlike_tables(self) -> bool:
        return any(table.names != self.tables[0].names for table in self.tables)

    def scan(self, block: Block) -> list[tuple[int, int, bytes]]:
        """Each stretch of lines: its table's number (0 for text), its first line, and its bytes.

        Rows that resume after some text keep their table.
        """
        text, start, number, stretches = block.text, 0, block.first, []
        others = text.lower().replace(b"true", b"0000").replace(b"false", b"00000")
        others = others.translate(_IS_OTHER)
        while start < len(text):
            other = others.find(1, start) if self._inside else start
            end = len(text) if other < 0 else text.rfind(b"\n", start, other) + 1
            if not (plain := end > start):
                end = text.find(b"\n", start) + 1 or len(text)
            stretch = text[start:end]
            is_row = plain or self._is_row(stretch.decode().strip(" \t\n\f\x1a"), number)
            if is_row and (filled := stretch.rstrip()):
                self.tables[-1].last = number + filled.count(b"\n")
            stretches.append((len(self.tables) if is_row else 0, number, stretch))
            start, number = end, number + stretch.count(b"\n")
        return stretches

    def _is_row(self, line: str, number: int) -> bool:
        self._titled |= bool(_RUN_TITLE.search(line))
        if re.fullmatch(r"[-=+:|,;\s]*", line) or re.match(COMMENT, line):
            self._previous = line if re.search(r"\w", line) else self._previous
            return self._inside
        if not self._inside and (delimiter := _shared_delimiter(self._previous, line)):
            header, width = self._previous, len(split(line, delimiter))
            if are_units(split(header, delimiter)) and _shared_delimiter(
                self._before_previous, line
            ):
                header = f"{self._before_previous}\n{header}"
            self.tables.append(
                LogTable(len(self.tables) + 1, header, delimiter, width, number, self._titled)
            )
            self._inside, self._titled = True, False
        elif self.tables:
            table = self.tables[-1]
            cells = split(line, table.delimiter)
            fits, words = len(cells) == table.width, sum(map(is_word, cells))
            if self._inside:
                # A damaged row stays in, to be named when it is read.
                wordy = cells[0][:1].isalpha() or 2 * words > len(cells)
                self._inside = not (wordy and _PROSE.search(line))
            else:
                self._inside = fits and not words
            # A line with the table's delimiters may be a damaged row; any prose has spaces.
            self.text_below |= not self._inside and (table.delimiter == " " or not fits)
        elif self._previous and not re.match(COMMENT, self._previous):
            self.text_above = True
        self._before_previous, self._previous = self._previous, line
        return self._inside


def _shared_delimiter(header: str, row: str) -> str | None:
    """The delimiter with which the two lines are names and as many numbers, if there is one."""
    if not re.search(r"\d", row):
        return None
    header = header.lstrip("# ")
    for delimiter in fitting_delimiters([header], is_word):
        names, cells = split(header, delimiter), split(row, delimiter)
        if len(names) == len(cells) and not any([*map(is_number, names), *map(is_word, cells)]):
            return delimiter
    return None
