"""A table as lines of text that fit a terminal, with no number broken and no escape let through."""

import math
import re
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest

from rich.cells import cell_len

from harness.formatting import folded, one_line
from harness.tables import Entry, Row, Table

_GAP, _NARROWEST_LABEL = 2, 10
_CODES = {"bold": 1, "dim": 2, "bad": 31, "good": 32, "doubtful": 33}

_Lines = list[tuple[str, str]]
"""What one row has in one column: each line's text and style."""


@dataclass(frozen=True)
class _Column:
    heading: list[str]
    cells: list[_Lines]
    left: bool

    @property
    def width(self) -> int:
        return max(map(cell_len, [*self.heading, *(x for cell in self.cells for x, _ in cell)]))


def terminal(table: Table, width: int | None = 80, *, colour: bool = False) -> str:
    """Each section under its own headings. With no `width`, each row takes one line.

    To fit, asides go beneath their values, then labels fold, then columns continue below.
    """
    blocks = []
    for section, rows in table.sections.items():
        heading = paragraph(": ".join(filter(None, (table.title, section))), width)
        parts = [_written(part, colour) for part in _parts(table, rows, width)]
        blocks.append(
            "\n".join(filter(None, [_styled(heading, "bold", colour), "\n\n".join(parts)]))
        )
    return "\n\n".join(filter(None, [*blocks, paragraph(table.note, width)]))


def paragraph(text: str, width: int | None = 80) -> str:
    text = one_line(text)
    return textwrap.fill(text, width, break_on_hyphens=False) if width else text


def _parts(table: Table, rows: Sequence[Row], width: int | None) -> list[list[_Column]]:
    def labels(room: float) -> list[_Column]:
        return [
            _Column(
                [one_line(heading)],
                [[(x, "") for x in folded(row.labels[i], room)] for row in rows],
                True,
            )
            for i, heading in enumerate(table.label_headings)
        ]

    def entries(beneath: bool) -> list[_Column]:
        return [
            _Column(
                re.sub("(-)| ", r"\1\n", one_line(heading), count=1).split("\n")
                if beneath
                else [one_line(heading)],
                [_lines(row.entries[i], beneath) for row in rows],
                i in table.words,
            )
            for i, heading in enumerate(table.entry_headings)
        ]

    whole = labels(math.inf) + entries(False)
    if width is None or _width(whole) <= width:
        return [whole]
    columns, narrowest = entries(True), labels(_NARROWEST_LABEL)
    parts = table.parts(lambda part: _width(narrowest + [columns[i] for i in part]) <= width)

    def labelled(part: list[_Column]) -> list[_Column]:
        options = (labels(room) for room in range(width - _width(part), _NARROWEST_LABEL, -1))
        return next((own for own in options if _width(own + part) <= width), narrowest) + part

    return [labelled([columns[i] for i in part]) for part in parts]


def _width(columns: list[_Column]) -> int:
    return sum(column.width + _GAP for column in columns) - _GAP


def _lines(entry: Entry, beneath: bool) -> _Lines:
    if not beneath:
        return [(one_line(str(entry)), entry.tone)]
    asides = [(entry.error and f"({entry.error})", "dim"), (entry.remark, entry.tone)]
    return [(one_line(entry.value), ""), *((one_line(x), style) for x, style in asides if x)]


def _written(columns: list[_Column], colour: bool) -> str:
    widths = [column.width for column in columns]

    def line(pieces: Sequence[tuple[str, str]]) -> str:
        padded = []
        for (text, style), column, width in zip(pieces, columns, widths, strict=True):
            shown, space = _styled(text, style, colour), " " * (width - cell_len(text))
            padded.append(shown + space if column.left else space + shown)
        return (" " * _GAP).join(padded).rstrip()

    def lines(cells: Sequence[_Lines]) -> list[str]:
        return [line(pieces) for pieces in zip_longest(*cells, fillvalue=("", ""))]

    head = lines([[(text, "bold") for text in column.heading[::-1]] for column in columns])[::-1]
    body = (x for cells in zip(*(c.cells for c in columns), strict=True) for x in lines(cells))
    return "\n".join([*head, "-" * _width(columns), *body])


def _styled(text: str, style: str, colour: bool) -> str:
    return f"\x1b[{_CODES[style]}m{text}\x1b[0m" if colour and style and text else text
