"""What the harness needs from a process, and helpers for writing one."""

import math
from collections.abc import Iterable, Iterator, Mapping
from numbers import Real
from typing import Protocol, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]

STATIONARY = "stationary"
MOST_INITIAL_CUSTOMERS = 1_000_000
# Rounding must not carry a p that is exactly at the top of an atom past it: 1 - 0.8 is below 0.2.
ROUNDING = 1 - 1e-12

_FIRST_BLOCK = 256
_LARGEST_BLOCK = 32_768


class Process(Protocol):
    """One run of a model as successive arrays.

    A process may also state steady-state truths, each optional: `mean`, `quantile(p)`, `cdf(x)`,
    `variance_parameter`, `autocovariance(lag)` and `gamma` (-2 times the sum of j R_j).
    `regeneration_state` is an output value at which it starts afresh, or None if there is none.
    `steady_state = False` declares that no steady state exists, so that every interval is wrong.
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


def require_number(settings: object, *names: str) -> None:
    for name in names:
        value = getattr(settings, name)
        require(is_number(value), f"{name} must be a number, not {value!r}")


def require_numbers(settings: object, *names: str) -> None:
    """Check lists of numbers, and store them as tuples. A lone number is a list of one."""
    for name in names:
        value = getattr(settings, name)
        items = tuple(value) if isinstance(value, Iterable) else (value,)
        require(
            all(map(is_number, items)) and not isinstance(value, Mapping),
            f"{name} must be a list of numbers, such as [0.5,0.2], not {value!r}",
        )
        object.__setattr__(settings, name, tuple(map(float, items)))


def require_start(start: object, allowed: bool, description: str) -> None:
    """Check a `start` setting: "stationary", or a state that is `allowed`."""
    require(
        allowed or (isinstance(start, str) and start == STATIONARY),
        f'start must be {description} or "{STATIONARY}", not {start!r}',
    )


def require_probability(p: float) -> None:
    require(is_number(p) and 0 < p < 1, f"p must be strictly between 0 and 1, not {p!r}")


def require_stable(arrival_rate: float, service_rate: float, name: str = "service_rate") -> None:
    require(
        arrival_rate < service_rate,
        f"the queue is unstable and has no steady state: set arrival_rate "
        f"({arrival_rate:g}) below {name} ({service_rate:g})",
    )


def require_count(settings: object, name: str, low: int, high: int, alternative: str = "") -> None:
    """Check a count and store it as an int. `alternative` is a word that may stand in for it."""
    value = getattr(settings, name)
    if alternative and isinstance(value, str) and value == alternative:
        return
    require(
        is_number(value) and value == int(value) and low <= value <= high,
        f"{name} must be a whole number from {low} to {high:,}"
        f"{', or ' + alternative if alternative else ''}, not {value!r}",
    )
    object.__setattr__(settings, name, int(value))
