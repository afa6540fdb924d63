"""Judges one cell's new measures against its reference."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from harness.gate.reference import Samples
from harness.gate.significance import detectable, harm, p_worse
from harness.studies.guards import Guard, Sample, p_beyond

Verdict = Literal["identical", "changed", "improved", "regressed", "ungated"]
Movement = Literal["worse", "better", "traded", ""]

# Significance levels of the tests that allow a trade or stop the reruns early.
_SURE, _LIKELY = 0.01, 0.05
# The reruns stop once any harm is shown to be under this many tolerances.
_SETTLED_TOLERANCES = 2
# The margin for testing whether there is any change beyond rounding.
_ANY_CHANGE = 1e-4
# Intervals that would still cover at this fraction of their width are wider than they need be.
_FAR_TOO_WIDE = 0.5
_NOTHING = Sample(0, math.nan, math.nan)


@dataclass(frozen=True)
class Change:
    guard: Guard
    before: Sample
    after: Sample
    harm: float
    movement: Movement
    """Empty unless the change is shown to exceed the tolerance. "traded" is worse but allowed."""
    p_value: float
    """The p-value of the test that the measure got worse."""
    detectable: float
    """The least harm that this test would usually detect."""


@dataclass(frozen=True)
class Comparison:
    """A cell's measures before and after a change. The tests of its guards share `level`."""

    guards: Sequence[Guard]
    cell: Mapping[str, Any]
    before: Samples
    after: Samples
    level: float

    def judged(self, planned: int) -> tuple[Verdict, list[Change]]:
        """`planned` is the number of replications that the cell could be given."""
        changes = [self._change(guard, planned) for guard in self._tested()]
        movements = {change.movement for change in changes}
        if "worse" in movements:
            return "regressed", changes
        doubtful = any(self._looks_worse(c.guard) for c in changes if c.movement != "traded")
        # A procedure can seem better on the runs that are left by failing on the others.
        doubtful |= any(c.harm > 0 for c in changes if c.guard.scale == "rate" and not c.guard.role)
        return ("improved" if movements - {""} and not doubtful else "changed"), changes

    def is_decided(self) -> bool:
        """Whether the verdict can be given now, although more replications could be run."""
        if worse := [guard for guard in self._tested() if self._is_worse(guard)]:
            return not all(map(self._may_be_traded, worse))
        return all(map(self._is_settled, self._tested()))

    def _tested(self) -> list[Guard]:
        return [guard for guard in self.guards if guard.measure in self.before]

    def _level(self, guard: Guard) -> float:
        """Rates with a nominal level, such as coverage, get half of the cell's level."""
        tested = self._tested()
        alike = [each for each in tested if bool(each.nominal) == bool(guard.nominal)]
        return self.level / len(alike) / (1 if alike == tested else 2)

    def _samples(self, guard: Guard) -> tuple[Sample, Sample]:
        return self.before.get(guard.measure, _NOTHING), self.after.get(guard.measure, _NOTHING)

    def _change(self, guard: Guard, planned: int) -> Change:
        movement: Movement = ""
        if self._is_worse(guard):
            movement = "traded" if self._is_traded(guard) else "worse"
        elif self._is_better(guard):
            movement = "better"
        old, new = self._samples(guard)
        least = detectable(guard, old, new, self._level(guard), planned)
        p_value = self._p(guard, guard.tolerance)
        return Change(guard, old, new, harm(guard, old, new), movement, p_value, least)

    def _p(self, guard: Guard, margin: float, *, better: bool = False) -> float:
        old, new = (self.after, self.before) if better else (self.before, self.after)
        return max(
            p_worse(part, old.get(part.measure, _NOTHING), new.get(part.measure, _NOTHING), margin)
            for part in guard.parts
        )

    def _is_worse(self, guard: Guard) -> bool:
        """Coverage that can no longer be measured, for lack of a true value, is worse too."""
        gone = guard.nominal is not None and guard.measure not in self.after
        return gone or self._p(guard, guard.tolerance) <= self._level(guard)

    def _is_better(self, guard: Guard) -> bool:
        if guard.role == "cost" and self._is_under_nominal():
            return False
        return self._p(guard, guard.tolerance, better=True) <= self._level(guard)

    def _looks_worse(self, guard: Guard) -> bool:
        large = all(harm(each, *self._samples(each)) > each.tolerance for each in guard.parts)
        return large and self._p(guard, _ANY_CHANGE) <= _SURE

    def _is_settled(self, guard: Guard) -> bool:
        """Whether any harm is shown to be small. An indirect measure need only look no worse."""
        old, new = self._samples(guard)
        bound = _SETTLED_TOLERANCES * guard.tolerance
        if guard.confirmed_by or (guard.scale != "rate" and old.mean == new.mean):
            return not self._looks_worse(guard)
        return harm(guard, old, new) < bound and p_worse(guard, new, old, -bound) <= _SURE

    def _is_traded(self, guard: Guard) -> bool:
        """Whether a worse measure is an allowed trade.

        That is a cost that mends low coverage, or a cheaper run whose coverage is still nominal.
        """
        if guard.role == "cost":
            qualities = self._having("quality")
            gained = any(self._p(g, _ANY_CHANGE, better=True) <= _SURE for g in qualities)
            return gained and self._fell_short() and not self._overshoots(guard)
        spare = self._is_shown(self.after, -1, worse=False, level=_SURE)
        return guard.role == "quality" and spare and any(map(self._is_better, self._having("cost")))

    def _may_be_traded(self, guard: Guard) -> bool:
        """Whether more replications could still show an allowed trade."""
        if guard.role == "cost":
            qualities = self._having("quality")
            looks_sound = qualities and not any(map(self._looks_worse, qualities))
            return bool(looks_sound) and self._fell_short()
        cheaper = any(harm(g, *self._samples(g)) < -g.tolerance for g in self._having("cost"))
        short = self._is_shown(self.after, -1, worse=True, level=_LIKELY)
        return guard.role == "quality" and cheaper and not short

    def _having(self, role: str) -> list[Guard]:
        return [guard for guard in self._tested() if guard.role == role]

    def _fell_short(self) -> bool:
        """Whether coverage was under nominal before. A study with no such level always gains."""
        has_level = any(guard.nominal for guard in self.guards)
        return not has_level or self._is_shown(self.before, 0, worse=True, level=_LIKELY)

    def _is_under_nominal(self) -> bool:
        return self._is_shown(self.after, 0, worse=True, level=_LIKELY) or any(
            self._samples(guard)[1].mean < self.cell[guard.nominal] - guard.tolerance
            for guard in self.guards
            if guard.nominal
        )

    def _overshoots(self, cost: Guard) -> bool:
        """Whether a cost rose by more than nominal coverage called for."""
        return (
            math.isinf(self._samples(cost)[1].mean)
            or self.after.get("narrowness", _NOTHING).mean < _FAR_TOO_WIDE
            or self._is_shown(self.after, +1, worse=False, level=_LIKELY)
        )

    def _is_shown(self, samples: Samples, tolerances: int, *, worse: bool, level: float) -> bool:
        """Whether a rate is shown to be on one side of its nominal level plus some tolerances."""
        return any(
            p_beyond(g, samples[g.measure], min(1, bound), worse=worse) <= level
            for g in self.guards
            if g.nominal and g.measure in samples
            for bound in [self.cell[g.nominal] + tolerances * g.tolerance]
        )
