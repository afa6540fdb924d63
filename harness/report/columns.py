"""Which measures the summary table shows."""

from collections.abc import Iterable
from typing import Literal

from harness.report.cells import CellResults, by_problem
from harness.studies import extras
from harness.studies.guards import judged_as
from harness.studies.measures import TABLE_1
from harness.text.formatting import is_set

# A procedure that always warns or fails has no silent misses, so they never stand alone.
_SILENT = ("silent_miss", "warned", "failed")

Form = Literal["full", "terminal", "paper"]


def judged_measures(measures: Iterable[str], cell: CellResults) -> list[str]:
    """Those that one of the `judged_cells` has, under the joint names if it is a family."""
    names = (judged_as(measure, cell.summary) for measure in measures)
    return [name for name in names if name in cell.measures or "family" not in cell.summary]


def summary_measures(cells: list[CellResults], form: Form = "full") -> list[str]:
    """No choice of columns hides that runs failed or fell short, or differ in number."""
    measures = list(cells[0].settings.columns or _default_measures(cells, form))
    if "silent_miss" in measures:
        measures = [m for m in measures if m not in _SILENT[1:]]
        place = measures.index("silent_miss")
        measures[place : place + 1] = _SILENT
    needed = {
        "precision_met": any(cell.value("precision_met") < 1 for cell in cells),
        "never_stopped": any(cell.value("never_stopped") > 0 for cell in cells),
        "replications": len({cell.value("replications") for cell in cells}) > 1,
        "failed": any(cell.value("failed") for cell in cells),
    }
    return list(dict.fromkeys([*measures, *filter(needed.get, needed)]))


def _default_measures(cells: list[CellResults], form: Form) -> list[str]:
    """A terminal has room for the study's main measures. A paper's table has only Table 1's."""
    quoted, main = [measure for cell in cells for measure in cell.published], cells[0].study.table
    has_error = any(cell.value("truth_se") > 0 for cell in cells)
    measures = ["truth"] if form != "terminal" or has_error else []
    measures += [] if all(cell.has("truth") for cell in cells) else ["estimate"]
    # With no steady state there is no coverage, and the silent misses are the result.
    table_1 = form == "paper" and all(cell.has_steady_state for cell in cells)
    quantiles = any(cell.has("p") for cell in cells) and (quoted or form == "full")
    if across := cells[0].settings.across:  # few enough for the groups to stand side by side
        measures += [measure for measure in main if measure != "abs_bias"]
    else:
        measures += TABLE_1 if (quantiles or table_1) and "coverage" in main else main
    measures += [*quoted, "joint_coverage", "joint_sample_size"]
    if form == "full" and len(by_problem(cells)) < len(cells) and not (quoted or across):
        measures.append("interval_score")
    if not table_1:
        # Silent misses are left out where they would only repeat the coverage.
        differ = any(c.warnings or c.value("failed") or not c.has_steady_state for c in cells)
        measures += _SILENT[:2] if differ and "coverage" in main else ()
        measures += extras.among(cells[0].summary)
    always = ("truth", *quoted)
    return [x for x in measures if x in always or any(is_set(c.value(x)) for c in cells)]
