"""Tests that a user's code gives independent replications, before the long work."""

from collections.abc import Collection
from dataclasses import replace

from harness.engine.runner import Runner
from harness.engine.session import Session, in_worker
from harness.engine.tasks import CRASHED, LOST, RawRow, Task, TaskResult
from harness.errors import UsageError
from harness.external.command import Command
from harness.results.rows import same_result


def rehearse(runner: Runner, keys: Collection[str], share: range) -> tuple[list[RawRow], list[str]]:
    """Run two replications of these cells, and then the first again.

    Returns the rows of the two, and the keys of the cells that are merely unseeded. Raises
    UsageError if replications share random numbers, or if one depends on those before it.
    """
    one, other = share[0], share[0] + share.step
    tasks = [
        Task(number, cells, (one, other, one), rehearsal=True)
        for number, workload in enumerate(runner.workloads())
        if (cells := tuple(key for key in workload.cells if key in keys))
    ]
    if tasks:
        runner.keep_pickles()
    rows: dict[str, list[RawRow]] = {}
    changed: dict[str, str] = {}
    for result in runner.perform(tasks):
        if result.evidence and (own := _by_cell([result])):
            rows |= own
            changed |= result.evidence.changed
            _refuse_what_was_seen(runner, result, rows)

    # A cache changes too, and is harmless. It leaves a replication as it is when run alone.
    repeating = {key for key in rows if _repeats(rows[key])}
    alone = _afresh(runner, tasks, repeating & changed.keys(), (other,))
    # A program's state cannot be seen at all, but it is started anew for each call of the runner.
    programs = {k for k in repeating if isinstance(runner.cells[k].procedure.instance, Command)}
    alone |= _by_cell(runner.perform(_narrowed(tasks, programs, (other,))))
    for key, [row] in alone.items():
        if not same_result(row, rows[key][1]):
            raise _carries_state(runner, key, changed.get(key, "its program"))

    # Unlike chance, state that cannot be seen from here makes the same difference every time.
    unseeded = [key for key in rows if not _repeats(rows[key])]
    first, second = (_afresh(runner, tasks, unseeded, (one, other, one)) for _ in range(2))
    for key in first.keys() & second.keys():
        if not _repeats(first[key]) and all(map(same_result, first[key], second[key])):
            raise _carries_state(runner, key, "a library, a program or an object that it uses")
    return [row for own in rows.values() for row in own[:2]], unseeded


def _refuse_what_was_seen(
    runner: Runner, result: TaskResult, rows: dict[str, list[RawRow]]
) -> None:
    assert result.evidence
    if result.evidence.shared_numbers:
        process = runner.cells[result.task.cells[0]].process.label
        raise UsageError(
            f"the replications of {process} share random numbers: "
            f"{result.evidence.shared_numbers}, so every figure would be wrong. Take all its "
            "random numbers from the rng that blocks(rng) is given, or seed its generator from "
            "that. A program must use its {seed}."
        )
    for key, carrier in result.evidence.carriers.items():
        if not _repeats(rows[key]):
            raise _carries_state(runner, key, carrier)


def _afresh(
    runner: Runner, tasks: list[Task], keys: Collection[str], replications: tuple[int, ...]
) -> dict[str, list[RawRow]]:
    """These cells' rows from one new process."""
    alone = replace(runner, plan=replace(runner.plan, options=replace(runner.plan.options, jobs=1)))
    return _by_cell(
        in_worker(lambda: alone.perform(_narrowed(tasks, keys, replications)), Session())
    )


def _narrowed(
    tasks: list[Task], keys: Collection[str], replications: tuple[int, ...]
) -> list[Task]:
    return [
        replace(task, cells=cells, replications=replications)
        for task in tasks
        if (cells := tuple(key for key in task.cells if key in keys))
    ]


def _by_cell(results: list[TaskResult]) -> dict[str, list[RawRow]]:
    """A task whose worker died, or that the machine failed, shows nothing and is left out."""
    return {
        key: result.rows[place :: len(result.task.cells)]
        for result in results
        if result.evidence and not any(row["status"] in (LOST, CRASHED) for row in result.rows)
        for place, key in enumerate(result.task.cells)
    }


def _repeats(rows: list[RawRow]) -> bool:
    return same_result(rows[0], rows[-1])


def _carries_state(runner: Runner, key: str, carrier: str) -> UsageError:
    return UsageError(
        f"{runner.label(key)} carries state between replications, in {carrier}: a replication's "
        "result depends on those before it, so every figure would be wrong. Make that state "
        "inside the call or blocks(rng), or in __init__ of an object that can be copied, and take "
        "random numbers from the rng that is given. A program must reset itself at each request."
    )


def unseeded_note(runner: Runner, keys: list[str]) -> str:
    labels = list(dict.fromkeys(map(runner.label, keys)))
    named = labels[0] if len(labels) == 1 else f"{labels[0]}, like {len(labels) - 1} more,"
    return (
        f"{named} is not reproducible: the same seed gave another result. Its figures are valid, "
        "but they will differ in each run. Take all random numbers from source.rng() or from the "
        "rng of blocks(rng)."
    )
