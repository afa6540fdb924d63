"""A candidate's settings, what a study measured for it, and how that stands against a bound."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from harness.config.trees import Tree
from harness.results.requirements import promised
from harness.results.summary import StudyResults, records, rows_by_cell, study_of
from harness.studies.guards import Guard, Sample
from harness.studies.outcomes import charged, fell_short, has_answer
from harness.studies.statistics import mean_with_error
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
    cells: list[Tree] = field(default_factory=list)
    """Its rows of the summary, with the count of runs that were `capped`."""
    values: list[dict[str, Array]] = field(default_factory=list)
    """Each cell's measures, by replication."""
    rivals: Sequence["Trial"] = ()
    """All the trials of its study, which ran on the same sample paths."""
    is_required: bool = True
    """Whether its bounds are promises, against which failed and capped runs count."""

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

    def cost(self, guard: Guard) -> float:
        """The mean over the cells: geometric for a size, so that each counts alike in any units."""
        places = [i for i, c in enumerate(self.cells) if guard.without_answer or has_answer(c)]
        means = np.abs([self._charged_mean(place, guard) for place in places])
        if not len(means) or np.isnan(means).any():
            return math.inf
        is_size = guard.scale == "relative" and means.all()
        return float(np.exp(np.log(means).mean()) if is_size else means.mean())

    def _charged_mean(self, place: int, guard: Guard) -> float:
        """A run that fell short costs as much as the costliest candidate's on the same path."""
        costs, short = self.values[place][guard.measure], fell_short(self.values[place])
        if guard.worse == "up" and short.any():
            every = [rival.values[place] for rival in (self, *self.rivals)]
            shorts = np.array([fell_short(values) for values in every])
            costs = charged(np.array([values[guard.measure] for values in every]), shorts)[0]
        return mean_with_error(costs)[0]


def measured(results: StudyResults) -> Iterator[tuple[Tree, dict[str, Array]]]:
    """Each cell's row of the summary, and its measures by replication."""
    study, rows = study_of(results), rows_by_cell(results.manifest, results.replications)
    for cell, own in zip(records(results.summary), rows, strict=True):
        values = study.guarded_measures(own)
        yield cell | {"capped": int(values["never_stopped"].sum())}, values
