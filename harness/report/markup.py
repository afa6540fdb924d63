"""A table as people read it, and its Markdown and LaTeX. Names stay text in both."""

import re
from dataclasses import dataclass

import pandas as pd

from harness.formatting import MISSING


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


@dataclass(frozen=True)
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

    @property
    def rows(self) -> list[Row]:
        return [row for rows in self.sections.values() for row in rows]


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


_LATEX = (
    {character: "\\" + character for character in "&%$#_{}"}
    # Braced, since a line break would take * or [ as its argument, and the rest form ligatures.
    | {character: f"{{{character}}}" for character in "*[]`'"}
    | {
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        '"': r"\texttt{\char34}",
    }
)
_BEYOND_PDFLATEX = re.compile(r"[^ -~À-ÏÑ-Ýß-ïñ-ýÿ]")
_LINES_ON_A_PAGE = 50
# The widest table, in characters, that each size fits into 6.5 inches.
_SIZES = ((90, r"\small"), (105, r"\footnotesize"))
_WIDEST_LABEL = 40


def _latex_text(text: str) -> str:
    plain = _BEYOND_PDFLATEX.sub(lambda match: f"U+{ord(match[0]):04X}", " ".join(text.split()))
    return re.sub("-(?=-)", "-{}", "".join(_LATEX.get(c, c) for c in plain))


def _latex_row(row: Row) -> str:
    parts = [_latex_text(label) for label in row.labels]
    for entry in row.entries:
        value = "--" if entry.value == MISSING else re.sub("^-", "$-$", _latex_text(entry.value))
        parts += [rf"\textit{{{value}}}" if row.quoted else value, _latex_text(entry.aside)]
    return " & ".join(parts) + r" \\"


def _latex_layout(table: Table) -> tuple[str, str]:
    """The column specification, and the size of type at which the table fits a page."""
    columns, width = [], 0
    for i, heading in enumerate(table.label_headings):
        widest = max(len(heading), *(len(row.labels[i]) for row in table.rows))
        columns.append("l" if widest <= _WIDEST_LABEL else r"p{18em}")
        width += min(widest, _WIDEST_LABEL) + 1
    for i, heading in enumerate(table.entry_headings):
        entries = [row.entries[i] for row in table.rows]
        widest = max(len(e.value) for e in entries) + max(len(e.aside) for e in entries)
        columns.append(r"r@{\,}l")
        width += max(widest, len(heading)) + 1
    size = next((size for most, size in _SIZES if width <= most), r"\scriptsize")
    return f"@{{}}{' '.join(columns)}@{{}}", size


def latex(table: Table) -> str:
    """A float for \\input, or a longtable if it would not fit on one page."""
    headings = [_latex_text(heading) for heading in table.label_headings]
    headings += [rf"\multicolumn{{2}}{{c}}{{{_latex_text(h)}}}" for h in table.entry_headings]
    head = [r"\toprule", " & ".join(headings) + r" \\", r"\midrule"]
    span = len(table.label_headings) + 2 * len(table.entry_headings)
    body: list[str] = []
    for heading, rows in table.sections.items():
        body += [r"\addlinespace"] if body else []
        if heading:
            body.append(
                rf"\multicolumn{{{span}}}{{@{{}}l}}{{\textbf{{{_latex_text(heading)}}}}}\\*"
            )
        body += map(_latex_row, rows)
    columns, size = _latex_layout(table)
    caption = rf"\caption{{{_latex_text(table.title)}}}"
    style = size + r"\setlength{\tabcolsep}{3pt}"
    note = _latex_text(table.note)
    if len(body) <= _LINES_ON_A_PAGE:
        lines = [r"% Needs \usepackage{booktabs}.", r"\begin{table}[htbp]", r"\centering", caption]
        lines += [r"\smallskip", style, rf"\begin{{tabular}}{{{columns}}}", *head, *body]
        lines += [r"\bottomrule", r"\end{tabular}", r"\par\smallskip"]
        lines += [rf"\parbox{{\linewidth}}{{{note}}}", r"\end{table}"]
    else:
        lines = [r"% Needs \usepackage{booktabs,longtable}.", r"\begingroup", style]
        lines += [rf"\begin{{longtable}}{{{columns}}}", caption + r" \\", *head, r"\endfirsthead"]
        lines += [*head, r"\endhead", r"\bottomrule", r"\endfoot", *body, r"\end{longtable}"]
        lines += [rf"\noindent {note}\par", r"\endgroup"]
    return "\n".join([*lines, ""])
