"""What the checks need of any procedure: an interval procedure, a warm-up rule or a selection."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass, is_dataclass, replace
from functools import cached_property
from typing import Any, ClassVar, Generic, Self, TypeVar

import numpy as np

from harness.conformance.check import Failure, expect, only_if
from harness.conformance.data import Data, Short
from harness.loading.building import parameters_of
from harness.sampling.sample_paths import Meter, ObservationLimit, Replication
from procedures import Interval, ProcedureError
from procedures.sources import DEFAULT_RUN_LENGTH

Answer = TypeVar("Answer")

NO_SPREAD = "raise procedures.DegenerateData when the data have no spread"
_ALREADY_LONG = 200_000
_CAP = 10_000_000


def show(answer: object) -> str:
    if isinstance(answer, Interval):
        return f"{answer.estimate:.12g} in [{answer.low:.12g}, {answer.high:.12g}]"
    return str(answer)


@dataclass(frozen=True)
class Subject(ABC, Generic[Answer]):
    """A procedure under test, with easy `data`. A check changes either with `replace`."""

    procedure: Any
    data: Data

    compared_seeds: ClassVar[int] = 1

    @abstractmethod
    def answer(self, source: Any) -> Answer:
        """Call the procedure, and fail unless what it returns is well formed."""

    @abstractmethod
    def agrees(self, usual: Answer, moved: Answer, scale: float, shift: float) -> bool:
        """Whether the answer for scale * x + shift is the one that the answer for x implies."""

    @property
    def has_ties(self) -> bool:
        return False

    def meter(self, seed: int = 0, cap: int = _CAP) -> Meter:
        """The data, served as they are in a study."""
        rng = np.random.default_rng([1, seed])
        return Meter(Replication(self.data, seed, 0, cap, checksummed=True, rng=rng))

    def read(self, meter: Meter) -> Answer:
        return self.answer(meter.source())

    def run(self, seed: int = 0) -> Answer:
        return self.read(self.meter(seed))

    def run_short(self, length: int) -> Answer:
        return self.answer(Short(self.meter().source(), length))

    def run_counted(self, seed: int = 0) -> tuple[Answer, int]:
        """The answer and the sample size."""
        return self.read(meter := self.meter(seed)), meter.total

    @cached_property
    def usual(self) -> tuple[Answer, int]:
        return self.run_counted()

    def outcome(self, case: str) -> Answer | ProcedureError:
        """On degenerate data a procedure may answer or decline, but it must stop."""
        try:
            return self.run()
        except ObservationLimit as error:
            raise Failure(f"did not stop on {case}: it {error}; {NO_SPREAD}") from None
        except ProcedureError as error:
            return error

    def moved(self, scale: float, shift: float) -> Self:
        """The same problem in other units."""
        return replace(self, data=self.data.moved(scale, shift))

    def expect_to_follow(self, scale: float, shift: float) -> None:
        for seed in range(self.compared_seeds):
            usual, moved = self.run(seed), self.moved(scale, shift).run(seed)
            seen = f"x gave {show(usual)}, but {scale:g} x + {shift:g} gave {show(moved)}"
            expect(self.agrees(usual, moved, scale, shift), seen)

    def lengthened(self, factor: int) -> Self:
        """A subject whose sample is about `factor` times that of `lengthened(1)`."""
        only_if(self._has_setting_n())
        n = self.procedure.n or DEFAULT_RUN_LENGTH
        if self.usual[1] > _ALREADY_LONG:
            n = math.ceil(n / 10)
        return replace(self, procedure=replace(self.procedure, n=factor * n))

    def reading_everything(self) -> Self:
        """With n=None, which means all of a recording, if the procedure allows that."""
        if self._has_setting_n() and getattr(type(self.procedure), "n", 0) is None:
            return replace(self, procedure=replace(self.procedure, n=None))
        return self

    def _has_setting_n(self) -> bool:
        return is_dataclass(self.procedure) and "n" in parameters_of(type(self.procedure))
