"""Tells a state that was logged at events, which must be weighted by time, from other output."""

import re
from collections.abc import Sequence

import numpy as np

from harness.analysis.select.checks.sample import Feature
from procedures.interface import Array

# Names are used only when the values are ambiguous.
_TIME = re.compile(r"^\W*(t|now)\b|time|clock|date", re.IGNORECASE)
_OF_A_CUSTOMER = re.compile(r"arriv|depart|finish|complet|exit", re.IGNORECASE)
_DURATION = re.compile(
    r"(delay|wait(?!ing)|sojourn|latenc|respon|duration|time|stay|rtt)"
    r"(?![ _.-]?(queue|list|line|count|flag|state))",
    re.IGNORECASE,
)
_BATCHES, _CLEAR_T, _FEW_LEVELS, _MOST_LEVELS, _CLASSES = 20, 4, 10, 50, 50
# The least correlation of a continuous value with its holding time that shows a state.
_CLEAR_CORRELATION = 0.2


def event_clocks(
    features: Sequence[Feature], values: Array, name: str, known_state: bool
) -> list[Feature]:
    """The uneven clocks by which the output called `name` should be weighted, likeliest first."""
    varied = [f for f in features if f.distinct > len(values) / 4]
    rising = [f for f in varied if (np.diff(f.numbers) >= 0).mean() > 0.99]
    uneven = [f for f in rising if _ticks_unevenly(f)]
    even = [f for f in rising if f not in uneven]
    if any(_TIME.search(f.column.name) for f in even):
        return []
    # Beside even steps, whole numbers that climb unevenly count something other than time.
    clocks = [f for f in uneven if _TIME.search(f.column.name)]
    clocks = clocks or [f for f in uneven if not (even and _are_whole(f.numbers))]
    if known_state or _steps_by_one(values):  # delays never step by one
        return clocks
    clocks = [f for f in clocks if not _OF_A_CUSTOMER.search(f.column.name)]
    if moves_like_a_count(values) and not _DURATION.search(name):
        return clocks
    return [
        clock
        for clock in clocks
        if _weights_matter(values[:-1], gaps := np.diff(clock.numbers))
        and _is_a_state(values, gaps, name)
    ]


def moves_like_a_count(values: Array) -> bool:
    """Whether the values are whole numbers that mostly step up or down by one, as a queue does."""
    steps = np.diff(values)
    moves = np.abs(steps[steps != 0])
    if len(moves) < 20 or not _are_whole(values) or not 0.1 < (steps > 0).mean() < 0.9:
        return False
    mostly = np.ptp(values) > 1 and np.median(moves) == 1 and steps.var() < values.var()
    return bool(mostly) or _steps_by_one(values)


def _steps_by_one(values: Array) -> bool:
    steps = np.diff(values)
    if len(steps) < 20:
        return False
    return bool((np.abs(steps) == 1).mean() >= 0.9 and 0.1 < (steps > 0).mean() < 0.9)


def _ticks_unevenly(clock: Feature) -> bool:
    steps = np.diff(clock.numbers)
    return bool(steps[steps >= 0].std() > 0.1 * steps.clip(0).mean())


def _are_whole(values: Array) -> bool:
    return bool((values == np.round(values)).all())


def _weights_matter(values: Array, gaps: Array) -> bool:
    """Whether the time average differs from the plain one by more than chance, by batch means."""
    if len(values) < 2 * _BATCHES:
        return False
    products = (values - values.mean()) * (gaps - gaps.mean())
    means = np.array([part.mean() for part in np.array_split(products, _BATCHES)])
    return bool(abs(means.mean()) * _BATCHES**0.5 > _CLEAR_T * means.std(ddof=1))


def _is_a_state(values: Array, gaps: Array, name: str) -> bool:
    """Tells a state from delays in order of departure, which also correlate with the gaps."""
    steps = np.diff(values)
    if _additions_are_later_removed(steps):
        return True
    if _DURATION.search(name):
        return False
    levels = len(np.unique(values))
    if levels <= _FEW_LEVELS:
        return True
    # Delays repeat only their least value.
    repeated = values[1:][steps == 0]
    if (repeated == values.min()).sum() > 0.02 * len(values) + len(repeated) / 2:
        return False
    # First come, first served, a stay exceeds the last by no more than the gap between their ends.
    if (steps > gaps + gaps.mean() / 4).mean() < 0.005 and steps.std() > gaps.std() / 2:
        return False
    # A delay correlates with the gaps before it too; a state only with the gap after it.
    effect = np.corrcoef(values[:-1], gaps)[0, 1]
    before, earlier = (_partial_correlation(values, gaps, lag) for lag in (0, 1))
    if effect < 0 and max(3 * before, -before, 2 * earlier) > -effect:
        return False
    if _are_whole(values) or levels <= min(_MOST_LEVELS, len(values) / 4):
        return True
    # A client that waits for each answer before it asks again leaves gaps as long as its delays.
    waited_for = effect > 0 and (gaps >= values[:-1]).all()
    return bool(abs(effect) > _CLEAR_CORRELATION and not waited_for)


def _additions_are_later_removed(steps: Array) -> bool:
    """Whether each amount that is added is later taken away, more exactly than chance allows."""
    moves = steps[steps != 0]
    sizes = np.unique(np.round(np.abs(moves) / np.abs(moves).max(), 7), return_inverse=True)[1]
    unmatched = np.abs(np.bincount(sizes, np.sign(moves))).sum()
    return bool(sizes.max() >= 10 and unmatched < 0.2 * np.sqrt(np.bincount(sizes)).sum())


def _partial_correlation(values: Array, gaps: Array, lag: int) -> float:
    """The correlation of a value with the gap `lag` rows earlier, given the previous value."""
    after, before, gaps = values[1 + lag :], values[lag:-1], gaps[: len(gaps) - lag]
    # The previous value is binned, since its effect may be far from linear.
    edges = np.quantile(before, np.linspace(0, 1, min(_CLASSES, len(before) // 10), endpoint=False))
    classes = np.searchsorted(edges, before, side="right")
    with np.errstate(all="ignore"):
        x, y = (np.bincount(classes, each) / np.bincount(classes) for each in (after, gaps))
        return float(np.corrcoef(after - x[classes], gaps - y[classes])[0, 1])
