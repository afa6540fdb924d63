"""Selection among a user's own simulators."""

import itertools
import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from numbers import Integral, Real
from typing import NoReturn, cast

import numpy as np
from numpy.typing import ArrayLike

from procedures.errors import ProcedureError, SettingError
from procedures.interface import Array, Source
from procedures.selection.interface import Selection, SelectionRequest
from procedures.selection.kn import KN
from procedures.settings import Checked, Whole, declare, require
from procedures.sources import frozen, procedure_rng

_DEFAULT_PROCEDURE = KN()
_MOST_EMPTY_BLOCKS = 10_000

_Block = Array | tuple[float]


def select_best(
    simulators: Iterable[object],
    *,
    delta: float,
    procedure: Callable[[Sequence[Source], SelectionRequest], Selection] = _DEFAULT_PROCEDURE,
    confidence: float = 0.95,
    larger_is_better: bool = True,
    common_random_numbers: bool = False,
    seed: int | None = None,
    max_observations: int = 10_000_000,
) -> Selection:
    """Select the simulator with the best mean output.

    Args:
        simulators: For each system, a function that takes a numpy Generator and returns one
            observation, or an object whose `blocks(rng)` yields one run as successive arrays.
            Neither is asked for more than the procedure uses.
        delta: The smallest difference worth detecting.
        procedure: The selection procedure.
        confidence: The chance of selecting the best system, if it leads by `delta` or more.
        larger_is_better: False for costs and delays.
        common_random_numbers: Call j of every function gets a generator in the same state, however
            many draws earlier calls took; objects get one such generator each.
        seed: The seed of all the generators. With None, each call differs.
        max_observations: The most observations of all the systems together.

    Raises:
        ProcedureError: An output is not a finite number, or `max_observations` is too few.
    """
    request = SelectionRequest(delta, confidence, larger_is_better, common_random_numbers)
    require(
        isinstance(simulators, Iterable) and not isinstance(simulators, Mapping),
        "simulators must be a list with one simulator per system",
    )
    require(
        callable(procedure) and not isinstance(procedure, type),
        f"procedure must be a selection procedure such as KN() or Rinott(), not {procedure!r}",
    )
    require(
        seed is None or (isinstance(seed, Integral) and seed >= 0),
        f"seed must be None or a whole number of at least 0, not {seed!r}",
    )
    entropy = cast(int, np.random.SeedSequence(seed).entropy)
    cap, rng = _Cap(max_observations), procedure_rng(entropy)
    systems = [
        _System(i, _output(i, simulator, entropy, common_random_numbers), cap, rng)
        for i, simulator in enumerate(simulators)
    ]
    return procedure(systems, request)


def _output(i: int, simulator: object, entropy: int, common: bool) -> Iterator[_Block]:
    """The output of simulator i, as arrays or single numbers, each computed when asked for."""

    def generator(*key: int) -> np.random.Generator:
        return np.random.default_rng(np.random.SeedSequence(entropy, spawn_key=key))

    if hasattr(simulator, "blocks"):
        return (
            _checked_block(i, block) for block in simulator.blocks(generator(0 if common else i))
        )
    if not callable(simulator):
        raise SettingError(
            f"simulator {i} must be a function of a random generator or have a blocks(rng) method, "
            f"not {simulator!r}"
        )
    rngs = map(generator, itertools.count()) if common else itertools.repeat(generator(i))
    return ((_checked_number(i, j, simulator(rng)),) for j, rng in enumerate(rngs))


def _checked_number(i: int, j: int, value: object) -> float:
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value.item()
    if not (isinstance(value, Real | np.bool_) and math.isfinite(value)):
        raise ProcedureError(
            f"simulator {i} returned {value!r} on call {j + 1}; it must return one finite number"
        )
    return float(value)


def _checked_block(i: int, block: ArrayLike) -> Array:
    values = np.asarray(block)
    if values.ndim != 1 or values.dtype.kind not in "biuf":
        raise ProcedureError(f"simulator {i} must yield one-dimensional arrays of real numbers")
    if not np.isfinite(values).all():
        bad = values[~np.isfinite(values)][0]
        raise ProcedureError(f"simulator {i} yielded {bad}; every value must be finite")
    return values


@dataclass
class _Cap(Checked):
    max_observations: int = field(metadata=declare(Whole(), "Most observations of all the systems"))
    spent: int = 0

    def spend(self, amount: int) -> None:
        self.spent += amount
        if self.spent > self.max_observations:
            raise ProcedureError(
                f"the procedure needs at least {self.spent:,} observations, more than "
                f"max_observations={self.max_observations:,}; raise that or delta"
            )


@dataclass(eq=False)
class _System:
    """A source that runs a simulator on demand."""

    _index: int
    _output: Iterator[_Block]
    _cap: _Cap
    _rng: np.random.Generator
    _values: Array = field(default_factory=lambda: np.empty(0))
    _filled: int = 0
    _used: int = 0

    def first(self, n: int) -> Array:
        if n > self._used:
            self._cap.spend(n - self._used)
            self._used = n
        while self._filled < n:
            self._append(self._next_block())
        return frozen(self._values[:n])

    def replication(self, i: int) -> NoReturn:
        raise SettingError("select_best gives a procedure one run of each simulator")

    def rng(self) -> np.random.Generator:
        return self._rng

    def _next_block(self) -> _Block:
        for block in itertools.islice(self._output, _MOST_EMPTY_BLOCKS):
            if len(block):
                return block
        raise ProcedureError(
            f"simulator {self._index} stopped after {self._filled:,} observations, "
            f"but the procedure needs {self._used:,}"
        )

    def _append(self, block: _Block) -> None:
        end = self._filled + len(block)
        if end > len(self._values):
            self._values = np.concatenate([self._values[: self._filled], np.empty(end)])
        self._values[self._filled : end] = block
        self._filled = end
