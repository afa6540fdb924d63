"""Carries out `truth=estimate`: lengthens long runs until their error is small enough."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from harness.api.run import Run
from harness.config.plan import Cell, Plan, with_estimated_truths
from harness.config.trees import Tree, branch
from harness.config.truths import ESTIMATED
from harness.engine.copies import is_shipped
from harness.engine.fingerprint.inputs import Inputs, changed_input
from harness.engine.fingerprint.keys import cell_keys
from harness.engine.fingerprint.sources import CodeReader, digest
from harness.engine.session import in_worker
from harness.loading.targets import target_setting
from harness.results.summary import StudyResults, rows_by_cell
from harness.studies import STUDIES
from harness.studies.long_runs import RUNS, LongRun, pooled_truth, unsoundness
from harness.studies.outcomes import CellRows, succeeded
from harness.studies.study import Component
from harness.text.formatting import number
from procedures import Request

Compute = Callable[[Plan, range], StudyResults]
"""Computes these replications of each cell, and stores nothing."""

_PILOT = 20
# The truth's standard error is to be this many times smaller than an estimate's under test.
_FINER = 16
_SHORTEST, _MOST_GROWTH = 4096, 32

_Unknown = tuple[str, str]
"""A process's label and a target, as the config's record of estimates has them."""
_Estimates = dict[_Unknown, dict[str, Any]]


def estimate_truths(run: Run, compute: Compute) -> Plan:
    """The estimates in the output folder are kept if they will do.

    Nothing depends on the number of replications, the shard or the workers.
    """
    plan = run.plan
    keys: dict[_Unknown, list[str]] = {}
    for key, cell in run.cells.items():
        if math.isnan(cell.columns.get("truth_se", 0)):
            keys.setdefault(_unknown(cell), []).append(key)
    if not keys or ESTIMATED in plan.config:
        return plan
    asked = {unknown: [run.cells[key] for key in keys[unknown]] for unknown in keys}
    cells = {unknown: asked[unknown][0] for unknown in keys}
    models = _model_keys(plan, cells, CodeReader(identities=dict(run.code.identities)))
    earlier = run.replaced.config if run.replaced else {}
    found = dict(_still_sound(plan, cells, models, earlier, compute))
    if plan.options.retry:
        found = {unknown: entry for unknown, entry in found.items() if "truth" in entry}
    # Other cells than those it was made for may need a finer estimate.
    doubtful = {x: asked[x] for x in keys if found.get(x, {}).get("cells") != digest(keys[x])}
    goals = {
        unknown: (goal, length)
        for unknown, (goal, length) in _goals(plan, doubtful, compute).items()
        if not found.get(unknown, {}).get("truth_se", math.nan) <= goal
    }
    for unknown in doubtful.keys() & found.keys():  # the goal that its note is about has gone
        found[unknown].pop("note", None)
    for unknown, entry in _from_long_runs(plan, cells, goals, compute).items():
        for key in keys[unknown]:  # a cache may have hidden from the long runs what these read
            entry["inputs"] |= run.inputs.get(key, {})
        found[unknown] = entry
    marked = {x: found[x] | {"model": models[x], "cells": digest(keys[x])} for x in keys}
    return _with_estimates(plan, marked)


def recheck_truths(plan: Plan, compute: Compute) -> Plan:
    """A stored plan, with a new estimate of each truth whose model now gives other output.

    The runs keep their length, so that the same model gives the same truth whatever the procedures.
    """
    cells = {
        x: cell for cell in plan.cells if branch(plan.config, ESTIMATED, *(x := _unknown(cell)))
    }
    if not cells:
        return plan
    stored = {unknown: branch(plan.config, ESTIMATED, *unknown) for unknown in cells}
    models = _model_keys(plan, cells, CodeReader())
    sound = dict(_still_sound(plan, cells, models, plan.config, compute))
    goals = {x: (math.inf, stored[x].get("run_length", _SHORTEST)) for x in cells if x not in sound}
    moved = {
        unknown: entry | {"model": models[unknown]}
        for unknown, entry in _from_long_runs(plan, cells, goals, compute).items()
        if not _same(entry.get("truth"), stored[unknown].get("truth"))
    }
    if not moved:
        return plan
    unset = {"truth": math.nan, "truth_se": math.nan}
    blank = [
        replace(c, columns=c.columns | unset) if _unknown(c) in moved else c for c in plan.cells
    ]
    return _with_estimates(replace(plan, cells=blank), stored | moved)


def _unknown(cell: Cell) -> _Unknown:
    return cell.process.label, str(target_setting(cell.target))


def _with_estimates(plan: Plan, estimates: _Estimates) -> Plan:
    record: Tree = {}
    for (process, target), entry in estimates.items():
        record.setdefault(process, {})[target] = entry
    return with_estimated_truths(plan, record)


def _model_keys(plan: Plan, cells: dict[_Unknown, Cell], code: CodeReader) -> dict[_Unknown, str]:
    keys = cell_keys(_long_runs(plan, [(cell, 0) for cell in cells.values()]), code)
    return dict(zip(cells, keys, strict=True))


def _still_sound(
    plan: Plan,
    cells: dict[_Unknown, Cell],
    models: dict[_Unknown, str],
    config: Tree,
    compute: Compute,
) -> Iterator[tuple[_Unknown, dict[str, Any]]]:
    """The config's estimates whose model has the same key and inputs, and repeats its first run."""
    users = {}
    for unknown, cell in cells.items():
        if (entry := dict(branch(config, ESTIMATED, *unknown))).get("model") == models[unknown]:
            if is_shipped(cell.process.instance):
                yield unknown, entry
            elif plan.options.backend.is_elsewhere or not changed_input(entry["inputs"]):
                users[unknown] = entry
    if users:
        runs = _long_runs(plan, [(cells[x], entry["run_length"]) for x, entry in users.items()])
        again = _by_cell(in_worker(lambda: compute(runs, range(1))))
        for (unknown, entry), (rows, _) in zip(users.items(), again, strict=True):
            if _same(_first_run(rows), entry["first_run"]):
                yield unknown, entry


def _by_cell(results: StudyResults) -> Iterator[tuple[CellRows, Inputs]]:
    manifest = results.manifest
    inputs = (dict(manifest.inputs.get(key, {})) for key in manifest.keys)
    return zip(rows_by_cell(manifest, results.replications), inputs, strict=True)


def _first_run(rows: CellRows) -> float | None:
    return float(rows["estimate"][0]) if succeeded(rows)[0] else None


def _same(one: float | None, other: float | None) -> bool:
    return one is other if one is None or other is None else math.isclose(one, other, rel_tol=1e-11)


def _goals(
    plan: Plan, asked: dict[_Unknown, list[Cell]], compute: Compute
) -> dict[_Unknown, tuple[float, int]]:
    """The standard error to reach, by the most precise cell, and the length that should do it."""
    cells = [cell for own in asked.values() for cell in own]
    pilot = replace(plan, cells=cells, name="pilot for the truth")
    if not cells:
        return {}
    needs = (_goal(rows) for rows, _ in _by_cell(compute(pilot, range(_PILOT))))
    return {unknown: min(next(needs) for _ in own) for unknown, own in asked.items()}


def _goal(rows: CellRows) -> tuple[float, int]:
    """The truth's error matters to coverage in proportion to the spread of the estimates."""
    ok = succeeded(rows)
    if ok.sum() < 2:
        return math.inf, _SHORTEST
    spread = float(np.std(rows["estimate"][ok], ddof=1))
    if "low" in rows:  # estimates that stay on an atom have no spread
        spread = max(spread, float(np.median((rows["high"] - rows["low"])[ok])) / 2)
    length = 2 * _FINER**2 / RUNS * rows["sample_size"][ok].mean()
    return spread / _FINER, max(_SHORTEST, round(1.25 * length))


def _from_long_runs(
    plan: Plan,
    cells: dict[_Unknown, Cell],
    goals: dict[_Unknown, tuple[float, int]],
    compute: Compute,
) -> _Estimates:
    limit = plan.options.max_observations
    lengths = {unknown: min(limit, first) for unknown, (_, first) in goals.items()}
    found: _Estimates = {}
    while pending := [unknown for unknown in goals if unknown not in found]:
        runs = _long_runs(plan, [(cells[unknown], lengths[unknown]) for unknown in pending])
        for unknown, (rows, inputs) in zip(
            pending, _by_cell(compute(runs, range(RUNS))), strict=True
        ):
            (goal, first), n = goals[unknown], lengths[unknown]
            entry, growth = _estimate_and_growth(unknown, cells[unknown], rows, goal, n)
            lengths[unknown] = min(limit, _MOST_GROWTH * first, math.ceil(growth * n))
            if lengths[unknown] == n:
                found[unknown] = entry | {
                    "run_length": n,
                    "first_run": _first_run(rows),
                    "inputs": inputs,
                }
    return found


def _estimate_and_growth(
    unknown: _Unknown, cell: Cell, rows: CellRows, goal: float, n: int
) -> tuple[dict[str, Any], float]:
    """What to record if these runs are the last, and the factor by which to lengthen them."""
    what = "truth=estimate for {1} on {0}".format(*unknown)
    runs = f"{RUNS} runs of {n:,} observations"
    remedy = "Give truth and truth_se from runs of your own"
    if not (ok := succeeded(rows)).all():
        return {"note": f"{what} failed: {rows['message'][~ok][0]}. {remedy}."}, 1
    if reason := unsoundness(rows, cell.target):
        return {"note": f"{what} found none: in {runs} {reason}. {remedy}, if one exists."}, 4
    truth, error = pooled_truth(rows, cell.target)
    entry = {"truth": truth, "truth_se": error, "runs": RUNS}
    if error <= goal:
        return entry, 1
    note = (
        f"{what} could not make its error small beside the intervals under test: after {runs} it "
        f"is {number(error, 2)}, not {number(goal, 2)}. The measures' errors include it."
    )
    wanted = 1.5 * (error / goal) ** 2 if goal else _MOST_GROWTH
    return entry | {"note": note}, max(2, wanted)


def _long_runs(plan: Plan, lengths: Sequence[tuple[Cell, int]]) -> Plan:
    """A study of `LongRun`, so that the engine's workers and safeguards serve it too."""
    study, cells = STUDIES["interval"], []
    for cell, n in lengths:
        procedure, request = Component("long_run", LongRun(n)), Request(cell.target)
        columns = {"process": cell.process.label, "procedure": procedure.label}
        columns |= study.describe(cell.process, procedure, request, [])
        cells.append(Cell(cell.process, procedure, request, columns))
    options = replace(plan.options, replications=RUNS, time_limit=None, published=())
    return Plan(study, options, cells, {}, "the truth")
