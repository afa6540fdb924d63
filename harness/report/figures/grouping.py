"""Assigns every cell to a panel, in groups small enough to read."""

import math
from collections.abc import Sequence
from typing import TypeVar

from harness.report.cells import CellResults, by_problem, grouped

Item = TypeVar("Item")

LARGE_STUDY = 120
"""With more cells than this, a report keeps to figures of at most MOST_PAGES pages."""
MOST_PAGES = 2


Members = dict[str, CellResults]
"""A panel's cells, by the label of their row or series."""


def arrange(cells: list[CellResults], most_labels: int) -> list[tuple[str, Members]]:
    """Procedures side by side in a panel for each problem; or, with no rivals, the reverse.

    Returns each panel's title and cells. Those with the same labels come together, to share them.
    """
    problems = by_problem(cells)
    if len(problems) < len(cells):
        panels = [(own[0].problem_name, {cell.procedure: cell for cell in own}) for own in problems]
    else:
        panels = [
            (procedure, {cell.problem_name: cell for cell in own})
            for procedure, own in grouped(cells, lambda cell: cell.procedure).items()
        ]
    alike: dict[tuple[str, ...], list[tuple[str, Members]]] = {}
    for title, members in panels:
        for labels in in_parts(list(members), most_labels):
            alike.setdefault(labels, []).append((title, {x: members[x] for x in labels}))
    return [panel for same in alike.values() for panel in same]


def in_parts(items: Sequence[Item], most: int) -> list[tuple[Item, ...]]:
    """As few parts as possible, of about equal length."""
    size = math.ceil(len(items) / math.ceil(len(items) / most)) if items else 1
    return [tuple(items[start : start + size]) for start in range(0, len(items), size)]
