"""A table in booktabs style that fits a 6.5-inch page, and in which names stay text."""

import re

from harness.formatting import MISSING
from harness.report.markup import Row, Table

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
_PAGE_POINTS = 455  # a little under 6.5 inches, since widths are estimates
_GAP_POINTS = 8
_POINTS_PER_EM = {r"\small": 9.25, r"\footnotesize": 8.5, r"\scriptsize": 8.0}
_WIDEST_LABEL = 16
_THIN_SPACE = 0.17


def _text(text: str) -> str:
    plain = _BEYOND_PDFLATEX.sub(lambda match: f"U+{ord(match[0]):04X}", " ".join(text.split()))
    return re.sub("-(?=-)", "-{}", "".join(_LATEX.get(c, c) for c in plain))


def _ems(*texts: str) -> float:
    """About how wide the widest text is in Computer Modern."""
    widths = dict.fromkeys(" ,.fijlt", 0.3) | dict.fromkeys("()rs", 0.39)
    widths |= dict.fromkeys("%=-<>mw", 0.78)
    return max(sum(widths.get(character, 0.5) for character in text) for text in texts)


def _label(label: str) -> str:
    if _ems(label) <= _WIDEST_LABEL:
        return _text(label)
    breakable = _text(label).replace(r"\_", r"\_\allowbreak{}")
    return rf"\parbox[t]{{{_WIDEST_LABEL}em}}{{\raggedright {breakable}\strut}}"


def _layout(table: Table) -> tuple[str, list[float] | None]:
    """The size of type, and the room for each column's asides; None if they must go beneath."""
    rows = table.rows
    labels = sum(
        min(_WIDEST_LABEL, _ems(heading, *(row.labels[i] for row in rows)))
        for i, heading in enumerate(table.label_headings)
    )
    columns = list(zip(*(row.entries for row in rows), strict=True))
    values = [_ems(*(entry.value for entry in column)) for column in columns]
    asides = [_ems(*(entry.aside for entry in column)) for column in columns]
    asides = [width and width + _THIN_SPACE for width in asides]
    headings = [_ems(heading) for heading in table.entry_headings]
    beside = sum(max(v + a, h) for v, a, h in zip(values, asides, headings, strict=True))
    beneath = sum(map(max, values, asides, headings))
    room = _PAGE_POINTS - _GAP_POINTS * (len(table.label_headings) + len(columns) - 1)
    for entries, widths in ((beside, asides), (beneath, None)):
        for size, points in _POINTS_PER_EM.items():
            if (labels + entries) * points <= room:
                return size, widths
    return r"\scriptsize", None


def _lines(row: Row, aside_widths: list[float] | None) -> list[str]:
    labels = [_label(label) for label in row.labels]
    values = [
        "--" if entry.value == MISSING else re.sub("^-", "$-$", _text(entry.value))
        for entry in row.entries
    ]
    values = [rf"\textit{{{value}}}" if row.quoted else value for value in values]
    asides = [_text(entry.aside) for entry in row.entries]
    if aside_widths is None:
        second = [" & ".join([""] * len(labels) + asides)] * any(asides)
        return [" & ".join(labels + values), *second]
    entries = [
        rf"{value}\makebox[{width:.1f}em][l]{{\,{aside}}}" if width else value
        for value, aside, width in zip(values, asides, aside_widths, strict=True)
    ]
    return [" & ".join(labels + entries)]


def _body(table: Table, aside_widths: list[float] | None) -> list[str]:
    span = len(table.label_headings) + len(table.entry_headings)
    body: list[str] = []
    for heading, rows in table.sections.items():
        body += [r"\addlinespace"] if body else []
        if heading:
            body.append(rf"\multicolumn{{{span}}}{{@{{}}l}}{{\textbf{{{_text(heading)}}}}} \\*")
        for row in rows:
            if row.quoted:  # no page break between our figures and the paper's
                body[-1] += "*"
            *first, last = _lines(row, aside_widths)
            body += [*(line + r" \\*" for line in first), last + r" \\" + "[3pt]" * row.quoted]
    return body


def latex(table: Table) -> str:
    """A float, or a longtable if it would not fit on one page."""
    size, aside_widths = _layout(table)
    body = _body(table, aside_widths)
    headings = " & ".join(map(_text, table.label_headings + table.entry_headings))
    head = [r"\toprule", headings + r" \\", r"\midrule"]
    columns = "@{}" + "l" * len(table.label_headings) + "r" * len(table.entry_headings) + "@{}"
    caption, note = rf"\caption{{{_text(table.title)}}}", _text(table.note)
    style = rf"{size}\setlength{{\tabcolsep}}{{{_GAP_POINTS // 2}pt}}"
    wrapped = sum(int(1.2 * _ems(*row.labels) / _WIDEST_LABEL) for row in table.rows)
    if len(body) + wrapped <= _LINES_ON_A_PAGE:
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
