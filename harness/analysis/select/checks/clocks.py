"""What a clock or a counter shows: runs that start again, and rows that are retraced."""

import re
from collections.abc import Sequence

import numpy as np

from harness.analysis.findings import Finding
from harness.analysis.read.numbers import Place
from harness.analysis.select.checks.sample import Feature, Indices
from procedures.interface import Array

# Names are used only when the values are ambiguous, such as which of two counters is the time.
TIME_WORD = re.compile(
    r"^\W*(t|second|minute|hour|day|week)\W*$|time|step|tick|iter|draw|clock", re.IGNORECASE
)
_NONE = np.empty(0, np.intp)
_NEAR_START = 0.1
_LEAST_OVERLAP = 5
_ANCHORS = 2000
_STRETCH, _VARIED_STEPS = 50, 20


def check_restarts(
    features: Sequence[Feature], rows: Indices, place: Place, stride: int
) -> list[Finding]:
    # If one clock never goes back, a column that does is a cycle of the model, not a restart.
    if any(never_goes_back(f) and not counts_rows(f, rows) for f in features):
        return []
    near, about = ("at", "") if stride == 1 else ("near", "about ")
    for clock in features:
        if len(starts := restarts(clock)):
            values = {"clock": str(clock.column), "place": f"{near} {place(rows[starts[0]])}"}
            return [Finding("restarts", values | {"count": f"{len(starts) + 1:,}"})]
        if overlaps := _overlaps(clock):
            count = stride * sum(repeated for _, repeated in overlaps)
            values = {"clock": str(clock.column), "place": f"{near} {place(rows[overlaps[0][0]])}"}
            return [Finding("retraced", values | {"count": f"{about}{count:,}"})]
    return []


def restarts(clock: Feature) -> Indices:
    """The rows at which a clock goes back to its start, if it does little else but climb."""
    times = clock.numbers
    steps = np.diff(times)
    falls = np.flatnonzero(steps < 0) + 1
    if clock.distinct < 3 or not clock.numeric or not 0 < 2 * len(falls) <= (steps > 0).sum():
        return _NONE
    exact = times[falls] == times[0]
    if exact.all() and times[0] == times.min():
        return falls if len(times) >= 30 or np.ptp(steps[steps > 0]) == 0 else _NONE
    origin = times.min()
    near = times[falls] - origin <= _NEAR_START * (times[falls - 1] - origin)
    # Rows that are written a little out of order make small falls too, but never so large a one.
    far = -steps[falls - 1] > 5 * np.abs(steps[steps >= 0]).mean()
    found = falls[near & far & (falls > 10)]
    orderly = 2 * len(found) >= len(falls) and len(found) * 8 <= len(times)
    smooth = len(found) and np.median(-steps[found - 1]) > 20 * np.quantile(np.abs(steps), 0.9)
    return found if orderly or smooth else _NONE


def _overlaps(clock: Feature) -> list[tuple[int, int]]:
    """Each row at which a clock goes part of the way back, and how many rows it then retraces."""
    times = clock.numbers
    falls = np.flatnonzero(np.diff(times) < 0) + 1
    if not clock.numeric or not 0 < len(falls) <= max(1, min(50, len(times) / 100)):
        return []
    found = []
    for start, fall, end in zip([0, *falls], falls, [*falls[1:], len(times)], strict=False):
        before = fall - start - np.searchsorted(times[start:fall], times[fall])
        after = np.searchsorted(times[fall:end], times[fall - 1], side="right")
        if min(before, after) >= _LEAST_OVERLAP and times[fall - 1] > times[fall - _LEAST_OVERLAP]:
            found.append((int(fall), int(min(before, after))))
    return found if 2 * len(found) >= len(falls) else []


def never_goes_back(clock: Feature) -> bool:
    """Whether it climbs from the first row to the last, and moves on most rows."""
    steps = np.diff(clock.numbers)
    return bool((steps >= 0).all() and (steps > 0).mean() > 0.5)


def counts_rows(clock: Feature, rows: Indices) -> bool:
    """Whether the column is a row number, which would keep rising through stacked runs."""
    return not np.ptp(clock.numbers - rows)


def check_repeats(
    values: Array, place: Place, features: Sequence[Feature], members: Indices
) -> list[Finding]:
    """A varied stretch of values that comes again. `members` are their rows in the features.

    A long repeated stretch is sure to hold some of the largest values, so only they are compared.
    """
    if len(values) < 2 * _STRETCH:
        return []
    spaced = values[:: max(1, len(values) // 100_000)]
    level = np.quantile(spaced, max(0.0, 1 - _ANCHORS / len(values)))
    anchors = np.flatnonzero(values[:-_STRETCH] > level)[: 5 * _ANCHORS]
    seen: dict[bytes, int] = {}
    for anchor in anchors.tolist():
        stretch = values[anchor : anchor + _STRETCH]
        first = seen.setdefault(stretch.tobytes(), anchor)
        if first != anchor and len(np.unique(np.diff(stretch))) >= _VARIED_STEPS:
            differs = np.flatnonzero(values[:first] != values[anchor - first : anchor])
            back = first - (int(differs[-1]) + 1 if len(differs) else 0)
            places = {"first": place(first - back), "again": place(anchor - back)}
            for clock in features:
                if len(members) > 1 and never_goes_back(clock[members]):
                    return [Finding("periodic", places | {"clock": str(clock.column)})]
            return [Finding("repeats", places)]
    return []
