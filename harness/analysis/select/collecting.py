"""From files and data frames to a dataset. Several files are replications."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager
from dataclasses import replace

from harness.analysis.findings import Code, Finding, Option
from harness.analysis.read.table import InputColumn, InputTable
from harness.analysis.select.checks.structure import check_across_runs
from harness.analysis.select.checks.values import check_values
from harness.analysis.select.column_plan import ColumnPlan, output_columns, plan_columns
from harness.analysis.select.rows import SelectedRows
from harness.analysis.select.series import FILE, ColumnChoices, Dataset, Series
from harness.analysis.select.splitting import Piece, Splitter
from harness.analysis.select.weighting import StepPath
from harness.errors import UsageError
from harness.formatting import counted

_FILES_LISTED = 3


def read_tables(
    tables: Sequence[tuple[str, AbstractContextManager[InputTable]]], choices: ColumnChoices
) -> Dataset:
    """Each table comes with its name, and is open only while it is read."""
    collector = Collector(choices, several_files=len(tables) > 1)
    for name, opened in tables:
        try:
            with opened as table:
                for part, plan in plan_tables(table, choices, len(tables) > 1):
                    collector.add(name, _read(part, plan), plan)
        except UsageError as error:
            if len(tables) == 1:
                raise
            raise UsageError(f"{name}: {error}") from None
    return collector.dataset()


def plan_tables(
    table: InputTable, choices: ColumnChoices, several_files: bool
) -> Iterator[tuple[InputTable, ColumnPlan]]:
    """The table itself or, of a collection of vectors, a table for each that is wanted."""
    if table.part is None:
        # Delays are declared linear too, just to be drawn so, and must not be weighted.
        if table.interpolation not in (None, "linear"):
            choices = replace(choices, time=choices.time or "1")
        yield table, plan_columns(table.columns, choices, several_files)
        return
    for column in output_columns(replace(choices, ratios=()), table.columns, {}, []).values():
        part = table.part(column)
        part.notes[:0] = table.notes
        yield from plan_tables(part, replace(choices, columns=[column.name]), several_files)


def _read(table: InputTable, plan: ColumnPlan) -> SelectedRows:
    # Labels stay text, since they are compared as written. Other numeric columns become floats.
    numeric = {c.index for c in (*plan.needed, *plan.checked) if c.numeric}
    numbers = sorted(numeric - {column.index for column in plan.labels})
    return SelectedRows(table, table.read(plan.to_read, numbers), plan)


class Collector:
    """Gathers the runs of each output in each group from any number of tables."""

    def __init__(self, choices: ColumnChoices, several_files: bool = False) -> None:
        self._choices, self._several_files = choices, several_files
        self._pieces: dict[str | None, dict[str, list[Piece]]] = {}
        self._columns: dict[str, InputColumn] = {}
        self._outputs: dict[str, None] = {}
        self._sources: dict[str, list[str]] = {}
        self._left_out = 0
        self._time: InputColumn | None = None

    def add(self, name: str, cells: SelectedRows, plan: ColumnPlan, whole: bool = True) -> None:
        self._plan, self._time = plan, plan.time or self._time
        self._outputs |= dict.fromkeys(plan.outputs)
        self._left_out += cells.total - cells.count
        self._sources.setdefault(name, []).append(reading_note(name, cells, plan, cells.count))
        mismatches = self._compare_with_first_file(plan)
        for piece in Splitter(cells, plan, name, whole).pieces():
            piece.findings = [*piece.findings, *mismatches]
            for key in piece.values:
                self._pieces.setdefault(piece.group, defaultdict(list))[key].append(piece)

    def _compare_with_first_file(self, plan: ColumnPlan) -> list[Finding]:
        first = {key: self._columns.setdefault(key, c) for key, c in plan.measures.items()}
        return [
            Finding("other_column", {"column": str(column), "first": str(first[key])})
            for key, column in plan.measures.items()
            if column.name.casefold() != first[key].name.casefold() and None not in plan.by
        ]

    def dataset(self) -> Dataset:
        plan = self._plan
        groups = {
            group: {key: self._series(key, group, pieces) for key, pieces in measures.items()}
            for group, measures in self._pieces.items()
        }
        for key, column in self._columns.items():
            if lacking := [group for group, series in groups.items() if key not in series]:
                raise UsageError(
                    f"{lacking[0]} has no {column.name!r}; choose with {Option('column')}"
                )
        by = ", ".join(FILE if c is None else c.name or str(c) for c in plan.by) or None
        dataset = Dataset(groups, [*self._outputs], plan.ratios, plan.controls, by)
        dataset.notes = self._notes(
            [max(group.values(), key=lambda s: bool(s.paths)) for group in groups.values()]
        )
        return dataset

    def _series(self, key: str, group: str | None, pieces: list[Piece]) -> Series:
        column, runs = self._columns[key], [piece.values[key] for piece in pieces]
        findings: list[Finding] = []
        codes: set[Code] = set()
        for piece in pieces:
            # Runs tend to share their structure, so each kind of fault is named once.
            fresh = {
                f.code: f for f in reversed(piece.structure.get(key, [])) if f.code not in codes
            }
            codes |= fresh.keys()
            file = piece.file if self._several_files else None
            findings += [replace(f, file=file) for f in (*piece.findings, *fresh.values())]
        findings += check_across_runs([piece.constants for piece in pieces], runs)
        findings += (own := check_values(runs, column.key))
        if column.rising and sum(map(len, runs)) > 10 and not own:
            findings.append(Finding("rising", {"column": str(column)}))
        series = Series(runs, column.name or column.index + 1, group, self._labels(pieces))
        series.findings = list(dict.fromkeys(findings))
        timed = [(p.times, p.values[key], p.interpolation) for p in pieces if p.times is not None]
        if timed:
            _weight_by_time(series, [StepPath(*path) for path in timed])
        return series

    def _labels(self, pieces: list[Piece]) -> list[str]:
        """The runs' names, by which scenarios are paired. A repeated number gets its file's."""
        if all(piece.label is None for piece in pieces):
            files_are_runs = self._several_files and None not in self._plan.by
            return [piece.file for piece in pieces if files_are_runs]
        numbers = [piece.label or "1" for piece in pieces]
        if len(set(numbers)) == len(numbers):
            return numbers
        return [f"{number} of {p.file}" for number, p in zip(numbers, pieces, strict=True)]

    def _notes(self, groups: list[Series]) -> list[str]:
        notes = [note for notes in list(self._sources.values())[:_FILES_LISTED] for note in notes]
        if (more := len(self._sources) - _FILES_LISTED) > 0:
            notes.append(f"Read {counted(more, 'more file')}.")
        if self._left_out:
            notes.append(f"{Option('where')} left out {counted(self._left_out, 'row')}.")
        if self._time:
            widths = _span([series.slice_width or 0 for series in groups], ".4g")
            notes.append(
                f"Weighted by time from {self._time}: an observation is a slice of {widths} "
                "time units."
            )
        if groups[0].replicated:
            counts = _span([len(series.runs) for series in groups], ",")
            lengths = _span([length for series in groups for length in series.lengths], ",")
            holder = "Each group has" if len(groups) > 1 else "The data hold"
            runs = "run" if counts == "1" else "runs"
            values = "value" if lengths == "1" else "values"
            notes.append(f"{holder} {counts} {runs} of {lengths} {values}.")
        return notes


def reading_note(name: str, cells: SelectedRows, plan: ColumnPlan, count: int) -> str:
    columns = [
        f"the derived {column.name!r}" if column in plan.formulas else str(column)
        for column in dict.fromkeys(plan.measures.values())
    ]
    details = f" ({'; '.join(cells.notes)})" if cells.notes else ""
    source = "standard input" if name == "-" else name
    return f"Read {counted(count, 'value')} from {', '.join(columns)} of {source}{details}."


def _weight_by_time(series: Series, paths: list[StepPath]) -> None:
    """Replace each run by equal slices of time, about as many as it has events."""
    width = sum(path.duration for path in paths) / sum(len(path.times) - 1 for path in paths)
    series.paths, series.slice_width = paths, width
    series.hold([path.slice_means(max(1, round(path.duration / width))) for path in paths])


def _span(numbers: Sequence[float], style: str) -> str:
    return " to ".join(dict.fromkeys(format(x, style) for x in (min(numbers), max(numbers))))
