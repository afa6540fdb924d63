"""Works out which of a table's columns the options name, before any row is read."""

import math
from collections.abc import Sequence
from contextlib import suppress

from harness.analysis.findings import Option
from harness.analysis.options import FILE, Options
from harness.analysis.read.columns import RUN_NAME, Filter, find_column, listing
from harness.analysis.read.table import InputColumn
from harness.analysis.select.checks.sample import clock_and_label_columns
from harness.analysis.select.formulas import Formula
from harness.errors import UsageError

ALL = "all"


class ColumnPlan:
    """`measures` are the columns to analyse, by the name that the user gave ("" if none).

    `outputs` are the names whose results were asked for; the others serve ratios and controls.
    In `by`, None stands for the file. `checked` are read only to check the table's structure.
    `to_read` has the indices of all these in the table, and `numbers` those to read as floats.
    """

    def __init__(self, given: Sequence[InputColumn], options: Options, several_files: bool) -> None:
        columns = list(given)
        self.formulas: dict[InputColumn, Formula] = {}
        for text in options.derive:
            formula = Formula(text, columns)
            columns.append(formula.column)
            self.formulas[formula.column] = formula
        # Tests of equality come first, since they leave out the empty cells that the others refuse.
        self.filters = sorted(
            (Filter(text, columns) for text in options.where),
            key=lambda f: (f.column in self.formulas, f.comparison not in ("=", "!=")),
        )
        self.time, self.replication = (
            None if name is None else find_column(columns, name, option)
            for name, option in ((options.time, "time"), (options.replication, "replication"))
        )
        by_file = several_files or not _exists(columns, FILE)
        self.by = [
            None if name == FILE and by_file else find_column(columns, name, "by")
            for name in options.by
        ]
        keys = [column for column in (*self.by, self.replication, self.time) if column]
        self.ratios = [_split_ratio(text, columns) for text in options.ratio]
        self.controls = dict(map(_split_control, options.control))
        controls = {name: find_column(columns, name, "control") for name in self.controls}
        fixed = [condition.column for condition in self.filters if condition.comparison == "="]
        taken = [*keys, *fixed, *controls.values()]
        outputs = output_columns(options, columns, self.formulas, taken)
        terms = {name: find_column(columns, name, "ratio") for pair in self.ratios for name in pair}
        self.outputs, self.measures = [*outputs], outputs | controls | terms
        if len({*keys}) < len(keys) or {*keys} & {*self.measures.values()}:
            raise UsageError(
                f"{Option('column')}, {Option('time')}, {Option('by')} and {Option('replication')} "
                "must name different columns"
            )
        if {*outputs.values()} & {*controls.values()}:
            raise UsageError(f"{Option('control')} must name another column than the output")
        pooled = [find_column(columns, name, "pool") for name in options.pool]
        self.checked = clock_and_label_columns([column for column in given if column not in pooled])
        self.to_read, self.numbers = self._indices()

    def _indices(self) -> tuple[list[int], set[int]]:
        inputs = [c for formula in self.formulas.values() for c in formula.inputs.values()]
        tested = [condition.column for condition in self.filters]
        # Labels stay text, since they are compared as written.
        matched = [f.column for f in self.filters if f.comparison in ("=", "!=")]
        labels = {*self.by, self.replication, *matched}
        named = [*self.measures.values(), *labels, self.time, *tested, *inputs, *self.checked]
        used = {column for column in named if column and column not in self.formulas}
        numbers = {column.index for column in used if column.numeric and column not in labels}
        return sorted(column.index for column in used), numbers


def output_columns(
    options: Options,
    columns: Sequence[InputColumn],
    formulas: dict[InputColumn, Formula],
    taken: list[InputColumn],
) -> dict[str, InputColumn]:
    numeric = [column for column in columns if column.numeric and column not in taken]
    if ALL in options.column and not any(column.name == ALL for column in columns):
        named = [find_column(columns, name, "column") for name in options.column if name != ALL]
        found = [c for c in numeric if c in named or not (c.rising or RUN_NAME.fullmatch(c.name))]
        if not found:
            raise UsageError(
                f"{Option('column')} all finds only clocks and labels:{listing(columns)}"
            )
        return {column.key: column for column in found}
    if options.column:
        names = {find_column(columns, name, "column"): name for name in options.column}
        return {name: column for column, name in names.items()}
    if options.ratio:
        return {}
    inputs = [column for formula in formulas.values() for column in formula.inputs.values()]
    derived = {c.name: c for c in formulas if c not in taken and c not in inputs}
    return derived or {"": _only_output(numeric, columns)}


def _only_output(numeric: list[InputColumn], columns: Sequence[InputColumn]) -> InputColumn:
    """The one column that can be meant. A clock or a run number is never assumed to be it."""
    if len(numeric) > 1:
        raise UsageError(
            f"several columns hold numbers; choose with {Option('column')}:{listing(numeric)}"
        )
    if not numeric:
        raise UsageError(f"no column of numbers is left to analyse; there are:{listing(columns)}")
    column = numeric[0]
    if len(columns) > 1 and (column.rising or RUN_NAME.fullmatch(column.name)):
        raise UsageError(
            f"only {column} holds numbers, and it looks like a clock or a counter; choose with "
            f"{Option('column')}:{listing(columns)}"
        )
    return column


def _exists(columns: Sequence[InputColumn], name: str) -> bool:
    with suppress(UsageError):
        return bool(find_column(columns, name, ""))
    return False


def _split_ratio(text: str, columns: Sequence[InputColumn]) -> tuple[str, str]:
    """A name may itself hold a slash, so the split that leaves two columns is taken."""
    pairs = [(text[:i].strip(), text[i + 1 :].strip()) for i, x in enumerate(text) if x == "/"]
    if not pairs:
        raise UsageError(f"{Option('ratio')} takes two columns, such as cost/served, not {text!r}")
    return next((pair for pair in pairs if all(_exists(columns, x) for x in pair)), pairs[0])


def _split_control(text: str) -> tuple[str, float]:
    name, _, mean = text.rpartition("=")
    with suppress(ValueError):
        if name and math.isfinite(float(mean)):
            return name.strip(), float(mean)
    raise UsageError(
        f"{Option('control')} takes a column and its known mean, as in service=1, not {text!r}"
    )
