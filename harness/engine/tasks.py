"""The units of work that are handed to workers, and what comes back."""

from dataclasses import dataclass, field
from typing import Any

from harness.studies.study import Study

RawRow = dict[str, Any]

LOST = "lost"
"""The status of a row that the machine failed. It is no result, and is never stored."""
CRASHED = "crashed"
TIMED_OUT = "timed_out"


@dataclass(frozen=True)
class Workload:
    """One process and the cells that share its paths."""

    study: Study
    process: object
    cells: dict[str, tuple[object, object]]
    """Each cell's key, and its procedure and request."""
    seed: int
    max_observations: int
    modules: frozenset[str] = frozenset()
    """Modules that the run has. If a worker lacks one, that is no fault of the procedure."""


@dataclass(frozen=True)
class Task:
    """Some replications of some cells of one workload."""

    workload: int
    cells: tuple[str, ...]
    replications: tuple[int, ...]
    watched: bool = field(default=False, compare=False)
    """Its rows come back one by one, so that a worker's death can be traced to one of them."""
    rehearsal: bool = False
    """Its result has `evidence`."""

    @property
    def size(self) -> int:
        return len(self.cells) * len(self.replications)

    def failed_row(self, position: int, status: str, message: str) -> RawRow:
        replication, cell = divmod(position, len(self.cells))
        place = {"cell": self.cells[cell], "replication": self.replications[replication]}
        return place | {"status": status, "message": message, "sample_size": 0}


@dataclass(frozen=True)
class Evidence:
    """What a rehearsal saw of the user's code."""

    changed: dict[str, str]
    """By cell key, a variable that its replications changed."""
    carriers: dict[str, str]
    """By cell key, what may carry state: a repeated replication changed it, or it has no copy."""
    shared_numbers: str | None
    """How the model's runs come to have the same random numbers, if they do."""


@dataclass(frozen=True)
class TaskResult:
    task: Task
    rows: list[RawRow]
    """By replication and then by cell. Some are missing if the worker died."""
    seconds: float | None
    """None if the worker died."""
    inputs: dict[str, str] = field(default_factory=dict)
    """The digest of each file and folder that a user's code read."""
    evidence: Evidence | None = None
