"""Turns a state logged at event times into an equally spaced series."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from procedures.interface import Array


@dataclass(frozen=True)
class StepPath:
    """`times` never decrease, and span more than an instant.

    Each state holds until the next time, unless `interpolation` is OMNeT++'s "linear", or its
    "backward-sample-hold", under which a state has held since the time before.
    """

    times: Array
    states: Array
    interpolation: str | None = None

    @property
    def duration(self) -> float:
        return float(self.times[-1] - self.times[0])

    def slice_means(self, count: int) -> Array:
        """The exact time average over each of `count` equal slices; their mean is the run's."""
        edges = np.linspace(0, self.duration, count + 1)
        rows, since, states = self._at(edges)
        starts, ends = self._gap_states()
        # Centred, so that a large offset does not swamp the differences of the running integral.
        centre = float(np.median(self.states[:: max(1, len(self.states) // 1000)]))
        integral = np.r_[0, np.cumsum(((starts + ends) / 2 - centre) * np.diff(self.times))]
        at_edges = integral[rows] + ((starts[rows] + states) / 2 - centre) * since
        means = centre + np.diff(at_edges) / (self.duration / count)
        # A slice with no event in it has exactly the state, free of rounding.
        return np.where(rows[1:] == rows[:-1], (states[1:] + states[:-1]) / 2, means)

    def snapshots(self, count: int) -> Array:
        """The state in the middle of each slice. Slice means would narrow the distribution."""
        return self._at((np.arange(count) + 0.5) * (self.duration / count))[2]

    def _gap_states(self) -> tuple[Array, Array]:
        """The state at the start and at the end of each gap between times."""
        before, after = self.states[:-1], self.states[1:]
        starts = after if self.interpolation == "backward-sample-hold" else before
        return starts, after if self.interpolation == "linear" else starts

    def _at(self, moments: Array) -> tuple[NDArray[np.intp], Array, Array]:
        """For each time since the first: its gap, the time since that gap began, and the state."""
        elapsed, (starts, ends) = self.times - self.times[0], self._gap_states()
        rows = np.searchsorted(elapsed[elapsed < elapsed[-1]], moments, side="right") - 1
        since = moments - elapsed[rows]
        return rows, since, starts[rows] + (ends - starts)[rows] * since / np.diff(elapsed)[rows]
