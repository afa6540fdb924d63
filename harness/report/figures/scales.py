"""Axis scales, and tick labels short enough for small panels."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.ticker import FixedLocator, FuncFormatter, MaxNLocator, NullLocator
from numpy.typing import ArrayLike

from procedures.interface import Array

_LOG_FROM_RATIO = 8
_MOST_LOG_TICKS = 5


def tick_label(value: float, _position: Any = None) -> str:
    """20k and 1.5M, with enough digits that neighbouring ticks differ."""
    for unit, suffix in ((1e9, "G"), (1e6, "M"), (1e3, "k")):
        if max(unit, 1e4) <= abs(value) < 1e12:
            return f"{value / unit:.12g}{suffix}"
    return f"{value:.12g}".replace("-", "\N{MINUS SIGN}")


def plain_ticks(axis: Any, most: int) -> None:
    axis.set_major_locator(MaxNLocator(most, steps=[1, 2, 5, 10]))
    axis.set_major_formatter(FuncFormatter(tick_label))


def nudged(axes: Any, x: ArrayLike, steps: ArrayLike) -> Array:
    """x moved by steps of two points, so that bars do not hide each other. Set the limits first."""
    scale = axes.xaxis.get_transform()
    low, high = scale.transform(np.array(axes.get_xlim()))
    step = (high - low) * 2 / (axes.bbox.width * 72 / axes.figure.dpi)
    moved = scale.transform(np.asarray(x, dtype=float)) + step * np.asarray(steps)
    return np.asarray(scale.inverted().transform(moved))


def fit_x(axes: Any, values: Sequence[float]) -> bool:
    """Fix the limits around these values. True if the scale is logarithmic."""
    if log_if_wide(axes, "x", values):
        return True
    low, high = min(values, default=0), max(values, default=0)
    margin = 0.1 * ((high - low) or abs(high) or 1)
    axes.set_xlim(low - margin, high + margin)
    return False


def log_if_wide(axes: Any, which: str, values: ArrayLike) -> bool:
    """Use a log scale for positive values that span more than a decade or so."""
    finite = np.asarray(values, dtype=float)
    finite = finite[np.isfinite(finite)]
    if not len(finite) or finite.min() <= 0 or finite.max() < _LOG_FROM_RATIO * finite.min():
        return False
    margin = (finite.max() / finite.min()) ** 0.09
    low, high = finite.min() / margin, finite.max() * margin
    powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    for steps in ((1, 2, 5), (1, 3), (1,)):
        candidates = (float(f"{step}e{power}") for power in powers for step in steps)
        ticks = [tick for tick in candidates if low <= tick <= high]
        if len(ticks) <= _MOST_LOG_TICKS:
            break
    axes.set(**{f"{which}scale": "log", f"{which}lim": (low, high)})
    axis = getattr(axes, f"{which}axis")
    axis.set_major_locator(FixedLocator(ticks[:: math.ceil(len(ticks) / _MOST_LOG_TICKS)]))
    axis.set_major_formatter(FuncFormatter(tick_label))
    axis.set_minor_locator(NullLocator())
    return True
