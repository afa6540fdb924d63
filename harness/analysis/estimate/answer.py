"""One row of the table of results."""

import math
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Literal

from harness.analysis.findings import Finding
from harness.analysis.select.series import Series
from procedures import Interval, Request
from procedures.interface import Array, Target
from procedures.steady.checks import Check, round_up

if TYPE_CHECKING:
    from procedures.multivariate import Distribution, JointRegion

BEST_OTHER = "the best other"
TRANSFORMED = ("sorted", "running_total", "running_mean")
# What a procedure treats as independent: whole runs, batches within a run, or single rows.
Units = Literal["runs", "batches", "rows"]

_MOST_NEEDED = 10**15


@dataclass(frozen=True)
class Answer:
    """An interval for a target of a series, or the `error` that prevented one.

    `used` is how much of each run was read. `needed` is the observations in all that a failed step
    asks for, or that the precision would roughly take; `runs_needed` says the same in runs.
    A difference has the group that was subtracted in `minus`, and a ratio its denominator's name
    in `over`. `notes` are whole sentences on how it was made.
    """

    series: Series
    request: Request
    procedure: str
    interval: Interval | None = None
    used: tuple[int, ...] = ()
    findings: tuple[Finding, ...] = ()
    notes: tuple[str, ...] = ()
    checks: tuple[Check, ...] = ()
    effective_size: float | None = None
    time_scale: float | None = None
    needed: int | None = None
    runs_needed: int | None = None
    units: Units = "runs"
    error: str | None = None
    degenerate: bool = False
    minus: str | None = None
    over: str | None = None
    could_be_best: bool | None = None
    joint_confidence: float | None = None
    region: "JointRegion | None" = None
    distribution: "Distribution | None" = None

    @property
    def column(self) -> str | int | None:
        return f"{self.series.name}/{self.over}" if self.over else self.series.column

    @property
    def sample_size(self) -> int | None:
        return int(sum(self.used)) if self.interval else None

    @property
    def warmup(self) -> int:
        return int(self.interval.warmup or 0) if self.interval else 0

    @property
    def all_findings(self) -> tuple[Finding, ...]:
        return tuple(dict.fromkeys((*self.series.findings, *self.findings)))

    @property
    def meaningless(self) -> bool:
        """Whether a sorted, summed or averaged series was analysed as if it were a run."""
        return self.units != "rows" and any(f.code in TRANSFORMED for f in self.all_findings)

    @property
    def lengths(self) -> tuple[int, ...]:
        """What was `used` of each run, or all of it if there is no interval."""
        return self.used or tuple(self.series.lengths)

    def kept(self, target: Target | None = None) -> list[Array]:
        """What was used of each run after the warm-up, as observations for a target."""
        runs = self.series.observations(target or self.request.target)
        kept = (run[self.warmup : end] for run, end in zip(runs, self.lengths, strict=False))
        return [run for run in kept if len(run)] or runs

    def plus(self, *findings: Finding) -> "Answer":
        return replace(self, findings=(*self.findings, *findings))

    @property
    def shortfall(self) -> float:
        """The half-length as a multiple of the one that was asked for."""
        if self.interval is None:
            return math.inf
        goal = self.request.half_length_goal(self.interval.estimate)
        if self.interval.half_length == 0:
            return 0.0
        return self.interval.half_length / goal if goal else math.inf

    @property
    def precision_met(self) -> bool | None:
        return bool(self.shortfall <= 1) if self.request.has_precision else None

    def with_projection(self, missed: Finding | None = None) -> "Answer":
        """Adds the data that a missed precision would take, by the square-root law."""
        if self.interval is None or self.precision_met is not False:
            return self
        if math.isinf(self.interval.half_length):
            return self.plus(Finding("one_sided"))
        answer = self.plus(missed or Finding("precision_missed"))
        if self.request.precision and self.interval.low <= 0 <= self.interval.high:
            answer = answer.plus(Finding("near_zero"))
        growth, used = self.shortfall * self.shortfall, sum(self.used)
        if growth * used > _MOST_NEEDED:
            return answer
        if self.series.replicated and (count := len(self.used)) > 1:
            runs = math.ceil(count * growth)
            return replace(answer, runs_needed=runs, needed=round_up(used * runs / count))
        return replace(answer, needed=round_up(self.warmup + (used - self.warmup) * growth))
