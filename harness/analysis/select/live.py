"""Output that is produced only as it is asked for: by a model, an iterable or a pipe."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from harness.sampling.sample_paths import Meter, ObservationLimit, Replication
from procedures import InsufficientData, ProcedureError, Source
from procedures.interface import Array


class LiveRun:
    """One run of a model or of an iterator of blocks. Every source reads it from its start."""

    def __init__(self, model: Any, seed: int, limit: int) -> None:
        self.is_stream = not hasattr(model, "blocks")
        self.replication = Replication(_OneRun(model) if self.is_stream else model, seed, 0, limit)

    def source(self) -> Source:
        return Meter(self.replication).source()

    def everything(self) -> Array:
        """The run up to its end, or up to the limit."""
        try:
            return self.source().first(self.replication.limit)
        except InsufficientData as ended:
            return self.source().first(ended.available)


class _OneRun:
    """A model made from an iterator of blocks, which can be read only once."""

    def __init__(self, blocks: Iterator[Array]) -> None:
        self._blocks: Iterator[Array] | None = blocks

    def blocks(self, rng: np.random.Generator) -> Iterator[Array]:
        blocks, self._blocks = self._blocks, None
        if blocks is None:
            raise ProcedureError("needs independent runs, but a stream or an iterable is one run")
        return blocks


class TrackedSource:
    """A source that remembers what a procedure read from each run, and whether one ran out."""

    def __init__(
        self, source: Source, root: "TrackedSource | None" = None, key: tuple[int, ...] = ()
    ) -> None:
        self._source, self._root, self._key = source, root, key
        self._read: dict[tuple[int, ...], Array] = root._read if root else {}
        self.ran_out = False

    @property
    def runs(self) -> list[Array]:
        return list(self._read.values())

    def first(self, n: int) -> Array:
        try:
            values = self._source.first(n)
        except (InsufficientData, ObservationLimit):
            (self._root or self).ran_out = True
            raise
        # A recording's first run is also its replication 0.
        key = self._key or ((0,) if hasattr(self._source, "run_count") else ())
        if len(values) > len(self._read.get(key, ())):
            self._read[key] = values
        return values

    def replication(self, i: int) -> Source:
        return TrackedSource(self._source.replication(i), self._root or self, (*self._key, i))

    def __getattr__(self, name: str) -> Any:
        return getattr(object.__getattribute__(self, "_source"), name)
