"""How many workers this machine has the cores and the memory for."""

import math
import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from pathlib import Path

import psutil
from joblib import cpu_count

from harness.engine.tasks import LOST, RawRow
from harness.errors import UsageError

BYTES_PER_ROW = 1300  # the peak varies between runs, from about 900 to 1,100
_BYTES_PER_WORKER = 400e6
_BYTES_PER_OBSERVATION = 8
_ROWS_TO_LEARN_FROM = 10
_ROOM_FOR_LONGER_PATHS = 4
_SLURM_CPUS = "SLURM_CPUS_PER_TASK", "SLURM_CPUS_ON_NODE"  # `sbatch -n 8` sets only the second
# For each version of Linux's control groups: their folder, the limit, the use, and the part of
# that use which is only cached files.
_CGROUPS = {
    "": ("", "memory.max", "memory.current", "inactive_file"),
    "memory": ("memory", "memory.limit_in_bytes", "memory.usage_in_bytes", "total_inactive_file"),
}


def available_cores() -> int:
    """joblib knows of affinity and a container's quota."""
    return int(min(cpu_count(), _from_slurm(*_SLURM_CPUS)))


def available_memory(root: Path = Path("/")) -> float:
    """Bytes that are free, within the limits of a container and of a SLURM job."""
    room = (limit - used for limit, used in _cgroup_limits(root))
    return float(min(psutil.virtual_memory().available, _slurm_memory(), *room))


def check_room_for(rows: int) -> None:
    """Refuse a study whose rows would not fit in memory, where they are all held at its end."""
    limits = (limit for limit, _ in _cgroup_limits(Path("/")))
    memory = min(psutil.virtual_memory().total, _slurm_memory(), *limits)
    if (needed := rows * BYTES_PER_ROW) > memory:
        raise UsageError(
            f"this study's {rows:,} rows need about {needed / 1e9:.1f} GB of memory, and this job "
            f"has {memory / 1e9:.1f} GB. Lower replications, or run it with more memory."
        )


def _slurm_memory() -> float:
    for_cpus = _from_slurm("SLURM_MEM_PER_CPU") * _from_slurm(*_SLURM_CPUS, default=1)
    return min(_from_slurm("SLURM_MEM_PER_NODE"), for_cpus) * 2**20


def _from_slurm(*names: str, default: float = math.inf) -> float:
    """The first of these variables that is set to a count."""
    values = (os.environ.get(name, "") for name in names)
    return next((int(value) for value in values if value.isdecimal() and int(value)), default)


def _cgroup_limits(root: Path) -> Iterator[tuple[int, int]]:
    """The limit and the use of this process's group, and of each group above it."""
    membership = root / "proc/self/cgroup"
    for line in membership.read_text().splitlines() if membership.exists() else []:
        _, controllers, group = line.split(":", 2)
        for controller in _CGROUPS.keys() & controllers.split(","):
            mount, limit, use, cached = _CGROUPS[controller]
            own = Path(group.lstrip("/"))
            for folder in (root / "sys/fs/cgroup" / mount / each for each in (own, *own.parents)):
                with suppress(OSError, ValueError):  # not visible from here, or "max"
                    used = int((folder / use).read_text()) - _statistic(folder, cached)
                    yield int((folder / limit).read_text()), used


def _statistic(folder: Path, name: str) -> int:
    path = folder / "memory.stat"
    words = path.read_text().split() if path.exists() else []
    return int(words[words.index(name) + 1]) if name in words else 0


class MemoryBudget:
    """Holds the number of busy workers to what the memory allows.

    At first a path may be as long as the cap. Once each cell has a few rows, their lengths are
    the guide, so that a study of short paths soon has every core.
    """

    def __init__(
        self, cores: int, cap: int, wanted: Mapping[str, int], note: Callable[[str], None]
    ) -> None:
        self._cores, self._cap, self._note = cores, cap, note
        self._memory = available_memory()
        self._rows_awaited = {key: min(n, _ROWS_TO_LEARN_FROM) for key, n in wanted.items() if n}
        self._longest = 0
        self._has_noted = False

    @property
    def limit(self) -> float:
        """Infinite if there is memory for every core."""
        fitting = max(1, int(self._memory // self._bytes_per_worker))
        return fitting if fitting < self._cores else math.inf

    @property
    def _bytes_per_worker(self) -> float:
        likely = math.inf if self._rows_awaited else _ROOM_FOR_LONGER_PATHS * self._longest
        return _BYTES_PER_WORKER + _BYTES_PER_OBSERVATION * min(self._cap, likely)

    def learn(self, rows: Iterable[RawRow]) -> None:
        for row in rows:
            length = self._cap if row["status"] == LOST else row["sample_size"]
            self._longest = max(self._longest, length)
            if self._rows_awaited.get(row["cell"], 0) > 1:
                self._rows_awaited[row["cell"]] -= 1
            else:
                self._rows_awaited.pop(row["cell"], None)
        if not (self._has_noted or self._rows_awaited) and self.limit < self._cores:
            self._has_noted = True
            self._note(
                f"using {self.limit} of {self._cores} cores, since a worker may need "
                f"{self._bytes_per_worker / 1e9:.1f} GB and {self._memory / 1e9:.1f} GB are free. "
                "Set jobs to choose for yourself."
            )
