"""The summary as tables that fit 80 columns."""

import io
import math
from collections import Counter
from collections.abc import Iterator
from typing import Any

import pandas as pd
from rich import box
from rich.console import RenderableType
from rich.table import Table
from rich.text import Text

from harness.formatting import MISSING, is_set, request_label, target_label, value_and_error
from harness.results.console import make_console
from harness.results.manifest import Manifest
from harness.results.published import comparison as published
from harness.studies import STUDIES
from harness.studies.study import Column

Record = dict[str, Any]

_WIDTH, _GAP = 80, 2
_VERDICT_STYLES = {"agrees": "green", "close": "yellow", "differs": "red"}
_RULE_UNDER_HEAD = box.Box("    \n    \n -- \n    \n    \n    \n    \n    \n", ascii=True)


def summary_text(manifest: Manifest, summary: pd.DataFrame, judged: pd.DataFrame) -> str:
    text = io.StringIO()
    make_console(text).print(*summary_parts(manifest, summary, judged), sep="\n")
    return text.getvalue().strip("\n")


def summary_parts(
    manifest: Manifest, summary: pd.DataFrame, judged: pd.DataFrame
) -> Iterator[RenderableType]:
    study = STUDIES[manifest.study]
    verdicts = {(row.cell, row.measure): row.verdict for row in judged.itertuples()}
    figures = {cell.key: cell.published for cell in manifest.cells if cell.published}
    for heading, cells in _groups(summary, judged).items():
        yield Text(f"\n{heading}", style="bold")
        if compared := [cell for cell in cells if cell["cell"] in figures]:
            yield _beside_the_paper(compared, figures, verdicts)
        if others := [cell for cell in cells if cell["cell"] not in figures]:
            yield _plain(others, (*study.table, *study.further_columns(others)))
        yield from (Text(text) for cell in cells for text in study.remarks(cell))
        if is_set(cells[0].get("joint_coverage")):
            joint = _with_error(cells[0], Column("joint_coverage", "", percent=True))
            yield Text(f"Joint coverage of all these targets, %: {joint}")
    counts = sorted(set(summary["replications"]))
    done = f"{counts[0]:,}" if len(counts) == 1 else f"{counts[0]:,} to {counts[-1]:,}"
    failed = f"{summary['failed'].sum():,} failed"
    yield Text(f"\n{done} replications per cell, {failed}. (s.e.): Monte Carlo standard error.")
    if summary["reconstructed"].any():
        yield Text("* Reconstructed: built partly on details that could not be verified.")
    if figures:
        tally = Counter(verdicts.values())
        outcome = ", ".join(f"{tally[verdict]} {verdict}" for verdict in _VERDICT_STYLES)
        sources = "; ".join(sorted({figure["citation"] for figure in figures.values()}))
        yield Text(f"Against {sources}: {outcome}.\n{published.LEGEND}")


def _groups(summary: pd.DataFrame, judged: pd.DataFrame) -> dict[str, list[Record]]:
    """A table for each procedure if there are several targets, else one for them all."""
    cells: list[Record] = summary.to_dict("records")
    by_target = len({target_label(cell) for cell in cells}) > 1 or len(judged) > 0
    groups: dict[str, list[Record]] = {}
    for cell in cells:
        procedure = cell["procedure"] + "*" * cell["reconstructed"]
        if by_target:
            parts, label = [f"{procedure} on {cell['process']}"], target_label(cell)
        else:
            parts, label = [cell["process"], target_label(cell)], procedure
        heading = ", ".join(part for part in (*parts, request_label(cell)) if part)
        groups.setdefault(heading, []).append(cell | {"label": label})
    return groups


def _table(*headings: str, left: int = 1) -> Table:
    table = Table(box=_RULE_UNDER_HEAD, show_edge=False, pad_edge=False, padding=(0, 0, 0, 1))
    for i, heading in enumerate(headings):
        table.add_column(heading, justify="left" if i < left else "right", overflow="fold")
    return table


def _shown(cell: Record, column: Column) -> tuple[str, str]:
    error = cell.get(f"{column.measure}_se", math.nan)
    return value_and_error(cell[column.measure], error, percent=column.percent)


def _with_error(cell: Record, column: Column, separator: str = " ") -> str:
    value, error = _shown(cell, column)
    return value if error in (MISSING, "0") else f"{value}{separator}({error})"


def _plain(cells: list[Record], columns: tuple[Column, ...]) -> Table:
    """Standard errors go beside their values if there is room, and otherwise beneath them."""
    shown = [c for c in columns if any(is_set(cell[c.measure]) for cell in cells)]
    failures = any(cell["failed"] for cell in cells)
    headings = ["", *(f"{c.heading}\n(s.e.)" for c in shown), *["failed"] * failures]

    def rows(separator: str) -> list[list[str]]:
        return [
            [
                cell["label"].replace("(", separator.strip(" ") + "(", 1),
                *(_with_error(cell, column, separator) for column in shown),
                *[f"{cell['failed']:,}"] * failures,
            ]
            for cell in cells
        ]

    widths = [
        max(len(line) for entry in column for line in entry.split("\n"))
        for column in zip(headings, *rows(" "), strict=True)
    ]
    table = _table(*headings)
    for row in rows(" " if sum(widths) + _GAP * (len(widths) - 1) <= _WIDTH else "\n"):
        table.add_row(*row)
    return table


def _beside_the_paper(
    cells: list[Record], figures: dict[str, Record], verdicts: dict[tuple[str, str], str]
) -> Table:
    columns = published.MEASURES
    headings = (c.heading.replace("-", "-\n").replace(" ", "\n", 1) for c in columns)
    table = _table("", "", *headings, left=2)
    for cell in cells:
        values, errors = zip(*(_shown(cell, column) for column in columns), strict=True)
        printed = [figures[cell["cell"]]["figures"].get(c.measure, "-") for c in columns]
        judged = [verdicts.get((cell["cell"], c.measure), "") for c in columns]
        table.add_row(cell["label"], "ours", *values)
        table.add_row("", "(s.e.)", *(f"({error})" for error in errors), style="dim")
        table.add_row("", "paper", *(f"{int(x):,}" if x.isdigit() else x for x in printed))
        table.add_row("", "", *(Text(v, style=_VERDICT_STYLES.get(v, "")) for v in judged))
        if cell["failed"]:
            table.add_row("", "failed", f"{cell['failed']:,}", style="red")
    return table
