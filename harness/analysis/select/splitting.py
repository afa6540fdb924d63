"""Splits one table's rows into groups and runs, and checks the structure of each run."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from harness.analysis.findings import Finding, Option
from harness.analysis.read.numbers import BadCell
from harness.analysis.read.table import MAX_RUNS, InputColumn
from harness.analysis.select.checks.sample import Indices, RowSample
from harness.analysis.select.checks.structure import check_repeats, check_run
from harness.analysis.select.checks.totals import labelled_summary, unlabelled_summary
from harness.analysis.select.column_plan import ColumnPlan
from harness.analysis.select.rows import SelectedRows
from harness.errors import UsageError
from harness.formatting import counted
from procedures.interface import Array

_MAX_LABELS = {"by": 1000, "replication": MAX_RUNS}
# The limit on runs x outputs x other columns. Past it, later runs' structure is not checked.
_MOST_CHECKS = 4000

RowIndex = Indices | slice


@dataclass
class Piece:
    """One run of one group, with an entry of `values` and of `structure` for each measure."""

    file: str
    group: str | None
    label: str | None
    values: dict[str, Array]
    times: Array | None
    interpolation: str | None
    findings: list[Finding]
    structure: dict[str, list[Finding]] = field(default_factory=dict)
    constants: dict[str, str] = field(default_factory=dict)


class Splitter:
    def __init__(
        self, cells: SelectedRows, plan: ColumnPlan, name: str, whole: bool = True
    ) -> None:
        """`name` is the file's. A table that is not `whole` has no closing rows to look for."""
        self._cells, self._plan, self._name, self._whole = cells, plan, name, whole
        self._sample: RowSample = cells.sample()
        numbers = {column: cells.numbers(column) for column in {*plan.measures.values()}}
        self._values = {key: numbers[column] for key, column in plan.measures.items()}
        self._times = cells.numbers(plan.time) if plan.time else None
        self._labels = {c: cells.labels(c) for c in (*plan.by, plan.replication) if c}
        self._checks_left = _MOST_CHECKS

    def pieces(self) -> Iterator[Piece]:
        by_group = any(self._plan.by) and self._sample.stride == 1
        everything, closing = self._without_summary(slice(0, self._cells.count), not by_group)
        for group, rows in self._groups(everything, self._plan.by):
            findings = [*self._cells.findings, *closing]
            if by_group:
                rows, own = self._without_summary(rows, True)
                findings += own
            runs: Sequence[tuple[str | None, RowIndex]] = [(None, rows)]
            if self._plan.replication:
                runs = self._split(rows, self._plan.replication, "replication")
            elif self._cells.runs is not None:
                runs = [(str(i + 1), part) for i, part in _parts(rows, self._cells.runs[rows])]
            for label, run in runs:
                values = {key: column[run] for key, column in self._values.items()}
                timing = self._run_times(run, label), self._cells.interpolation
                piece = Piece(self._name, group or None, label, values, *timing, findings)
                self._check(piece, run)
                yield piece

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
            place = self._cells.place(_table_row(rows, int((codes == labels.index("")).argmax())))
            why = f", so {Option(option)} cannot place its row"
            raise BadCell(f"{place} of {column}", "", more=why).with_remedy(column.key)
        return [(labels[code], part) for code, part in _parts(rows, codes)]

    def _sample_positions(self, rows: RowIndex) -> Indices:
        """Where these rows are in the sample, for those that it holds."""
        sampled = self._sample.rows
        if isinstance(rows, slice):
            return np.flatnonzero(sampled < rows.stop)
        places = np.searchsorted(sampled, rows)
        return places[sampled[places] == rows]

    def _without_summary(self, rows: RowIndex, warn: bool) -> tuple[RowIndex, list[Finding]]:
        if not self._whole:
            return rows, []
        members, columns = self._sample_positions(rows), self._plan.measures
        features = [f[members] for f in self._sample.features if f.column not in columns.values()]
        length = rows.stop if isinstance(rows, slice) else len(rows)
        if count := max(map(labelled_summary, features), default=0):
            place = self._cells.place(_table_row(rows, end := length - count))
            dropped = Finding("summary_dropped", {"place": place, "rows": counted(count, "row")})
            return slice(0, end) if isinstance(rows, slice) else rows[:end], [dropped]
        for key, column in columns.items() if warn else ():
            if found := unlabelled_summary(self._values[key][rows], features):
                place = f"{self._cells.place(_table_row(rows, length - found[0]))} of {column}"
                return rows, [Finding("summary_kept", {"place": place, "statistic": found[1]})]
        return rows, []

    def _run_times(self, rows: RowIndex, label: str | None) -> Array | None:
        if self._times is None:
            return None
        times, column = self._times[rows], self._plan.time
        if (backwards := times[1:] < times[:-1]).any():
            step = int(backwards.argmax())
            hint = f"; if runs are stacked, give {Option('replication')} or {Option('by')}"
            place = self._cells.place(_table_row(rows, step + 1))
            raise UsageError(
                f"time runs backwards at {place} of {column}, from {times[step]:.10g} to "
                f"{times[step + 1]:.10g}{'' if label else hint}"
            )
        if times[-1] == times[0]:
            raise UsageError(f"no time passes in {column}" + (f" in run {label}" if label else ""))
        return times

    def _check(self, piece: Piece, rows: RowIndex) -> None:
        sample, members = self._sample, self._sample_positions(rows)
        for feature in sample.features if len(members) else ():
            codes = feature.codes[members]
            if (codes == codes[0]).all():
                piece.constants[feature.column.key] = feature.label(int(members[0]))
        if self._checks_left <= 0:
            return
        self._checks_left -= len(self._values) * max(1, len(sample.features))
        place = self._cells.place
        for key, column in self._plan.measures.items():
            piece.structure[key] = check_run(
                sample,
                members,
                column,
                self._values[key],
                place,
                piece.times is not None,
                piece.interpolation == "linear",
            ) or check_repeats(
                piece.values[key], lambda i: place(_table_row(rows, i)), sample.features, members
            )


def _parts(rows: RowIndex, codes: NDArray[np.int32]) -> Iterator[tuple[int, Indices]]:
    order, counts = np.argsort(codes, kind="stable"), np.bincount(codes)
    present = np.flatnonzero(counts)
    parts = np.split(
        order if isinstance(rows, slice) else rows[order], counts[present].cumsum()[:-1]
    )
    return zip(present.tolist(), parts, strict=True)


def _table_row(rows: RowIndex, i: int) -> int:
    return i if isinstance(rows, slice) else int(rows[i])
