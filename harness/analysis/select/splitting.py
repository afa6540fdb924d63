"""Splits one table's rows into groups and runs, and checks the structure of each run."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import NDArray

from harness.analysis.findings import Finding, Option
from harness.analysis.read.numbers import BadCell
from harness.analysis.read.table import LIMITS, InputColumn
from harness.analysis.select.checks.clocks import check_repeats, check_restarts
from harness.analysis.select.checks.copies import Mask, copied_rows, written_twice
from harness.analysis.select.checks.labels import check_duplicated, check_kinds, check_pooled
from harness.analysis.select.checks.sample import Indices
from harness.analysis.select.checks.states import event_clocks
from harness.analysis.select.checks.totals import labelled_summary, unlabelled_summary
from harness.analysis.select.column_plan import ColumnPlan
from harness.analysis.select.rows import SelectedRows
from harness.analysis.select.weighting import StepPath
from harness.errors import UsageError
from harness.text.formatting import counted
from procedures.interface import Array

_MAX_LABELS = {"by": 1000, "replication": LIMITS["runs"]}
# The limit on runs x outputs x other columns. Past it, later runs' structure is not checked.
_MOST_CHECKS = 4000
_FEWEST_CHECKED_ROWS = 4

RowIndex = Indices | slice


@dataclass
class Run:
    """One run of one output. `constants` are the other columns that keep one value throughout."""

    file: str
    label: str | None
    values: Array
    path: StepPath | None
    findings: list[Finding]
    structure: list[Finding]
    constants: dict[str, str]


class Splitter:
    def __init__(self, cells: SelectedRows, plan: ColumnPlan, name: str) -> None:
        """`name` is the file's."""
        self._cells, self._plan, self._name = cells, plan, name
        self._sample = cells.sample()
        self._values = {column: cells.numbers(column) for column in plan.measures.values()}
        self._times = cells.numbers(plan.time) if plan.time else None
        self._labels = {c: cells.labels(c) for c in (*plan.by, plan.replication) if c}
        self._checks_left = _MOST_CHECKS

    def runs(self) -> Iterator[tuple[str | None, str, Run]]:
        """Each run of each output, after its group and the output's name."""
        runs = list(self._rows_of_runs())
        copies = self._copies([rows for _, _, rows, _ in runs]) if self._times is None else {}
        for group, label, rows, findings in runs:
            members, times = self._sample_positions(rows), self._run_times(rows, label)
            constants = self._sample.constants(members)
            for key, column in self._plan.measures.items():
                values, mode = self._values[column][rows], self._cells.interpolation
                path = None if times is None else StepPath(times, values, mode)
                place, structure = partial(self._place, rows), []
                if column in copies:
                    clock, repeated = copies[column]
                    structure = written_twice(clock, repeated[rows], values, place)
                if self._checks_left > 0:
                    self._checks_left -= max(1, len(features := self._sample.features))
                    structure = self._check(column, members, structure)
                    structure = structure or check_repeats(values, place, features, members)
                run = Run(self._name, label, values, path, findings, structure, constants)
                yield group or None, key, run

    def _rows_of_runs(self) -> Iterator[tuple[str, str | None, RowIndex, list[Finding]]]:
        by_group = any(self._plan.by) and self._sample.stride == 1
        everything, closing = self._without_summary(slice(0, self._cells.count), not by_group)
        for group, rows in self._groups(everything, self._plan.by):
            rows, own = self._without_summary(rows, True) if by_group else (rows, [])
            runs: Sequence[tuple[str | None, RowIndex]] = [(None, rows)]
            if self._plan.replication:
                runs = self._split(rows, self._plan.replication, "replication")
            elif self._cells.runs is not None:
                runs = [(str(i + 1), part) for i, part in _parts(rows, self._cells.runs[rows])]
            for label, run in runs:
                yield group, label, run, [*self._cells.findings, *closing, *own]

    def _groups(
        self, rows: RowIndex, by: Sequence[InputColumn | None]
    ) -> Iterator[tuple[str, RowIndex]]:
        if not by:
            yield "", rows
            return
        for label, part in self._split(rows, by[0], "by") if by[0] else [(self._name, rows)]:
            for labels, group in self._groups(part, by[1:]):
                yield f"{label}, {labels}" if labels else label, group

    def _split(
        self, rows: RowIndex, column: InputColumn, option: str
    ) -> list[tuple[str, RowIndex]]:
        """The rows of each label, in the file's order, whether they are stacked or interleaved."""
        codes, labels = self._labels[column]
        codes = codes[rows]
        present = np.flatnonzero(np.bincount(codes))
        if len(present) > _MAX_LABELS[option]:
            raise UsageError(
                f"{Option(option)}: {column} has {len(present):,} values, over the limit of "
                f"{_MAX_LABELS[option]:,}"
            )
        if "" in labels and labels.index("") in present:
            place = self._place(rows, int((codes == labels.index("")).argmax()))
            why = f", so {Option(option)} cannot place its row"
            raise BadCell(f"{place} of {column}", "", more=why).with_remedy(column.key)
        return [(labels[code], part) for code, part in _parts(rows, codes)]

    def _place(self, rows: RowIndex, i: int) -> str:
        return self._cells.place(i if isinstance(rows, slice) else rows[i])

    def _sample_positions(self, rows: RowIndex) -> Indices:
        """Where these rows are in the sample, for those that it holds."""
        sampled = self._sample.rows
        if isinstance(rows, slice):
            return np.flatnonzero(sampled < rows.stop)
        places = np.searchsorted(sampled, rows)
        return places[sampled[places] == rows]

    def _without_summary(self, rows: RowIndex, warn: bool) -> tuple[RowIndex, list[Finding]]:
        members = self._sample_positions(rows)
        features = [f[members] for f in self._sample.features if f.column not in self._values]
        length = rows.stop if isinstance(rows, slice) else len(rows)
        if count := max(map(labelled_summary, features), default=0):
            place = self._place(rows, end := length - count)
            dropped = Finding("summary_dropped", {"place": place, "rows": counted(count, "row")})
            return slice(0, end) if isinstance(rows, slice) else rows[:end], [dropped]
        for column, values in self._values.items() if warn else ():
            if found := unlabelled_summary(values[rows], features):
                place = f"{self._place(rows, length - found[0])} of {column}"
                return rows, [Finding("summary_kept", {"place": place, "statistic": found[1]})]
        return rows, []

    def _run_times(self, rows: RowIndex, label: str | None) -> Array | None:
        if self._times is None:
            return None
        times, column = self._times[rows], self._plan.time
        if (backwards := times[1:] < times[:-1]).any():
            step = int(backwards.argmax())
            hint = f"; if runs are stacked, give {Option('replication')} or {Option('by')}"
            place = self._place(rows, step + 1)
            raise UsageError(
                f"time runs backwards at {place} of {column}, from {times[step]:.10g} to "
                f"{times[step + 1]:.10g}{'' if label else hint}"
            )
        if times[-1] == times[0]:
            raise UsageError(f"no time passes in {column}" + (f" in run {label}" if label else ""))
        return times

    def _copies(self, runs: Sequence[RowIndex]) -> dict[InputColumn, tuple[InputColumn, Mask]]:
        """For each output with steps written twice: the clock, and the table's rows that repeat."""
        parts = [rows for rows in runs if not isinstance(rows, slice)]
        order = np.concatenate(parts) if parts else runs[0]
        starts, found = np.cumsum([*map(len, parts[:-1])], dtype=int), {}
        varied = [feature.column for feature in self._sample.features if feature.distinct > 1]
        ties = {column: self._cells.ties(column, order) for column in varied}
        for column, values in self._values.items():
            others = {other: ties[other] for other in varied if other != column}
            if copied := copied_rows(values[order], starts, others):
                repeats = np.zeros(len(values), bool)
                repeats[order] = np.r_[False, copied[1]]
                found[column] = copied[0], repeats
        return found

    def _check(self, column: InputColumn, members: Indices, copies: list[Finding]) -> list[Finding]:
        """The most specific sign that a run's rows in the sample are not like observations.

        `copies` is the warning of steps written twice, which mislead the checks of leading rows.
        """
        findings: list[Finding] = []
        for view, stride in self._sample.views(members):
            if len(rows := self._sample.rows[view]) < _FEWEST_CHECKED_ROWS:
                continue
            features = [f[view] for f in self._sample.features if f.column != column]
            features, values = [f for f in features if f.distinct > 1], self._values[column][rows]
            found = (check_duplicated(features, values) or copies) if stride == 1 else []
            found = found or check_pooled(features, values, rows) or check_kinds(features, values)
            found = found or check_restarts(features, rows, self._cells.place, stride)
            if not found and self._times is None and stride == 1:
                linear = self._cells.interpolation == "linear"
                clocks = event_clocks(features, values, column.name, linear)
                remedies = tuple((clock.option("time"),) for clock in clocks)
                found = [Finding("unweighted", remedies=remedies)] if remedies else []
            findings += found
        # In evenly spaced rows, interleaved runs look like kinds.
        findings += copies
        return sorted(findings, key=lambda f: (f.code != "duplicated", f.code != "pooled"))[:1]


def _parts(rows: RowIndex, codes: NDArray[np.int32]) -> Iterator[tuple[int, Indices]]:
    order, counts = np.argsort(codes, kind="stable"), np.bincount(codes)
    present = np.flatnonzero(counts)
    parts = np.split(
        order if isinstance(rows, slice) else rows[order], counts[present].cumsum()[:-1]
    )
    return zip(present.tolist(), parts, strict=True)
