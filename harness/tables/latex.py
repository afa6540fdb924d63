"""A table in booktabs style that fits a plain `article`, and in which names stay text."""

import re
from dataclasses import dataclass, replace
from itertools import groupby, zip_longest

from harness.tables import Entry, Table, Typeface
from harness.tables.latex_text import CHARACTER_OR_CODE, DEFINITION, ems, escaped
from harness.text.formatting import MISSING, folded

_PAGE_WIDTH = 342  # points; an article's 345, less a margin for error
_PAGE_HEIGHT = 500  # of its 550, which leaves room for the caption
_GAP, _WIDEST_GAP = 6, 12
_BOLD = 1.2  # how much wider it is
_TYPEFACES = {
    "": ("%s", 1.0),
    "bold": (r"\textbf{%s}", _BOLD),
    "italic": (r"\textit{%s}", 1.05),
    "bold italic": (r"\textbf{\textit{%s}}", 1.25),
}
_POINTS_PER_EM = {r"\small": 9.25, r"\footnotesize": 8.5, r"\scriptsize": 8.0}
_POINTS_PER_LINE = {r"\small": 11, r"\footnotesize": 9.5, r"\scriptsize": 8}
_LONGEST_WORD = 8  # ems; a heading may break anywhere in a longer one
_NUMBER = re.compile(r"(\(?-?[\d,]+)([.e)].*|)")


@dataclass(frozen=True)
class _Style:
    size: str
    beneath: bool
    """Standard errors and verdicts go on a line of their own."""
    widest_label: float = 16


# From the best looking to the narrowest.
_STYLES = (
    *(_Style(size, beneath) for beneath in (False, True) for size in (r"\small", r"\footnotesize")),
    _Style(r"\footnotesize", True, 11),
    _Style(r"\scriptsize", True, 11),
    _Style(r"\scriptsize", True, 8),
)


@dataclass(frozen=True)
class _Column:
    """Numbers that would not line up in one LaTeX column take two, and line up where they meet."""

    heading: list[str]
    cells: list[list[str]]
    """For each row, its lines."""
    width: float
    alignment: str
    spanner: tuple[str, ...] = ()
    """The lines of the heading over its group."""

    @property
    def span(self) -> int:
        return 1 + self.alignment.count("@")


def latex(table: Table, caption: str, label: str) -> str:
    """A float, or a longtable if need be. Columns that cannot fit continue in a part below."""
    style, parts = _layout(table)
    heads, bodies = [*map(_head, parts)], [_body(table, part, style) for part in parts]
    alignments = ["@{}" + "".join(column.alignment for column in part) + "@{}" for part in parts]
    caption, note = rf"\caption{{{escaped(caption)}}}\label{{{label}}}", escaped(table.note)
    gap = min(_WIDEST_GAP, *(_room_between(part, style) for part in parts))
    setup = rf"{style.size}\setlength{{\tabcolsep}}{{{max(gap, _GAP) // 2:.0f}pt}}"
    height = sum(map(len, heads + bodies)) + len(folded(table.note, _room(style), ems))
    height += sum(row.quoted for row in table.rows) * len(parts) // 3
    if height * _POINTS_PER_LINE[style.size] <= _PAGE_HEIGHT:
        lines = [r"% Needs \usepackage{booktabs}.", r"\begin{table}[htbp]", r"\centering", caption]
        lines += [r"\smallskip", setup]
        for alignment, head, body in zip(alignments, heads, bodies, strict=True):
            lines += [rf"\begin{{tabular}}{{{alignment}}}", *head, *body]
            lines += [r"\bottomrule", r"\end{tabular}\par\medskip"]
        lines += [note and rf"\parbox{{\linewidth}}{{{note}}}", r"\end{table}"]
    else:
        lines = [r"% Needs \usepackage{booktabs,longtable}.", r"\begingroup", setup]
        for i, (alignment, head, body) in enumerate(zip(alignments, heads, bodies, strict=True)):
            begin = rf"\begin{{longtable}}{{{alignment}}}"
            if i:  # every longtable takes a number
                lines += [r"\addtocounter{table}{-1}", begin]
            else:
                lines += [begin, caption + r" \\", *head, r"\endfirsthead"]
            lines += [*head, r"\endhead", r"\bottomrule", r"\endfoot", *body, r"\end{longtable}"]
        lines += [rf"\noindent {note}\par", r"\endgroup"]
    source = "".join(f"{line}\n" for line in lines if line)
    return f"{DEFINITION}\n{source}" if CHARACTER_OR_CODE in source else source


def _layout(table: Table) -> tuple[_Style, list[list[_Column]]]:
    """The best looking of the styles that fit in the fewest parts."""
    fitting = []
    for style in _STYLES:
        parts = _parts(table, style)
        if all(_room_between(part, style) >= _GAP for part in parts):
            fitting.append((style, parts))
            if len(parts) == 1:
                break
    return min(fitting, key=lambda option: len(option[1]), default=(style, parts))


def _room(style: _Style) -> float:
    """The page's width, in ems."""
    return _PAGE_WIDTH / _POINTS_PER_EM[style.size]


def _room_between(columns: list[_Column], style: _Style) -> float:
    points = sum(column.width for column in columns) * _POINTS_PER_EM[style.size]
    return (_PAGE_WIDTH - points) / max(1, len(columns) - 1)


def _parts(table: Table, style: _Style) -> list[list[_Column]]:
    labels = [
        _word_column(table, heading, [row.labels[i] for row in table.rows], style)
        for i, heading in enumerate(table.label_headings)
    ]
    entries = [
        _word_column(table, heading, [str(row.entries[i]) for row in table.rows], style)
        if i in table.words
        else _number_column(table, i, style)
        for i, heading in enumerate(table.entry_headings)
    ]

    def columns(part: list[int]) -> list[_Column]:
        found = list(labels)
        for spanner, places in groupby(part, lambda i: table.spanners and table.spanners[i]):
            group = [entries[i] for i in places]
            found += _spanned(table, str(spanner), group) if spanner else group
        return found

    return [*map(columns, table.parts(lambda part: _room_between(columns(part), style) >= _GAP))]


def _heading(table: Table, heading: str, room: float) -> tuple[list[str], float]:
    """Its lines and width. It is folded if it is wider than its column."""
    if symbols := table.symbols.get(heading):
        return list(symbols), max(ems(re.sub(r"\\[a-z]*|[${}_]", "", line)) for line in symbols)
    longest_word = max(map(ems, re.split(r"\s|(?<=-)", heading)))
    lines = folded(heading, max(room, min(longest_word, _LONGEST_WORD)), ems)
    return [*map(escaped, lines)], max(map(ems, lines))


def _spanned(table: Table, spanner: str, group: list[_Column]) -> list[_Column]:
    """The columns under one heading. They are widened if it needs more room than they take."""
    room = sum(column.width for column in group)
    lines, width = _heading(table, spanner, room)
    extra = max(0, width - room) / len(group)
    return [replace(x, width=x.width + extra, spanner=tuple(lines)) for x in group]


def _word_column(table: Table, heading: str, texts: list[str], style: _Style) -> _Column:
    cells = [folded(text, style.widest_label, ems) for text in texts]
    width = max((ems(line) for lines in cells for line in lines), default=0)
    lines, heading_width = _heading(table, heading, width)
    decimals = {len(m[2]) if (m := _NUMBER.fullmatch(text)) else None for text in texts if text}
    side = "r" if len(decimals) == 1 and None not in decimals else "l"
    return _Column(lines, [[*map(escaped, own)] for own in cells], max(width, heading_width), side)


def _number_column(table: Table, place: int, style: _Style) -> _Column:
    entries = [row.entries[place] for row in table.rows]
    split = any(entry.aside for entry in entries)
    fractions = {len(match[2]) for e in entries if (match := _NUMBER.fullmatch(e.value))}
    at_point = (split and style.beneath) or len(fractions) > 1
    split = split or at_point
    lefts, rights, wholes = [0.0], [0.0], [0.0]  # widths: either side of the join, or across it

    def line(value: str, aside: str, face: Typeface) -> str:
        match = _NUMBER.fullmatch(value)
        if split and not match and value not in ("", MISSING):
            wholes.append(ems(text := f"{value} {aside}".strip()))
            return rf"\multicolumn{{2}}{{c}}{{{escaped(text)}}}"
        head, tail = match.groups() if match and at_point else (value, "")
        lefts.append(_TYPEFACES[face][1] * ems(head))
        rights.append(_TYPEFACES[face][1] * ems(tail) + (0.17 + ems(aside) if aside else 0))
        right = _figures(tail, face) + (rf"\,{_figures(aside)}" if aside else "")
        return f"{_figures(head, face)}&{right}" if split else _figures(head, face)

    cells = [
        [
            line(value, aside, "italic" if row.quoted else entry.typeface)
            for value, aside in _lines(entry, style.beneath, row.quoted)
        ]
        for row, entry in zip(table.rows, entries, strict=True)
    ]
    width = max(max(lefts) + max(rights), *wholes)
    lines, heading_width = _heading(table, table.entry_headings[place], width)
    if split:  # TeX puts the room that a wide heading needs to the right of the numbers
        side = "l" if heading_width > width else "c"
        lines = [rf"\multicolumn{{2}}{{{side}}}{{{text}}}" for text in lines]
    return _Column(lines, cells, max(width, heading_width), "r@{}l" if split else "r")


def _lines(entry: Entry, beneath: bool, quoted: bool) -> list[tuple[str, str]]:
    """Standard errors and a paper's verdicts can go beneath; "of 18" cannot."""
    if beneath and entry.error:
        return [(entry.value, ""), (f"({entry.error})", entry.remark)]
    if beneath and quoted and entry.aside:
        return [(entry.value, ""), (entry.aside, "")]
    return [(entry.value, entry.aside)]


def _figures(text: str, face: Typeface = "") -> str:
    source = "--" if text == MISSING else re.sub(r"-(?=\d)", "$-$", escaped(text))
    return source and _TYPEFACES[face][0] % source


def _line(columns: list[_Column], texts: tuple[str | None, ...]) -> str:
    filled = [text or "&" * (c.span - 1) for c, text in zip(columns, texts, strict=True)]
    # A \multicolumn at the edge would bring back the margin that @{} removed.
    filled[-1] = re.sub(r"^(\\multicolumn\{2\}\{.)", r"\1@{}", filled[-1])
    return " & ".join(filled) + r" \\"


def _head(columns: list[_Column]) -> list[str]:
    """The headings' lines, flush with the rule beneath them."""
    upwards = [column.heading[::-1] for column in columns]
    lines = [_line(columns, texts) for texts in zip_longest(*upwards)]
    return [r"\toprule", *_spanner_lines(columns), *lines[::-1], r"\midrule"]


def _spanner_lines(columns: list[_Column]) -> list[str]:
    groups = [
        (lines, sum(column.span for column in own))
        for lines, own in groupby(columns, lambda column: column.spanner)
    ]
    found: list[str] = []
    rules, end = "", 0
    for texts in zip_longest(*(lines[::-1] for lines, _ in groups), fillvalue=""):
        cells = [
            rf"\multicolumn{{{n}}}{{@{{}}c@{{}}}}{{{x}}}"
            for x, (_, n) in zip(texts, groups, strict=True)
        ]
        found.insert(0, " & ".join(cells) + r" \\")
    for lines, span in groups:
        rules += rf"\cmidrule(l){{{end + 1}-{end + span}}}" if lines else ""
        end += span
    return [*found, rules] if found else []


def _body(table: Table, columns: list[_Column], style: _Style) -> list[str]:
    """A line that ends in a star stays on a page with the next."""
    span = sum(column.span for column in columns)
    cells = zip(*(column.cells for column in columns), strict=True)
    body: list[str] = []
    for heading, rows in table.sections.items():
        body += [r"\addlinespace"] if body else []
        for text in filter(None, folded(heading, _room(style) / _BOLD, ems)):
            body.append(rf"\multicolumn{{{span}}}{{@{{}}l@{{}}}}{{\textbf{{{escaped(text)}}}}} \\*")
        for row in rows:
            if row.quoted:
                body[-1] += "*"
            *first, last = (_line(columns, texts) for texts in zip_longest(*next(cells)))
            body += [*(line + "*" for line in first), last + "[3pt]" if row.quoted else last]
    return body
