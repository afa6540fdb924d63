"""Welch's moving averages across replications."""

import math
from dataclasses import dataclass

import numpy as np

from procedures.errors import DegenerateData, InsufficientData
from procedures.interface import Array, Source, trace
from procedures.numerics.moments import root_mean_square
from procedures.settings import POSITIVE, Whole, setting
from procedures.warmup.rule import Truncation, WarmupRule

# A run holds at least this many windows, and this many when `window` is not set.
_FEWEST_WINDOWS, _DEFAULT_WINDOWS = 4, 20


@dataclass(frozen=True, kw_only=True)
class Welch(WarmupRule):
    """Welch (1983). He reads the truncation point from a plot; steps 3 and 4 are reconstructed.

    1. Average `runs` replications, observation by observation.
    2. Smooth with a moving average that reaches `window` observations to each side (n / 20 if not
       set), or as far as the start allows. This is `curve`.
    3. Draw a band of `tolerance` standard errors about the mean of the second half.
    4. Truncate where the curve first stays in the band for `window` observations; if it does not
       by half way, truncate there and warn.
    """

    reconstructed = True

    runs: int = setting(10, Whole(2), "Independent runs that are averaged")
    window: int | None = setting(None, Whole(), "Smoothing to each side; at most n/4, null is n/20")
    tolerance: float = setting(2.0, POSITIVE, "Standard errors within which the curve has settled")

    @property
    def _shortest_run(self) -> int:
        return _FEWEST_WINDOWS * (self.window or 1)

    def curve(self, source: Source, n: int) -> Array:
        """The moving averages at observations 1 to n - window, for plotting."""
        runs, origin = self._runs(source, n)
        return origin + _moving_averages(_average(runs, origin), self._window(n))

    def truncate(self, source: Source, n: int) -> Truncation:
        runs, origin = self._runs(source, n)
        window, half = self._window(n), n // 2
        average = _average(runs, origin)
        level = float(average[half:].mean())
        band = self.tolerance * _standard_error(runs, window)
        trace("Welch's band is %.6g +- %.4g", origin + level, band)
        outside = np.abs(_moving_averages(average, window)[: half + window] - level) > band
        exits = np.append(0, np.cumsum(outside))
        settled = exits[window:] == exits[:-window]
        if settled.any():
            return Truncation(int(settled.argmax()))
        warning = "Welch's curve has not settled by half way; the runs may be too short"
        return Truncation(half, warnings=(warning,))

    def _window(self, n: int) -> int:
        return self.window or max(1, n // _DEFAULT_WINDOWS)

    def _runs(self, source: Source, n: int) -> tuple[list[Array], float]:
        """The replications, and a steady-state value to measure them from."""
        if n < self._shortest_run:
            raise InsufficientData(self._shortest_run, n, f"{_FEWEST_WINDOWS} windows in each run")
        runs = [source.replication(i).first(n) for i in range(self.runs)]
        return runs, float(runs[0][-1])


def _average(runs: list[Array], origin: float) -> Array:
    total = np.zeros(len(runs[0]))
    for run in runs:
        total += run - origin
    return total / len(runs)


def _moving_averages(values: Array, window: int) -> Array:
    """Sums run backwards, so that a wild first value spoils only the averages that hold it."""
    from_here = np.append(np.cumsum(values[::-1])[::-1], 0.0)
    width = 2 * window + 1
    short = (from_here[0] - from_here[1 : width - 1 : 2]) / np.arange(1, width - 1, 2)
    return np.append(short, (from_here[:-width] - from_here[width:]) / width)


def _standard_error(runs: list[Array], window: int) -> float:
    """The curve's standard error in its second half. Comparing runs keeps any drift out of it."""
    first, *others = (run[(len(run) - 1) // 2 :] for run in runs)
    gaps = [np.zeros(len(first)), *(run - first for run in others)]
    mean_gap = _average(gaps, 0.0)
    spreads = np.empty(len(runs))
    for i, gap in enumerate(gaps):
        smooth = _moving_averages(gap - mean_gap, window)[window:]
        spreads[i] = root_mean_square(smooth, len(smooth))
    if not spreads.any():
        raise DegenerateData("the replications are constant or tied, so the curve has no noise")
    return root_mean_square(spreads, len(runs) - 1) / math.sqrt(len(runs))
