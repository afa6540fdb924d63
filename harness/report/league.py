"""The league table: a row for each procedure, over all the problems of a study."""

import math
from typing import Literal

import pandas as pd

from harness.formatting import MISSING, value_and_error
from harness.report.cells import ERRORS, CellResults, judged_cells, note_on
from harness.report.families import POOLED
from harness.report.report_table import ReportTable
from harness.report.standings import ProcedureStanding, divisions
from harness.results.summary import records
from harness.studies.statistics import with_error
from harness.studies.study import MeasureColumn
from harness.tables import Entry, Row

# Each column, with its heading for a narrow table.
_COLUMNS = {
    MeasureColumn("lowest_coverage", "lowest coverage %", True): "min cover %",
    MeasureColumn("lowest_joint_coverage", "lowest joint coverage %", True): "min cover %",
    MeasureColumn("lowest_good_selection", "lowest within delta %", True): "min within delta %",
    MeasureColumn("highest_silent_miss", "highest silent miss %", True): "max silent %",
    MeasureColumn("warned", "warned %", True): "warn %",
    MeasureColumn("warned_when_easy", "warned when easy %", True): "warn easy %",
    MeasureColumn("failed", "failed %", True): "fail %",
    MeasureColumn("never_stopped", "never stopped %", True): "cap %",
    MeasureColumn("precision_met", "precision met %", True): "prec. met %",
    MeasureColumn("relative_sample_size", "relative sample size"): "rel. size",
    MeasureColumn("relative_interval_score", "relative interval score"): "rel. score",
    MeasureColumn("relative_mse", "relative MSE"): "rel. MSE",
    MeasureColumn("relative_seconds", "relative CPU seconds"): "rel. CPU",
}
_RATES = ("warned", "warned_when_easy", "failed", "never_stopped", "precision_met")
# These columns appear only if some procedure has another value.
_FAULTLESS = {"never_stopped": 0, "precision_met": 1}
_MORE = "The report adds standard errors, and names each procedure's worst problems."
_EXPLAINED = {
    "held": (
        "Procedures are ranked by the problems on which they held. Those within Monte Carlo error "
        "of each other share a rank, and are ordered by the relative columns. To hold is to be "
        "wrong at most twice as often as the confidence allows, and never to miss the precision "
        "in silence. A run is right if it covers, at the precision or with a useful width. Where "
        "no answer exists, it is right if it warns or declines."
    ),
    "highest_silent_miss": "A silent miss is a wrong interval with no warning.",
    "warned_when_easy": "A problem is easy if half of the procedures cover it within 2 points.",
    "never_stopped": "A run that never stopped was capped.",
}
_RATIOS = (
    "A relative column is the ratio to the best procedure on each problem that has an answer, as "
    "a geometric mean; a run that fails or gives up is charged the worst result on the same path."
)


def league_table(
    cells: list[CellResults], form: Literal["full", "printed", "terminal"] = "full"
) -> ReportTable | None:
    """Only the full form names the worst problems. A terminal has no room for errors either."""
    if not (found := divisions(cells)):
        return None
    promised = next(
        (cell.promise.column.measure for cell in judged_cells(cells) if cell.promise), None
    )
    standings = [(each.heading, standing) for each in found for standing in each.standings]
    numbers = pd.DataFrame(_numbers(*each, promised) for each in standings)
    columns = [column for column in _COLUMNS if _is_shown(column.measure, numbers)]
    absent = [c.measure + end for c in _COLUMNS if c not in columns for end in ("", "_se", "_on")]
    numbers = numbers.drop(columns=absent, errors="ignore")
    placed = [column for column in columns if form == "full" and f"{column.measure}_on" in numbers]
    held = ["rank", "held"] if any(standing.judged for _, standing in standings) else []
    sections: dict[str, list[Row]] = {}
    for (division, standing), own in zip(standings, records(numbers), strict=True):
        entries = _held_entries(standing, form) if held else []
        for column in columns:
            error = 0 if form == "terminal" else own[f"{column.measure}_se"]
            entries.append(_entry(own[column.measure], error, column))
        labels = [standing.method, *(own[f"{column.measure}_on"] for column in placed)]
        sections.setdefault(division if len(found) > 1 else "", []).append(Row(labels, entries))
    shown = [*held, *(column.measure for column in columns)]
    legend = "; ".join(f"{_COLUMNS[c]}: {c.heading}".replace(" %", "") for c in columns)
    sentences = [
        "" if form == "full" else f"{legend}.",
        *(_EXPLAINED.get(name, "") for name in shown),
        POOLED if cells[0].family else "",
        "" if all(column.percent for column in columns) else _RATIOS,
    ]
    return ReportTable(
        ["procedure", *(f"{column.heading.removesuffix(' %')} on" for column in placed)],
        held + [column.heading if form == "full" else _COLUMNS[column] for column in columns],
        sections,
        "" if form == "printed" else "The league",  # a printed table takes the full one's caption
        note_on(cells, *sentences, _MORE if form == "terminal" else ERRORS),
        kept_with_previous=[i for i, name in enumerate(shown) if name in ("held", *_RATES)],
        name="league",
        numbers=numbers,
    )


def _is_shown(measure: str, numbers: pd.DataFrame) -> bool:
    return measure in numbers and any(numbers[measure].dropna() != _FAULTLESS.get(measure))


def _held_entries(standing: ProcedureStanding, form: str) -> list[Entry]:
    of = " of " if form == "full" else "/"
    error = "" if form == "terminal" else f"{standing.held_error:.1f}"
    return [Entry(str(standing.rank)), Entry(f"{standing.held:,}{of}{standing.judged:,}", error)]


def _numbers(division: str, standing: ProcedureStanding, promised: str | None) -> dict[str, object]:
    reconstructed = standing.entries[0][1].stored.reconstructed
    numbers: dict[str, object] = {
        "division": division,
        "procedure": standing.method.removesuffix("*") if reconstructed else standing.method,
        "reconstructed": reconstructed,
        "problems": len(standing.entries),
        "judged": standing.judged,
        "held": standing.held,
        "held_se": standing.held_error,
        "rank": standing.rank,
    }
    for word, measure, extreme in (("lowest", promised, min), ("highest", "silent_miss", max)):
        if measure:
            having = [(each.name, cell) for each, cell in standing.entries if cell.has(measure)]
            value = extreme((cell.value(measure) for _, cell in having), default=math.nan)
            at = [(x, c.value(f"{measure}_se")) for x, c in having if c.value(measure) == value]
            (where, error), *tied = at or [(MISSING, math.nan)]
            numbers |= with_error(f"{word}_{measure}", (value, error))
            numbers[f"{word}_{measure}_on"] = f"{where}, and {len(tied):,} more" if tied else where
    for name in _RATES:
        numbers |= with_error(name, getattr(standing, name))
    for name, ratio in standing.relative.items():
        numbers |= with_error(f"relative_{name}", ratio)
    return numbers


def _entry(value: float, error: float, column: MeasureColumn) -> Entry:
    if math.isnan(value):
        return Entry(MISSING)
    if column.percent or value < 1000:
        scale, decimals = (100, 1) if column.percent else (1, (value < 10) + (value < 100))
        text, aside = (f"{scale * x:.{decimals}f}" for x in (value, error))
    else:
        text, aside = value_and_error(value, error or math.nan)
    return Entry(text, aside if error > 0 else "")
