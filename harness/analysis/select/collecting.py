"""From files and data frames to a dataset. Several files are replications."""

from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager
from dataclasses import replace

from harness.analysis.findings import Code, Finding, Option
from harness.analysis.options import FILE, Options
from harness.analysis.read.table import InputColumn, InputTable
from harness.analysis.select.checks.labels import check_across_runs
from harness.analysis.select.checks.values import check_values
from harness.analysis.select.column_plan import ColumnPlan, output_columns
from harness.analysis.select.rows import SelectedRows
from harness.analysis.select.series import Dataset, Series
from harness.analysis.select.splitting import Run, Splitter
from harness.errors import UsageError
from harness.text.formatting import counted

_FILES_LISTED = 3


def read_tables(
    tables: Sequence[tuple[str, AbstractContextManager[InputTable]]], options: Options
) -> Dataset:
    """Each table comes with its name, and is open only while it is read."""
    collector = _Collector(several_files=len(tables) > 1)
    for name, opened in tables:
        try:
            with opened as table:
                for part, plan in plan_tables(table, options, len(tables) > 1):
                    collector.add(name, part, plan)
        except UsageError as error:
            if len(tables) == 1:
                raise
            raise UsageError(f"{name}: {error}") from None
    return collector.dataset()


def plan_tables(
    table: InputTable, options: Options, several_files: bool
) -> Iterator[tuple[InputTable, ColumnPlan]]:
    """The table itself or, of a collection of vectors, a table for each that is wanted."""
    if table.part is None:
        # Delays are declared linear too, just to be drawn so, and must not be weighted.
        if table.interpolation not in (None, "linear"):
            options = replace(options, time=options.time or "1")
        yield table, ColumnPlan(table.columns, options, several_files)
        return
    for column in output_columns(replace(options, ratio=()), table.columns, {}, []).values():
        part = table.part(column)
        part.notes[:0] = table.notes
        yield from plan_tables(part, replace(options, column=[column.name]), several_files)


class _Collector:
    """Gathers the runs of each output in each group from any number of tables."""

    def __init__(self, several_files: bool) -> None:
        self._several_files = several_files
        self._runs: dict[str | None, dict[str, list[Run]]] = {}
        self._columns: dict[str, InputColumn] = {}
        self._outputs: dict[str, None] = {}
        self._sources: dict[str, list[str]] = {}
        self._left_out = 0
        self._time: InputColumn | None = None

    def add(self, name: str, table: InputTable, plan: ColumnPlan) -> None:
        rows = SelectedRows(table, table.read(plan.to_read, plan.numbers), plan)
        self._plan, self._time = plan, plan.time or self._time
        self._outputs |= dict.fromkeys(plan.outputs)
        self._left_out += rows.total - rows.count
        self._sources.setdefault(name, []).append(_reading_note(name, rows, plan))
        for key, column in plan.measures.items():
            first = self._columns.setdefault(key, column)
            if column.name.casefold() != first.name.casefold() and None not in plan.by:
                names = {"column": str(column), "first": str(first)}
                rows.findings.append(Finding("other_column", names))
        for group, key, run in Splitter(rows, plan, name).runs():
            self._runs.setdefault(group, {}).setdefault(key, []).append(run)

    def dataset(self) -> Dataset:
        plan = self._plan
        groups = {
            group: {key: self._series(key, group, runs) for key, runs in measures.items()}
            for group, measures in self._runs.items()
        }
        for key, column in self._columns.items():
            if lacking := [group for group, series in groups.items() if key not in series]:
                raise UsageError(
                    f"{lacking[0]} has no {column.name!r}; choose with {Option('column')}"
                )
        by = ", ".join(FILE if c is None else c.name or str(c) for c in plan.by) or None
        notes = self._notes([max(x.values(), key=lambda s: bool(s.paths)) for x in groups.values()])
        return Dataset(groups, [*self._outputs], plan.ratios, plan.controls, by, notes)

    def _series(self, key: str, group: str | None, runs: list[Run]) -> Series:
        column, values = self._columns[key], [run.values for run in runs]
        findings: list[Finding] = []
        codes: set[Code] = set()
        for run in runs:
            # Runs tend to share their structure, so each kind of fault is named once.
            fresh = [finding for finding in run.structure if finding.code not in codes]
            codes.update(finding.code for finding in fresh)
            file = run.file if self._several_files else None
            findings += [replace(finding, file=file) for finding in (*run.findings, *fresh)]
        findings += check_across_runs([run.constants for run in runs], values)
        findings += (own := check_values(values, column.key))
        if column.rising and sum(map(len, values)) > 10 and not own:
            findings.append(Finding("rising", {"column": str(column)}))
        series = Series(values, column.name or column.index + 1, group, self._labels(runs))
        series.findings = list(dict.fromkeys(findings))
        if paths := [run.path for run in runs if run.path]:
            series.weight_by_time(paths)
        return series

    def _labels(self, runs: list[Run]) -> list[str]:
        """The runs' names, by which scenarios are paired. A repeated number gets its file's."""
        if all(run.label is None for run in runs):
            files_are_runs = self._several_files and None not in self._plan.by
            return [run.file for run in runs if files_are_runs]
        numbers = [run.label or "1" for run in runs]
        if len(set(numbers)) == len(numbers):
            return numbers
        return [f"{number} of {run.file}" for number, run in zip(numbers, runs, strict=True)]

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


def _reading_note(name: str, rows: SelectedRows, plan: ColumnPlan) -> str:
    columns = [
        f"the derived {column.name!r}" if column in plan.formulas else str(column)
        for column in dict.fromkeys(plan.measures.values())
    ]
    source, count = "standard input" if name == "-" else name, counted(rows.count, "value")
    return f"Read {count} from {', '.join(columns)} of {source} ({'; '.join(rows.notes)})."


def _span(numbers: Sequence[float], style: str) -> str:
    return " to ".join(dict.fromkeys(format(x, style) for x in (min(numbers), max(numbers))))
