"""An interval procedure, with easy data and a request chosen from what it declares."""

import copy
import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from scipy.special import ndtr, ndtri

from harness.conformance.check import Failure, expect
from harness.conformance.data import Data
from harness.conformance.subject import Subject, show
from procedures import Exceedance, Interval, Mean, Quantile, Request, SettingError, Source
from procedures.interface import Target
from procedures.targets import as_mean_if_needed, check_target
from processes import AR1

_CENTRE = 10.0
_ABSOLUTE_PRECISION = 0.1
_QUANTILES = (0.75, 0.95, 0.99)
_RISE = 0.5


@dataclass(frozen=True)
class IntervalSubject(Subject[Interval]):
    """`truth` is the answer to `request` on `data`, whose standard deviation is about 1."""

    request: Request
    truth: float
    replications: int

    def answer(self, source: Source) -> Interval:
        """The procedure's interval, which must at least be finite and in order."""
        result = self.procedure(*as_mean_if_needed(self.procedure, source, self.request))
        expect(isinstance(result, Interval), f"returned {result!r}, not a procedures.Interval")
        finite = all(map(math.isfinite, (result.estimate, result.low, result.high)))
        expect(finite and result.low <= result.high, f"returned {show(result)}")
        return result

    def expect_sound(self, interval: Interval) -> str:
        """One interval may miss by chance, but not by several times its length."""
        near = abs(interval.estimate - self.truth) <= 6 * interval.half_length
        seen = f"{show(interval)} for a true value of {self.truth:.12g}"
        expect(interval.half_length > 0 and near, seen)
        return seen

    def agrees(self, usual: Interval, moved: Interval, scale: float, shift: float) -> bool:
        back = np.array([moved.estimate, moved.low, moved.high])
        if not self.is_probability:
            back = (back - shift) / scale
        error = np.abs(back - [usual.estimate, usual.low, usual.high]).max()
        # A shift of 1e9 rounds the data themselves, at about 1e-7.
        return error <= (0.01 if shift else 1e-6) * usual.half_length

    def expect_to_follow(self, scale: float, shift: float) -> None:
        if shift and self.request.precision is not None and not self.is_probability:
            # A relative goal moves with the data, so only the half-length asked for can be kept.
            moved = self.moved(scale, shift).aiming_at(self.request.half_length_goal(self.truth))[0]
            moved.expect_sound(moved.run())
        else:
            super().expect_to_follow(scale, shift)

    def lengthened(self, factor: int) -> "IntervalSubject":
        if self.is_sequential:
            return self.aiming_at(2 * self.tight_goal / math.sqrt(factor))[0]
        return super().lengthened(factor)

    @property
    def state(self) -> float | None:
        return getattr(self.procedure, "regeneration_state", None)

    @property
    def has_ties(self) -> bool:
        return self.state is not None or self.is_probability

    @property
    def is_probability(self) -> bool:
        return isinstance(self.request.target, Exceedance)

    @property
    def is_quantile(self) -> bool:
        return isinstance(self.request.target, Quantile)

    @cached_property
    def tight_goal(self) -> float:
        """A half-length that the usual sample is too small for."""
        interval, sample_size = self.usual
        if self.request.has_precision:  # the half-length may then be the goal itself
            return min(interval.half_length, 2 / math.sqrt(sample_size)) / 2
        return interval.half_length / 2

    @cached_property
    def is_sequential(self) -> bool:
        """As declared; otherwise, whether asking for precision makes it read more."""
        declared = getattr(self.procedure, "sequential", None)
        if declared is not None:
            return bool(declared)
        return any(tight.usual[1] > self.usual[1] for tight in self.aiming_at(self.tight_goal))

    @property
    def refusal(self) -> SettingError | None:
        """Why the procedure does not take the request, if it does not."""
        try:
            check_target(self.procedure, self.request)
            if hasattr(self.procedure, "check"):
                self.procedure.check(self.request)
        except SettingError as error:
            return error
        return None

    def asking(self, **changes: Any) -> "IntervalSubject":
        return replace(self, request=replace(self.request, **changes))

    def aiming_at(self, goal: float) -> list["IntervalSubject"]:
        """The ways it accepts of asking for this half-length: absolute, then relative."""
        ways = [self.asking(precision=None, absolute_precision=goal)]
        if goal < abs(self.truth):
            ways.append(self.asking(precision=goal / abs(self.truth), absolute_precision=None))
        return [way for way in ways if not way.refusal]

    def moved(self, scale: float, shift: float) -> "IntervalSubject":
        """The same problem in other units."""
        moved = super().moved(scale, shift)
        if self.state is not None:
            moved = moved.regenerating_at(self.state * scale + shift)
        if isinstance(self.request.target, Exceedance):
            return moved.asking(target=Exceedance(self.request.target.threshold * scale + shift))
        moved = replace(moved, truth=self.truth * scale + shift)
        if self.request.absolute_precision is not None:
            return moved.asking(absolute_precision=self.request.absolute_precision * scale)
        return moved

    def regenerating_at(self, state: float) -> "IntervalSubject":
        if self.state is None:
            return self
        procedure = copy.copy(self.procedure)
        object.__setattr__(procedure, "regeneration_state", state)
        return replace(self, procedure=procedure)

    def negatively_correlated(self) -> "IntervalSubject":
        """AR(1) noise with phi = -0.9; or, to keep regeneration, cycles of length two."""
        state, target = self.state, self.request.target
        if state is None:
            noise = AR1(phi=-0.9, mean=0.0, noise_sd=math.sqrt(1 - 0.9**2), start="stationary")
            return replace(self, data=replace(self.data, noise=noise))
        # The state and uniform values from 1 to 3 above it take turns: lag-1 correlation -6/7.
        data = Data(lambda z, t: state + t % 2 * (1 + 2 * ndtr(z)))
        if isinstance(target, Mean):
            return replace(self, data=data, truth=state + 1)
        target = Exceedance(state + 2) if self.is_probability else Quantile(0.75)
        truth = 0.25 if self.is_probability else state + 2
        return replace(self, data=data, truth=truth).asking(target=target)


def easy_problem(procedure: object, target: Target | None, replications: int) -> IntervalSubject:
    """Independent normal data, with the first of a few plain requests that is accepted."""
    state = getattr(procedure, "regeneration_state", None)
    confidence = getattr(procedure, "fixed_confidence", None) or 0.95
    for each in [target] if target else _declared_targets(procedure):
        data, truth = _easy_data(each, state)
        plain = IntervalSubject(procedure, data, Request(each, confidence), truth, replications)
        relative = plain.asking(precision=_ABSOLUTE_PRECISION / max(abs(truth), 1))
        for subject in (plain, plain.asking(absolute_precision=_ABSOLUTE_PRECISION), relative):
            if not subject.refusal:
                return subject
    raise Failure(f"refused every request tried: {subject.refusal}")


def _declared_targets(procedure: object) -> list[Target]:
    declared = getattr(procedure, "targets", None) or (Mean,)
    if Mean in declared:
        return [Mean()]
    if Quantile not in declared:
        return [Exceedance(0.5)]
    fixed_p = getattr(procedure, "fixed_p", None)
    return [Quantile(p) for p in ([fixed_p] if fixed_p else _QUANTILES)]


def _easy_data(target: Target, state: float | None) -> tuple[Data, float]:
    """Normal values, raised to the regeneration state if there is one so that it is an atom."""
    if state is not None:
        centre, floor = state + _RISE, state
    else:
        centre = target.threshold - _RISE if isinstance(target, Exceedance) else _CENTRE
        floor = -math.inf
    data = Data(lambda z, t: np.maximum(centre + z, floor))
    if isinstance(target, Quantile):
        return data, max(centre + float(ndtri(target.p)), floor)
    if isinstance(target, Exceedance):
        return data, float(ndtr(centre - target.threshold)) if target.threshold >= floor else 1.0
    if state is None:
        return data, centre
    density = math.exp(-(_RISE**2) / 2) / math.sqrt(2 * math.pi)
    return data, state + _RISE * float(ndtr(_RISE)) + density
