"""A search's pictures: how each setting moves a worst case, and cost against what is required."""

from collections.abc import Mapping, Sequence
from functools import partial

import numpy as np
from matplotlib.axes import Axes

from harness.report.figures.layout import Pages, Panel, paginate
from harness.report.figures.scales import log_if_wide
from harness.report.figures.style import BLUE, RED, REFERENCE, Z_95, Styles, mark
from harness.search.ranges import Span
from harness.search.sensitivity import Point, Profile
from harness.search.trials import Bounds, Trial
from harness.studies.guards import Guard
from harness.studies.measures import heading_of, scale_of
from harness.studies.statistics import wilson_interval

_CHOSEN, _SOLID = mark(RED, "*", 9), mark(BLUE)
_HOLLOW = _SOLID | {"fillstyle": "none", "markeredgewidth": 0.7}


def profiles(found: Sequence[Profile]) -> Pages:
    """A panel for each setting. Those of one process share a scale, and lines are 95% intervals."""
    panels = []
    for each in found:
        own = [point for other in found if other.subject == each.subject for point in other.points]
        top = max(_limits(each.guard, point)[1] for point in own) or 1
        label = each.setting + ("" if isinstance(each.span, Span) else ", by place in its list")
        draw = partial(_profile, each, top)
        panels.append(Panel(f"{each.subject}: {heading_of(each.guard.measure)}", draw, label))
    key = {"worst case": _CHOSEN, "clearly different": _SOLID, "not clearly": _HOLLOW}
    return paginate(panels, key)


def trade_offs(
    costs: Mapping[Trial, float], best: Trial, guards: Sequence[Guard], bounds: Bounds, cost: Guard
) -> Pages:
    """For each measure, its worst value over the cells against the cost, for every candidate."""
    x = {trial: scale_of(cost.measure) * costs[trial] for trial in costs}
    last = [trial for trial in x if trial.study == best.study]
    dropped = [trial for trial in x if trial not in last]

    def draw(guard: Guard, axes: Axes, _: Styles) -> None:
        for trials, style in ((dropped, _HOLLOW), (last, _SOLID), ([best], _CHOSEN)):
            worst = [trial.worst({guard: bounds.get(guard, 0)}) for trial in trials]
            y = [scale_of(guard.measure) * each.sample.mean if each else np.nan for each in worst]
            axes.plot([x[trial] for trial in trials], y, **style)
        log_if_wide(axes, "x", [*x.values()])
        if guard in bounds:
            axes.axhline(scale_of(guard.measure) * bounds[guard], **REFERENCE)

    panels = []
    for guard in guards:
        title = ("lowest " if guard.worse == "down" else "highest ") + heading_of(guard.measure)
        panels.append(Panel(title, partial(draw, guard), heading_of(cost.measure)))
    key = {"chosen": _CHOSEN, "last round": _SOLID, "dropped on fewer replications": _HOLLOW}
    return paginate(panels, key | {"required": REFERENCE})


def _limits(guard: Guard, point: Point) -> np.ndarray:
    sample = point.sample
    normal = sample.mean + Z_95 * sample.error * np.array([-1, 1])
    limits = wilson_interval(sample.values) if guard.scale == "rate" else normal
    return scale_of(guard.measure) * np.nan_to_num(limits)


def _profile(profile: Profile, top: float, axes: Axes, _: Styles) -> None:
    guard, span, points = profile.guard, profile.span, profile.points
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
