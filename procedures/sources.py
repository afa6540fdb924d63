"""Sources made from recorded data, or from another source."""

import numpy as np
from numpy.typing import ArrayLike

from procedures.errors import InsufficientData, ProcedureError, SettingError
from procedures.interface import Array, Source

DEFAULT_RUN_LENGTH = 100_000
# A spawn key far above the small numbers that a model's own `rng.spawn` uses.
_PROCEDURE_STREAM = 2**31 + 3


def procedure_rng(seed: int = 0, replication: int = 0) -> np.random.Generator:
    """A generator for `Source.rng`, on a stream that no sample path uses."""
    key = (replication, _PROCEDURE_STREAM)
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=key))


def run_length(n: int | None, source: Source) -> int:
    """`n` if it is set, else all of a recording, else the default for a simulation."""
    length = getattr(source, "length", None) if n is None else n
    return DEFAULT_RUN_LENGTH if length is None else length


def frozen(values: Array) -> Array:
    """A read-only, contiguous float64 view: the one type that the kernels are compiled for."""
    view = np.ascontiguousarray(values, dtype=np.float64).view()
    view.setflags(write=False)
    return view


def as_series(values: ArrayLike) -> Array:
    """A read-only float64 view or copy of `values`, checked to be one finite series."""
    if np.ma.is_masked(values):
        raise SettingError("the data has masked values; fill or remove them first")
    if np.iscomplexobj(values):
        raise SettingError("the data must be real numbers, not complex ones")
    try:
        series = np.asarray(values, dtype=np.float64, order="C")
    except (TypeError, ValueError) as error:
        raise SettingError(f"the data must be a series of numbers: {error}") from None
    if series.ndim != 1:
        raise SettingError(f"the data must be one series, not an array of shape {series.shape}")
    finite = np.isfinite(series)
    if not finite.all():
        position = int(finite.argmin())
        raise SettingError(
            f"the value at index {position} is {series[position]}; every value must be finite"
        )
    return frozen(series)


class Recorded:
    """Recorded output as a source, one that can run out: `Recorded(run)` or `Recorded(*runs)`."""

    def __init__(self, run: ArrayLike, *more_runs: ArrayLike) -> None:
        self._runs = [_RecordedRun(as_series(values), self) for values in (run, *more_runs)]
        self.run_count = len(self._runs)
        self.length = self._runs[0].length
        self._rng = procedure_rng()

    @property
    def sample_size(self) -> int:
        """The most observations read so far, summed over runs."""
        return sum(run.used for run in self._runs)

    def first(self, n: int) -> Array:
        return self._runs[0].first(n)

    def replication(self, i: int) -> Source:
        if not 0 <= i < self.run_count:
            raise ProcedureError(
                f"needs at least {i + 1} independent runs but the data holds {self.run_count}"
            )
        return self._runs[i]

    def rng(self) -> np.random.Generator:
        """Every new recording starts the same stream, so an analysis can be repeated."""
        return self._rng


class Derived:
    """A source that has observations of its own, and another's replications and generator."""

    def __init__(self, source: Source) -> None:
        self._source = source

    def replication(self, i: int) -> Source:
        return self._source.replication(i)

    def rng(self) -> np.random.Generator:
        return self._source.rng()


class _RecordedRun(Derived):
    def __init__(self, values: Array, recording: Recorded) -> None:
        super().__init__(recording)
        self._values = values
        self.length = len(values)
        self.used = 0

    def first(self, n: int) -> Array:
        if n > self.length:
            raise InsufficientData(n, self.length)
        self.used = max(self.used, n)
        return self._values[:n]


class Indicators(Derived):
    """The 0/1 series that marks where another source exceeds a threshold."""

    def __init__(self, source: Source, threshold: float) -> None:
        super().__init__(source)
        self._threshold = threshold
        self._values: Array = np.empty(0)
        self._filled = 0
        self.length = getattr(source, "length", None)
        self.run_count = getattr(source, "run_count", None)

    def first(self, n: int) -> Array:
        if n > self._filled:
            fresh = self._source.first(n)[self._filled :]
            if n > len(self._values):
                kept = self._values[: self._filled]
                self._values = np.empty(max(n, 2 * self._filled))
                self._values[: self._filled] = kept
            self._values[self._filled : n] = fresh > self._threshold
            self._filled = n
        return frozen(self._values[:n])

    def replication(self, i: int) -> Source:
        return Indicators(self._source.replication(i), self._threshold)
