"""A table in HTML, in which names stay text."""

from html import escape

from harness.formatting import printable
from harness.tables import Row, Table

STYLE = """\
table.harness { border-collapse: collapse; font-size: .875rem; border-block: 2px solid; }
.harness th, .harness td { padding: .15rem .5rem; text-align: left; vertical-align: baseline; }
.harness td, .harness tbody th { white-space: nowrap; font-variant-numeric: tabular-nums; }
.harness thead th { vertical-align: bottom; border-bottom: 1px solid; }
.harness thead th[colspan] { text-align: center; }
.harness tbody th { padding-top: .7rem; }
.harness tbody tr:hover { background: #8882; }
.harness td.long { white-space: normal; min-width: 16rem; overflow-wrap: anywhere; }
.harness td.value { text-align: right; padding-right: 0; }
.harness td.aside { opacity: .75; font-size: .78rem; padding-left: .3rem; }
.harness tr.quoted td { font-style: italic; padding-bottom: .5rem; }
.harness td.good { opacity: 1; color: #00659e; }
.harness td.doubtful { opacity: 1; color: #8a5f00; font-weight: 600; }
.harness td.bad { opacity: 1; color: #b34700; font-weight: 600; }
"""
_LONG = 40  # characters, beyond which words may wrap


def html(table: Table) -> str:
    """The `table` element alone, for a page that has `STYLE`."""
    spans = ["" if i in table.words else ' colspan="2"' for i in range(len(table.entry_headings))]
    head = [_tag("th", heading) for heading in table.label_headings]
    head += [_tag("th", *each) for each in zip(table.entry_headings, spans, strict=True)]
    across = f' scope="rowgroup" colspan="{len(head) + sum(map(bool, spans))}"'
    lines = ['<table class="harness">', f"<thead><tr>{''.join(head)}</tr></thead>"]
    for heading, rows in table.sections.items():
        lines.append(f"<tbody><tr>{_tag('th', heading, across)}</tr>" if heading else "<tbody>")
        lines += [*(_row(table, row) for row in rows), "</tbody>"]
    return "\n".join([*lines, "</table>"])


def notebook_html(table: Table) -> str:
    """With its style, title and note. The classes keep MathJax from names with dollar signs."""
    title = f"<p>{_tag('strong', table.title)}</p>" if table.title else ""
    note = f"<p>{_tag('small', table.note)}</p>" if table.note else ""
    content = f"<style>{STYLE}</style>{title}{html(table)}{note}"
    return f'<div class="tex2jax_ignore mathjax_ignore">{content}</div>'


def _tag(name: str, text: str, attributes: str = "") -> str:
    return f"<{name}{attributes}>{escape(printable(text))}</{name}>"


def _row(table: Table, row: Row) -> str:
    def words(text: str) -> str:
        return _tag("td", text, ' class="long"' if len(text) > _LONG else "")

    cells = [words(label) for label in row.labels]
    for i, entry in enumerate(row.entries):
        aside = _tag("td", entry.aside, f' class="aside {entry.tone}"')
        number = _tag("td", entry.value, ' class="value"') + aside
        cells.append(words(str(entry)) if i in table.words else number)
    return ('<tr class="quoted">' if row.quoted else "<tr>") + "".join(cells) + "</tr>"
