"""Deals cells into a limited number of panels, and says what did not fit."""

from dataclasses import dataclass

from harness.report.cells import Cell, by_problem, grouped
from harness.report.figures.panels import Style, series_styles

MOST_PANELS = 15
MOST_ROWS = 40
MOST_SERIES = 24


@dataclass(frozen=True)
class Panels:
    titles: list[str]
    labels: list[str]
    """The rows or series, the same in every panel."""
    members: list[dict[str, Cell]]
    """Each panel's cells by label."""
    left_out: str

    def styles(self, everything: list[Cell]) -> dict[str, Style]:
        """Dealt over the whole study, so that a series looks the same in every figure."""
        styles = series_styles(cell.problem_name for cell in everything)
        styles |= series_styles(cell.procedure for cell in everything)
        return {label: styles[label] for label in self.labels}


def arrange(cells: list[Cell], most_labels: int, most_panels: int = MOST_PANELS) -> Panels:
    """Procedures side by side in a panel for each problem; or, with no rivals, the reverse."""
    groups = by_problem(cells)
    if len(groups) < len(cells):
        titles = [group[0].problem_name for group in groups]
        members = [{cell.procedure: cell for cell in group} for group in groups]
    else:
        procedures = grouped(cells, lambda cell: cell.procedure)
        titles = list(procedures)
        members = [{cell.problem_name: cell for cell in group} for group in procedures.values()]
    members = members[:most_panels]
    labels = list(dict.fromkeys(label for panel in members for label in panel))[:most_labels]
    kept = {
        title: shown
        for title, panel in zip(titles, members, strict=False)
        if (shown := {label: panel[label] for label in labels if label in panel})
    }
    note = left_out(sum(map(len, kept.values())), len(cells))
    return Panels(list(kept), labels, list(kept.values()), note)


def left_out(shown: int, total: int, which: str = "the first") -> str:
    if shown == total:
        return ""
    return f" Only {shown:,} of {total:,} cells are drawn ({which}); the tables have them all."
