"""Carries out `truth=estimate`: lengthens long runs until their error is small enough."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from harness.api.progress import Observer
from harness.api.run import Run, compute_rows
from harness.config.plan import Cell, Plan, with_estimated_truths
from harness.config.trees import Tree, branch
from harness.config.truths import ESTIMATED
from harness.engine.copies import is_shipped
from harness.engine.fingerprint.inputs import Inputs, changed_input
from harness.engine.fingerprint.keys import cell_keys
from harness.engine.fingerprint.sources import CodeReader, digest
from harness.engine.session import in_worker, session
from harness.loading.targets import target_setting
from harness.results.summary import rows_by_cell
from harness.studies import STUDIES
from harness.studies.long_runs import RUNS, LongRun, pooled_truth, unsoundness
from harness.studies.outcomes import CellRows, succeeded
from harness.studies.study import Component
from harness.text.formatting import number
from procedures import Request

_PILOT = 20
# The truth's standard error is to be this many times smaller than an estimate's under test.
_FINER = 16
_SHORTEST, _MOST_GROWTH = 4096, 32

_Unknown = tuple[str, str]
"""A process's label and a target, as the config's record of estimates has them."""
_Estimates = dict[_Unknown, dict[str, Any]]
_Runs = list[tuple[_Unknown, CellRows, Inputs]]


def estimate_truths(run: Run) -> Plan:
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
    cells = {unknown: run.cells[keys[unknown][0]] for unknown in keys}
    code = CodeReader(identities=dict(run.code.identities))
    long_runs = _LongRuns(plan, cells, run.observer, code)
    found = long_runs.still_sound(run.replaced.config if run.replaced else {})
    if plan.options.retry:
        found = {unknown: entry for unknown, entry in found.items() if "truth" in entry}
    # Other cells than those it was made for may need a finer estimate.
    doubtful = [x for x in keys if found.get(x, {}).get("cells") != digest(keys[x])]
    goals = {
        unknown: (goal, length)
        for unknown, (goal, length) in _goals(run, {x: keys[x] for x in doubtful}).items()
        if not found.get(unknown, {}).get("truth_se", math.nan) <= goal
    }
    for unknown in found.keys() & doubtful:  # the goal that its note is about has gone
        found[unknown].pop("note", None)
    for unknown, entry in long_runs.estimates(goals).items():
        for key in keys[unknown]:  # a cache may have hidden from the long runs what these read
            entry["inputs"] |= run.inputs.get(key, {})
        found[unknown] = entry
    return _with_estimates(plan, {x: found[x] | {"cells": digest(keys[x])} for x in keys})


@session()
def with_current_truths(plan: Plan, observer: Observer) -> Plan:
    """A stored plan, with a new estimate of each truth whose model now gives other output.

    The runs keep their length, so that the same model gives the same truth whatever the procedures.
    """
    cells = {
        x: cell for cell in plan.cells if branch(plan.config, ESTIMATED, *(x := _unknown(cell)))
    }
    if not cells:
        return plan
    stored = {unknown: branch(plan.config, ESTIMATED, *unknown) for unknown in cells}
    long_runs = _LongRuns(plan, cells, observer, CodeReader())
    sound = long_runs.still_sound(plan.config)
    goals = {x: (math.inf, stored[x].get("run_length", _SHORTEST)) for x in cells if x not in sound}
    new = long_runs.estimates(goals)
    moved = {x: new[x] for x in new if not _same(new[x].get("truth"), stored[x].get("truth"))}
    if not moved:
        return plan
    observer.note(f"a model of {plan.name} has changed, so its truth was estimated again.")
    unset = {"truth": math.nan, "truth_se": math.nan}
    blank = [
        replace(c, columns=c.columns | unset) if _unknown(c) in moved else c for c in plan.cells
    ]
    return _with_estimates(replace(plan, cells=blank), stored | moved)


class _LongRuns:
    """Runs them as a study of `LongRun`, so that the engine's workers and safeguards serve them."""

    def __init__(
        self, plan: Plan, cells: dict[_Unknown, Cell], observer: Observer, code: CodeReader
    ) -> None:
        self.options = replace(plan.options, replications=RUNS, time_limit=None, published=())
        self.cells, self.observer = cells, observer
        keys = cell_keys(self._plan(dict.fromkeys(cells, 0)), code)
        self.models = dict(zip(cells, keys, strict=True))

    def still_sound(self, config: Tree) -> _Estimates:
        """The config's estimates whose model has the same key, inputs and first run."""
        sound, users = {}, {}
        for unknown, cell in self.cells.items():
            entry = dict(branch(config, ESTIMATED, *unknown))
            if entry.get("model") != self.models[unknown]:
                continue
            if is_shipped(cell.process.instance):
                sound[unknown] = entry
            elif self.options.backend.is_elsewhere or not changed_input(entry["inputs"]):
                users[unknown] = entry
        lengths = {unknown: entry["run_length"] for unknown, entry in users.items()}
        for unknown, rows, _ in in_worker(lambda: self._run(lengths, 1)) if users else ():
            if _same(_first_run(rows), users[unknown]["first_run"]):
                sound[unknown] = users[unknown]
        return sound

    def estimates(self, goals: dict[_Unknown, tuple[float, int]]) -> _Estimates:
        """Each goal is a standard error to reach, and the length to start from."""
        limit = self.options.max_observations
        lengths = {unknown: min(limit, first) for unknown, (_, first) in goals.items()}
        found: _Estimates = {}
        while pending := {x: lengths[x] for x in goals if x not in found}:
            for unknown, rows, inputs in self._run(pending, RUNS):
                (goal, first), n = goals[unknown], lengths[unknown]
                entry, growth = _estimate_and_growth(unknown, self.cells[unknown], rows, goal, n)
                lengths[unknown] = min(limit, _MOST_GROWTH * first, math.ceil(growth * n))
                if lengths[unknown] == n:
                    entry |= {"run_length": n, "first_run": _first_run(rows), "inputs": inputs}
                    found[unknown] = entry | {"model": self.models[unknown]}
        return found

    def _run(self, lengths: dict[_Unknown, int], count: int) -> _Runs:
        results = compute_rows(self._plan(lengths), range(count), self.observer)
        manifest = results.manifest
        inputs = (dict(manifest.inputs.get(key, {})) for key in manifest.keys)
        return [*zip(lengths, rows_by_cell(manifest, results.replications), inputs, strict=True)]

    def _plan(self, lengths: dict[_Unknown, int]) -> Plan:
        study, cells = STUDIES["interval"], []
        for unknown, n in lengths.items():
            process, request = self.cells[unknown].process, Request(self.cells[unknown].target)
            procedure = Component("long_run", LongRun(n))
            columns = {"process": process.label, "procedure": procedure.label}
            columns |= study.describe(process, procedure, request, [])
            cells.append(Cell(process, procedure, request, columns))
        return Plan(study, self.options, cells, {}, "the truth")


def _unknown(cell: Cell) -> _Unknown:
    return cell.process.label, str(target_setting(cell.target))


def _with_estimates(plan: Plan, estimates: _Estimates) -> Plan:
    record: Tree = {}
    for (process, target), entry in estimates.items():
        record.setdefault(process, {})[target] = entry
    return with_estimated_truths(plan, record)


def _first_run(rows: CellRows) -> float | None:
    return float(rows["estimate"][0]) if succeeded(rows)[0] else None


def _same(one: float | None, other: float | None) -> bool:
    return one is other if one is None or other is None else math.isclose(one, other, rel_tol=1e-11)


def _goals(run: Run, keys: dict[_Unknown, list[str]]) -> dict[_Unknown, tuple[float, int]]:
    """The standard error to reach, by the most precise cell, and the length that should do it."""
    if not (cells := [run.cells[key] for own in keys.values() for key in own]):
        return {}
    pilot = replace(run.plan, cells=cells, name="pilot for the truth")
    results = compute_rows(pilot, range(_PILOT), run.observer)
    needs = map(_goal, rows_by_cell(results.manifest, results.replications))
    return {unknown: min(next(needs) for _ in own) for unknown, own in keys.items()}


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
