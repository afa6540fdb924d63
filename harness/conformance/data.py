"""The made-up series that the checks use, and a source that serves them."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np

from procedures import InsufficientData, ProcedureError
from procedures.interface import Array
from procedures.sources import as_series, procedure_rng
from processes import IID, Process

CAP = 10_000_000


@dataclass(frozen=True)
class Data:
    """A series whose value at position t is shape(z_t, t), where z is standard normal noise."""

    shape: Callable[[Array, Array], np.ndarray]
    noise: Process = field(default_factory=IID)

    def then(self, change: Callable[[Array, Array], np.ndarray]) -> "Data":
        return replace(self, shape=lambda z, t: change(self.shape(z, t), t))

    def moved(self, scale: float, shift: float) -> "Data":
        return self.then(lambda x, t: x * scale + shift)

    def constant_between(self, start: int, end: float, value: float) -> "Data":
        return self.then(lambda x, t: np.where((start <= t) & (t < end), value, x))


NORMAL = Data(lambda z, t: z)


class CapReached(ProcedureError):
    """The procedure asked for more observations than the check allows."""


class Tape:
    """A source that counts what is read. With a `length`, it runs out as a recording does."""

    def __init__(self, data: Data, *seed: int, length: int | None = None, cap: int = CAP) -> None:
        self.length = length
        self.used = 0
        self.runs: dict[int, Tape] = {}
        self._data, self._seed, self._cap = data, seed, cap
        self._noise = data.noise.blocks(np.random.default_rng([len(seed), *seed]))
        self._values: Array = np.empty(0)
        self._rng: np.random.Generator | None = None

    @property
    def sample_size(self) -> int:
        return self.used + sum(run.sample_size for run in self.runs.values())

    def first(self, n: int) -> Array:
        if self.length is not None and n > self.length:
            raise InsufficientData(n, self.length)
        if n > self._cap:
            raise CapReached(f"asked for {n:,} observations, past the cap of {self._cap:,}")
        if n > len(self._values):
            self._extend(max(n, len(self._values) * 3 // 2))
        self.used = max(self.used, n)
        return self._values[:n]

    def replication(self, i: int) -> "Tape":
        if i not in self.runs:
            if self.sample_size > self._cap:
                raise CapReached(f"asked for more than {self._cap:,} observations in all")
            self.runs[i] = Tape(self._data, *self._seed, i, length=self.length, cap=self._cap)
        return self.runs[i]

    def rng(self) -> np.random.Generator:
        if self._rng is None:
            self._rng = procedure_rng(self._seed[0], hash(self._seed[1:]) % 2**32)
        return self._rng

    def is_intact(self) -> bool:
        """Whether what was read still equals a fresh copy."""
        fresh = Tape(self._data, *self._seed).first(self.used)
        return np.array_equal(self._values[: self.used], fresh) and all(
            run.is_intact() for run in self.runs.values()
        )

    def _extend(self, n: int) -> None:
        parts, total = [self._values], len(self._values)
        while total < n:
            z = next(self._noise)
            parts.append(self._data.shape(z, np.arange(total, total + len(z), dtype=np.float64)))
            total += len(z)
        self._values = as_series(np.concatenate(parts))
