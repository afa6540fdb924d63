"""Cases for selection procedures."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from harness.conformance.check import expect, most_misses
from harness.conformance.data import NORMAL, Data
from harness.conformance.subject import Subject
from harness.sampling.sample_paths import Meter
from procedures import Source
from procedures.selection import Selection, SelectionRequest

_SYSTEMS, _BEST = 3, 1
_CONFIDENCE = 0.90


@dataclass(frozen=True)
class SelectionSubject(Subject[Selection]):
    """Three independent systems. The middle one is `data` plus `lead`."""

    replications: int
    lead: float = 0.5
    delta: float = 0.5
    larger_is_better: bool = True

    compared_seeds = 3

    def read(self, meter: Meter) -> Selection:
        members = [self.data, self.data.moved(1, self.lead), self.data]
        return self.answer(meter.systems(members, common_random_numbers=False))

    def answer(self, source: Sequence[Source]) -> Selection:
        request = SelectionRequest(self.delta, _CONFIDENCE, self.larger_is_better)
        result = self.procedure(source, request)
        expect(isinstance(result, Selection), f"returned {result!r}, not a Selection")
        expect(0 <= result.best < _SYSTEMS, f"selected system {result.best} of {_SYSTEMS}")
        expect(np.isfinite(result.means).all(), f"reported the means {result.means}")
        return result

    def agrees(self, usual: Selection, moved: Selection, scale: float, shift: float) -> bool:
        # Rounding may move a sample size that is the ceiling of a large number.
        alike = np.allclose(moved.observations, usual.observations, rtol=1e-3, atol=0)
        return moved.best == usual.best and alike

    def moved(self, scale: float, shift: float) -> "SelectionSubject":
        lead, delta = self.lead * scale, self.delta * abs(scale)
        moved = super().moved(scale, shift)
        return replace(moved, lead=lead, delta=delta, larger_is_better=scale > 0)


def easy_data(subject: SelectionSubject) -> str:
    result = subject.run()
    return f"selected system {result.best} after {sum(result.observations):,} observations"


def smaller_is_better(subject: SelectionSubject) -> str:
    subject.expect_to_follow(-1.0, 0.0)
    return "the same system is selected, from as many observations"


def zero_variance(subject: SelectionSubject) -> str:
    result = replace(subject, data=NORMAL.moved(0, 0.1), lead=0.6).outcome("constant systems")
    if isinstance(result, Selection):
        expect(result.best == _BEST, f"preferred the constant 0.1 to 0.7: {result}")
    return "ends"


def exact_ties(subject: SelectionSubject) -> str:
    replace(subject, lead=0, data=NORMAL.moved(0, 0.1)).outcome("equal constants")
    replace(subject, lead=0, data=NORMAL).outcome("systems with equal means")
    replace(subject, lead=0, data=Data(lambda z, t: t % 7)).outcome("identical systems")
    return "ends"


def correct_selection(subject: SelectionSubject) -> str:
    runs = subject.replications
    results = (subject.run(seed) for seed in range(runs))
    wrong = sum(_BEST not in (result.subset or (result.best,)) for result in results)
    seen = f"{1 - wrong / runs:.1%} of {runs} were correct at nominal {_CONFIDENCE:.0%}"
    expect(wrong <= most_misses(runs, 1 - _CONFIDENCE), seen)
    return seen
