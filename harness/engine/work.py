"""What a worker does: some replications of some cells that share a process."""

import pickle
import time
from dataclasses import dataclass
from typing import Any

from harness.engine.copies import unused_copy
from harness.engine.fingerprint.sources import file_digest, source_file
from harness.errors import JobError
from harness.sample_paths import Meter, Replication
from harness.studies.study import InvalidResult, Study
from procedures import ProcedureError


@dataclass(frozen=True)
class Workload:
    """One process and the cells that share its paths."""

    study: Study
    process: Any
    cells: dict[str, tuple[Any, Any]]
    """Each cell's key, and its procedure and request."""
    seed: int
    max_observations: int


@dataclass(frozen=True)
class Task:
    workload: int
    cells: tuple[str, ...]
    replications: tuple[int, ...]

    @property
    def size(self) -> int:
        return len(self.cells) * len(self.replications)


@dataclass(frozen=True)
class Done:
    task: Task
    rows: list[dict[str, Any]]
    seconds: float


def perform(workload: Workload, task: Task) -> Done:
    start = time.perf_counter()
    rows = []
    for index in task.replications:
        limit = workload.max_observations
        with Replication(workload.process, workload.seed, index, limit, unused_copy) as run:
            for key in task.cells:
                meter = Meter(run)
                with meter.timing():
                    row = _attempt(workload.study, *workload.cells[key], meter)
                row["seconds"] = meter.seconds
                rows.append(row | {"cell": key, "replication": index, "sample_size": meter.total})
    return Done(task, rows, time.perf_counter() - start)


def _attempt(study: Study, procedure: Any, request: Any, meter: Meter) -> dict[str, Any]:
    try:
        row = study.record(unused_copy(procedure), request, meter)
        return _storable(row, study.row_types) | {"status": "ok", "message": ""}
    except ProcedureError as error:
        return failure(error.status, str(error))
    except (Exception, SystemExit) as error:
        return failure("error", f"{type(error).__name__}: {error}")


def _storable(row: dict[str, Any], types: dict[str, str]) -> dict[str, Any]:
    for name, value in row.items():
        if types[name] == "float" and value is not None:
            try:
                row[name] = float(value)
            except (TypeError, ValueError):
                raise InvalidResult(f"returned {name}={value!r}, not a number") from None
    return row


def failure(status: str, message: str) -> dict[str, Any]:
    return {"status": status, "message": message.encode(errors="replace").decode()}


@dataclass(frozen=True)
class Parcel:
    """A workload on its way to a worker, with the digests of the files it must find there."""

    pickled: bytes
    files: tuple[tuple[str, str], ...]


_verified: set[tuple[tuple[str, str], ...]] = set()


def perform_parcel(parcel: Parcel, task: Task) -> Done:
    try:
        workload = pickle.loads(parcel.pickled)
    except Exception as error:
        raise JobError(
            f"a worker could not load the process or a procedure ({type(error).__name__}: {error})."
            " Install what they import wherever the workers run."
        ) from None
    if parcel.files not in _verified:
        _verify(parcel.files)
        _verified.add(parcel.files)
    return perform(workload, task)


def _verify(files: tuple[tuple[str, str], ...]) -> None:
    for module, expected in files:
        path = source_file(module)
        if path is None or file_digest(path) != expected:
            raise JobError(
                f"a worker has other code for {module} than this run started with. If the file "
                "was edited, run the command again; on a cluster, install one version everywhere."
            )
