"""Axis scales, and tick labels short enough for small panels."""

import math
from typing import Any

import numpy as np
from matplotlib.ticker import FixedLocator, FuncFormatter, MaxNLocator, NullLocator
from numpy.typing import ArrayLike

_LOG_FROM_RATIO = 12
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


def log_if_wide(axes: Any, which: str, values: ArrayLike) -> bool:
    """Use a log scale for positive values that span more than a decade or so."""
    finite = np.asarray(values, dtype=float)
    finite = finite[np.isfinite(finite)]
    if not len(finite) or finite.min() <= 0 or finite.max() < _LOG_FROM_RATIO * finite.min():
        return False
    low, high = finite.min() / 1.3, finite.max() * 1.3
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
