"""From a table to the runs to analyse: choose, filter, split into replications, weight by time."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from harness.analysis.totals import ends_with_its_sum, summary_row
from harness.analysis.weighting import StepPath
from harness.errors import UsageError
from harness.readers.columns import (
    RUN_NAME,
    Filter,
    clock_column,
    find_column,
    label_codes,
    only_numeric_column,
)
from harness.readers.header import TIME_NAME
from harness.readers.numbers import is_text, to_numbers
from harness.readers.table import Column, Table
from procedures.interface import Array

RowIndices = NDArray[np.intp] | slice

_MAX_RUNS = 100_000
_MAX_STATES = 1000


@dataclass(frozen=True)
class Choices:
    """The flags that say which data to take."""

    column: str | None = None
    where: Sequence[str] = ()
    replication: str | None = None
    time: str | None = None


@dataclass
class Series:
    """The runs to analyse. Under time weighting, an observation is a slice of `slice_width`."""

    column: Column
    values_read: int
    runs: list[Array]
    labels: list[str]
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    replication: Column | None = None
    time: Column | None = None
    slice_width: float | None = None
    rows_filtered_out: int = 0


class _Cells:
    """The rows that are still in, which remember their places in the file."""

    def __init__(self, table: Table, columns: Sequence[Column]) -> None:
        self.table = table
        self.rows = table.read(sorted({column.index for column in columns}))
        self.cells = dict(self.rows.cells)
        self.warnings = [*table.warnings, *self.rows.warnings]
        self.total = len(next(iter(self.cells.values())))
        self.kept: NDArray[np.intp] | None = None

    def place(self, row: int) -> str:
        return self.rows.place(int(row if self.kept is None else self.kept[row]))

    def numbers(self, column: Column) -> Array:
        cells = self.cells[column.index]
        if pa.types.is_duration(cells.type):
            return self.times(column)
        try:
            return to_numbers(
                cells,
                lambda row: f"{self.place(row)} of {column}",
                self.table.decimal,
                self.table.point_may_group,
            )
        except (pa.ArrowNotImplementedError, pa.ArrowInvalid):
            raise UsageError(f"{column} holds {cells.type}, not numbers") from None

    def times(self, column: Column) -> Array:
        """Numbers as they are; ISO dates, clock times and durations in seconds."""
        cells = self.cells[column.index]
        if column.numeric or not (is_text(cells) or pa.types.is_temporal(cells.type)):
            return self.numbers(column)
        import pandas as pd

        written = cells.to_pandas()
        if pa.types.is_duration(cells.type):
            elapsed = written
        elif ":" in str(written.iloc[0])[:4] or " days " in str(written.iloc[0]):
            elapsed = pd.to_timedelta(written.astype(str), errors="coerce")
        else:
            moments = pd.to_datetime(written, format="ISO8601", utc=True, errors="coerce")
            elapsed = moments - moments.min()
        if (missing := elapsed.isna().to_numpy()).any():
            row = int(missing.argmax())
            raise UsageError(
                f"{self.place(row)} of {column} holds {cells[row].as_py()!r}; a time must be a "
                "number, hh:mm:ss, or an ISO date such as 2024-03-01 12:30:00"
            )
        return elapsed.dt.total_seconds().to_numpy()

    def keep(self, condition: Filter) -> None:
        column = condition.column
        passes = condition.passes(
            self.cells[column.index], lambda: self.numbers(column), self.table.decimal
        )
        if not passes.any():
            raise UsageError(f"no row passes --where on {column}")
        if condition.comparison == "!=" and passes.all():
            self.warnings.append(
                f"no row has {condition.value!r} in {column}, so none was left out"
            )
        self.cells = {index: cells.filter(passes) for index, cells in self.cells.items()}
        self.kept = np.flatnonzero(passes) if self.kept is None else self.kept[passes]


def read_series(table: Table, choices: Choices, for_quantiles: bool) -> Series:
    columns = table.columns
    filters = [Filter.parse(text, columns) for text in choices.where]
    time, replication = (
        None if name is None else find_column(columns, name, flag)
        for name, flag in ((choices.time, "--time"), (choices.replication, "--replication"))
    )
    roles = [column for column in (time, replication) if column]
    if choices.column is None:
        fixed = [condition.column for condition in filters if condition.comparison == "="]
        column = only_numeric_column(columns, [*roles, *fixed])
    else:
        column = find_column(columns, choices.column, "--column")
    roles.append(column)
    if len(set(roles)) < len(roles):
        raise UsageError("--column, --time and --replication must name different columns")
    run_hint = next((c for c in columns if RUN_NAME.fullmatch(c.name) and c not in roles), None)
    clock_hint = None if time else clock_column(columns, roles)
    hints = [hint for hint in (columns[0], None if replication else run_hint, clock_hint) if hint]

    cells = _Cells(table, [*roles, *hints, *(condition.column for condition in filters)])
    for condition in filters:
        cells.keep(condition)
    cells.warnings += _check_summary_row(cells, columns[0])
    values = cells.numbers(column)
    labels, groups = _split_runs(cells, replication) if replication else ([""], [slice(None)])
    series = Series(
        column,
        len(values),
        [values[rows] for rows in groups],
        labels,
        [*table.notes, *cells.rows.notes],
        cells.warnings,
        replication,
        time,
        rows_filtered_out=cells.total - len(values),
    )
    series.warnings += _doubts(cells, series, values, run_hint, clock_hint)
    if choices.column in column.aliases and choices.column != column.name:
        series.warnings.append(f"{column.name!r} was read as part of the header, not as data")
    if time:
        _weight_by_time(series, cells, time, groups, for_quantiles)
    return series


def _check_summary_row(cells: _Cells, first: Column) -> list[str]:
    """A label among numbers is proof. Among names, Max may be one more name."""
    labels = cells.cells[first.index]
    if (row := summary_row(labels)) is None:
        return []
    label = labels[row].as_py()
    problem = f"{cells.place(row)} is labelled {label!r}, like a summary of the rows above it"
    remedy = f"delete it, or give --where '{_flag_value(first)}!={label}'"
    if first.numeric:
        raise UsageError(f"{problem}; {remedy}")
    return [f"{problem}, and was read as data; if it is one, {remedy}"]


def _split_runs(cells: _Cells, column: Column) -> tuple[list[str], list[RowIndices]]:
    """The rows of each run, in the file's order, whether the runs are stacked or interleaved."""
    codes, labels = label_codes(cells.cells[column.index])
    if "" in labels:
        row = int((codes == labels.index("")).argmax())
        raise UsageError(f"{cells.place(row)} of {column} is empty, so its run is not known")
    if len(labels) > _MAX_RUNS:
        raise UsageError(f"{column} names {len(labels):,} runs, over the limit of {_MAX_RUNS:,}")
    order = np.argsort(codes, kind="stable")
    return labels, list(np.split(order, np.cumsum(np.bincount(codes))[:-1]))


def _weight_by_time(
    series: Series, cells: _Cells, time: Column, groups: Sequence[RowIndices], for_quantiles: bool
) -> None:
    """Replace each run by equal slices of time, about as many as it has events."""
    all_times = cells.times(time)
    paths = []
    for label, rows, states in zip(series.labels, groups, series.runs, strict=True):
        times = all_times[rows]
        if (backwards := np.diff(times) < 0).any():
            step = int(backwards.argmax())
            row = np.arange(len(all_times))[rows][step + 1]
            hint = "" if series.replication else "; if runs are stacked, give --replication"
            raise UsageError(
                f"time runs backwards at {cells.place(row)} of {time}, from {times[step]:.10g} "
                f"to {times[step + 1]:.10g}{hint}"
            )
        if times[-1] == times[0]:
            raise UsageError(f"no time passes in {time}" + (f" in run {label}" if label else ""))
        paths.append(StepPath(times, states))
    width = sum(path.duration for path in paths) / sum(len(path.times) - 1 for path in paths)
    resample = StepPath.snapshots if for_quantiles else StepPath.slice_means
    series.runs = [resample(path, max(1, round(path.duration / width))) for path in paths]
    series.slice_width = width


def _doubts(
    cells: _Cells, series: Series, values: Array, run_hint: Column | None, clock: Column | None
) -> list[str]:
    """Signs that the file is not one run of equally weighted observations."""
    doubts = []
    if series.column.rising and len(values) > 10:
        doubts.append(
            f"{series.column} keeps rising, like a clock or a counter, so it may not be the output"
        )
    if ends_with_its_sum(values):
        doubts.append(
            f"{cells.place(len(values) - 1)} holds the sum of the values above it, and was read as "
            "data; if it is a total, delete it"
        )
    times = np.empty(0)
    if clock:
        with suppress(UsageError):  # a column that was not asked for may hold anything
            times = cells.numbers(clock)
    steps = np.diff(times)
    if not series.replication:
        runs = len(cells.cells[run_hint.index].unique()) if run_hint else 0
        if run_hint and 1 < runs < len(values):
            doubts.append(
                f"{run_hint} suggests {runs:,} stacked runs, which were analysed as one long run; "
                f"give --replication {_flag_value(run_hint)}"
            )
        elif clock and len(restarts := _restarts(times, steps)):
            doubts.append(
                f"{clock} starts again at {cells.place(restarts[0] + 1)}; if runs are stacked, "
                "give --replication, since they were analysed as one long run"
            )
    if clock and len(steps) and (TIME_NAME.match(clock.name) or not clock.name):
        forward = steps[steps > 0]
        irregular = len(forward) and forward.std() > 0.1 * forward.mean()
        head = values[:_MAX_STATES]
        if irregular and (head == np.round(head)).all():
            doubts.append(
                "every row counted equally; if this is a state logged at event times, such as a "
                f"queue length, give --time {_flag_value(clock)}"
            )
    return doubts


def _restarts(times: Array, steps: Array) -> NDArray[np.intp]:
    """Where a clock falls most of the way back to its start, not just a little out of order."""
    if not len(steps):
        return np.empty(0, np.intp)
    falls = np.flatnonzero(steps < -10 * np.abs(steps[:1000]).mean())
    origin = times.min()
    return falls[times[falls + 1] - origin < 0.1 * (times[falls] - origin)]


def _flag_value(column: Column) -> str:
    return column.name if column.name.isidentifier() else str(column.index + 1)
