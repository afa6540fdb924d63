"""Every table of a report, and what the pick's and the failures' tables hold."""

import re
from dataclasses import replace

import pandas as pd

from harness.report.cells import CellResults, cells_of, note_on, note_on_stars
from harness.report.league import league_table
from harness.report.misses import misses_table
from harness.report.paired import paired_table
from harness.report.paper_table import paper_table
from harness.report.pick import Pick, criteria
from harness.report.report_table import ReportTable
from harness.report.summary_table import summary_table
from harness.results.folder import TABLES
from harness.results.summary import StudyResults, records
from harness.tables import Entry, Row
from harness.text.formatting import MISSING

_LONGEST_MESSAGE = 200
_LONGEST_LABEL = 60


def tables_of(
    results: StudyResults, cells: list[CellResults], choices: list[Pick]
) -> list[ReportTable]:
    settings = cells[0].settings
    paper = paper_table(cells) if settings.style == "paper" else None
    tables = (
        _league(results, cells),
        replace(summary_table(cells), printed=paper),
        _choice(choices),
        paired_table(cells),
        misses_table(cells),
        _failures(cells, results.replications),
    )
    # The label names the study, so that tables of several studies can share a document.
    study = re.sub(r"[^A-Za-z0-9_]+", "-", results.manifest.name)[:_LONGEST_LABEL].strip("-")
    labels = {name: f"tab:{study}-{name}" for name in TABLES} | settings.label
    return [
        replace(each, title=settings.caption.get(each.name, each.title), label=labels[each.name])
        for each in filter(None, tables)
    ]


def _league(results: StudyResults, cells: list[CellResults]) -> ReportTable | None:
    """Its numbers keep the study's own names, as those of every table do."""
    if not (table := league_table(cells)):
        return None
    unnamed = cells[0].settings.names and league_table(cells_of(replace(results, config={})))
    printed = league_table(cells, "printed")
    return replace(table, numbers=(unnamed or table).numbers, printed=printed)


def _choice(choices: list[Pick]) -> ReportTable | None:
    if not choices:
        return None
    first = choices[0].rivals[0]
    measures = [*criteria(first), first.promise.measure if first.promise else "sample_size"]
    rows, numbers = [], []
    for choice in choices:
        problem, best = choice.rivals[0], choice.best
        pick = choice.methods[best] if best else choice.verdict
        contenders = "; ".join(choice.methods[cell] for cell in choice.contenders)
        entries = [best.entry(measure) if best else Entry(MISSING) for measure in measures]
        rows.append(Row([choice.name, pick, contenders], entries))
        numbers.append(
            (best or problem).identity
            | (best.numbers(measures) if best else {"procedure": "", "reconstructed": None})
            | {"not_clearly_behind": "; ".join(c.summary["procedure"] for c in choice.contenders)}
            | {"verdict": choice.verdict, "n": choice.size}
        )
    rule = "The least MSE among procedures that never failed."
    if first.promise:
        tie = ", or at equal sizes the least interval score," if len(criteria(first)) > 1 else ""
        rule = (
            f"The least average sample size{tie} among procedures whose {first.promise.words} is "
            "not clearly below nominal. The pick's own 95% interval must also rule out a shortfall "
            "of 2 points. A procedure that missed the precision, or whose intervals are far too "
            "wide, is out. A failed run is charged the worst result on the same path."
        )
    rule += (
        " It must be ahead of the rest by a paired t test, at 95% over all pairs on its problem. "
        "Otherwise the pick is undecided. Fixed samples compete only at equal n."
    )
    rivals = [cell for choice in choices for cell in choice.rivals]
    return ReportTable(
        ["problem", "pick", "contenders"],
        [*map(first.heading, measures)],
        {"": rows},
        "The procedure to pick",
        note_on(rivals, rule),
        name="choice",
        numbers=pd.DataFrame(numbers),
    )


def _failures(cells: list[CellResults], replications: pd.DataFrame) -> ReportTable | None:
    failed = replications[replications["status"] != "ok"]
    if failed.empty:
        return None
    kinds = failed.groupby(["cell", "status"], sort=False, as_index=False).agg(
        runs=("replication", "size"), first=("replication", "first"), message=("message", "first")
    )
    places = {cell.stored.key: i for i, cell in enumerate(cells)}
    rows, numbers = [], []
    for kind in records(kinds.fillna("")):
        place = places[kind.pop("cell")]
        message = kind["message"]
        if len(message) > _LONGEST_MESSAGE:
            message = message[:_LONGEST_MESSAGE] + "..."
        entries = [Entry(f"{kind['runs']:,}"), Entry(str(place)), Entry(str(kind["first"]))]
        rows.append(Row([cells[place].name, kind["status"], message], entries))
        numbers.append(cells[place].identity | {"cell_number": place} | kind)
    replay = "To see why: python -m harness replay DIR --cell CELL --replication FIRST."
    return ReportTable(
        ["where", "status", "first message"],
        ["runs", "cell", "first"],
        {"": rows},
        "Failed runs",
        f"{replay} {note_on_stars(c for c in cells if c.summary['failed'])}".strip(),
        name="failures",
        numbers=pd.DataFrame(numbers),
    )
