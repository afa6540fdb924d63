"""Families: the targets whose intervals should all cover together, in a study with `joint`."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from harness.sampling.procedure_call import InvalidResult
from harness.sampling.sample_paths import Meter
from harness.studies.study import Component
from procedures import Exceedance, Interval, Mean, Quantile, Request, Source
from procedures.interface import Target


@dataclass(frozen=True)
class JointRequest(Request):
    """One of several requests whose intervals should all cover with `joint_confidence`."""

    joint_confidence: float = math.nan
    family: tuple[Target, ...] = ()
    answered_by: str | None = None
    """The label of the procedure, if one call of its `jointly` answers the whole family."""

    @property
    def bonferroni_confidence(self) -> float:
        return 1 - (1 - self.joint_confidence) / len(self.family)


def has_jointly(procedure: Component, targets: Sequence[Target], notes: list[str]) -> bool:
    if not callable(getattr(procedure.instance, "jointly", None)):
        return False
    # Others get a probability as the mean of indicators, which is a source of its own.
    declared = Exceedance in (getattr(procedure.instance, "targets", None) or ())
    if not declared and any(isinstance(target, Exceedance) for target in targets):
        notes.append(
            f"{procedure.name} does not list Exceedance in its targets, so a family with a "
            "probability gets Bonferroni's rule in place of its jointly."
        )
        return False
    return True


def joint_request(
    request: Request, family: Sequence[Target], answered_by: str | None
) -> JointRequest:
    """`request` has the family's confidence. Its own becomes the one that the procedure gets."""
    whole = JointRequest(
        **vars(request),
        joint_confidence=request.confidence,
        family=tuple(family),
        answered_by=answered_by,
    )
    return whole if answered_by else replace(whole, confidence=whole.bonferroni_confidence)


@dataclass(frozen=True)
class FamilyMember:
    """Gives one interval of a call of `jointly`, which the first cell that needs it makes.

    So a row is the same whether or not the rest of its family is computed with it.
    """

    procedure: Any
    meter: Meter
    targets = (Mean, Quantile, Exceedance)

    def __call__(self, source: Source, request: Request) -> Interval:
        assert isinstance(request, JointRequest)
        requests = tuple(
            Request(target, request.confidence, request.precision, request.absolute_precision)
            for target in request.family
        )
        calls, call = self.meter.replication.shared, (request.answered_by, requests)
        if call not in calls:
            try:
                calls[call] = self._intervals(source, requests), self.meter.total
            except Exception as error:  # the whole family's failure
                calls[call] = error, self.meter.total
        answer, self.meter.total = calls[call]
        if isinstance(answer, Exception):
            raise answer
        interval: Interval = answer[request.family.index(request.target)]
        return interval

    def _intervals(self, source: Source, requests: Sequence[Request]) -> list[Interval]:
        answer = self.procedure.jointly(source, list(requests))
        intervals = list(answer) if hasattr(answer, "__iter__") else [answer]
        if len(intervals) != len(requests):
            raise InvalidResult(
                f"jointly must return an Interval for each of the {len(requests)} requests, in "
                f"their order, and returned {answer!r:.60}"
            )
        return intervals
