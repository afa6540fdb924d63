"""Cases for warm-up rules."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from harness.conformance.check import expect, only_if
from harness.conformance.data import NORMAL, Data
from harness.conformance.subject import Subject
from procedures import DegenerateData, Source
from procedures.sources import DEFAULT_RUN_LENGTH
from procedures.warmup.rule import Truncation

_STEADY = NORMAL.moved(1, 10)


@dataclass(frozen=True)
class WarmupSubject(Subject[Truncation]):
    data: Data = _STEADY

    @property
    def n(self) -> int:
        return getattr(self.procedure, "n", None) or DEFAULT_RUN_LENGTH

    def with_transient(self) -> "WarmupSubject":
        """The transient dies out over the first tenth of the run."""
        return replace(self, data=self.data.then(lambda x, t: x + 10 * np.exp(-50 * t / self.n)))

    def answer(self, source: Source) -> Truncation:
        result = self.procedure(source)
        expect(isinstance(result, Truncation), f"returned {result!r}, not a Truncation")
        n = getattr(source, "length", None) or self.n
        expect(0 <= result.point < n, f"deletes {result.point} of {n} observations")
        return result

    def agrees(self, usual: Truncation, moved: Truncation, scale: float, shift: float) -> bool:
        return (moved.point, moved.rejected) == (usual.point, usual.rejected)

    def on(self, data: Data) -> Truncation:
        return replace(self, data=data).run()

    @cached_property
    def is_data_driven(self) -> bool:
        return self.run().point != self.on(_STEADY).point


def easy_data(subject: WarmupSubject) -> str:
    return f"deletes {subject.run().point:,} of {subject.n:,} observations"


def constant_series(subject: WarmupSubject) -> str:
    for value in (0.0, 0.1):
        try:
            result = subject.on(NORMAL.moved(0, value))
        except DegenerateData:
            continue
        found = result.rejected or (subject.is_data_driven and result.point > 0)
        expect(not found, f"found a transient in the constant {value}: {result}")
    return "finds no transient"


def constant_tail(subject: WarmupSubject) -> str:
    only_if(subject.is_data_driven)
    for start in (subject.n * 2 // 5, subject.n * 9 // 10, subject.n - 10):
        try:
            point = subject.on(_STEADY.constant_between(start, math.inf, 10.1)).point
        except DegenerateData:
            continue
        expect(point < start, f"kept only the constant tail, from {point:,} on")
    return "a constant tail does not win"


def wild_first_values(subject: WarmupSubject) -> str:
    """For rules that search for a point. A bias test answers a different question."""
    only_if(subject.is_data_driven and subject.run().rejected is None)
    for count in (1, 2):
        point = subject.on(_STEADY.constant_between(0, count, 1e4)).point
        expect(point >= count, f"deleted {point} values when the first {count} were wild")
    return "removes them"
