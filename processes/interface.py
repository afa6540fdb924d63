"""What the harness needs from a process, and helpers for writing one."""

from collections.abc import Iterator
from typing import ClassVar, Protocol, TypeAlias

import numpy as np
from numpy.typing import NDArray

from procedures.settings import Checked, Choice, Number, is_number, require

Array: TypeAlias = NDArray[np.float64]

STATIONARY = "stationary"
OR_STATIONARY = Choice([STATIONARY])
CORRELATION = Number(above=-1, below=1)
# A factor on p that keeps its quantile on an atom despite rounding: in floats, 1 - 0.8 < 0.2.
ROUNDING = 1 - 1e-12

_FIRST_BLOCK = 256
_LARGEST_BLOCK = 32_768


class Process(Protocol):
    """One run of a model as successive arrays.

    A process may also state steady-state truths, each optional: `mean`, `quantile(p)`, `cdf(x)`,
    `variance_parameter`, `quantile_variance_parameter(p)`, `autocovariance(lag)` and `gamma`
    (-2 times the sum of j R_j). One that it does not have raises AttributeError.
    `regeneration_state` is an output value at which it starts afresh, or None if there is none.
    `steady_state = False` declares that no steady state exists, so that every interval is wrong.
    """

    def blocks(self, rng: np.random.Generator) -> Iterator[Array]: ...


class CheckedProcess(Checked):
    """A dataclass whose declared settings are checked."""

    regeneration_state: ClassVar[float | None] = None


def block_sizes() -> Iterator[int]:
    """Small blocks first, so that short runs are cheap; then the largest that stay in cache."""
    size = _FIRST_BLOCK
    while True:
        yield size
        size = min(2 * size, _LARGEST_BLOCK)


def require_probability(p: float) -> None:
    require(is_number(p) and 0 < p < 1, f"p must be strictly between 0 and 1, not {p!r}")
