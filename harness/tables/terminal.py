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
_CODES = {"bold": 1, "dim": 2, "bad": 31, "good": 32, "doubtful": 33}
_STYLE = re.compile(r"\x1b\[\d+m")


@dataclass(frozen=True)
class _Column:
    heading: list[str]
    cells: list[list[str]]
    """For each row, its lines."""
    left: bool

    @property
    def width(self) -> int:
        return max(_length(line) for lines in (self.heading, *self.cells) for line in lines)


def terminal(table: Table, width: int | None = 80, *, colour: bool = False) -> str:
    """Each section under its own headings. With no `width`, each row takes one line.

    To fit, asides go beneath their values, then labels fold, then columns continue below.
    """
    blocks = []
    for section, rows in table.sections.items():
        heading = paragraph(": ".join(filter(None, (table.title, section))), width)
        parts = "\n\n".join(map(_written, _parts(table, rows, width)))
        blocks.append(f"{_styled(heading, 'bold')}\n{parts}" if heading else parts)
    text = "\n\n".join(filter(None, [*blocks, paragraph(table.note, width)]))
    return text if colour else _STYLE.sub("", text)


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
        return [_styled(_shown(str(entry)), entry.tone)]
    asides = [(entry.error and f"({entry.error})", "dim"), (entry.remark, entry.tone)]
    return [_shown(entry.value), *(_styled(_shown(x), style) for x, style in asides if x)]


def _written(columns: list[_Column]) -> str:
    widths = [column.width for column in columns]

    def lines(cells: Sequence[list[str]]) -> Iterator[str]:
        for texts in zip_longest(*cells, fillvalue=""):
            padded = []
            for text, column, width in zip(texts, columns, widths, strict=True):
                space = " " * (width - _length(text))
                padded.append(text + space if column.left else space + text)
            yield (" " * _GAP).join(padded).rstrip()

    head = [_styled(line, "bold") for line in lines([c.heading[::-1] for c in columns])]
    body = (x for cells in zip(*(c.cells for c in columns), strict=True) for x in lines(cells))
    return "\n".join([*head[::-1], "-" * _width(columns), *body])


def _width(columns: list[_Column]) -> int:
    return sum(column.width + _GAP for column in columns) - _GAP


def _length(text: str) -> int:
    return cell_len(_STYLE.sub("", text))


def _styled(text: str, style: str) -> str:
    return f"\x1b[{_CODES[style]}m{text}\x1b[0m" if style and text else text
