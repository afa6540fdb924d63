"""Lays out the figure: the intervals side by side, and then four panels for each series."""

import io
import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from matplotlib.axes import Axes
from matplotlib.figure import Figure, SubFigure

from harness.analysis.estimate.answer import Answer
from harness.analysis.present import phrases
from harness.analysis.present.messages import worded
from harness.analysis.present.plots import panels
from harness.analysis.present.plots.panels import COLOURS, interval_bar, literal
from harness.analysis.select.series import Series
from harness.errors import UsageError
from harness.text.fonts import use_fallback_fonts

_CAUTION = "#D55E00"
_WIDTH = 11
_ACROSS = 3
_MOST_PANELS, _MOST_ROWS = 12, 40
_WARNINGS_SHOWN = 2


class FigureSection(NamedTuple):
    height: float
    draw: Callable[[SubFigure], object]


class _ShownFigure(Figure):
    def _repr_png_(self) -> bytes:
        """A notebook shows a plain Figure only after pyplot has been set up."""
        self.savefig(drawn := io.BytesIO(), format="png", dpi=100)
        return drawn.getvalue()


def compose(parts: Sequence[FigureSection]) -> Figure:
    heights = [part.height for part in parts]
    figure = _ShownFigure(figsize=(_WIDTH, sum(heights)), layout="constrained")
    areas = figure.subfigures(len(parts), squeeze=False, height_ratios=heights)
    for part, area in zip(parts, areas.flat, strict=True):
        part.draw(area)
    use_fallback_fonts(figure)
    return figure


def sections(answers: Sequence[Answer], by: str | None, most_series: int) -> list[FigureSection]:
    """If there are too many series to show, those with warnings come first."""
    own: dict[Series, list[Answer]] = {}
    for answer in answers:
        if answer.series.runs and not (answer.minus and answer.series in own):
            own.setdefault(answer.series, []).append(answer)
    if not own:
        raise UsageError("there is no data to plot: only recent results of `estimate` keep theirs")
    shown = list(own.values())
    if len(shown) > most_series:
        shown = sorted(shown, key=lambda some: not any(o.all_findings or o.error for o in some))
    parts = [FigureSection(6.8, partial(_draw_series, some, by)) for some in shown[:most_series]]
    if len(own) > 1 or any(answer.minus or answer.over for answer in answers):
        parts.insert(0, _overview(answers, by))
    if len(shown) > most_series:
        text = f"The runs of {most_series} of the {len(shown)} series are shown."
        parts.append(FigureSection(0.4, lambda area: area.text(0.5, 0.5, text, ha="center")))
    return parts


def _draw_series(answers: Sequence[Answer], by: str | None, area: SubFigure) -> None:
    series = answers[0].series
    doubts = [
        *dict.fromkeys(t for o in answers for t in (o.error, *map(worded, o.all_findings)) if t)
    ]
    title = series.name + (f" for {by} {series.group}" if series.group else "")
    state = "no warnings" if not doubts else "use with caution"
    lines = [literal(f"{title}: {state}", 120, 1)]
    lines += [literal(text, 135) for text in doubts[:_WARNINGS_SHOWN]]
    area.suptitle("\n".join(lines), color=_CAUTION if doubts else "black", fontsize=10)
    (top_left, top_right), (bottom_left, bottom_right) = area.subplots(2, 2)
    # The panels of batches can show only one target, so they show one that needs explaining.
    found = [o for o in answers if o.interval and not (o.minus or o.over)]
    lead = next((o for o in found if o.findings), found[0] if found else answers[0])
    panels.series_panel(top_left, series, found)
    panels.batch_panel(top_right, lead)
    panels.error_panel(bottom_left, lead)
    panels.more_panel(bottom_right, lead, found)


def _overview(answers: Sequence[Answer], by: str | None) -> FigureSection:
    rows: dict[str, list[Answer]] = {}
    for answer in answers:
        kind = f", minus {answer.minus}" if answer.minus else ""
        title = f"{phrases.target_name(answer)} of {phrases.output_name(answer)}{kind}"
        if answer.interval:
            rows.setdefault(title, []).append(answer)
    shown = list(rows.items())[:_MOST_PANELS]
    across = max(1, min(_ACROSS, len(shown)))
    down = max(1, math.ceil(len(shown) / across))

    def draw(area: SubFigure) -> None:
        level, warned = phrases.level(answers[0]), any(answer.all_findings for answer in answers)
        area.suptitle(f"{level} intervals" + ("; those in orange have warnings" if warned else ""))
        for i, (title, some) in enumerate(shown, 1):
            _side_by_side(title, some, by, area.add_subplot(down, across, i))

    tallest = min(_MOST_ROWS, max(map(len, rows.values()), default=1))
    return FigureSection(0.3 + down * (1.0 + 0.25 * tallest), draw)


def _side_by_side(title: str, answers: list[Answer], by: str | None, axes: Axes) -> None:
    if len(answers) > _MOST_ROWS:
        title, answers = f"{title} (first {_MOST_ROWS})", answers[:_MOST_ROWS]
    for row, answer in enumerate(answers):
        assert answer.interval
        interval_bar(axes, answer.interval, row, _CAUTION if answer.all_findings else COLOURS[0])
    if answers[0].minus:
        axes.axvline(0, color="0.5", linewidth=0.8, linestyle="--")
    labels = [
        literal(o.series.group or "", 30, 1) + (" (may be best)" if o.could_be_best else "")
        for o in answers
    ]
    axes.set_yticks(range(len(answers)) if by else [], labels if by else [])
    axes.set(ylim=(len(answers) - 0.5, -0.5), title=literal(title, 40), ylabel=literal(by or ""))
    axes.spines["left"].set_visible(bool(by))
    axes.locator_params(axis="x", nbins=5)
