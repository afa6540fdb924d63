"""How often runs miss, and on which side, by how soon they stop."""

from functools import partial

import numpy as np
from matplotlib.axes import Axes

from harness.report.cells import CellResults
from harness.report.figures.layout import Drawing, Panel, paginate
from harness.report.figures.style import ORANGE, REFERENCE, SKY, Styles, swatch
from harness.report.misses import Misses, misses_of, most_missing
from harness.studies.statistics import wilson_interval

_MOST_PANELS = 12


def by_stopping_time(cells: list[CellResults]) -> Drawing:
    found = misses_of(cells)
    shown, sided = most_missing(found, _MOST_PANELS), "miss_below" in cells[0].measures
    colours = {"below the truth": SKY, "above it": ORANGE} if sided else {"misses": ORANGE}
    key = {name: swatch(colour) for name, colour in colours.items()} | {"nominal": REFERENCE}
    x_label = "quarter of the runs, from the first to stop to the last"
    panels = [Panel(misses.cell.name, partial(_draw, misses), x_label) for misses in shown]
    caption = (
        "Bars that fall to the right mean that runs which stop early are too sure. Lines are 95% "
        "Wilson intervals. Failed runs are left out."
    )
    if len(shown) < len(found):
        caption += f" These are the {len(shown)} of {len(found):,} cells that miss most often."
    return Drawing("misses", "Misses by stopping time", caption, paginate(panels, key, "misses, %"))


def _draw(misses: Misses, axes: Axes, _styles: Styles) -> None:
    missed = [1 - hits for hits in misses.by_quarter(misses.promise.measure)]
    x = np.arange(1, len(missed) + 1)
    axes.bar(x, [100 * own.mean() for own in missed], 0.7, color=ORANGE)
    if "miss_below" in misses.cell.measures:
        axes.bar(x, [100 * own.mean() for own in misses.by_quarter("miss_below")], 0.7, color=SKY)
    axes.vlines(x, *100 * np.transpose([*map(wilson_interval, missed)]), color="k", linewidth=0.7)
    axes.axhline(100 * (1 - misses.promise.nominal), **REFERENCE)
    axes.set_xticks(x)
