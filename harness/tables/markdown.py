"""A table in GitHub's Markdown, in which names stay text."""

import re
from itertools import zip_longest

from harness.tables import Table
from harness.text.formatting import one_line

_ENTITIES = {"&": "&amp;", "<": "&lt;", ">": "&gt;", "|": "&#124;", "\\": "&#92;"}
# An underscore inside a word starts no emphasis, so n_skart needs no escape.
_SPECIAL = re.compile(r"[&<>|\\`*\[\]$~]|(?<![^\W_])_|_(?![^\W_])")


def escaped(text: str) -> str:
    return _SPECIAL.sub(lambda match: _ENTITIES.get(match[0], "\\" + match[0]), one_line(text))


def markdown(table: Table) -> str:
    def line(*texts: object) -> str:
        return f"| {' | '.join(escaped(str(text)) for text in texts)} |"

    sides = (":--|" if i in table.words else "--:|" for i in range(len(table.entry_headings)))
    rule = "|" + ":--|" * len(table.label_headings) + "".join(sides)
    headings = zip_longest(table.spanners, table.entry_headings)
    head = line(*table.label_headings, *(": ".join(filter(None, pair)) for pair in headings))
    blocks = [f"## {escaped(table.title)}"] if table.title else []
    for heading, rows in table.sections.items():
        body = [line(*row.labels, *row.entries) for row in rows]
        blocks += [f"**{escaped(heading)}**" if heading else "", "\n".join([head, rule, *body])]
    return "\n\n".join(filter(None, [*blocks, escaped(table.note)])) + "\n"
