"""A table as people read it. Each other module here writes it for one medium, as plain text."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import groupby, pairwise
from typing import Literal

Tone = Literal["", "good", "doubtful", "bad"]
Typeface = Literal["", "bold", "italic", "bold italic"]


@dataclass(frozen=True)
class Entry:
    """A formatted value, perhaps with its standard error and a remark such as a verdict."""

    value: str
    error: str = ""
    remark: str = ""
    tone: Tone = ""
    """The colour of the remark, in HTML."""
    typeface: Typeface = ""
    """For LaTeX."""

    @property
    def aside(self) -> str:
        return f"({self.error}) {self.remark}".strip() if self.error else self.remark

    def __str__(self) -> str:
        return f"{self.value} {self.aside}".strip()


@dataclass(frozen=True)
class Row:
    labels: Sequence[str]
    """The words that name it. They are repeated if the table has to be split."""
    entries: Sequence[Entry]
    quoted: bool = False
    """It holds someone else's figures for the row above."""


@dataclass(frozen=True)
class Table:
    label_headings: Sequence[str]
    entry_headings: Sequence[str]
    sections: Mapping[str, Sequence[Row]]
    """Rows under their heading, which may be empty."""
    title: str = ""
    note: str = ""
    words: Sequence[int] = ()
    """The entry columns that hold words, and so align left."""
    kept_with_previous: Sequence[int] = ()
    """The entry columns that a split must not part from the one before."""
    symbols: Mapping[str, Sequence[str]] = field(default_factory=dict)
    """Lines of LaTeX source to print in place of a heading. They are never a user's text."""
    spanners: Sequence[str] = ()
    """If the entry columns are in groups, the heading of each one's group."""

    @property
    def rows(self) -> list[Row]:
        return [row for rows in self.sections.values() for row in rows]

    def parts(self, fit: Callable[[list[int]], bool]) -> list[list[int]]:
        """The entry columns, split into runs that `fit` side by side."""
        count = len(self.entry_headings)
        kept = set(self.kept_with_previous)
        for _, members in groupby(range(len(self.spanners)), self.spanners.__getitem__):
            if fit(group := list(members)):
                kept |= set(group[1:])
        starts = [i for i in range(count) if i not in kept]
        parts: list[list[int]] = [[]]
        for start, end in pairwise([*starts, count]):
            if parts[-1] and not fit([*parts[-1], *range(start, end)]):
                parts.append([])
            parts[-1] += range(start, end)
        return parts
