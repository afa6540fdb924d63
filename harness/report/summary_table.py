"""The summary table: a row for each cell, and beneath it any paper's figures."""

import math
from collections.abc import Callable, Collection, Hashable, Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from harness.report.cells import CellResults, by_problem, joined, judged_cells, note_on
from harness.report.columns import summary_measures
from harness.report.report_table import ReportTable
from harness.results.published import comparison as published
from harness.studies.measures import COUNTS, words_for
from harness.studies.study import label_of
from harness.tables import Entry, Row, Table, Tone
from harness.text.formatting import MISSING, counted, is_set, number, request_label, target_label

_EXPLAINED = {
    "silent_miss": "a wrong interval with no warning.",
    "interval_score": "the width plus 2/alpha times the distance of a miss; lower is better.",
    "seconds": "the procedure's own CPU time per run.",
}
_BLANK = Entry("")
_TONES: dict[str, Tone] = {"agrees": "good", "close": "doubtful", "differs": "bad"}


def summary_table(cells: list[CellResults]) -> ReportTable:
    measures = summary_measures(cells)
    numbers = [
        cell.identity
        | cell.numbers(["truth", *COUNTS, *measures])
        | ({"below_nominal": promise.broken} if (promise := (cell.family or cell).promise) else {})
        | {
            f"{measure}_{part}": comparison[part]
            for measure, comparison in cell.published.items()
            for part in ("published", "verdict", "margin")
        }
        for cell in cells
    ]
    title, note = f"Results of {replications_done(cells)}", summary_note(cells, measures)
    table = replace(summary_rows(cells, measures), title=title, note=note)
    return ReportTable(**vars(table), name="summary", numbers=pd.DataFrame(numbers))


def replications_done(cells: list[CellResults]) -> str:
    counts = sorted({cell.summary["replications"] for cell in cells})
    most = f"{counted(counts[-1], 'replication')} per cell"
    return f"{counts[0]:,} to {most}" if len(counts) > 1 else most


def problem_heading(cell: CellResults, target: str = "") -> str:
    return joined([cell.process, target, request_label(cell.summary), cell.family_label])


def _truth_label(cell: CellResults) -> str:
    if cell.value("truth_se") > 0:
        truth, error = cell.value("truth"), cell.value("truth_se")
        digits = 2 + math.floor(math.log10(abs(truth) or error)) - math.floor(math.log10(error))
        return f"{number(truth, digits)} ({number(error, 2)})"
    return number(cell.value("truth"), 5) if cell.has_steady_state else "none"


def summary_rows(
    cells: list[CellResults],
    measures: list[str],
    section: Callable[[CellResults], str] = problem_heading,
    plain: Callable[[CellResults, str], Entry] | None = None,
    omit: Collection[str] = (),
) -> Table:
    """A section for each process and request, in which the rivals for a target are neighbours.

    Each swept setting of a procedure has a column.
    `plain` gives entries in place of those with standard errors, and leaves out a paper's rows.
    `omit` may name "target" and "procedure", if they are shown in some other way.
    """
    entry, names = plain or _measured, cells[0].settings.names
    groups, lines = _lines(cells)
    # The truth names a row, unless the row's cells are of different processes.
    one_truth = all(len({cell.problem for cell in line.values()}) == 1 for line in lines.values())
    truths = ["truth"] if "truth" in measures and one_truth else []
    places = [(group, measure) for group in groups for measure in measures if measure not in truths]
    quantiles = all(cell.has("p") for cell in cells)
    targets = ["p" if quantiles else "target"] if "target" in cells[0].summary else []
    targets = [] if "target" in omit else targets
    named = "procedure" not in omit and any(rest.stored.procedure for rest in lines)
    swept = list(dict.fromkeys(key for rest in lines for key in rest.stored.swept["procedure"]))
    headings = [*(["procedure"] if named else []), *(names.get(key, key) for key in swept)]
    # A paper's figures need a column in which to say whose they are.
    if not (plain or headings) and any(cell.published for cell in cells):
        named, headings = True, [""]
    sections: dict[str, list[Row]] = {}
    for rivals in by_problem(lines):
        first = rivals[0]
        target = f"{first.value('p'):.12g}" if quantiles else target_label(first.summary)
        problem = [target for _ in targets] + [entry(first, truth).value for truth in truths]
        rows = sections.setdefault(section(first), [])
        for rest in rivals:
            line, settings = lines[rest], rest.stored.swept["procedure"]
            labels = [*problem, *([rest.bare_procedure] if named else [])]
            labels += [_setting_text(settings.get(key, "")) for key in swept]
            entries = [entry(line[g], c) if g in line else _BLANK for g, c in places]
            rows.append(Row(labels, entries))
            if not plain and any(cell.published.keys() & measures for cell in line.values()):
                quoted = [_quoted(line[g], c) if g in line else _BLANK for g, c in places]
                rows.append(Row([*("" for _ in labels[1:]), "paper"], quoted, True))
            problem = ["" for _ in problem]
    silent = [i for i, (_, measure) in enumerate(places) if measure == "silent_miss"]
    return Table(
        [*targets, *map(cells[0].heading, truths), *headings],
        [cells[0].heading(measure) for _, measure in places],
        sections,
        kept_with_previous=[i + step for i in silent for step in (1, 2)],
        spanners=[group for group, _ in places] if any(groups) else (),
    )


def _lines(cells: list[CellResults]) -> tuple[list[str], dict[CellResults, dict[str, CellResults]]]:
    """The groups of columns, and each row's cells by group, under a cell that names the row."""
    groups: dict[str, None] = {}
    naming: dict[Hashable, CellResults] = {}
    lines: dict[CellResults, dict[str, CellResults]] = {}
    for cell in cells:
        group, rest = _split_off(cell)
        groups[group] = None
        rest = naming.setdefault((rest.problem, rest.stored.columns["procedure"]), rest)
        lines.setdefault(rest, {})[group] = cell
    return list(groups), lines


def _split_off(cell: CellResults) -> tuple[str, CellResults]:
    """For `tables.across`: the heading of the cell's group, and the cell without what it says."""
    across, names, stored = cell.settings.across, cell.settings.names, cell.stored
    if not across:
        return "", cell
    if across == "procedure":
        heading = cell.label(across, stored.swept[across])
        stored = replace(stored, procedure="", reconstructed=False)
    elif across == "process":
        heading, stored = cell.label(across, stored.swept[across]), replace(stored, process="")
    else:
        name = names.get(across, across)
        values = [own[across] for own in stored.swept.values() if across in own]
        heading = joined(f"{name} = {_setting_text(x)}" for x in values) or f"{name} not swept"
    swept = {
        group: {key: value for key, value in own.items() if key != across}
        for group, own in stored.swept.items()
    }
    labels = {group: label_of(getattr(stored, group), own) for group, own in swept.items()}
    stored = replace(stored, swept=swept, columns=stored.columns | labels)
    return heading, replace(cell, stored=stored, summary=cell.summary | labels)


def _setting_text(value: object) -> str:
    return f"{value:,}" if type(value) is int else str(value)


def summary_note(cells: list[CellResults], measures: list[str]) -> str:
    sentences = [*caveats(cells, measures)]
    for measure in filter(_EXPLAINED.get, measures):
        sentences.append(f"{words_for(measure, cells[0].settings.names)}: {_EXPLAINED[measure]}")
    if not all(cell.has_steady_state for cell in cells):
        sentences.append("With no steady state there is no true value, so any interval is wrong.")
    compared = [row for c in cells for name, row in c.published.items() if name in measures]
    if sources := {row["citation"] for row in compared}:
        sentences.append(f"paper: {'; '.join(sorted(sources))}.")
        sentences.append(published.legend(pd.DataFrame(compared)))
    return note_on(cells, *sentences)


def caveats(cells: list[CellResults], measures: list[str]) -> Iterator[str]:
    """What a reader must know not to misread a figure. A terminal prints these too."""
    tested = ["joint_coverage", *measures]
    promises = [c.promise for c in judged_cells(cells) if c.promise and c.promise.measure in tested]
    if any(promise.broken for promise in promises):
        yield "low: below nominal by an exact binomial test, at 95% over all cells."
    if not all(promise.made for promise in promises):
        yield "A procedure with a fixed budget promises no level, and is not tested."
    for measure in measures:
        if measure != "truth" and not any(is_set(c.value(measure)) for c in cells):
            yield f"No run has a value for {measure}."
    yield from about_truths(cells)


def about_truths(cells: list[CellResults]) -> Iterator[str]:
    if any(cell.value("truth_se") > 0 for cell in cells):
        yield "The truth has a standard error too, and the measures' errors include its effect."
    if moved := [cell for cell in cells if "coverage" in cell.shifts]:
        cell = max(moved, key=lambda cell: np.ptp(cell.shifts["coverage"]))
        rates = 100 * (cell.value("coverage") + np.append(cell.shifts["coverage"], 0))
        where = f" ({cell.name}, where it moves most)" if len(cells) > 1 else ""
        yield (
            f"Across the truth's 95% interval, coverage runs from {rates.min():.1f} to "
            f"{rates.max():.1f}%{where}."
        )


def _measured(cell: CellResults, measure: str) -> Entry:
    if measure == "truth":
        return Entry(_truth_label(cell))
    entry, promise = cell.entry(measure), (cell.family or cell).promise
    if promise and promise.measure == measure and promise.broken:
        return Entry(entry.value, entry.error, "low", "bad")
    return entry


def _quoted(cell: CellResults, measure: str) -> Entry:
    if not cell.stored.published or measure not in cell.published:
        return Entry("" if measure in COUNTS else MISSING)
    printed = cell.stored.published["figures"][measure]
    verdict = cell.published[measure]["verdict"]
    printed = f"{int(printed):,}" if printed.isdecimal() else printed
    return Entry(printed, "", verdict, _TONES.get(verdict, ""))
