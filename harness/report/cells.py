"""Each cell with its summary, rows and names together, and the ways of grouping cells."""

import math
from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from harness.formatting import MISSING, is_set, request_label, target_label, value_and_error
from harness.report.families import pooled
from harness.report.nominal_level import Promise, judge_promises
from harness.report.settings import TableSettings, table_settings
from harness.results.manifest import StoredCell
from harness.results.summary import (
    StudyResults,
    measures_of,
    records,
    rows_by_cell,
    study_of,
    timed_rows,
)
from harness.studies.families import families, is_joint
from harness.studies.guards import JOINT
from harness.studies.outcomes import CellRows, has_answer
from harness.studies.study import MeasureColumn
from harness.studies.truth_error import Shifts, truth_shifts
from harness.tables import Entry
from procedures.interface import Array

_Key = TypeVar("_Key", bound=Hashable)

COUNTS = ("replications", "failed")
ERRORS = "Monte Carlo standard errors are in parentheses."
RECONSTRUCTED = "* Reconstructed: built partly on details that could not be verified."


@dataclass(frozen=True, eq=False)
class CellResults:
    stored: StoredCell
    summary: dict[str, Any]
    identity: dict[str, object]
    """The columns of the summary that name it."""
    rows: CellRows
    measures: dict[str, Array]
    problem: tuple[Hashable, ...]
    """Its identity apart from the procedure. Cells that share it ran on the same paths."""
    problem_name: str
    """As much of the problem as tells it from the study's others."""
    name: str
    """As much of the procedure and problem as tells it from the study's other cells."""
    promise: Promise | None
    published: dict[str, dict[str, Any]]
    """The comparison with a paper, by measure."""
    settings: TableSettings
    place: int
    """Its number, for `replay`."""
    shifts: Shifts
    family: "CellResults | None" = None
    """In a joint study, this and its fellows as one cell, which makes the promise for them."""

    @property
    def procedure(self) -> str:
        return self.label("procedure")

    @property
    def bare_procedure(self) -> str:
        """Without its swept settings, unless it has been given a name with them."""
        named = self.stored.columns["procedure"] in self.settings.names
        return self.label("procedure", () if named else self.stored.swept["procedure"])

    @property
    def process(self) -> str:
        return self.label("process")

    def label(self, group: str, without: Collection[str] = ()) -> str:
        """Its process or procedure, with the swept settings other than `without`."""
        label = self.settings.display(self.stored, group, without)
        return starred(label, self.stored) if group == "procedure" else label

    @property
    def has_steady_state(self) -> bool:
        return bool(has_answer(self.summary))

    @property
    def succeeded(self) -> int:
        return self.summary["replications"] - self.summary["failed"]

    @property
    def warnings(self) -> int:
        """How many runs ended with a warning from the procedure."""
        return round(self.value("warned") * self.succeeded) if self.has("warned") else 0

    @property
    def has_precision(self) -> bool:
        return self.has("precision") or self.has("absolute_precision")

    def value(self, column: str) -> float:
        return self.summary.get(column, math.nan)

    def has(self, column: str) -> bool:
        return math.isfinite(self.value(column))

    def entry(self, column: MeasureColumn) -> Entry:
        if column.measure in COUNTS:
            return Entry(f"{self.summary[column.measure]:,}")
        return entry_of(self.value(column.measure), self.value(f"{column.measure}_se"), column)

    def numbers(self, columns: Iterable[MeasureColumn]) -> dict[str, float]:
        names = [column.measure + suffix for column in columns for suffix in ("", "_se")]
        return {name: self.summary[name] for name in names if name in self.summary}


def entry_of(value: float, error: float, column: MeasureColumn) -> Entry:
    """A count that never varies, such as a fixed sample size, gets no decimals."""
    if error == 0 and not column.percent and abs(value) < 1e9 and value == round(value):
        return Entry(f"{round(value):,}")
    text, aside = value_and_error(value, error, percent=column.percent)
    return Entry(text, "" if aside in (MISSING, "0") else aside)


def note_on(cells: Iterable[CellResults], *sentences: str) -> str:
    """A table's note, which ends by explaining any star."""
    reconstructed = RECONSTRUCTED if any(cell.stored.reconstructed for cell in cells) else ""
    return " ".join(filter(None, (*sentences, reconstructed)))


def cells_of(results: StudyResults) -> list[CellResults]:
    study, summaries = study_of(results), records(results.summary)
    needed = timed_rows(results).drop(columns=["process", "procedure", "message"])
    rows = list(rows_by_cell(results.manifest, needed))
    measures = [measures_of(study, own) for own in rows]
    shifts = truth_shifts(study, summaries, rows)
    cells = _cells(results, range(len(rows)), summaries, rows, measures, shifts)
    if not is_joint(summaries[0]):
        return cells
    members = families(summaries)
    parts = [pooled(places, summaries, rows, measures) for places in members]
    summaries, rows, measures = (list(part) for part in zip(*parts, strict=True))
    firsts = [places[0] for places in members]
    joint = [{k: v for k, v in shifts[i].items() if k.startswith(JOINT)} for i in firsts]
    wholes = _cells(results, firsts, summaries, rows, measures, joint)
    for whole, places in zip(wholes, members, strict=True):
        for i in places:
            cells[i] = replace(cells[i], promise=None, family=whole)
    return cells


def judged_cells(cells: Iterable[CellResults]) -> list[CellResults]:
    """What is tested, ranked and paired: the cells or, in a joint study, their families."""
    return list(dict.fromkeys(cell.family or cell for cell in cells))


def _cells(
    results: StudyResults,
    places: Sequence[int],
    summaries: list[dict[str, Any]],
    rows: list[CellRows],
    measures: list[dict[str, Array]],
    shifts: list[Shifts],
) -> list[CellResults]:
    study, described = study_of(results), [results.manifest.cells[place] for place in places]
    promises = judge_promises(summaries, measures, shifts, _on_a_budget(results))
    settings = table_settings(results.config)
    processes = [settings.display(stored, "process") for stored in described]
    problem_names = _problem_names(summaries, processes)
    several_procedures = len({summary["procedure"] for summary in summaries}) > 1
    several_problems = len(set(problem_names)) > 1
    published: dict[str, dict[str, Any]] = defaultdict(dict)
    for comparison in records(results.published):
        published[comparison["cell"]][comparison["measure"]] = comparison
    cells = []
    for i, (stored, summary) in enumerate(zip(described, summaries, strict=True)):
        problem = tuple(
            summary[column] if is_set(summary.get(column)) else None
            for column in (*study.identity, "family")
            if column != "procedure"
        )
        named = several_procedures or stored.reconstructed or not several_problems
        procedure = starred(settings.display(stored, "procedure"), stored) if named else ""
        where = problem_names[i] if several_problems or not several_procedures else ""
        cells.append(
            CellResults(
                stored=stored,
                summary=summary,
                identity={name: summary[name] for name in (*study.identity, "reconstructed")},
                rows=rows[i],
                measures=measures[i],
                problem=problem,
                problem_name=problem_names[i],
                name=joined([procedure, where]),
                promise=promises[i],
                published=published[stored.key],
                settings=settings,
                place=places[i],
                shifts=shifts[i],
            )
        )
    return cells


def _on_a_budget(results: StudyResults) -> set[int]:
    """The selection cells whose procedure has a `budget` setting, as OCBA does.

    With unknown variances, no fixed number of observations can guarantee a level.
    """
    if results.manifest.study != "selection":
        return set()
    nodes = results.config.get("procedure") or {}
    return {
        i
        for i, cell in enumerate(results.manifest.cells)
        if ((nodes.get(cell.procedure) or {}) | cell.swept["procedure"]).get("budget") is not None
    }


def starred(name: str, stored: StoredCell) -> str:
    return f"{name}*" if stored.reconstructed else name


def _problem_names(summaries: list[dict[str, Any]], processes: list[str]) -> list[str]:
    def request(summary: dict[str, Any], *columns: str) -> str:
        return request_label({column: summary.get(column) for column in columns})

    parts = [
        (
            process,
            target_label(summary),
            request(summary, "confidence", "joint_confidence"),
            request(summary, "precision", "absolute_precision", "delta"),
            family_label(summary),
        )
        for summary, process in zip(summaries, processes, strict=True)
    ]
    varying = [i for i, values in enumerate(zip(*parts, strict=True)) if len(set(values)) > 1]
    return [joined(own[i] for i in varying or (0, 1)) or "no precision target" for own in parts]


def family_label(summary: dict[str, Any]) -> str:
    """Empty unless the cell is one of a family."""
    family = summary.get("family")
    return f"family {family}" if family and family != target_label(summary) else ""


def joined(parts: Iterable[str]) -> str:
    return ", ".join(part for part in parts if part)


def grouped(
    cells: Iterable[CellResults], key: Callable[[CellResults], _Key]
) -> dict[_Key, list[CellResults]]:
    groups: dict[_Key, list[CellResults]] = {}
    for cell in cells:
        groups.setdefault(key(cell), []).append(cell)
    return groups


def by_problem(cells: Iterable[CellResults]) -> list[list[CellResults]]:
    return list(grouped(cells, lambda cell: cell.problem).values())
