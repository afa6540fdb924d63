"""Which measures the summary table shows, and under what headings."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Literal

from harness.formatting import is_set
from harness.report.cells import CellResults, by_problem
from harness.results.published import comparison as published
from harness.studies import STUDIES
from harness.studies.guards import judged_as
from harness.studies.interval import JOINT_COVERAGE
from harness.studies.study import MeasureColumn, Study

# The order of Table 1 in Lolos et al. (2022).
_QUANTILE_MEASURES = (
    *("abs_bias", "half_length", "rel_precision"),
    *("coverage", "batch_size", "sample_size"),
)
# A procedure that always warns or fails has no silent misses, so they never stand alone.
_SILENT = ("silent_miss", "warned", "failed")
_COLUMNS = {
    column.measure: column
    for column in (
        *(column for study in STUDIES.values() for column in study.optional),
        JOINT_COVERAGE,
        MeasureColumn("joint_sample_size", "longest run"),
        MeasureColumn("joint_silent_miss", "joint silent miss %", percent=True),
        MeasureColumn("joint_warned", "any warned %", percent=True),
        MeasureColumn("rmse", "RMSE"),
    )
}

Form = Literal["full", "terminal", "paper"]


def column_of(measure: str, names: dict[str, str]) -> MeasureColumn:
    column = _COLUMNS.get(measure) or published.column_of(measure)
    return replace(column, heading=names.get(measure, column.heading))


def judged_columns(columns: Sequence[MeasureColumn], cell: CellResults) -> list[MeasureColumn]:
    """Those that one of the `judged_cells` has, under the joint names if it is a family."""
    names = {column: judged_as(column.measure, cell.summary) for column in columns}
    return [
        column if name == column.measure else _COLUMNS[name]
        for column, name in names.items()
        if name in cell.measures or "family" not in cell.summary
    ]


def summary_columns(
    study: Study, cells: list[CellResults], form: Form = "full"
) -> list[MeasureColumn]:
    """No choice of columns hides that runs failed or fell short, or differ in number."""
    settings = cells[0].settings
    measures = list(settings.columns or _default_measures(study, cells, form))
    if "silent_miss" in measures:
        measures = [m for m in measures if m not in _SILENT[1:]]
        place = measures.index("silent_miss")
        measures[place : place + 1] = _SILENT
    measures += [column.measure for column in study.shortcomings([c.summary for c in cells])]
    if len({cell.summary["replications"] for cell in cells}) > 1:
        measures.append("replications")
    if any(cell.summary["failed"] for cell in cells):
        measures.append("failed")
    return [column_of(measure, settings.names) for measure in dict.fromkeys(measures)]


def _default_measures(study: Study, cells: list[CellResults], form: Form) -> list[str]:
    """A terminal has room for the study's main measures. A paper's table has only Table 1's."""
    quoted = [measure for cell in cells for measure in cell.published]
    measures = (
        ["truth"] if form != "terminal" or any(c.value("truth_se") > 0 for c in cells) else []
    )
    measures += [] if all(cell.has("truth") for cell in cells) else ["estimate"]
    # With no steady state there is no coverage, and the silent misses are the result.
    table_1 = form == "paper" and all(cell.has_steady_state for cell in cells)
    quantiles = any(cell.has("p") for cell in cells) and (quoted or form == "full")
    if across := cells[0].settings.across:  # few enough for the groups to stand side by side
        measures += [column.measure for column in study.table if column.measure != "abs_bias"]
    elif quantiles or (table_1 and "coverage" in cells[0].measures):
        measures += _QUANTILE_MEASURES
    else:
        measures += [column.measure for column in study.table]
    measures += [*quoted, "joint_coverage", "joint_sample_size"]
    if form == "full" and len(by_problem(cells)) < len(cells) and not (quoted or across):
        measures.append("interval_score")
    if not table_1:
        measures += [c.measure for c in study.further_columns([cell.summary for cell in cells])]
    return [
        measure
        for measure in measures
        if measure in ("truth", *quoted) or any(is_set(cell.value(measure)) for cell in cells)
    ]
