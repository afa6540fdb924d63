"""The result of one check, and how a case becomes one."""

import math
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

# A case takes the subject under test, and returns what it saw or raises.
Case: TypeAlias = Callable[[Any], str]


@dataclass(frozen=True)
class Check:
    """One conformance check. `detail` says what was seen."""

    name: str
    passed: bool
    detail: str


class Failure(Exception):
    """The subject did not do what the case requires."""


class NotApplicable(Exception):
    """The case does not concern this subject, and is left out of the results."""


def expect(condition: object, complaint: str) -> None:
    if not condition:
        raise Failure(complaint)


def only_if(condition: object) -> None:
    if not condition:
        raise NotApplicable


def most_misses(runs: int, rate: float) -> float:
    """The most that chance explains: a binomial mean plus four standard errors."""
    return runs * rate + 4 * math.sqrt(runs * rate * (1 - rate))


def run_cases(subject: object, first: Case, rest: Iterable[Case]) -> list[Check]:
    """A check per case that applies, named after it. If `first` fails, no more are run."""
    checks = []
    for case in (first, *rest):
        name = case.__name__.replace("_", " ").strip()
        try:
            # Overflow and 0/0 are judged by their effect on the result.
            with np.errstate(all="ignore"), suppress(NotApplicable):
                checks.append(Check(name, True, case(subject)))
        except Failure as failure:
            checks.append(Check(name, False, str(failure)))
        except Exception as error:
            checks.append(Check(name, False, f"raised {type(error).__name__}: {error}"))
        if not checks[0].passed:
            break
    return checks
