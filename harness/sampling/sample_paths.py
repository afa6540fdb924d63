"""Sample paths: seeded, generated once for all cells, and metered for each."""

import operator
import sys
import weakref
import zlib
from bisect import bisect_left
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import KW_ONLY, dataclass, field
from functools import cache, cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

import numpy as np
from numpy.typing import ArrayLike

from harness.sampling.cpu_time import CpuClock
from procedures import InsufficientData, ProcedureError, Source
from procedures.interface import Array
from procedures.sources import procedure_rng

if TYPE_CHECKING:
    from processes import Process

# 4 GB of observations per worker. The longest published run averages 64 million.
MAX_OBSERVATIONS = 500_000_000

# Spawn-key tags, far above the small numbers that a model's own `rng.spawn` uses.
_RUN, _SYSTEM = 2**31 + 1, 2**31 + 2
_COPIED_UP_TO = 1 << 18
_SPARE_ROOM = 1 << 20
_MOST_EMPTY_BLOCKS = 1_000_000
_REUSED_UP_TO = 1 << 23

_FLOAT = np.dtype(np.float64)

Key = tuple[int, ...]


class ObservationLimit(ProcedureError):
    status = "capped"


class ClosingError(ProcedureError):
    status = "error"


@cache
def _reserving_is_free() -> bool:
    """Whether memory counts only once it is written, which is not so on Windows or under ulimit."""
    if sys.platform == "win32":
        return False
    import resource

    limits = (resource.getrlimit(kind)[0] for kind in (resource.RLIMIT_AS, resource.RLIMIT_DATA))
    policy = Path("/proc/sys/vm/overcommit_memory")
    strict = policy.exists() and policy.read_text().strip() == "2"
    return not strict and all(limit == resource.RLIM_INFINITY for limit in limits)


# The memory of the last long path, for the next: fresh pages cost half as much as an M/M/1 path.
_spare: dict[str, Array] = {}


def _allocate(capacity: int) -> Array:
    """Every view of the result keeps it alive, so its memory is free once it is collected."""
    if capacity <= 2 * _COPIED_UP_TO:
        return np.empty(capacity)
    memory = _spare.pop("memory", None)
    if memory is None or len(memory) != capacity:
        memory = np.empty(capacity)
    return np.frombuffer(memory.data)


def _read_only(buffer: Array) -> Array:
    """A view that, unlike one with its flag cleared, `setflags` cannot make writable again."""
    return np.frombuffer(buffer.data.toreadonly())


_NOTHING = _read_only(np.empty(0))


def _as_block(produced: ArrayLike) -> Array:
    if type(produced) is np.ndarray and produced.ndim == 1 and produced.dtype is _FLOAT:
        return produced
    if np.ma.is_masked(produced):
        raise ValueError("blocks() yielded masked values; fill them in or leave them out")
    if np.iscomplexobj(produced):
        raise ValueError("blocks() must yield real numbers, not complex ones")
    block = np.asarray(produced, dtype=np.float64)
    if block.ndim > 1:
        raise ValueError(f"blocks() must yield 1-D arrays, not shape {block.shape}")
    return block.reshape(-1)


def path_rng(seed: int, index: int, stream: Key = ()) -> np.random.Generator:
    """The generator of replication `index`: of its main run, or of another `stream`."""
    seeds = np.random.SeedSequence(seed, spawn_key=(index, *stream))
    return np.random.Generator(np.random.PCG64(seeds))


@dataclass(eq=False)
class _Path:
    """One run, extended on demand. It does not depend on how it is asked for."""

    process: "Process"
    rng: np.random.Generator
    limit: int
    clock: CpuClock
    while_generating: AbstractContextManager[object]
    checksums: list[tuple[int, int]]
    """Unless empty, the path's length after each block, and the CRC of its values up to there."""

    def __post_init__(self) -> None:
        self._blocks: Iterator[ArrayLike] | None = None
        self._buffer = self._readable = _NOTHING
        self._filled = 0
        self._failure: Exception | None = None

    def first(self, n: int) -> Array:
        if n > self._filled:
            if self._failure is None:
                start = self.clock.read()
                try:
                    with self.while_generating:
                        self._extend(n)
                except ProcedureError as error:  # from a model, this is no procedure declining
                    error.status = "error" if error.status == "declined" else error.status
                    self._failure = error
                except Exception as error:  # kept, so that every cell meets the same failure
                    self._failure = error
                self.clock.excluded += self.clock.read() - start
            if n > self._filled:
                raise self._failure or InsufficientData(n, self._filled, "the model's run ended")
        return self._readable[:n]

    def is_intact(self, n: int) -> bool:
        """Whether the first n values are still as they were generated."""
        block = min(bisect_left(self.checksums, (n, 0)), len(self.checksums) - 1)
        length, checksum = self.checksums[block]
        return zlib.crc32(self._readable[:length].data) == checksum

    def _extend(self, n: int) -> None:
        if self._blocks is None:
            self._blocks = iter(self.process.blocks(self.rng))
        empty_blocks = 0
        for produced in self._blocks:
            block = _as_block(produced)
            self._append(block, n)
            if self._filled >= n:
                return
            empty_blocks = 0 if block.size else empty_blocks + 1
            if empty_blocks > _MOST_EMPTY_BLOCKS:
                raise ValueError("blocks() keeps yielding empty arrays")

    def _append(self, block: Array, wanted: int) -> None:
        start, end = self._filled, self._filled + len(block)
        if start == end:
            return
        if end > len(self._buffer):
            self._grow(end if end > wanted else wanted)
        self._buffer[start:end] = block
        finite = np.isfinite(block)
        first_bad = finite.argmin()
        self._filled = end if finite[first_bad] else start + int(first_bad)
        if self.checksums:
            added = self._readable[start : self._filled].data
            self.checksums.append((self._filled, zlib.crc32(added, self.checksums[-1][1])))
        if self._filled < end:
            raise ValueError(f"the process gave {block[first_bad]} at index {self._filled}")

    def _grow(self, needed: int) -> None:
        if needed <= _COPIED_UP_TO:
            capacity = 2 * needed
        elif _reserving_is_free():  # growing by copies would hold a long path twice
            capacity = max(needed, self.limit) + _SPARE_ROOM
        else:
            capacity = needed + needed // 2
        while True:
            try:
                buffer = _allocate(capacity)
                break
            except (MemoryError, ValueError):
                if capacity == needed:
                    raise
                capacity = max(needed, capacity // 2)
        if self._filled:
            buffer[: self._filled] = self._buffer[: self._filled]
        self._buffer, self._readable = buffer, _read_only(buffer)

    def close(self) -> None:
        """Raises what the model's generator raises as it is closed."""
        self._failure = None
        if len(self._buffer) > 2 * _COPIED_UP_TO and self._filled <= _REUSED_UP_TO:
            memory = self._buffer.base
            assert isinstance(memory, memoryview)
            weakref.finalize(self._buffer, _spare.update, memory=memory.obj)
        if hasattr(self._blocks, "close"):
            self._blocks.close()  # type: ignore[union-attr]


@dataclass(eq=False)
class Replication:
    """All the runs that one replication index gives a process, or a selection problem.

    Leaving a `with` block closes every run, and raises a ClosingError if a model's generator fails.
    """

    process: Any
    seed: int
    index: int
    limit: int
    for_each_run: Callable[["Process"], "Process"] = lambda process: process
    """Gives each run its own copy of the process."""
    _: KW_ONLY
    checksummed: bool = False
    """Whether its paths allow `discard_changed`."""
    clock: CpuClock = field(default_factory=CpuClock)
    """The time taken to generate paths is excluded from it."""
    rng: np.random.Generator | None = None
    """The main run's `path_rng`, if that has been made already."""
    while_generating: Callable[[Key], AbstractContextManager[object]] = nullcontext
    """Gives, for a run's stream, a context that is entered whenever its model is advanced."""

    def __post_init__(self) -> None:
        self._prepared: dict[Key, np.random.Generator | None] = {(): self.rng}
        self._paths: dict[Key, _Path] = {}
        self._closing_error: BaseException | None = None
        self.shared: dict[object, Any] = {}
        """What one cell has worked out that others need too, for as long as the runs are open."""

    def path(self, process: "Process", name: Key, stream: Key) -> _Path:
        if name not in self._paths:
            self._paths[name] = _Path(
                self.for_each_run(process),
                self._prepared.pop(stream, None) or path_rng(self.seed, self.index, stream),
                self.limit,
                self.clock,
                self.while_generating(stream),
                [(0, 0)] if self.checksummed else [],
            )
        return self._paths[name]

    def discard_changed(self, read: Mapping[Key, int]) -> None:
        """Have the runs generated again that were written to, within the lengths that were `read`.

        Compiled code can ignore that an array is read-only.
        """
        for name, length in read.items():
            if name in self._paths and not self._paths[name].is_intact(length):
                self._close(self._paths.pop(name))

    def _close(self, path: _Path) -> None:
        try:
            path.close()
        except (Exception, SystemExit) as error:
            self._closing_error = self._closing_error or error

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> None:
        self.shared.clear()
        while self._paths:
            self._close(self._paths.popitem()[1])
        if (error := self._closing_error) and kind is None:
            raise ClosingError(f"the model raised {error!r} as its run was closed") from error


class Meter:
    """One cell's access to a replication. Counts and caps the observations it asks for."""

    def __init__(self, replication: Replication) -> None:
        self.replication = replication
        self.total = 0
        self.used: dict[Key, int] = {}
        self.limit = replication.limit

    @cached_property
    def rng(self) -> np.random.Generator:
        return procedure_rng(self.replication.seed, self.replication.index)

    def source(self) -> "MeteredSource":
        return MeteredSource(self, self.replication.process, (), ())

    def systems(
        self, members: Sequence["Process"], *, common_random_numbers: bool
    ) -> list["MeteredSource"]:
        return [
            MeteredSource(self, member, (_SYSTEM, i), (_SYSTEM, 0 if common_random_numbers else i))
            for i, member in enumerate(members)
        ]


class MeteredSource:
    def __init__(self, meter: Meter, process: "Process", name: Key, stream: Key) -> None:
        self._meter = meter
        self._process = process
        self._name = name
        self._stream = stream
        self._path: _Path | None = None

    @property
    def used(self) -> int:
        return self._meter.used.get(self._name, 0)

    def first(self, n: int) -> Array:
        n = n if type(n) is int and n >= 0 else _count("first(n)", n)
        meter = self._meter
        more = n - meter.used.get(self._name, 0)
        if more > 0:
            if meter.total + more > meter.limit:
                raise ObservationLimit(
                    f"asked for {meter.total + more:,} observations, past "
                    f"max_observations={meter.limit}"
                )
            meter.total += more
            meter.used[self._name] = n
        if self._path is None:
            self._path = meter.replication.path(self._process, self._name, self._stream)
        return self._path.first(n)

    def replication(self, i: int) -> Source:
        step = (_RUN, _count("replication(i)", i))
        return MeteredSource(self._meter, self._process, self._name + step, self._stream + step)

    def rng(self) -> np.random.Generator:
        return self._meter.rng


def _count(call: str, value: Any) -> int:
    count = int(value) if isinstance(value, float) and value.is_integer() else value
    if not hasattr(count, "__index__") or count < 0:
        raise ValueError(f"{call} needs a whole number of at least 0, not {value!r}")
    return operator.index(count)
