"""What the selection problems have in common."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from processes.interface import Process, is_number, require

CONFIGURATIONS = ("slippage", "monotone")


@dataclass(frozen=True, kw_only=True)
class Problem(ABC):
    """Systems to choose among. Subclasses write `members` and state `larger_is_better`.

    Under common random numbers the caller gives every member an identically seeded generator.
    """

    common_random_numbers: bool = False

    def __post_init__(self) -> None:
        require_switch(self, "common_random_numbers")

    @abstractmethod
    def members(self) -> Sequence[Process]:
        """The systems, each with `blocks(rng)` and its true `mean`."""


@dataclass(frozen=True, kw_only=True)
class SpacedProblem(Problem):
    """A problem whose first system is the best, `gap` ahead of the second."""

    systems: int = 5
    gap: float = 1.0

    def __post_init__(self) -> None:
        super().__post_init__()
        require(
            is_number(self.systems) and self.systems == int(self.systems) and self.systems >= 2,
            f"systems must be a whole number of at least 2 to choose among, not {self.systems!r}",
        )
        object.__setattr__(self, "systems", int(self.systems))
        require_not_negative(self, "gap")

    def shortfalls(self, configuration: str) -> list[float]:
        """How much worse than the best each system is."""
        steps = range(self.systems)
        return [float(self.gap * (i if configuration == "monotone" else min(i, 1))) for i in steps]


def require_switch(settings: object, name: str) -> None:
    value = getattr(settings, name)
    require(isinstance(value, bool | np.bool_), f"{name} must be true or false, not {value!r}")


def require_not_negative(settings: object, name: str) -> None:
    value = getattr(settings, name)
    require(
        is_number(value) and value >= 0, f"{name} must be a number of at least 0, not {value!r}"
    )


def require_choice(settings: object, name: str, choices: Sequence[str]) -> None:
    value = getattr(settings, name)
    require(value in choices, f"{name} must be one of {', '.join(choices)}, not {value!r}")
