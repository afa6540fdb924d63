"""What a selection procedure is given (systems and a request) and what it returns."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike

from procedures.interface import Array, Source
from procedures.settings import LEVEL, POSITIVE, SWITCH, Checked, Whole, declare, require, setting

# A matrix of the pairs then takes 3.2 GB.
_MOST_PAIRED = 20_000
_MOST_NAMED = 5


@dataclass(frozen=True)
class SelectionRequest(Checked):
    """Select the best system with probability `confidence` whenever it leads by `delta` or more.

    `common_random_numbers` says that observation j of every system comes from the same draws.
    """

    delta: float = field(metadata=declare(POSITIVE, "The smallest difference worth detecting"))
    confidence: float = setting(0.95, LEVEL, "The chance of a correct selection")
    larger_is_better: bool = setting(True, SWITCH, "False for costs and delays")
    common_random_numbers: bool = setting(False, SWITCH, "Whether the systems share their draws")

    @property
    def sign(self) -> float:
        """The factor that makes larger better."""
        return 1.0 if self.larger_is_better else -1.0


@dataclass(frozen=True)
class Selection:
    """The selected system, counted from 0, and each system's sample size and sample mean.

    `subset` is set only by a procedure that narrows the field instead of choosing one system.
    """

    best: int
    observations: tuple[int, ...]
    means: tuple[float, ...]
    warnings: tuple[str, ...] = ()
    subset: tuple[int, ...] | None = None


@dataclass(frozen=True, kw_only=True)
class SelectionProcedure(Checked, ABC):
    """Takes `first_stage` observations of every system, then more as needed.

    Subclasses write `select`.
    """

    study: ClassVar[str] = "selection"
    reconstructed: ClassVar[bool] = False
    needs_independence: ClassVar[bool] = True
    compares_pairs: ClassVar[bool] = False

    first_stage: int = setting(10, Whole(2), "Observations of each system at first, n0")

    def check(self, request: SelectionRequest) -> None:
        """Raise SettingError if no data could satisfy the request. Called before any work."""
        require(
            not (self.needs_independence and request.common_random_numbers),
            f"{type(self).__name__} needs independently simulated systems; "
            "turn common_random_numbers off, or use KN",
        )

    def check_systems(self, count: int) -> None:
        """Raise SettingError if it cannot choose among so many systems. Called before any work."""
        require(count >= 2, f"selection needs at least 2 systems, not {count}")
        require(
            count <= _MOST_PAIRED or not self.compares_pairs,
            f"{type(self).__name__} keeps a number for every pair of systems, so it takes at most "
            f"{_MOST_PAIRED:,} systems, not {count:,}; use fewer, or Rinott",
        )

    def __call__(self, systems: Sequence[Source], request: SelectionRequest) -> Selection:
        self.check(request)
        self.check_systems(len(systems))
        return self.select(systems, request)

    @abstractmethod
    def select(self, systems: Sequence[Source], request: SelectionRequest) -> Selection: ...

    def take_first_stage(self, systems: Sequence[Source]) -> Array:
        """The first-stage observations, a row per system."""
        return np.array([system.first(self.first_stage) for system in systems])

    def conclude(
        self,
        systems: Sequence[Source],
        request: SelectionRequest,
        counts: ArrayLike,
        contenders: ArrayLike | None = None,
    ) -> Selection:
        """Select the contender with the best mean of its `counts` observations."""
        observations = tuple(np.asarray(counts).tolist())
        runs = [system.first(n) for system, n in zip(systems, observations, strict=True)]
        means = np.array([run.sum() / len(run) for run in runs])
        among = np.arange(len(runs)) if contenders is None else np.asarray(contenders)
        scores = request.sign * means[among]
        leaders = among[scores == scores.max()]
        first_stages = np.array([run[: self.first_stage] for run in runs])
        constant = np.flatnonzero((first_stages == first_stages[:, :1]).all(axis=1))
        warnings = []
        if len(constant):
            warnings.append(
                f"the first stage of {_named(constant)} is constant; "
                "raise first_stage unless the output really has no variance"
            )
        if len(leaders) > 1:
            warnings.append(f"{_named(leaders)} are exactly tied; the first was selected")
        return Selection(int(leaders[0]), observations, tuple(means.tolist()), tuple(warnings))


def _named(indices: np.ndarray) -> str:
    listed = ", ".join(map(str, indices[:_MOST_NAMED]))
    rest = f" and {len(indices) - _MOST_NAMED} more" if len(indices) > _MOST_NAMED else ""
    return f"system{'s' if len(indices) > 1 else ''} {listed}{rest}"
