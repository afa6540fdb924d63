"""A table as people read it, and its Markdown and HTML, in which names stay text."""

import re
from dataclasses import dataclass

import pandas as pd

from harness.report.templates import render


@dataclass(frozen=True)
class Entry:
    """A number, and beside it a standard error or a verdict."""

    value: str
    aside: str = ""
    tone: str = ""
    """`agrees`, `close` or `differs`. HTML colours by it; the aside says the same in words."""


@dataclass(frozen=True)
class Row:
    labels: list[str]
    entries: list[Entry]
    quoted: bool = False
    """Its figures are a paper's."""


@dataclass(frozen=True, repr=False)
class Table:
    name: str
    title: str
    label_headings: list[str]
    entry_headings: list[str]
    sections: dict[str, list[Row]]
    """Rows under their heading, which may be empty."""
    note: str
    numbers: pd.DataFrame
    """The same content unrounded, for the CSV file."""
    label: str = ""
    """For LaTeX's \\ref."""
    kept_with_previous: tuple[int, ...] = ()
    """Entry columns that must not be parted from the one before."""
    narrow: "Table | None" = None
    """A form with less text, for the width of a printed page or a terminal."""

    @property
    def rows(self) -> list[Row]:
        return [row for rows in self.sections.values() for row in rows]

    def __repr__(self) -> str:
        return markdown(self)

    def _repr_html_(self) -> str:
        return render("notebook.html", table=self)


_MARKDOWN_ENTITIES = {"&": "&amp;", "<": "&lt;", ">": "&gt;", "|": "&#124;", "\\": "&#92;"}
# An underscore inside a word starts no emphasis, so n_skart needs no escape.
_MARKDOWN_SPECIAL = re.compile(r"[&<>|\\`*\[\]$~]|(?<![^\W_])_|_(?![^\W_])")


def _markdown_text(text: str) -> str:
    return _MARKDOWN_SPECIAL.sub(
        lambda match: _MARKDOWN_ENTITIES.get(match[0], "\\" + match[0]), " ".join(text.split())
    )


def markdown(table: Table) -> str:
    def line(texts: list[str]) -> str:
        return f"| {' | '.join(map(_markdown_text, texts))} |"

    rule = "|" + ":--|" * len(table.label_headings) + "--:|" * len(table.entry_headings)
    lines = [f"## {_markdown_text(table.title)}", ""]
    for heading, rows in table.sections.items():
        lines += [f"**{_markdown_text(heading)}**", ""] if heading else []
        lines += [line(table.label_headings + table.entry_headings), rule]
        for row in rows:
            lines.append(line(row.labels + [f"{e.value} {e.aside}" for e in row.entries]))
        lines.append("")
    return "\n".join([*lines, _markdown_text(table.note), ""])
