"""The league table: a row for each procedure, over all the problems of a study."""

import math
from typing import Any, Literal

import pandas as pd

from harness.report.cells import CellResults, judged_cells, note_on
from harness.report.report_table import ReportTable
from harness.report.standings import ProcedureStanding, divisions
from harness.results.summary import records
from harness.studies.statistics import with_error
from harness.tables import Entry, Row
from harness.text.formatting import MISSING, number

# Each column's heading, and its heading in a narrow table.
_HEADINGS = {
    "lowest_coverage": ("lowest coverage %", "min cover %"),
    "lowest_joint_coverage": ("lowest joint coverage %", "min cover %"),
    "lowest_good_selection": ("lowest within delta %", "min within delta %"),
    "highest_silent_miss": ("highest silent miss %", "max silent %"),
    "warned": ("warned %", "warn %"),
    "warned_when_easy": ("warned when easy %", "warn easy %"),
    "failed": ("failed %", "fail %"),
    "never_stopped": ("never stopped %", "cap %"),
    "precision_met": ("precision met %", "prec. met %"),
    "relative_sample_size": ("relative sample size", "rel. size"),
    "relative_interval_score": ("relative interval score", "rel. score"),
    "relative_mse": ("relative MSE", "rel. MSE"),
    "relative_seconds": ("relative CPU seconds", "rel. CPU"),
}
_RATES = ("warned", "warned_when_easy", "failed", "never_stopped", "precision_met")
# These columns appear only if some procedure has another value.
_FAULTLESS = {"never_stopped": 0, "precision_met": 1}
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
    judged = judged_cells(cells)
    promised = next((cell.promise.measure for cell in judged if cell.promise), None)
    numbers = pd.DataFrame(
        _numbers(each.heading, standing, promised) for each in found for standing in each.standings
    )
    shown = [x for x in _HEADINGS if x in numbers and any(numbers[x].dropna() != _FAULTLESS.get(x))]
    absent = [name + end for name in _HEADINGS.keys() - shown for end in ("", "_se", "_on")]
    numbers = numbers.drop(columns=absent, errors="ignore")
    placed = [name for name in shown if form == "full" and f"{name}_on" in numbers]
    held = ["rank", "held"] if numbers["judged"].any() else []
    sections: dict[str, list[Row]] = {}
    for own in records(numbers):
        entries = [_entry(name, own, form) for name in held + shown]
        entries = [Entry(entry.value) for entry in entries] if form == "terminal" else entries
        method = own["procedure"] + ("*" if own["reconstructed"] else "")
        row = Row([method, *(own[f"{name}_on"] for name in placed)], entries)
        sections.setdefault(own["division"] if len(found) > 1 else "", []).append(row)
    headings = [_HEADINGS[name] for name in shown]
    legend = "; ".join(f"{short}: {full}" for full, short in headings).replace(" %", "")
    sentences = [
        "" if form == "full" else f"{legend}.",
        *(_EXPLAINED.get(name, "") for name in held + shown),
        _RATIOS if any(name.startswith("relative") for name in shown) else "",
    ]
    return ReportTable(
        ["procedure", *(_HEADINGS[name][0].replace("%", "on") for name in placed)],
        held + [full if form == "full" else short for full, short in headings],
        sections,
        "" if form == "printed" else "The league",  # a printed table takes the full one's caption
        note_on(judged, *sentences),
        kept_with_previous=[i for i, name in enumerate(held + shown) if name in ("held", *_RATES)],
        name="league",
        numbers=numbers,
    )


def _numbers(division: str, standing: ProcedureStanding, promised: str | None) -> dict[str, object]:
    entries = standing.entries
    reconstructed = next(iter(entries)).stored.reconstructed
    numbers: dict[str, object] = {
        "division": division,
        "procedure": standing.method.removesuffix("*") if reconstructed else standing.method,
        "reconstructed": reconstructed,
        "problems": len(entries),
        "judged": standing.judged,
        "held": standing.held,
        "held_se": standing.held_error,
        "rank": standing.rank,
    }
    for word, measure, extreme in (("lowest", promised, min), ("highest", "silent_miss", max)):
        if measure:
            having = {cell: each.name for cell, each in entries.items() if cell.has(measure)}
            value = extreme((cell.value(measure) for cell in having), default=math.nan)
            at = [
                (having[c], c.value(f"{measure}_se")) for c in having if c.value(measure) == value
            ]
            (where, error), *tied = at or [(MISSING, math.nan)]
            numbers |= with_error(f"{word}_{measure}", (value, error))
            numbers[f"{word}_{measure}_on"] = f"{where}, and {len(tied):,} more" if tied else where
    for name, figure in standing.figures.items():
        numbers |= with_error(name, figure)
    return numbers


def _entry(name: str, numbers: dict[str, Any], form: str) -> Entry:
    value, error = numbers[name], numbers.get(f"{name}_se", 0)
    if name == "held":
        of = " of " if form == "full" else "/"
        return Entry(f"{value:,}{of}{numbers['judged']:,}", f"{error:.1f}")
    if name == "rank" or not 0 <= value < 1e9:
        return Entry(number(value, 1))
    scale, decimals = (1, (value < 10) + (value < 100)) if name.startswith("relative") else (100, 1)
    text, aside = (f"{scale * x:,.{decimals}f}" for x in (value, error))
    return Entry(text, aside if error > 0 else "")
