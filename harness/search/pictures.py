"""A search's pictures: how each setting moves a worst case, and cost against what is required."""

from collections.abc import Sequence
from functools import partial

import numpy as np
from matplotlib.axes import Axes

from harness.report.figures.layout import Pages, Panel, paginate
from harness.report.figures.scales import log_if_wide
from harness.report.figures.style import BLUE, RED, REFERENCE, Z_95, Style, Styles, mark
from harness.search.ranges import ListedValues, Ranges, Span
from harness.search.sensitivity import Point, Profile
from harness.search.trials import Bounds, Trial
from harness.studies.guards import Guard
from harness.studies.measures import heading_of, scale_of
from harness.studies.statistics import wilson_interval

_CHOSEN, _SOLID = mark(RED, "*", 9), mark(BLUE)
_HOLLOW = _SOLID | {"fillstyle": "none", "markeredgewidth": 0.7}


def profiles(ranges: dict[str, Ranges], found: Sequence[Profile]) -> Pages:
    """A panel for each setting. Those of one process share a scale, and lines are 95% intervals."""
    panels = []
    for each in found:
        own = [point for other in found if other.subject == each.subject for point in other.points]
        top = max(_limits(each.guard, point)[1] for point in own) or 1
        span = ranges[each.subject][each.setting]
        label = each.setting if isinstance(span, Span) else f"{each.setting}, by place in its list"
        draw = partial(_profile, each, span, top)
        panels.append(Panel(f"{each.subject}: {heading_of(each.guard.measure)}", draw, label))
    key = {"worst case": _CHOSEN, "clearly different": _SOLID, "not clearly": _HOLLOW}
    return paginate(panels, key)


def trade_offs(
    trials: Sequence[Trial], best: Trial, guards: Sequence[Guard], bounds: Bounds, cost: Guard
) -> Pages:
    """For each measure, its worst value over the cells against the cost, for every candidate."""
    panels = [
        Panel(
            ("lowest " if guard.worse == "down" else "highest ") + heading_of(guard.measure),
            partial(_trade_off, trials, best, guard, bounds.get(guard), cost),
            heading_of(cost.measure),
        )
        for guard in guards
    ]
    key = {"chosen": _CHOSEN, "last round": _SOLID, "dropped on fewer replications": _HOLLOW}
    return paginate(panels, key | {"required": REFERENCE})


def _limits(guard: Guard, point: Point) -> np.ndarray:
    sample = point.sample
    normal = sample.mean + Z_95 * sample.error * np.array([-1, 1])
    limits = wilson_interval(sample.values) if guard.scale == "rate" else normal
    return scale_of(guard.measure) * np.nan_to_num(limits)


def _profile(
    profile: Profile, span: Span | ListedValues, top: float, axes: Axes, _: Styles
) -> None:
    guard, points = profile.guard, profile.points
    if isinstance(span, Span):
        places = np.array([point.value for point in points], dtype=float)
        log_if_wide(axes, "x", [span.low, span.high])
        axes.update_datalim([(span.low, 0), (span.high, 0)], updatey=False)
    else:  # a list's values need not be numbers
        places = np.array([1 + span.landmarks.index(point.value) for point in points])
        axes.set(xticks=sorted(places), xlim=(0.5, len(span.landmarks) + 0.5))
    means = scale_of(guard.measure) * np.array([point.sample.mean for point in points])
    order = np.argsort(places)
    axes.plot(places[order], means[order], color=BLUE, linewidth=0.5)
    for x, y, point in zip(places, means, points, strict=True):
        axes.vlines(x, *_limits(guard, point), color="k", linewidth=0.6)
        axes.plot(x, y, **_CHOSEN if point is points[0] else _SOLID if point.is_clear else _HOLLOW)
        if point.capped:
            axes.annotate(f" {point.capped:.0%}\n capped", (x, y), size=5, va="bottom")
    if guard.worse == "up":
        axes.set_ylim(-0.04 * top, 1.06 * top)


def _trade_off(
    trials: Sequence[Trial],
    best: Trial,
    guard: Guard,
    bound: float | None,
    cost: Guard,
    axes: Axes,
    _: Styles,
) -> None:
    def plot(own: Sequence[Trial], style: Style) -> None:
        worst = [trial.worst({guard: bound or 0}) for trial in own]
        y = [scale_of(guard.measure) * each.sample.mean if each else np.nan for each in worst]
        axes.plot([scale_of(cost.measure) * trial.cost(cost) for trial in own], y, **style)

    plot([trial for trial in trials if trial.study != best.study], _HOLLOW)
    plot([trial for trial in trials if trial.study == best.study], _SOLID)
    plot([best], _CHOSEN)
    log_if_wide(axes, "x", [scale_of(cost.measure) * trial.cost(cost) for trial in trials])
    if bound is not None:
        axes.axhline(scale_of(guard.measure) * bound, **REFERENCE)
