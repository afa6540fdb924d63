"""The summary and the league as a run prints them, in 80 columns."""

from collections import Counter
from dataclasses import replace

from harness.report.cells import CellResults, cells_of, grouped, joined
from harness.report.columns import summary_measures
from harness.report.league import league_table
from harness.report.summary_table import caveats, problem_heading, replications_done, summary_rows
from harness.results.summary import StudyResults
from harness.tables import Table
from harness.tables.terminal import paragraph, terminal
from harness.text.formatting import target_label


def summary_text(results: StudyResults) -> str:
    """Each section has only the columns that it needs."""
    cells = cells_of(results)
    # It has no room for groups of columns.
    cells = [replace(cell, settings=replace(cell.settings, across="")) for cell in cells]
    blocks, shown = [], []
    for own in grouped(cells, problem_heading).values():
        shown += (measures := summary_measures(own, "terminal"))
        remarks = [text for cell in own for text in cell.study.remarks(cell.summary)]
        table = terminal(_section(own, measures))
        blocks.append("\n".join([table, *map(paragraph, remarks)]))
    notes = [f"{replications_done(cells)}, {results.summary['failed'].sum():,} failed."]
    if missing := len(cells) * results.manifest.replications - len(results.replications):
        notes.append(f"Incomplete: {missing:,} runs are missing, so these figures are not final.")
    if len(results.published):
        tally = Counter(results.published["verdict"])
        outcome = ", ".join(
            f"{tally[verdict]} {verdict}" for verdict in ("agrees", "close", "differs")
        )
        notes.append(f"Against {'; '.join(sorted({*results.published['citation']}))}: {outcome}.")
    notes += caveats(cells, list(dict.fromkeys(shown)))
    notes.append(_legend(cells, "Standard errors are in parentheses"))
    return "\n\n".join([*blocks, "\n".join(map(paragraph, notes))])


def _section(cells: list[CellResults], measures: list[str]) -> Table:
    """A target that all the rows share moves to the heading."""
    targets = {target_label(cell.summary) for cell in cells}
    shared = targets.pop() if len(targets) == 1 else ""
    unsteady = "" if all(cell.has_steady_state for cell in cells) else "no steady state"
    heading = joined([problem_heading(cells[0], shared), unsteady])
    return summary_rows(cells, measures, lambda _: heading, omit=["target"] if shared else [])


def league_text(results: StudyResults) -> str:
    """Empty unless the study is finished, and has several procedures on several processes."""
    if not results.complete or results.summary["process"].nunique() < 2:
        return ""
    if not (table := league_table(cells := cells_of(results), "terminal")):
        return ""
    note = _legend(cells, "rel.: the ratio to the best")
    return terminal(replace(table, note=note))


def _legend(cells: list[CellResults], start: str) -> str:
    star = "; * reconstructed" if any(cell.stored.reconstructed for cell in cells) else ""
    return f"{start}{star}. The report has the legend."
