"""A table in HTML, in which names stay text."""

from html import escape
from itertools import groupby

from harness.tables import Row, Table
from harness.text.formatting import printable

STYLE = """\
table.harness { border-collapse: collapse; font-size: .875rem; border-block: 2px solid; }
.harness th, .harness td { padding: .15rem .5rem; text-align: left; vertical-align: baseline; }
.harness td, .harness tbody th { white-space: nowrap; font-variant-numeric: tabular-nums; }
.harness thead th { vertical-align: bottom; border-bottom: 1px solid; }
.harness thead th.value { text-align: center; }
.harness tbody th { padding-top: .7rem; }
.harness tbody tr:hover { background: #8882; }
.harness td.long { white-space: normal; min-width: 16rem; overflow-wrap: anywhere; }
.harness td.value { text-align: right; }
.harness small { display: inline-block; margin-left: .3rem; text-align: left; opacity: .75; }
.harness.wide { font-size: .78rem; }
.harness.wide th, .harness.wide td { padding: .15rem .3rem; white-space: normal; }
.harness.wide small { display: block; width: auto !important; margin: 0; text-align: right; }
.harness.wide td.value { white-space: nowrap; }
.harness.wide td.long { min-width: 6rem; }
.harness tr.quoted td { font-style: italic; padding-bottom: .5rem; }
.harness small.good { opacity: 1; color: #00659e; }
.harness small.doubtful { opacity: 1; color: #8a5f00; font-weight: 600; }
.harness small.bad { opacity: 1; color: #b34700; font-weight: 600; }
"""
_LONG = 40  # characters, beyond which words may wrap
_WIDE = 130  # characters, beyond which standard errors go beneath, to fit 1,200 pixels


def html(table: Table) -> str:
    """The `table` element alone, for a page that has `STYLE`."""
    columns = list(zip(*((*row.labels, *row.entries) for row in table.rows), strict=True))
    wide = sum(2 + min(_LONG, max(len(str(x)) for x in column)) for column in columns) > _WIDE
    asides = [max(len(x.aside) for x in column) for column in columns[len(table.label_headings) :]]
    head = [_tag("th", heading) for heading in table.label_headings]
    spanners = ["<td></td>" for _ in head] + [
        _tag("th", spanner, f' class="value" colspan="{len([*own])}"')
        for spanner, own in groupby(table.spanners)
    ]
    for i, heading in enumerate(table.entry_headings):
        head.append(_tag("th", heading, "" if i in table.words else ' class="value"'))
    across = f' scope="rowgroup" colspan="{len(head)}"'
    lines = [f'<table class="{"harness wide" if wide else "harness"}"><thead>']
    lines += [f"<tr>{''.join(spanners)}</tr>"] if table.spanners else []
    lines.append(f"<tr>{''.join(head)}</tr></thead>")
    for heading, rows in table.sections.items():
        lines.append(f"<tbody><tr>{_tag('th', heading, across)}</tr>" if heading else "<tbody>")
        lines += [*(_row(table, row, asides, wide) for row in rows), "</tbody>"]
    return "\n".join([*lines, "</table>"])


def notebook_html(table: Table) -> str:
    """With its style, title and note. The classes keep MathJax from names with dollar signs."""
    title = f"<p>{_tag('strong', table.title)}</p>" if table.title else ""
    note = f"<p>{_tag('small', table.note)}</p>" if table.note else ""
    content = f"<style>{STYLE}</style>{title}{html(table)}{note}"
    return f'<div class="tex2jax_ignore mathjax_ignore">{content}</div>'


def _tag(name: str, text: str, attributes: str = "") -> str:
    return f"<{name}{attributes}>{escape(printable(text))}</{name}>"


def _row(table: Table, row: Row, asides: list[int], wide: bool) -> str:
    """Each aside is as wide as the longest of its column, so that the values line up."""

    def words(text: str) -> str:
        cell = _tag("td", text, ' class="long"' if len(text) > _LONG else "")
        return cell.replace("_", "_<wbr>") if wide else cell

    cells = [words(label) for label in row.labels]
    for i, (entry, room) in enumerate(zip(row.entries, asides, strict=True)):
        aside = _tag("small", entry.aside, f' class="{entry.tone}" style="width:{room}ch"')
        number = f'<td class="value">{escape(printable(entry.value))}{aside if room else ""}</td>'
        cells.append(words(str(entry)) if i in table.words else number)
    return ('<tr class="quoted">' if row.quoted else "<tr>") + "".join(cells) + "</tr>"
