"""The interface of a warm-up rule, and the simplest one: fixed deletion."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import ClassVar, Self

from procedures.errors import InsufficientData
from procedures.interface import Interval, Source
from procedures.settings import Checked, Whole, require, setting
from procedures.sources import run_length

RUN_LENGTH = "Run length, warm-up included; null is all of a recording, or 100,000"


@dataclass(frozen=True)
class Truncation:
    """How many leading observations to delete. A bias test also says whether it rejected."""

    point: int
    rejected: bool | None = None
    warnings: tuple[str, ...] = ()

    @classmethod
    def longest(cls, truncations: Sequence[Self]) -> Self:
        """The longest of several runs' truncations, with each of their warnings once."""
        warnings = dict.fromkeys(note for each in truncations for note in each.warnings)
        return cls(max(each.point for each in truncations), warnings=tuple(warnings))

    def added_to(self, interval: Interval) -> Interval:
        """An interval from the observations that are left, with this deletion accounted for."""
        warnings = (*self.warnings, *interval.warnings)
        return replace(interval, warmup=self.point + (interval.warmup or 0), warnings=warnings)

    @contextmanager
    def counted_in_shortfalls(self) -> Iterator[None]:
        """Add the deleted observations to the counts in any InsufficientData that is raised."""
        try:
            yield
        except InsufficientData as short:
            raise InsufficientData(
                short.needed + self.point, short.available + self.point, short.reason
            ) from None


@dataclass(frozen=True, kw_only=True)
class WarmupRule(Checked, ABC):
    """Chooses a truncation point. `n` is the run length when the rule is studied by itself."""

    study: ClassVar[str] = "warmup"
    reconstructed: ClassVar[bool] = False

    n: int | None = setting(None, Whole(2), RUN_LENGTH)

    def __post_init__(self) -> None:
        super().__post_init__()
        self.check_length(self.n)

    @property
    def _shortest_run(self) -> int:
        return 0

    def check_length(self, n: int | None) -> None:
        """Raise SettingError if the rule cannot work on a run of length n (None: not known)."""
        require(
            n is None or n >= self._shortest_run,
            f"{type(self).__name__} needs n of at least {self._shortest_run}, not {n}",
        )

    def __call__(self, source: Source) -> Truncation:
        return self.truncate(source, run_length(self.n, source))

    @abstractmethod
    def truncate(self, source: Source, n: int) -> Truncation:
        """The truncation point, below n, for the first n observations."""


@dataclass(frozen=True, kw_only=True)
class FixedDeletion(WarmupRule):
    """Delete the first `count` observations, whatever they are."""

    count: int = setting(0, Whole(0), "Observations to delete")

    def check_length(self, n: int | None) -> None:
        require(
            n is None or self.count < n,
            f"a warm-up of {self.count} leaves nothing of n={n}; raise n or delete less",
        )

    def truncate(self, source: Source, n: int) -> Truncation:
        if self.count and self.count >= n:
            raise InsufficientData(self.count + 1, n, "the warm-up alone takes them all")
        return Truncation(self.count)
