"""A candidate's settings, what a study measured for it, and how that stands against a bound."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

from harness.config.trees import Tree
from harness.results.requirements import promised
from harness.studies.guards import Guard, Sample
from harness.studies.outcomes import has_answer
from procedures.interface import Array

# Keeps a bound of 0% or 100% from outweighing every other.
_LEAST_SPREAD = 0.05

Bounds = Mapping[Guard, float]


@dataclass(frozen=True)
class Candidate:
    subject: str
    """The name of the process or procedure whose `settings` these are."""
    settings: Tree
    point: tuple[float, ...] = field(default=(), compare=False)
    """Where in the unit cube they came from."""


@dataclass(frozen=True)
class Reading:
    """One measure of one cell, beside its bound."""

    cell: int
    guard: Guard
    bound: float
    sample: Sample

    @property
    def excess(self) -> float:
        """How far it is on the wrong side, on a scale that lets measures be compared."""
        guard, bound, mean = self.guard, self.bound, self.sample.mean
        harm = bound - mean if guard.worse == "down" else abs(mean) - bound
        if guard.scale == "rate":
            return harm / max(math.sqrt(bound * (1 - bound)), _LEAST_SPREAD)
        return harm / (bound or 1)


@dataclass(frozen=True, eq=False)
class Trial:
    candidate: Candidate
    study: str
    """The name of the study that measured it, and of its folder."""
    is_required: bool
    """Whether its bounds are promises, against which failed and capped runs count."""
    cells: list[Tree] = field(default_factory=list)
    """Its rows of the summary, with the count of runs that were `capped`."""
    values: list[dict[str, Array]] = field(default_factory=list)
    """Each cell's measures, by replication."""

    def readings(self, bounds: Bounds) -> list[Reading]:
        sample_of = promised if self.is_required else Sample.in_summary
        return [
            Reading(number, guard, bound, sample_of(guard, cell))
            for number, cell in enumerate(self.cells)
            for guard, bound in bounds.items()
            if guard.without_answer or has_answer(cell)
        ]

    def worst(self, bounds: Bounds) -> Reading | None:
        measured = (reading for reading in self.readings(bounds) if reading.sample.count)
        return max(measured, key=lambda reading: reading.excess, default=None)
