"""What a worker does with a task. In a rehearsal it also gathers evidence about independence."""

import copy
import random
import time
from contextlib import suppress
from itertools import islice
from typing import Any

import numpy as np

from harness.engine.copies import cannot_be_copied, copier, is_shipped
from harness.engine.fingerprint.inputs import observed_inputs
from harness.engine.fingerprint.objects import Definitions, ObjectReader
from harness.engine.generators import GLOBAL_GENERATORS, GlobalStream, generators_in
from harness.engine.row_maker import Report, RowMaker
from harness.engine.tasks import Evidence, Task, TaskResult, Workload
from harness.sampling.sample_paths import path_rng
from procedures.interface import Array

_RUNS = 10  # as many equal paths as this are no coincidence
_UPCOMING_BYTES = 40_000
_MOST_BLOCKS = 1_000_000


def perform(workload: Workload, task: Task, report: Report = lambda *_: None) -> TaskResult:
    start = time.perf_counter()
    maker = (Rehearsal if task.rehearsal else RowMaker)(workload, task, report)
    if not maker.runs_users_code:
        return TaskResult(task, maker.make(), time.perf_counter() - start)
    with observed_inputs() as inputs:
        rows = maker.make()
    evidence = maker.evidence() if isinstance(maker, Rehearsal) else None
    return TaskResult(task, rows, time.perf_counter() - start, inputs, evidence)


class Rehearsal(RowMaker):
    """Notes the state of the user's objects before the task, and after each replication."""

    def __init__(self, workload: Workload, task: Task, report: Report) -> None:
        super().__init__(workload, task, report)
        self._states = [self._state()]

    def replicate(self, index: int, rng: np.random.Generator) -> None:
        super().replicate(index, rng)
        self._states.append(self._state())

    def _parts(self, key: str) -> list[object]:
        parts = self.workload.process, self.workload.cells[key][0]
        return [part for part in parts if not is_shipped(part)]

    def _state(self) -> dict[str, dict[str, str]]:
        """For each cell, a digest of each variable that it can reach, and of everything."""
        definitions: Definitions = {}
        states = {}
        for key in self.task.cells:
            reader = ObjectReader(definitions)
            with suppress(Exception):  # such as a cache that is nested too deeply to digest
                reader.variables["something that it holds"] = reader.read(self._parts(key))
            states[key] = reader.variables
        return states

    def evidence(self) -> Evidence:
        first, before_last, last = self._states[0], *self._states[-2:]
        changed: dict[str, str] = {}
        carriers: dict[str, str] = {}
        for key in self.task.cells:
            for found, before in ((changed, first[key]), (carriers, before_last[key])):
                if names := [name for name in last[key] if last[key][name] != before.get(name)]:
                    found[key] = names[0]
            for part in filter(cannot_be_copied, self._parts(key)):
                carriers[key] = f"the {type(part).__name__} itself, which cannot be copied"
        return Evidence(changed, carriers, self._shared_numbers())

    def _shared_numbers(self) -> str | None:
        process = self.workload.process
        read = max((row["sample_size"] for row in self.rows if row["status"] == "ok"), default=0)
        if not read:
            return None
        systems = process.members() if hasattr(process, "members") else [process]
        for system in systems:
            with suppress(Exception, SystemExit):  # a run that fails shows nothing
                if not is_shipped(system) and (cause := _sharing(system, read // len(systems))):
                    return cause
        return None


def _sharing(process: Any, length: int) -> str | None:
    """How runs under different seeds come to have the same random numbers, if they do."""
    (start, generators), (other_start, others) = _run(process, 0, 1), _run(process, 1, 1)
    # One generator that both runs use is no copy: it is state, or else merely unseeded.
    common = [x for x in generators.values() if x in others.values() and x not in GLOBAL_GENERATORS]
    for numbers, generator in generators.items():
        if generator not in common and any(
            numbers[8:24] in x or x[8:24] in numbers for x in others
        ):
            further = len(start) + min(length, 1000)
            values, later = _run(process, 0, further)
            # It is harmless if it only laid out the model, and then stopped drawing.
            if len(values) >= further and numbers not in later:
                name = "random" if isinstance(generator, random.Random) else "np.random"
                kind = "" if generator in GLOBAL_GENERATORS else f".{type(generator).__name__}"
                return f"its {name}{kind} gives the same numbers in each"
    if not np.array_equal(start[: len(other_start)], other_start[: len(start)]):
        return None
    paths = (_run(process, index, max(2, length))[0][: max(2, length)] for index in range(_RUNS))
    first = next(paths)
    if np.ptp(first) > 0 and all(np.array_equal(first, path) for path in paths):
        return "each has the same path"
    return None


def _run(process: Any, index: int, length: int) -> tuple[Array, dict[bytes, Any]]:
    """At least `length` values, and the model's generators by the bytes that each gives next."""
    with GlobalStream.lock, GlobalStream("probe", index):
        blocks, parts, count = iter(copier(process)(process).blocks(path_rng(0, index))), [], 0
        for block in islice(blocks, _MOST_BLOCKS):
            parts.append(np.array(block, dtype=float).reshape(-1))
            if (count := count + len(parts[-1])) >= length:
                break
        upcoming = {}
        for each in (*generators_in(blocks), *GLOBAL_GENERATORS):
            if not isinstance(each, random.SystemRandom):
                twin = copy.deepcopy(each)
                draw = twin.randbytes if isinstance(twin, random.Random) else twin.bytes
                upcoming[draw(_UPCOMING_BYTES)] = each
        if hasattr(blocks, "close"):
            blocks.close()
    return np.concatenate(parts), upcoming
