"""Replays stored rows in this process, printing what the procedure does."""

import faulthandler
import logging
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from harness.config.plan import Cell, Plan, stored_plan
from harness.engine.copies import unused_copy
from harness.engine.fingerprint.keys import cell_keys
from harness.engine.fingerprint.sources import CodeReader
from harness.formatting import cell_label, is_set
from harness.results.summary import Results, matching_cells
from harness.sample_paths import Meter, Replication
from procedures.interface import STEP_LOG


def replay(stored: Results, rows: list[dict[str, Any]]) -> bool:
    """True if none of them raised."""
    plan = stored_plan(stored.config, stored.manifest.name, stored.folder)
    places = matching_cells(stored, [cell.columns for cell in plan.cells])
    keys = cell_keys(plan, CodeReader())
    outcomes = []
    for row in rows:
        place = places[stored.manifest.keys.index(row["cell"])]
        print(f"{cell_label(row)}, replication {row['replication']}")
        if keys[place] != row["cell"]:
            print("The code or a library has changed since this row was stored.")
        outcomes.append(_replay_row(plan, plan.cells[place], row["replication"]))
        was = _values(plan, row) if row["status"] == "ok" else f"{row['status']}: {row['message']}"
        print(f"stored:   {was}\n")
    return all(outcomes)


def _replay_row(plan: Plan, cell: Cell, index: int) -> bool:
    options = plan.options
    run = Replication(
        cell.process.instance, options.seed, index, options.max_observations, unused_copy
    )
    with run, _showing_steps():
        meter = Meter(run)
        try:
            row = plan.study.record(unused_copy(cell.procedure.instance), cell.request, meter)
        except (Exception, SystemExit):
            traceback.print_exc(file=sys.stdout)
            return False
    print(f"replayed: {_values(plan, row | {'sample_size': meter.total})}")
    return True


def _values(plan: Plan, row: dict[str, Any]) -> str:
    names = [name for name, kind in plan.study.row_types.items() if kind != "floats"]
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
