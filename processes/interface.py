"""What the harness needs from a process, and helpers for writing one."""

import math
from collections.abc import Iterator
from numbers import Real
from typing import Protocol, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]

_FIRST_BLOCK = 256
_LARGEST_BLOCK = 32_768


class Process(Protocol):
    """One run of a model as successive arrays.

    A process may also state steady-state truths, each optional: `mean`, `quantile(p)`, `cdf(x)`,
    `variance_parameter`, `autocovariance(lag)` and `gamma` (-2 times the sum of j R_j).
    `regeneration_state` is an output value at which it starts afresh, or None if there is none.
    """

    def blocks(self, rng: np.random.Generator) -> Iterator[Array]: ...


def block_sizes() -> Iterator[int]:
    """Small blocks first, so that short runs are cheap; then the largest that stay in cache."""
    size = _FIRST_BLOCK
    while True:
        yield size
        size = min(2 * size, _LARGEST_BLOCK)


def require(condition: bool, message: str) -> None:
    if not condition:
        raise ValueError(message)


def is_number(value: object) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool) and math.isfinite(value)


def require_positive(settings: object, *names: str) -> None:
    for name in names:
        value = getattr(settings, name)
        require(is_number(value) and value > 0, f"{name} must be a positive number, not {value!r}")
