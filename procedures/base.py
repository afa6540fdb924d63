"""What the shipped interval procedures have in common. A user's procedure needs none of it."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import ClassVar

from procedures.interface import Array, Interval, Quantile, Request, Source
from procedures.settings import Checked, Whole, setting
from procedures.sources import run_length
from procedures.targets import as_mean_if_needed, check_target
from procedures.warmup.names import WARMUP, warmup_rule
from procedures.warmup.rule import RUN_LENGTH, WarmupRule

_DEFAULT_RUNS = 10


def requested_p(request: Request) -> float:
    assert isinstance(request.target, Quantile)
    return request.target.p


@dataclass(frozen=True, kw_only=True)
class IntervalProcedure(Checked, ABC):
    """A procedure that chooses its own sample size. Subclasses write `interval`."""

    targets: ClassVar[tuple[type, ...]]
    sequential: ClassVar[bool] = True
    reconstructed: ClassVar[bool] = False

    def check(self, request: Request) -> None:
        """Raise SettingError if no data could satisfy the request. Called before any work."""
        check_target(self, request)

    def __call__(self, source: Source, request: Request) -> Interval:
        self.check(request)
        interval = self.interval(*as_mean_if_needed(self, source, request))
        return self._noting_precision(interval, request)

    def _noting_precision(self, interval: Interval, request: Request) -> Interval:
        goal = request.half_length_goal(interval.estimate)
        if not self.sequential and interval.half_length > goal:
            note = "the fixed sample is too small for the requested precision"
            return replace(interval, warnings=(*interval.warnings, note))
        return interval

    @abstractmethod
    def interval(self, source: Source, request: Request) -> Interval: ...


@dataclass(frozen=True, kw_only=True)
class GivenLength(IntervalProcedure):
    """A procedure for one or more runs whose length it does not choose."""

    sequential: ClassVar[bool] = False

    n: int | None = setting(None, Whole(2), RUN_LENGTH)
    warmup: WarmupRule | int | str | None = field(default=None, metadata=WARMUP)

    def __post_init__(self) -> None:
        super().__post_init__()
        warmup_rule(self.warmup).check_length(self.n)


@dataclass(frozen=True, kw_only=True)
class FixedSample(GivenLength):
    """A procedure for one run of given length. Subclasses write `from_series`."""

    def planned_length(self, source: Source) -> int:
        return run_length(self.n, source)

    def interval(self, source: Source, request: Request) -> Interval:
        return self.after_warmup(source, lambda series: self.from_series(series, request))

    def after_warmup(self, source: Source, analyse: Callable[[Array], Interval]) -> Interval:
        """Apply the warm-up rule, analyse what it leaves, and account for both deletions."""
        n = self.planned_length(source)
        truncation = warmup_rule(self.warmup).truncate(source, n)
        with truncation.counted_in_shortfalls():
            return truncation.added_to(analyse(source.first(n)[truncation.point :]))

    @abstractmethod
    def from_series(self, series: Array, request: Request) -> Interval:
        """The interval from what the warm-up rule left."""


@dataclass(frozen=True, kw_only=True)
class Replicated(GivenLength):
    """A procedure for `runs` independent runs of length `n`."""

    runs: int | None = setting(None, Whole(2), "Independent runs; null is all recorded, or 10")

    def _runs_and_lengths(self, source: Source, whole: bool) -> tuple[list[Source], list[int]]:
        """Recorded runs are cut to the shortest, unless they are wanted `whole`."""
        count = self.runs or max(2, getattr(source, "run_count", None) or _DEFAULT_RUNS)
        runs = [source.replication(i) for i in range(count)]
        lengths = [run_length(self.n, run) for run in runs]
        return runs, lengths if whole else [min(lengths)] * count
