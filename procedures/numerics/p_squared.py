"""The extended P-squared algorithm (Jain and Chlamtac 1985; Raatikainen 1987)."""

from collections.abc import Sequence

import numba
import numpy as np

from procedures.interface import Array


class Markers:
    """Running estimates of k quantiles in constant memory, from 2k + 3 markers.

    They stand at the extremes, at each probability and midway between. `first` holds one
    observation for each. Heights are kept relative to one of those, so that a far origin does not
    round their small steps away.
    """

    def __init__(self, probabilities: Sequence[float], first: Array) -> None:
        anchors = np.array([0.0, *sorted(probabilities), 1.0])
        self._levels = np.empty(len(first))
        self._levels[::2], self._levels[1::2] = anchors, (anchors[:-1] + anchors[1:]) / 2
        ordered = np.sort(first)
        self._origin = float(ordered[len(first) // 2])
        self._heights = ordered - self._origin
        self._positions = np.arange(1.0, len(first) + 1)

    def update(self, values: Array, p: float) -> int:
        """Take in more values; return how many were at or under the p-quantile's marker."""
        state = self._levels, self._heights, self._positions
        return _update(values, self._origin, *state, self._index(p))

    def quantile(self, p: float) -> float:
        return self._origin + float(self._heights[self._index(p)])

    def sparsity(self, p: float) -> float:
        """1 / density: the slope, at p, of the parabola through its marker and the two beside."""
        around = slice(self._index(p) - 1, self._index(p) + 2)
        gaps = np.diff(self._positions[around]) / self._positions[-1]
        slopes = np.diff(self._heights[around]) / gaps
        return float((gaps[1] * slopes[0] + gaps[0] * slopes[1]) / gaps.sum())

    def _index(self, p: float) -> int:
        return int(np.searchsorted(self._levels, p))


@numba.njit(cache=True, error_model="numpy")
def _update(
    values: Array, origin: float, levels: Array, heights: Array, positions: Array, watched: int
) -> int:
    """O(markers) per value. Positions stay distinct whole numbers, so no divisor is zero."""
    last = len(heights) - 1
    under = 0
    for value in values:
        x = value - origin
        under += x <= heights[watched]
        heights[0], heights[last] = min(heights[0], x), max(heights[last], x)
        for i in range(1, last):
            positions[i] += x < heights[i]
        positions[last] += 1
        for i in range(1, last):
            lag = 1 + (positions[last] - 1) * levels[i] - positions[i]
            if abs(lag) < 1:
                continue
            step = 1.0 if lag > 0 else -1.0
            left, right = positions[i] - positions[i - 1], positions[i + 1] - positions[i]
            if (right if lag > 0 else left) <= 1:
                continue
            down, up = (heights[i] - heights[i - 1]) / left, (heights[i + 1] - heights[i]) / right
            slope = ((left + step) * up + (right - step) * down) / (left + right)
            moved = heights[i] + step * slope
            if not heights[i - 1] < moved < heights[i + 1]:
                moved = heights[i] + (up if lag > 0 else -down)
            heights[i] = moved
            positions[i] += step
    return under
