"""What a procedure is given (a source and a request) and what it returns (an interval)."""

import logging
import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Protocol, TypeAlias

import numpy as np
from numpy.typing import NDArray

from procedures.settings import (
    FRACTION,
    LEVEL,
    NUMBER,
    POSITIVE,
    Checked,
    Number,
    declare,
    require,
    setting,
)

Array: TypeAlias = NDArray[np.float64]

_PRECISION = Number(above=0, below=1, description="a fraction between 0 and 1, such as 0.02 for 2%")
STEP_LOG = logging.getLogger("procedures")


def trace(message: str, *args: object) -> None:
    """Note one step of a procedure, for `replay` to show: a `message` with %-style `args`."""
    STEP_LOG.debug(message, *args)


class Source(Protocol):
    """One run of a model, from which a procedure pulls as much data as it wants."""

    def first(self, n: int) -> Array:
        """The first n observations: finite, contiguous, read-only float64."""

    def replication(self, i: int) -> "Source":
        """Independent run number i = 0, 1, ... of the same model."""

    def rng(self) -> np.random.Generator:
        """Random numbers for the procedure's own use, such as resampling.

        They are fixed by the seed and the replication, and are independent of the observations.
        A second call returns the same generator, so its stream continues.
        """


@dataclass(frozen=True)
class Mean:
    """The mean of the output."""


@dataclass(frozen=True)
class Quantile(Checked):
    """The p-quantile of the output."""

    p: float = field(metadata=declare(FRACTION, "The probability at or below the quantile"))


@dataclass(frozen=True)
class Exceedance(Checked):
    """The probability P(X > threshold): the mean of an indicator."""

    threshold: float = field(metadata=declare(NUMBER, "The level that is exceeded"))


Target: TypeAlias = Mean | Quantile | Exceedance


@dataclass(frozen=True)
class Request(Checked):
    """What to estimate, at what confidence, and how precisely.

    `precision` bounds the half-length as a fraction of |estimate|, and `absolute_precision`
    bounds it in the output's own units. At most one of them is set.
    """

    target: Target = field(default_factory=Mean)
    confidence: float = setting(0.95, LEVEL, "The interval's confidence level")
    precision: float | None = setting(None, _PRECISION, "Largest half-length over |estimate|")
    absolute_precision: float | None = setting(None, POSITIVE, "Largest half-length")

    def __post_init__(self) -> None:
        super().__post_init__()
        require(
            isinstance(self.target, Target),
            f"target must be Mean(), Quantile(p) or Exceedance(x), not {self.target!r}",
        )
        require(
            None in (self.precision, self.absolute_precision),
            "set precision or absolute_precision, not both",
        )

    @property
    def has_precision(self) -> bool:
        return self.precision is not None or self.absolute_precision is not None

    def half_length_goal(self, estimate: float) -> float:
        """The largest half-length that meets the request; infinite if it sets no precision."""
        if self.precision is not None:
            return self.precision * abs(estimate)
        return math.inf if self.absolute_precision is None else self.absolute_precision


@dataclass(frozen=True)
class Interval:
    """A point estimate and its confidence interval, which need not be symmetric.

    `degrees_of_freedom` is set only when the interval is estimate +- t x standard error (infinite
    for a normal quantile). It lets a report work out the interval at any other confidence.

    `extras` are the procedure's own numbers, such as {"rounds": 3}. A study stores and averages
    each as `extra_NAME`, and does the same with any field that a subclass adds.
    """

    estimate: float
    low: float
    high: float
    batch_size: int | None = None
    batch_count: int | None = None
    warmup: int | None = None
    warnings: tuple[str, ...] = ()
    degrees_of_freedom: float | None = None
    extras: Mapping[str, float] = field(default_factory=dict, hash=False, kw_only=True)

    @property
    def half_length(self) -> float:
        return (self.high - self.low) / 2


class Procedure(Protocol):
    """Anything that turns a source and a request into an interval, or raises a ProcedureError.

    It may also have any of these:

    - `targets`: the kinds of target that it takes, such as `(Quantile,)`. The default is all.
    - `sequential`: False if its sample size is fixed, so that it is given no precision.
    - `check(request)`: raises a SettingError, before any work, for a request it cannot meet.
    - `jointly(source, requests)`: an interval for each request, which all cover together.
    - `regeneration_state`: the output value at which it needs the process to start afresh.
    - `reconstructed`: True if it rests on details that could not be verified.
    """

    def __call__(self, source: Source, request: Request, /) -> Interval: ...
