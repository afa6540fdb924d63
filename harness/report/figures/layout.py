"""Puts panels in rows, on as many pages as they need. Constrained layout then spaces them."""

import math
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import groupby

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from harness.report.figures.grouping import in_parts
from harness.report.figures.scales import fit_ticks
from harness.report.figures.style import SERIES, WIDTH, Page, Styles, styled
from harness.text.fonts import use_fallback_fonts, wrapped

MOST_ROWS = 40
# Sizes are estimates in inches, for choosing the pages and where to wrap titles.
PAGE_HEIGHT = 8.0  # which leaves room for a caption on letter or A4 paper
_CHARACTER, _LINE, _ROW = 0.06, 0.135, 0.135
_LONGEST_LABEL = 44  # characters

Pages = list[Callable[[], Figure]]


@dataclass(frozen=True)
class Panel:
    title: str
    draw: Callable[[Axes, Styles], None]
    """Takes the axes, and the page's style for each series."""
    x_label: str
    rows: tuple[str, ...] = ()
    """Labels for y = 0, 1, ..., from the top, in place of a numeric axis."""
    series: tuple[str, ...] = ()
    group: Hashable = None
    """Only panels of one group stand side by side."""
    headroom: float = 0
    """For a heat map, the inches taken by its columns' names, which replace the x axis."""


@dataclass(frozen=True)
class Drawing:
    """A figure. Nothing is drawn until a page is called for."""

    name: str
    title: str
    caption: str
    pages: Pages


_Band = Sequence[Panel]
"""Panels side by side."""


def paginate(
    panels: Sequence[Panel],
    key: Styles,
    y_label: str = "",
    across: int = 0,
    tallest: float = PAGE_HEIGHT,
) -> Pages:
    """A page ends when it is full, or has no colour left for another series.

    `key` holds the entries of the legend besides the series.
    """
    across = across or (2 if len(panels) == 4 else 3 if len(panels) < 13 else 4)
    grid = _Grid(panels, key, y_label, across)
    pages: list[list[_Band]] = []
    for band in grid.bands:
        longer = [*pages[-1], band] if pages else []
        if longer and _has_colours(longer) and grid.height(longer) <= tallest:
            pages[-1] = longer
        else:
            pages.append([band])
    return [partial(grid.draw, bands) for bands in pages]


def _series(bands: Iterable[_Band]) -> list[str]:
    return list(dict.fromkeys(label for band in bands for panel in band for label in panel.series))


def _has_colours(bands: Iterable[_Band]) -> bool:
    return len(_series(bands)) <= len(SERIES)


class _Grid:
    def __init__(self, panels: Sequence[Panel], key: Styles, y_label: str, across: int) -> None:
        self.key, self.y_label, self.bands = key, y_label, list[_Band]()
        longest = max((len(wrapped(x, _LONGEST_LABEL)) for p in panels for x in p.rows), default=0)
        room = WIDTH - 0.3 - _CHARACTER * longest
        for _, alike in groupby(panels, lambda panel: (panel.group, panel.rows)):
            for band in in_parts(list(alike), min(across, int(room))):
                self.bands += [band] if _has_colours([band]) else [[panel] for panel in band]
        self.across = max(map(len, self.bands), default=1)
        self.width = room / self.across
        self.one_x_label = len({panel.x_label for panel in panels}) == 1

    def title(self, panel: Panel) -> str:
        room = self.width - (0.1 if panel.rows else 0.2)
        return wrapped(panel.title, room / _CHARACTER / 1.1, 4)

    def plot_height(self, band: _Band) -> float:
        if rows := band[0].rows:
            return (len(rows) + 0.6) * max(_ROW, *(0.09 * len(panel.series) for panel in band))
        return min(2.7 if len(self.bands) < 3 else 1.3, 0.55 * self.width)

    def legend(self, bands: list[_Band]) -> tuple[list[str], int]:
        """Its labels, and how many fit side by side."""
        labels = [wrapped(label, _LONGEST_LABEL) for label in (*_series(bands), *self.key)]
        widths = [_CHARACTER * len(label) + 0.4 for label in labels]
        return labels, max(1, len(labels) if sum(widths) < WIDTH else int(WIDTH / max(widths)))

    def height(self, bands: list[_Band]) -> float:
        labels, across = self.legend(bands)
        lines = math.ceil(len(labels) / across) + 3
        for band in bands:
            lines += max(self.title(panel).count("\n") for panel in band)
            lines += 3 if self.one_x_label else 4
        return _LINE * lines + sum(self.plot_height(band) + band[0].headroom for band in bands)

    @styled()
    def draw(self, bands: list[_Band]) -> Page:
        page = Page(max(self.height(bands), 1.1 * _CHARACTER * len(self.y_label) + 0.2))
        styles = dict(zip(_series(bands), SERIES, strict=False))
        heights = [self.plot_height(band) for band in bands]
        places = page.add_gridspec(len(bands), self.across, height_ratios=heights)
        for i, band in enumerate(bands):
            for j, panel in enumerate(band):
                axes = page.add_subplot(places[i, j])
                panel.draw(axes, styles)
                axes.set_title(self.title(panel), y=None if panel.headroom else 1)  # 1 is faster
                if not self.one_x_label:
                    axes.set_xlabel(wrapped(panel.x_label, self.width / _CHARACTER / 1.15))
                if not panel.headroom:
                    fit_ticks(axes.xaxis, self.width - (0.15 if panel.rows else 0.5))
                if panel.rows:
                    _label_rows(axes, panel.rows, named=j == 0)
                else:
                    fit_ticks(axes.yaxis, heights[i])
        # Even when blank, the x label keeps a line free for the footnotes in the corners.
        page.supxlabel(wrapped(panel.x_label, 70) if self.one_x_label and panel.x_label else " ")
        if self.y_label:
            page.supylabel(self.y_label)
        labels, across = self.legend(bands)
        if labels:
            marks = [Line2D([], [], **x) for x in (*styles.values(), *self.key.values())]
            legend = page.legend(
                marks, ["x"] * len(marks), loc="outside upper center", ncols=across
            )
            # Named afterwards, since some versions drop a label that starts with an underscore.
            for text, label in zip(legend.get_texts(), labels, strict=True):
                text.set_text(label)
        use_fallback_fonts(page)
        return page


def _label_rows(axes: Axes, rows: Sequence[str], *, named: bool) -> None:
    """Plain text and one set of guides, which cost far less than a tick for each row."""
    place, limits = axes.get_yaxis_transform(), axes.get_xlim()
    axes.hlines(range(len(rows)), 0, 1, transform=place, color="0.9", linewidth=0.5, zorder=0)
    axes.set(xlim=limits, ylim=(len(rows) - 0.2, -0.8))
    axes.yaxis.set_visible(False)
    axes.spines["left"].set_visible(False)
    for i, row in enumerate(rows if named else ()):
        label = f"{wrapped(row, _LONGEST_LABEL)}  "
        axes.text(0, i, label, transform=place, ha="right", va="center_baseline", size=7)
