"""What the selection problems have in common."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass

from procedures.settings import SWITCH, Number, Whole, setting
from processes.interface import CheckedProcess, Process

CONFIGURATIONS = ("slippage", "monotone")
# Each system in a replication has a generator and a buffer of its own.
_MOST_SYSTEMS = 100_000


@dataclass(frozen=True, kw_only=True)
class Problem(CheckedProcess, ABC):
    """Systems to choose among. Subclasses write `members` and state `larger_is_better`.

    Under common random numbers the caller gives every member an identically seeded generator.
    """

    common_random_numbers: bool = setting(False, SWITCH, "Whether the systems share their draws")

    @abstractmethod
    def members(self) -> Sequence[Process]:
        """The systems, each with `blocks(rng)` and its true `mean`."""


@dataclass(frozen=True, kw_only=True)
class SpacedProblem(Problem):
    """A problem whose first system is the best, `gap` ahead of the second."""

    configuration = "slippage"

    systems: int = setting(5, Whole(2, _MOST_SYSTEMS), "Systems to choose among; the first is best")
    gap: float = setting(1.0, Number(0), "The best system's lead over the second")

    def shortfalls(self) -> list[float]:
        """How much worse than the best each system is."""
        most = self.systems if self.configuration == "monotone" else 1
        return [float(self.gap * min(i, most)) for i in range(self.systems)]
