"""Axis scales, and as many ticks as there is room to label."""

from itertools import chain, count
from typing import Literal

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.ticker import FixedLocator, Locator, LogLocator, MaxNLocator, NullLocator
from numpy.typing import ArrayLike

_LOG_FROM_RATIO = 8
_DIGIT, _TICK_GAP, _Y_PITCH = 0.062, 0.09, 0.2  # inches


def log_if_wide(axes: Axes, which: Literal["x", "y"], values: ArrayLike) -> None:
    """Use a log scale for positive values that span more than a decade or so."""
    finite = np.ma.masked_invalid(np.asarray(values, dtype=float)).compressed()
    if len(finite) and 0 < _LOG_FROM_RATIO * finite.min() <= finite.max():
        axes.set(**{f"{which}scale": "log"})


def fit_ticks(axis: Axis, inches: float) -> None:
    """The ticks that the panel set, if their labels fit. Otherwise round numbers that do."""
    low, high = axis.get_view_interval()

    def label(value: float, _position: object = None) -> str:
        """8k and 1.5M on an axis that reaches 10k, with enough digits that neighbours differ."""
        text = f"{value:.12g}"
        for unit, suffix in ((1e3, "k"), (1e6, "M"), (1e9, "G")):
            if unit <= abs(value) < 1e12 and max(-low, high) >= 1e4:
                text = f"{value / unit:.12g}{suffix}"
        return text.replace("e-0", "e-").replace("-", "\N{MINUS SIGN}")

    def fit(ticks: list[float]) -> bool:
        start, end, *places = axis.get_transform().transform(np.array([low, high, *ticks]))
        longest = max(map(len, map(label, ticks)), default=0)
        room = _DIGIT * longest + _TICK_GAP if axis is axis.axes.xaxis else _Y_PITCH
        return all(np.diff(places) / (end - start) * inches >= room)

    locators: list[Locator] = [MaxNLocator(most, steps=[1, 2, 5, 10]) for most in (7, 4, 3, 2)]
    if axis.get_scale() == "log":
        locators = [LogLocator(subs=subs, numticks=99) for subs in ((1, 2, 5), (1, 3), (1,))]
    if isinstance(own := axis.get_major_locator(), FixedLocator):
        locators.insert(0, own)
    choices = [[x for x in each.tick_values(low, high) if low <= x <= high] for each in locators]
    sparser = (choices[-1][::step] for step in count(2))
    axis.set_major_locator(FixedLocator(next(filter(fit, chain(choices, sparser)))))
    axis.set_minor_locator(NullLocator())
    axis.set_major_formatter(label)
