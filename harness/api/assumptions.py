"""Tests that a user's code gives independent replications, before the long work."""

from collections.abc import Collection
from dataclasses import replace

import pyarrow.compute as pc

from harness.api.run import Run
from harness.engine.session import Session, in_worker
from harness.engine.tasks import LOST, Evidence, RawRow, Task, TaskResult
from harness.errors import UsageError
from harness.external.command import Command
from harness.results.rows import same_result

_Rows = dict[str, list[RawRow]]
"""By cell key, in the order in which they were computed."""


def rehearse(run: Run) -> None:
    """Run two replications of each new cell of the user's, and then the first again.

    Raises UsageError if replications share random numbers, or if one depends on those before it.
    """
    one, other = run.share[0], run.share[0] + run.share.step
    if keys := _untested(run):
        run.keep_pickles()
    results = run.perform(_tasks(run, keys, (one, other, one)))
    rows = _by_cell(results)
    changed: dict[str, str] = {}
    for result in results:
        if result.evidence and result.task.cells[0] in rows:
            _refuse_what_was_seen(run, result.evidence, result.task.cells[0], rows)
            changed |= result.evidence.changed
    repeating = {key for key in rows if _repeats(rows[key])}
    unseeded = rows.keys() - repeating

    # A cache changes too, but leaves a replication as it is when run alone. A program's state
    # cannot be seen, but the program is started anew for each `perform`.
    programs = {key for key in repeating if isinstance(run.cells[key].procedure.instance, Command)}
    alone = _in_new_process(run, _tasks(run, repeating & changed.keys(), (other,)))
    alone |= _by_cell(run.perform(_tasks(run, programs, (other,))))
    for key, [row] in alone.items():
        if not same_result(row, rows[key][1]):
            raise _carries_state(run, key, changed.get(key, "its program"))

    # Unlike chance, state that cannot be seen makes the same difference in every new process.
    tasks = _tasks(run, unseeded, (one, other, one))
    first, second = _in_new_process(run, tasks), _in_new_process(run, tasks)
    for key in first.keys() & second.keys():
        if not _repeats(first[key]) and all(map(same_result, first[key], second[key])):
            raise _carries_state(run, key, "a library, a program or an object that it uses")

    run.rehearsed = [row for own in rows.values() for row in own[:2]]
    for study in run.stored:
        unseeded |= set(study.manifest.unseeded) - study.stale.keys()
    _mark_unseeded(run, [key for key in run.keys if key in unseeded])


def _untested(run: Run) -> set[str]:
    """A cell with two stored results has passed, and a single replication assumes nothing."""
    options, keys = run.plan.options, set(run.users_keys)
    for study in run.stored if keys else ():
        counts = study.kept.filter(pc.field("status") == "ok")["cell"].value_counts().to_pylist()
        keys -= {each["values"] for each in counts if each["counts"] >= 2}
    return keys if options.replications > 1 or options.mc_error else set()


def _tasks(run: Run, keys: Collection[str], replications: tuple[int, ...]) -> list[Task]:
    return [
        Task(number, cells, replications, rehearsal=True)
        for number, workload in enumerate(run.workloads)
        if (cells := tuple(key for key in workload.cells if key in keys))
    ]


def _in_new_process(run: Run, tasks: list[Task]) -> _Rows:
    return _by_cell(in_worker(lambda: run.perform(tasks, jobs=1), Session()))


def _by_cell(results: list[TaskResult]) -> _Rows:
    """A task whose worker died, or that the machine failed, shows nothing and is left out."""
    return {
        key: result.rows[place :: len(result.task.cells)]
        for result in results
        if result.evidence and not any(row["status"] == LOST for row in result.rows)
        for place, key in enumerate(result.task.cells)
    }


def _repeats(rows: list[RawRow]) -> bool:
    return same_result(rows[0], rows[-1])


def _refuse_what_was_seen(run: Run, evidence: Evidence, key: str, rows: _Rows) -> None:
    if evidence.shared_numbers:
        raise UsageError(
            f"the replications of {run.cells[key].process.label} share random numbers: "
            f"{evidence.shared_numbers}, so every figure would be wrong. Take all its random "
            "numbers from the rng that blocks(rng) is given, or seed its generator from that. "
            "A program must use its {seed}."
        )
    for cell, carrier in evidence.carriers.items():
        if not _repeats(rows[cell]):
            raise _carries_state(run, cell, carrier)


def _carries_state(run: Run, key: str, carrier: str) -> UsageError:
    return UsageError(
        f"{_label(run, key)} carries state between replications, in {carrier}: a replication's "
        "result depends on those before it, so every figure would be wrong. Make that state "
        "inside the call or blocks(rng), or in __init__ of an object that can be copied, and take "
        "random numbers from the rng that is given. A program must reset itself at each request."
    )


def _mark_unseeded(run: Run, keys: list[str]) -> None:
    if keys:
        others = f", like {len(keys) - 1} more of the cells," if len(keys) > 1 else ""
        note = (
            f"{_label(run, keys[0])}{others} is not reproducible: the same seed gave another "
            "result. Its figures are valid, but they will differ in each run. Take all random "
            "numbers from source.rng() or from the rng of blocks(rng)."
        )
        run.unseeded = keys
        run.revise(replace(run.plan, notes=[*run.plan.notes, note]))


def _label(run: Run, key: str) -> str:
    return f"{run.cells[key].procedure.label} on {run.cells[key].process.label}"
