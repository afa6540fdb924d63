"""The look of every figure, and a grid of panels laid out in inches.

Margins come from the widths of the labels. matplotlib's layout engines would draw each figure
twice more, and take longer than the rest of the report.
"""

import math
import textwrap
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.lines import Line2D
from matplotlib.textpath import text_to_path

from harness.report.figures.scales import plain_ticks

Style = dict[str, Any]

DPI = 200
WIDTH = 6.5
Z_95 = 1.96
STYLE = {
    "font.size": 8,
    "axes.titlesize": 8,
    "axes.titlepad": 4,
    "axes.titley": 1.0,
    "axes.linewidth": 0.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "xtick.labelsize": 7,
    "ytick.labelsize": 7,
    "xtick.major.width": 0.6,
    "ytick.major.width": 0.6,
    "lines.linewidth": 1.1,
    "lines.markersize": 4,
    "text.parse_math": False,  # a name with two dollar signs is still text
    "pdf.fonttype": 42,  # publishers refuse Type 3 fonts
}

# The palette of Okabe and Ito, less its yellow. Shapes differ too, so colour is never needed.
BLUE, RED, GREEN, ORANGE, GREY = "#0072B2", "#D55E00", "#009E73", "#E69F00", "#D9D9D9"
_COLOURS = (BLUE, RED, GREEN, "#CC79A7", ORANGE, "#56B4E9", "#000000")
_MARKERS = "os^DvPX<"
REFERENCE: Style = {"color": "0.25", "linewidth": 0.7, "linestyle": "--"}

_LINE = 0.14
_ROW = 0.15
_LONGEST_LABEL = 48
_TITLE_CHARACTERS_PER_INCH = 14


@dataclass(frozen=True)
class Drawing:
    name: str
    title: str
    caption: str
    sheet: "Sheet"


def series_styles(labels: Iterable[str]) -> dict[str, Style]:
    return {
        label: {"color": _COLOURS[i % len(_COLOURS)], "marker": _MARKERS[i % len(_MARKERS)]}
        for i, label in enumerate(dict.fromkeys(labels))
    }


def _short(label: str) -> str:
    """On one line. A long label loses its middle, since settings at the end tell labels apart."""
    label, half = " ".join(label.split()), _LONGEST_LABEL // 2
    return label if len(label) <= _LONGEST_LABEL else f"{label[:half]}…{label[1 - half :]}"


def _inches(labels: Sequence[str]) -> float:
    font = FontProperties(size=7)
    widths = (text_to_path.get_text_width_height_descent(x, font, False)[0] for x in labels if x)
    return 1.04 * max(widths, default=0) / 72


class Sheet:
    """A panel for each title. With `rows`, each panel has those labelled rows for its y axis."""

    def __init__(
        self,
        titles: Sequence[str],
        x_label: str,
        y_label: str = "",
        *,
        rows: Sequence[str] = (),
        legend: dict[str, Style] | None = None,
        columns: int | None = None,
    ) -> None:
        columns = columns or (2 if len(titles) == 4 else min(3, len(titles)))
        rows = [_short(label) for label in rows]
        left = _inches(rows) + 0.15 if rows else 0.5 + 0.2 * bool(y_label)
        gap, right = 0.3 if rows else 0.55, 0.2
        width = (WIDTH - left - right - gap * (columns - 1)) / columns
        height = _ROW * (len(rows) + 0.6) if rows else min(2.7, max(1.35, 0.7 * width))
        wrap = int((width + 0.6 * gap) * _TITLE_CHARACTERS_PER_INCH)
        wrapped = [textwrap.wrap(title, wrap, max_lines=4, placeholder="…") for title in titles]
        above = 0.1 + _LINE * max(map(len, wrapped))
        pitch = above + height + 0.28

        entries = [(_short(label), style) for label, style in (legend or {}).items()]
        across = max(1, int(WIDTH / (_inches([label for label, _ in entries]) + 0.45)))
        legend_height = 0.16 * math.ceil(len(entries) / across) + 0.1 * bool(entries)
        bottom = legend_height + 0.2
        total = bottom + pitch * math.ceil(len(titles) / columns)

        self.figure = Figure(figsize=(WIDTH, total), dpi=DPI)
        self.panels = []
        for i, lines in enumerate(wrapped):
            x = left + (i % columns) * (width + gap)
            y = total - (i // columns) * pitch - above - height
            axes = self.figure.add_axes((x / WIDTH, y / total, width / WIDTH, height / total))
            axes.set_title("\n".join(lines))
            plain_ticks(axes.xaxis, max(3 + (width > 1.3), min(8, int(width / 0.45))))
            if rows:
                _label_rows(axes, rows, named=i % columns == 0)
            else:
                plain_ticks(axes.yaxis, 6)
            self.panels.append(axes)
        middle = (left + WIDTH - right) / 2 / WIDTH
        self._baseline = (legend_height + 0.08) / total
        self.figure.text(middle, self._baseline, x_label, ha="center")
        centre = (total + bottom) / 2 / total
        self.figure.text(0.06 / WIDTH, centre, y_label, rotation=90, ha="left", va="center")
        if entries:
            self._add_legend(entries, across)

    def footnote(self, text: str) -> None:
        self.figure.text(0.06 / WIDTH, self._baseline, text, size=6, color="0.3")

    def _add_legend(self, entries: list[tuple[str, Style]], across: int) -> None:
        legend = self.figure.legend(
            [Line2D([], [], **style) for _, style in entries],
            ["x"] * len(entries),
            loc="lower center",
            ncols=across,
            frameon=False,
            fontsize=7,
            borderaxespad=0.1,
            columnspacing=1.4,
        )
        # Named afterwards, since some versions drop a label that starts with an underscore.
        for text, (label, _) in zip(legend.get_texts(), entries, strict=True):
            text.set_text(label)


def _label_rows(axes: Any, rows: Sequence[str], *, named: bool) -> None:
    """Plain text and one set of guides, which cost far less than a tick for each row."""
    axes.set_ylim(len(rows) - 0.2, -0.8)
    axes.yaxis.set_visible(False)
    axes.spines["left"].set_visible(False)
    place = axes.get_yaxis_transform()
    axes.hlines(range(len(rows)), 0, 1, transform=place, color="0.9", linewidth=0.5, zorder=0)
    for i, label in enumerate(rows if named else ()):
        axes.text(-0.02, i, label, transform=place, ha="right", va="center_baseline", size=7)
