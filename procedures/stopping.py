"""What the sequential procedures share: bounded loops, and the distance to the precision."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Protocol

from procedures.errors import InsufficientData, ProcedureError
from procedures.interface import Array, Request, trace
from procedures.numerics.moments import mid

_MAX_ROUNDS = 1000
_MAX_SHORTFALL = 1e9

NEAR_ZERO_ADVICE = "if the mean is near 0, ask for an absolute precision"


def is_tied(values: Array) -> bool:
    return bool(values.min() == values.max())


def rounds(aim: str) -> Iterator[int]:
    """1, 2, ... for a loop that should end by itself; an error if it does not."""
    yield from range(1, _MAX_ROUNDS + 1)
    raise ProcedureError(f"gave up after {_MAX_ROUNDS} rounds of trying to {aim}")


def shortfall(half_length: float, estimate: float, request: Request) -> float:
    """(H / H*)^2, the factor by which the sample should grow: at most 1 once H is short enough."""
    goal = request.half_length_goal(estimate)
    trace("estimate %.6g, half-length %.4g, goal %.4g", estimate, half_length, goal)
    return squared_ratio(half_length, goal)


def squared_ratio(half_length: float, goal: float) -> float:
    """It stays finite when a relative goal is 0."""
    return _MAX_SHORTFALL**2 if half_length / _MAX_SHORTFALL >= goal else (half_length / goal) ** 2


@contextmanager
def seeking_precision(request: Request) -> Iterator[None]:
    """Say that it was the precision for which a recording proved too short."""
    try:
        yield
    except InsufficientData as short:
        if request.has_precision and not short.reason:
            advice = f"; {NEAR_ZERO_ADVICE}" if request.precision else ""
            short.reason = f"on the way to the requested precision{advice}"
        raise


class GrowthSettings(Protocol):
    @property
    def min_growth(self) -> float: ...
    @property
    def max_growth(self) -> float: ...
    @property
    def max_batches(self) -> int: ...


def enlarged(settings: GrowthSettings, count: int, size: int, factor: float) -> tuple[int, int]:
    """The next batch count and size: more batches if allowed, else a bounded step in their size."""
    wanted = math.ceil(factor * count)
    if wanted <= settings.max_batches:
        return wanted, size
    growth = mid(settings.min_growth, wanted / settings.max_batches, settings.max_growth)
    return settings.max_batches, math.ceil(growth * size)
