"""A table of any size, laid out to fit 80 columns without breaking a number."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from rich import box
from rich.cells import cell_len
from rich.console import RenderableType
from rich.table import Table
from rich.text import Text

_WIDTH, _GAP = 80, 2
_NARROWEST_LABEL = 10
_RULE_UNDER_HEAD = box.Box("    \n    \n -- \n    \n    \n    \n    \n    \n", ascii=True)
_LABEL_BREAKS = re.compile(r"(?<=[_ =])|(?=\()")


@dataclass(frozen=True)
class Line:
    label: str
    entries: Sequence[Text]
    section: str = ""


@dataclass(frozen=True)
class Grid:
    headings: Sequence[str]
    lines: Sequence[Line]
    keys: int = 0
    """How many of the first columns hold words that every part of the table needs."""

    @property
    def fits(self) -> bool:
        """Whether it fits in one piece, with no label folded."""
        return self._label_width() <= self._room(range(len(self.headings)))

    def tables(self) -> Iterator[RenderableType]:
        """Long labels are folded; if that is not enough, the columns continue in another table."""
        keys = list(range(self.keys))
        least = min(_NARROWEST_LABEL, self._label_width())
        columns = list(keys)
        for column in range(self.keys, len(self.headings)):
            if columns != keys and self._room([*columns, column]) < least:
                yield from (self._table(columns), Text())
                columns = list(keys)
            columns.append(column)
        yield self._table(columns)

    def _label_width(self) -> int:
        return _widest([text for line in self.lines for text in (line.label, line.section)])

    def _room(self, columns: Sequence[int]) -> int:
        """What these columns leave for the labels."""
        return _WIDTH - sum(
            _GAP + _widest([self.headings[i], *(line.entries[i].plain for line in self.lines)])
            for i in columns
        )

    def _table(self, columns: list[int]) -> Table:
        table = Table(box=_RULE_UNDER_HEAD, show_edge=False, pad_edge=False, padding=(0, 0, 0, 1))
        table.add_column("", overflow="fold")
        for i in columns:
            heading = Text(self.headings[i])
            table.add_column(heading, justify="left" if i < self.keys else "right", overflow="fold")
        room, section = max(_NARROWEST_LABEL, self._room(columns)), ""
        for line in self.lines:
            if line.section != section:
                section = line.section
                table.add_row(Text(_folded(section, room), style="bold"))
            table.add_row(Text(_folded(line.label, room)), *(line.entries[i] for i in columns))
        return table


def stacked(heading: str) -> str:
    """A heading on two lines, to make its column narrow."""
    return heading.replace("-", "-\n", 1) if "-" in heading else heading.replace(" ", "\n", 1)


def _widest(texts: list[str]) -> int:
    return max(cell_len(part) for text in texts for part in text.split("\n"))


def _folded(label: str, room: int) -> str:
    lines = [""]
    for word in _LABEL_BREAKS.split(label):
        for piece in (word[start : start + room] for start in range(0, len(word), room)):
            if cell_len(lines[-1] + piece.rstrip()) > room:
                lines.append("")
            lines[-1] += piece
    return "\n".join(line.rstrip() for line in lines)
