"""The made-up series that the checks use, and a source of them that runs out."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace

import numpy as np

from procedures import InsufficientData, Source
from procedures.interface import Array
from processes import IID, Process


@dataclass(frozen=True)
class Data:
    """A process whose value at position t is shape(z_t, t), where z is standard normal noise."""

    shape: Callable[[Array, Array], np.ndarray]
    noise: Process = field(default_factory=IID)

    def blocks(self, rng: np.random.Generator) -> Iterator[Array]:
        start = 0
        for z in self.noise.blocks(rng):
            yield self.shape(z, np.arange(start, start + len(z), dtype=np.float64))
            start += len(z)

    def then(self, change: Callable[[Array, Array], np.ndarray]) -> "Data":
        return replace(self, shape=lambda z, t: change(self.shape(z, t), t))

    def moved(self, scale: float, shift: float) -> "Data":
        return self.then(lambda x, t: x * scale + shift)

    def constant_between(self, start: int, end: float, value: float) -> "Data":
        return self.then(lambda x, t: np.where((start <= t) & (t < end), value, x))


NORMAL = Data(lambda z, t: z)


@dataclass(frozen=True)
class Short:
    """A source that has any number of runs, each of which ends as a recording does."""

    source: Source
    length: int

    def first(self, n: int) -> Array:
        if n > self.length:
            raise InsufficientData(n, self.length)
        return self.source.first(n)

    def replication(self, i: int) -> Source:
        return Short(self.source.replication(i), self.length)

    def rng(self) -> np.random.Generator:
        return self.source.rng()
