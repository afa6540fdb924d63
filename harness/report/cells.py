"""Each cell with its summary, rows and names together, and the ways of grouping cells."""

import math
from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any, TypeVar

import numpy as np

from harness.report.nominal_level import Promise, judge_promises
from harness.report.settings import TableSettings, table_settings
from harness.results.manifest import StoredCell
from harness.results.summary import StudyResults, records, rows_by_cell, study_of
from harness.studies.families import as_family, families, is_joint, pooled
from harness.studies.guards import JOINT
from harness.studies.measures import COUNTS, heading_of, is_percent
from harness.studies.outcomes import CellRows, has_answer, succeeded
from harness.studies.statistics import mean_with_error, with_error
from harness.studies.study import Study, measures_of
from harness.studies.truth_error import Shifts, truth_shifts
from harness.tables import Entry
from harness.text.formatting import MISSING, is_set, request_label, target_label, value_and_error
from procedures.interface import Array

_Item = TypeVar("_Item")
_Key = TypeVar("_Key", bound=Hashable)

_ERRORS = "Monte Carlo standard errors are in parentheses."
_RECONSTRUCTED = "* Reconstructed: built partly on details that could not be verified."
_POOLED = (
    "A family's sample size is its longest run, and its half-length and interval score are "
    "geometric means over its targets."
)


@dataclass(frozen=True, eq=False)
class CellResults:
    study: Study
    settings: TableSettings
    span: int
    """How many replications the study has begun."""
    place: int
    """Its number, for `replay`."""
    stored: StoredCell
    summary: dict[str, Any]
    rows: CellRows
    measures: dict[str, Array]
    shifts: Shifts
    published: dict[str, dict[str, Any]]
    """The comparison with a paper, by measure."""
    problem_name: str = ""
    """As much of the problem as tells it from the study's others."""
    name: str = ""
    """As much of the procedure and problem as tells it from the study's other cells."""
    promise: Promise | None = None
    family: "CellResults | None" = None
    """In a joint study, its family as one cell, which has the promise."""

    @property
    def identity(self) -> dict[str, object]:
        """The columns of the summary that name it."""
        return {name: self.summary[name] for name in (*self.study.identity, "reconstructed")}

    @cached_property
    def problem(self) -> tuple[Hashable, ...]:
        """Its identity apart from the procedure. Cells that share it ran on the same paths."""
        values = (self.summary.get(x) for x in (*self.study.identity, "family") if x != "procedure")
        return tuple(value if is_set(value) else None for value in values)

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
        return f"{label}*" if group == "procedure" and self.stored.reconstructed else label

    @property
    def family_label(self) -> str:
        """Empty unless the cell is one of a family."""
        family = self.summary.get("family")
        return f"family {family}" if family and family != target_label(self.summary) else ""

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

    def heading(self, measure: str) -> str:
        return heading_of(measure, self.settings.names)

    def entry(self, measure: str) -> Entry:
        if measure in COUNTS:
            return Entry(f"{self.summary[measure]:,}")
        return entry_of(self.value(measure), self.value(f"{measure}_se"), measure)

    def numbers(self, measures: Iterable[str]) -> dict[str, float]:
        names = [measure + suffix for measure in measures for suffix in ("", "_se")]
        return {name: self.summary[name] for name in names if name in self.summary}

    def by_replication(self, values: Array) -> Array:
        """A value for each of its rows, placed by replication. Where it has no row, NaN."""
        placed = np.full(self.span, np.nan)
        placed[self.rows["replication"]] = values
        return placed


def entry_of(value: float, error: float, measure: str) -> Entry:
    """A count that never varies, such as a fixed sample size, gets no decimals."""
    if error == 0 and not is_percent(measure) and abs(value) < 1e9 and value == round(value):
        return Entry(f"{round(value):,}")
    text, aside = value_and_error(value, error, percent=is_percent(measure))
    return Entry(text, "" if aside in (MISSING, "0") else aside)


def note_on(cells: Sequence[CellResults], *sentences: str) -> str:
    """A table's note, which also explains its parentheses, any family and any star."""
    pooled = _POOLED if any("family" in cell.summary and not cell.family for cell in cells) else ""
    return " ".join(filter(None, (_ERRORS, *sentences, pooled, note_on_stars(cells))))


def note_on_stars(cells: Iterable[CellResults]) -> str:
    return _RECONSTRUCTED if any(cell.stored.reconstructed for cell in cells) else ""


def cells_of(results: StudyResults) -> list[CellResults]:
    study, settings = study_of(results), table_settings(results.config)
    needed = results.replications.drop(columns=["process", "procedure", "message"])
    span = 1 + int(needed["replication"].to_numpy().max(initial=0))
    rows = list(rows_by_cell(results.manifest, needed.assign(seconds=results.seconds)))
    summaries, measures = records(results.summary), [measures_of(study, own) for own in rows]
    shifts = truth_shifts(study, summaries, rows)
    published: dict[str, dict[str, Any]] = defaultdict(dict)
    for comparison in records(results.published):
        published[comparison["cell"]][comparison["measure"]] = comparison
    shared = partial(CellResults, study, settings, span)
    cells = [
        shared(i, stored, summaries[i], rows[i], measures[i], shifts[i], published[stored.key])
        for i, stored in enumerate(results.manifest.cells)
    ]
    if not is_joint(summaries[0]):
        return _with_promises(_named(cells), results.config)
    cells, members = _named(cells), families(summaries)
    wholes = [_family(cells[places[0]], *pooled(places, rows, measures)) for places in members]
    for whole, places in zip(_with_promises(_named(wholes), {}), members, strict=True):
        for place in places:
            cells[place] = replace(cells[place], family=whole)
    return cells


def judged_cells(cells: Iterable[CellResults]) -> list[CellResults]:
    """What is tested, ranked and paired: the cells or, in a joint study, their families."""
    return list(dict.fromkeys(cell.family or cell for cell in cells))


def _family(first: CellResults, rows: CellRows, measures: dict[str, Array]) -> CellResults:
    ok = succeeded(rows)
    summary = as_family(first.summary) | {"replications": len(ok), "failed": int(sum(~ok))}
    for name in (name for name in measures if not name.startswith(JOINT)):
        summary |= with_error(name, mean_with_error(measures[name]))
    shifts = {name: first.shifts[name] for name in first.shifts if name.startswith(JOINT)}
    return replace(first, summary=summary, rows=rows, measures=measures, shifts=shifts)


def _named(cells: list[CellResults]) -> list[CellResults]:
    problems = _problem_names(cells)
    rivalled, varied = len({c.summary["procedure"] for c in cells}) > 1, len(set(problems)) > 1
    named = []
    for cell, problem in zip(cells, problems, strict=True):
        who = cell.procedure if rivalled or cell.stored.reconstructed or not varied else ""
        where = problem if varied or not rivalled else ""
        named.append(replace(cell, problem_name=problem, name=joined([who, where])))
    return named


def _with_promises(cells: list[CellResults], config: dict[str, Any]) -> list[CellResults]:
    # With unknown variances, no selection on a fixed `budget`, as OCBA's is, can promise a level.
    nodes, selects = config.get("procedure") or {}, cells[0].study.name == "selection"
    settings = ((nodes.get(c.stored.procedure) or {}) | c.stored.swept["procedure"] for c in cells)
    exempt = {i for i, own in enumerate(settings if selects else ()) if own.get("budget")}
    promises = judge_promises([(c.summary, c.measures, c.shifts) for c in cells], exempt)
    return [replace(cell, promise=own) for cell, own in zip(cells, promises, strict=True)]


def _problem_names(cells: list[CellResults]) -> list[str]:
    def request(cell: CellResults, *columns: str) -> str:
        return request_label({column: cell.value(column) for column in columns})

    parts = [
        (
            cell.process,
            target_label(cell.summary),
            request(cell, "confidence", "joint_confidence"),
            request(cell, "precision", "absolute_precision", "delta"),
            cell.family_label,
        )
        for cell in cells
    ]
    varying = [i for i, values in enumerate(zip(*parts, strict=True)) if len(set(values)) > 1]
    return [joined(own[i] for i in varying or (0, 1)) or "no precision target" for own in parts]


def joined(parts: Iterable[str]) -> str:
    return ", ".join(part for part in parts if part)


def grouped(items: Iterable[_Item], key: Callable[[_Item], _Key]) -> dict[_Key, list[_Item]]:
    groups: dict[_Key, list[_Item]] = {}
    for item in items:
        groups.setdefault(key(item), []).append(item)
    return groups


def by_problem(cells: Iterable[CellResults]) -> list[list[CellResults]]:
    return list(grouped(cells, lambda cell: cell.problem).values())
