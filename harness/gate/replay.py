"""Replays stored rows in this process, printing what the procedure does."""

import faulthandler
import logging
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import numpy as np
import pandas as pd

from harness.config.plan import Cell, Plan
from harness.config.stored import stored_plan
from harness.engine.row_maker import RowMaker
from harness.engine.tasks import TIMED_OUT, RawRow, Task, Workload
from harness.errors import UsageError, suggestion
from harness.gate import working_tree
from harness.gate.baseline import FIRST_ROWS, load_rows
from harness.gate.identity import differing_columns
from harness.results import rows as row_tables
from harness.results.files import replacing
from harness.results.folder import load
from harness.results.summary import StudyResults, matching_cells, records
from harness.sampling.sample_paths import Meter
from harness.studies import extras
from harness.tables.terminal import paragraph
from harness.text.formatting import cell_label, is_set, printable
from procedures.interface import STEP_LOG, Array

_MOST_PLOTTED = 12
_CAUSES = "Has the code, a default, a library or a file changed, or are random numbers unseeded?"


def replay_rows(
    folder: Path, cell: int | None, procedure: str | None, number: int | None, plot: Path | None
) -> bool:
    """True if no row failed. `number` is the replication's, and `plot` a file for the figure."""
    stored = (load_rows if (folder / FIRST_ROWS).exists() else load)(folder)
    rows = records(_chosen_rows(stored, cell, procedure, number))
    if plot:
        _check_plot(plot, len(rows))
    all_ran, drawn = True, []
    with working_tree.preferred([stored]):
        plan = stored_plan(stored.config, stored.manifest.name, stored.folder)
        places = matching_cells(stored, [each.columns for each in plan.cells])
        for row in rows:
            own = plan.cells[places[stored.manifest.keys.index(row["cell"])]]
            fresh, runs = _replay_row(plan, own, row)
            all_ran &= fresh is not None
            if plot:
                drawn.append(((fresh or own.columns) | {"replication": row["replication"]}, runs))
            print(printable(f"stored:   {_values(plan, row)}"))
            if columns := _differences(plan, row, fresh):
                print(paragraph(f"The replay differs in {', '.join(columns)}. {_CAUSES}"))
            print()
    if plot:
        from harness.report.figures.replayed import replay_figure

        figure = replay_figure(drawn)
        try:
            with replacing(plot) as partial:
                figure.savefig(partial, format=plot.suffix[1:].lower())
        except OSError as error:
            raise UsageError(f"cannot write {plot}: {error.strerror}. Give another file.") from None
        print(printable(f"The figure is in {plot}."))
    return all_ran


def _chosen_rows(
    stored: StudyResults, cell: int | None, procedure: str | None, replication: int | None
) -> pd.DataFrame:
    rows, cells = stored.replications, stored.manifest.cells
    if cell is not None:
        if not 0 <= cell < len(cells):
            raise UsageError(f"--cell must be from 0 to {len(cells) - 1}, not {cell}")
        rows = rows[rows["cell"] == cells[cell].key]
    if procedure is not None:
        keys = [c.key for c in cells if procedure in (c.procedure, c.columns["procedure"])]
        if not keys:
            hint = suggestion(procedure, [c.procedure for c in cells])
            raise UsageError(f"{stored.folder} has no procedure '{procedure}'. {hint}")
        rows = rows[rows["cell"].isin(keys)]
    if replication is None and len(failures := rows[rows["status"] != "ok"]):
        return failures.head(1)
    rows = rows[rows["replication"] == (replication or 0)]
    if rows.empty:
        raise UsageError(
            f"{stored.folder} has no such row: its replications go from 0 to "
            f"{stored.manifest.replications - 1}, as far as it has their rows"
        )
    return rows


def _check_plot(plot: Path, count: int) -> None:
    if plot.suffix.lower() not in (".png", ".pdf", ".svg"):
        raise UsageError(f"--plot takes a file that ends in .png, .pdf or .svg, not {plot}")
    if not plot.parent.is_dir():
        raise UsageError(f"--plot: there is no folder {plot.parent}; make it first")
    if count > _MOST_PLOTTED:
        raise UsageError(
            f"--plot draws up to {_MOST_PLOTTED} cells, not {count}; choose one with --cell"
        )


class _ShowingRowMaker(RowMaker):
    """Prints tracebacks, and keeps what the procedure read, even if it fails."""

    def __init__(self, workload: Workload, task: Task) -> None:
        super().__init__(workload, task)
        self.runs: list[Array] = []

    def record(self, procedure: object, request: object, meter: Meter) -> RawRow:
        try:
            return super().record(procedure, request, meter)
        finally:
            run = meter.replication
            for name, length in meter.used.items():
                with suppress(Exception):  # the model failed, as the traceback will show
                    self.runs.append(run.path(run.process, name, name).first(length))

    def failure(self, error: BaseException) -> RawRow:
        print(printable("".join(traceback.format_exception(error))), end="")
        return super().failure(error)


def _replay_row(plan: Plan, cell: Cell, stored: RawRow) -> tuple[RawRow | None, list[Array]]:
    """The new row, or None if it failed; and the runs that the procedure read."""
    print(printable(f"{cell_label(stored)}, replication {stored['replication']}"))
    options, cells = plan.options, {"": (cell.procedure.instance, cell.request)}
    workload = Workload(
        plan.study, cell.process.instance, cells, options.seed, options.max_observations
    )
    maker = _ShowingRowMaker(workload, Task(0, ("",), (stored["replication"],), watched=True))
    if stored["status"] == TIMED_OUT:
        print("This ran past time_limit; Ctrl-C stops it and shows where it is.")
    try:
        with _showing_steps():
            [row] = maker.make()
    except KeyboardInterrupt as interrupt:
        if stored["status"] != TIMED_OUT:
            raise
        row = maker.failure(interrupt)
    if warned := row.get("python_warnings"):
        print(printable(f"  {warned}"))
    if row["status"] != "ok":
        return None, maker.runs
    table = row_tables.to_table(plan.study, [row])
    fresh = cell.columns | records(extras.with_columns(table.to_pandas()))[0]
    print(printable(f"replayed: {_values(plan, fresh)}"))
    return fresh, maker.runs


def _differences(plan: Plan, stored: RawRow, fresh: RawRow | None) -> list[str]:
    if fresh is None or stored["status"] != "ok":
        return ["status"] if (fresh is None) == (stored["status"] == "ok") else []
    before, after = ({name: np.array([row[name]]) for name in row} for row in (stored, fresh))
    return differing_columns(plan.study, before, after)


def _values(plan: Plan, row: RawRow) -> str:
    if row["status"] != "ok":
        return f"{row['status']}: {row['message']}"
    types = plan.study.row_types
    names = [name for name in types if types[name] != "floats" and name != "extras"]
    names += [name for name in row if name.startswith(extras.PREFIX)]
    present = [n for n in (*names, "sample_size") if is_set(row.get(n)) and row[n] != ""]
    return ", ".join(
        f"{name} {row[name] if isinstance(row[name], str) else format(row[name], '.10g')}"
        for name in present
    )


@contextmanager
def _showing_steps() -> Iterator[None]:
    sys.stdout.flush()
    if sys.__stderr__ is not None:
        faulthandler.enable(sys.__stderr__)  # a row that crashed its worker will crash us too
    handler = logging.StreamHandler(sys.stdout)
    handler.setFormatter(logging.Formatter("  %(message)s"))
    level = STEP_LOG.level
    STEP_LOG.addHandler(handler)
    STEP_LOG.setLevel(logging.DEBUG)
    try:
        yield
    finally:
        STEP_LOG.removeHandler(handler)
        STEP_LOG.setLevel(level)
