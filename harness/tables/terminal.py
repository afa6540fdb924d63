"""A table as lines of text that fit a terminal, with no number broken and no escape let through."""

import math
import re
import textwrap
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import zip_longest

from rich.cells import cell_len

from harness.tables import Entry, Row, Table
from harness.text.formatting import folded, for_stdout, one_line

_GAP, _NARROWEST_LABEL = 2, 10


@dataclass(frozen=True)
class _Column:
    heading: list[str]
    cells: list[list[str]]
    """For each row, its lines."""
    left: bool

    @property
    def width(self) -> int:
        return max(cell_len(line) for lines in (self.heading, *self.cells) for line in lines)


def terminal(table: Table, width: int | None = 80) -> str:
    """Each section under its own headings. With no `width`, each row takes one line.

    To fit, asides go beneath their values, then labels fold, then columns continue below.
    """
    blocks = []
    for section, rows in table.sections.items():
        heading = paragraph(": ".join(filter(None, (table.title, section))), width)
        parts = "\n\n".join(map(_written, _parts(table, rows, width)))
        blocks.append(f"{heading}\n{parts}" if heading else parts)
    return "\n\n".join(filter(None, [*blocks, paragraph(table.note, width)]))


def paragraph(text: str, width: int | None = 80) -> str:
    text = _shown(text)
    return textwrap.fill(text, width, break_on_hyphens=False) if width else text


def _shown(text: str) -> str:
    """As it will be printed, so that columns are measured after any character is spelled out."""
    return for_stdout(one_line(text))


def _parts(table: Table, rows: Sequence[Row], width: int | None) -> Iterator[list[_Column]]:
    def labels(room: float) -> list[_Column]:
        return [
            _Column([_shown(heading)], [folded(_shown(row.labels[i]), room) for row in rows], True)
            for i, heading in enumerate(table.label_headings)
        ]

    def column(i: int, beneath: bool) -> _Column:
        heading = _shown(table.entry_headings[i])
        lines = re.sub("(-)| ", r"\1\n", heading, count=1).split("\n") if beneath else [heading]
        return _Column(lines, [_lines(row.entries[i], beneath) for row in rows], i in table.words)

    places = range(len(table.entry_headings))
    whole = labels(math.inf) + [column(i, beneath=False) for i in places]
    if width is None or _width(whole) <= width:
        yield whole
        return
    columns, narrowest = [column(i, beneath=True) for i in places], labels(_NARROWEST_LABEL)
    for part in table.parts(lambda part: _width(narrowest + [columns[i] for i in part]) <= width):
        own = [columns[i] for i in part]
        options = map(labels, range(width - _width(own), _NARROWEST_LABEL, -1))
        yield next((each for each in options if _width(each + own) <= width), narrowest) + own


def _lines(entry: Entry, beneath: bool) -> list[str]:
    if not beneath:
        return [_shown(str(entry))]
    asides = filter(None, (entry.error and f"({entry.error})", entry.remark))
    return [*map(_shown, (entry.value, *asides))]


def _written(columns: list[_Column]) -> str:
    widths = [column.width for column in columns]

    def lines(cells: Sequence[list[str]]) -> Iterator[str]:
        for texts in zip_longest(*cells, fillvalue=""):
            padded = []
            for text, column, width in zip(texts, columns, widths, strict=True):
                space = " " * (width - cell_len(text))
                padded.append(text + space if column.left else space + text)
            yield (" " * _GAP).join(padded).rstrip()

    head = list(lines([c.heading[::-1] for c in columns]))
    body = (x for cells in zip(*(c.cells for c in columns), strict=True) for x in lines(cells))
    return "\n".join([*head[::-1], "-" * _width(columns), *body])


def _width(columns: list[_Column]) -> int:
    return sum(column.width + _GAP for column in columns) - _GAP
