"""Which settings matter: each is moved away from a worst case in turn, on fresh seeds.

The search's own rounds cannot say. Their candidates share their random numbers, so a chance pattern
in a few sample paths would look like a trend across all of them.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import bdtr

from harness.search.ranges import ListedValues, Span
from harness.search.rounds import Search
from harness.search.trials import Candidate, Reading, Trial
from harness.studies.guards import Guard, Sample
from procedures.interface import Array

FALSE_ALARM_RATE = 0.05
_SHARE = 1 / 8


@dataclass(frozen=True)
class Point:
    value: object
    sample: Sample
    capped: float
    """The share of its runs."""
    is_clear: bool
    """Whether it differs from the worst case by more than chance would explain."""


@dataclass(frozen=True)
class Profile:
    """A measure along one setting, with the others as in the worst case."""

    subject: str
    setting: str
    span: Span | ListedValues
    guard: Guard
    points: list[Point]
    """The worst case's comes first."""


def most_profiled(search: Search) -> float:
    """The rows of the profiles, as a multiple of those of the worst cases' confirmation."""
    moves = (sum(len(span.landmarks) for span in own.values()) for own in search.ranges.values())
    return max(1, _SHARE * (1 + sum(moves) / len(search.ranges)))


def profiles(search: Search, worst: list[Trial]) -> list[Profile]:
    cases = [trial.candidate for trial in worst]
    moves = {
        (case.subject, key): [
            Candidate(case.subject, case.settings | {key: value})
            for value in span.landmarks
            if value != case.settings[key]
        ]
        for case in cases
        for key, span in search.ranges[case.subject].items()
    }
    moved = [candidate for each in moves.values() for candidate in each]
    trials = search.measure("sensitivity", cases + moved, _SHARE)

    def profile(case: Candidate, key: str, reading: Reading) -> Profile:
        own = [t for t in trials if t.candidate in [case, *moves[case.subject, key]]]
        values = [trial.values[reading.cell][reading.guard.measure] for trial in own]
        points = [
            Point(
                trial.candidate.settings[key],
                Sample.of(each),
                trial.cells[reading.cell]["capped"] / len(each),
                _sign_test(each - values[0]) * max(1, len(moved)) <= FALSE_ALARM_RATE,
            )
            for trial, each in zip(own, values, strict=True)
        ]
        return Profile(case.subject, key, search.ranges[case.subject][key], reading.guard, points)

    return [
        profile(trial.candidate, key, reading)
        for trial in worst
        if (reading := trial.worst(search.bounds))
        for key in trial.candidate.settings
    ]


def _sign_test(differences: Array) -> float:
    """The two-sided p-value for pairs on the same seeds. For a rate it is McNemar's exact test."""
    up, down = int(np.sum(differences > 0)), int(np.sum(differences < 0))
    return 2 * float(bdtr(min(up, down), up + down, 0.5))
