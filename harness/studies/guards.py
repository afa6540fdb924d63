"""The measures that the gate watches and that `require` can bound."""

import math
from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field, replace
from typing import Any, Literal, Self

import numpy as np

from harness.studies.outcomes import has_answer
from harness.studies.statistics import mean_with_error
from harness.text.formatting import is_set, value_and_error
from procedures.interface import Array

JOINT = "joint_"
_OF_A_FAMILY = ("coverage", "sample_size", "silent_miss", "warned")


def judged_as(measure: str, known: Mapping[str, Any]) -> str:
    """In a joint study, the family's measure is what is tested, required and gated.

    `known` is a row of the summary, or a cell's measures.
    """
    is_joint = is_set(known.get("joint_confidence", known.get("joint_coverage")))
    return JOINT + measure if is_joint and measure in _OF_A_FAMILY else measure


@dataclass(frozen=True)
class Guard:
    """A per-replication measure, and how much worse its mean may get without mattering."""

    measure: str
    words: str = field(compare=False)
    worse: Literal["up", "down", "away"] = "up"
    """The bad direction; "away" means away from zero, either way."""
    tolerance: float = 0.05
    _: KW_ONLY
    scale: Literal["rate", "relative", "absolute"] = "relative"
    """A rate is 0 or 1 in each replication. A relative tolerance is a share of the mean."""
    role: Literal["quality", "cost"] | None = None
    """The gate allows a trade: a cost for missing quality, or spare quality for a cost."""
    nominal: str | None = field(default=None, compare=False)
    """The cell's column with the level that the procedure claims for this rate."""
    confirmed_by: Self | None = None
    """Another measure that must have got worse too, since this one only hints at harm."""
    without_answer: bool = False
    """Whether it also applies where no true value exists, and a refusal is right."""

    @property
    def parts(self) -> tuple[Self, ...]:
        return (self, self.confirmed_by) if self.confirmed_by else (self,)

    def for_cell(self, cell: Mapping[str, Any]) -> Self:
        """An equal guard, with the family's words and level if it watches the family."""
        if judged_as(self.measure, cell) == self.measure:
            return self
        nominal = self.nominal and JOINT + self.nominal
        return replace(self, words=f"joint {self.words}", nominal=nominal)

    def harmful_sign(self, mean: float) -> float:
        """What the measure is multiplied by, so that larger is worse."""
        return {"up": 1.0, "down": -1.0, "away": math.copysign(1.0, mean)}[self.worse]


def level_guard(measure: str, words: str) -> Guard:
    """For a rate that should reach the confidence level."""
    return Guard(measure, words, "down", 0.01, scale="rate", role="quality", nominal="confidence")


FAILURE_GUARD = Guard("failure", "failure rate", "up", 0.01, scale="rate", without_answer=True)
NEVER_STOPPED_GUARD = replace(FAILURE_GUARD, measure="never_stopped", words="rate of capped runs")
SAMPLE_SIZE_GUARD = Guard("sample_size", "sample size", role="cost")


@dataclass(frozen=True, eq=False)
class Sample:
    """One measure of one cell: its mean over `count` replications, and the standard error."""

    count: int
    mean: float
    error: float
    values: Array = field(default_factory=lambda: np.empty(0))
    """Those of replications 0, 1, ..., as far as they are kept. NaN leaves one out."""

    @classmethod
    def of(cls, values: Array) -> Self:
        return cls(int((~np.isnan(values)).sum()), *mean_with_error(values), values)

    @classmethod
    def in_summary(cls, guard: Guard, cell: Mapping[str, Any]) -> Self:
        """From a row of the summary. It is empty if the row lacks the measure."""
        runs, failed = int(cell["replications"]), int(cell["failed"])
        if guard == FAILURE_GUARD and has_answer(cell):  # older summaries have only the count
            return cls(runs, *mean_with_error((np.arange(runs) < failed).astype(float)))
        name = judged_as(guard.measure, cell)
        mean, error = (float(cell.get(name + end, math.nan)) for end in ("", "_se"))
        if math.isnan(mean):
            return cls(0, mean, error)
        if guard.scale != "rate":
            return cls(runs - failed, mean, error)
        # The effective count follows from the standard error, which allows for failed runs that the
        # rate leaves out and for an uncertain truth.
        varies = 0 < mean < 1 and error > 0
        return cls(round(mean * (1 - mean) / error**2) + 1 if varies else runs, mean, error)

    @property
    def events(self) -> int:
        """For a rate, the number of replications in which it is 1."""
        return round(self.mean * self.count)

    def text(self, guard: Guard) -> str:
        if not math.isfinite(self.mean):
            return "infinite" if self.count else "none"
        value, error = value_and_error(self.mean, self.error, percent=guard.scale == "rate")
        return f"{value}% (s.e. {error})" if guard.scale == "rate" else f"{value} (s.e. {error})"


def p_beyond(guard: Guard, sample: Sample, bound: float, *, worse: bool = True) -> float:
    """The p-value for the claim that the true mean is worse than `bound`, or else better."""
    from scipy.special import bdtr, bdtrc, stdtr

    sign = guard.harmful_sign(sample.mean) * (1 if worse else -1)
    if guard.scale == "rate" and sample.count:
        if sign < 0:
            return float(bdtr(sample.events, sample.count, bound))
        return float(bdtrc(sample.events - 1, sample.count, bound))
    if sample.count < 2:
        return 1.0
    away = guard.worse == "away"
    excess = sign * (sample.mean - (math.copysign(bound, sample.mean) if away else bound))
    if sample.error == 0:
        return float(excess <= 0)
    return min(1.0, (1 + away) * float(stdtr(sample.count - 1, -excess / sample.error)))
