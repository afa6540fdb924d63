"""Our figures against a paper's."""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from harness.report.cells import CellResults
from harness.report.figures.grouping import in_parts
from harness.report.figures.layout import MOST_ROWS, Drawing, Panel, paginate
from harness.report.figures.style import BLUE, GREY, ORANGE, RED, REFERENCE, Styles, mark, swatch
from harness.results.published import comparison as published
from harness.studies.measures import is_percent, words_for

_VERDICTS = {"agrees": mark(BLUE), "close": mark(ORANGE, "s"), "differs": mark(RED, "X", 5.5)}
_WIDEST_GAP = 100
_POINTS, _RELATIVE, _ABSOLUTE = "gap, points", "gap, %", "gap"


def against_published(cells: list[CellResults]) -> Iterator[Drawing]:
    compared = [cell for cell in cells if _judged(cell)]
    if not compared:
        return
    panels = []
    for part in in_parts(compared, MOST_ROWS):
        rows = tuple(cell.name for cell in part)
        for measure in dict.fromkeys(measure for cell in part for measure in _judged(cell)):
            values = [c.published[measure]["published"] for c in part if measure in c.published]
            unit = _RELATIVE if min(values) > 0 else _POINTS if is_percent(measure) else _ABSOLUTE
            unit = _POINTS if measure in published.PROPORTIONS else unit
            draw = partial(_draw, part, measure, unit)
            panels.append(Panel(words_for(measure, cells[0].settings.names), draw, unit, rows))
    judged = pd.DataFrame([row for cell in compared for row in cell.published.values()])
    sources = sorted(set(judged["citation"]))
    caption = (
        "The gap is ours minus published, in percentage points or in % of the published figure. "
        f"The paper is {'; '.join(sources)}. {published.legend(judged)}"
    )
    key = _VERDICTS | {"margin of agreement": swatch(GREY)}
    yield Drawing("published", "Ours against published", caption, paginate(panels, key))


def _judged(cell: CellResults) -> list[str]:
    return [measure for measure, row in cell.published.items() if row["verdict"]]


def _draw(
    cells: Sequence[CellResults], measure: str, unit: str, axes: Axes, _styles: Styles
) -> None:
    rows = np.array([i for i, cell in enumerate(cells) if measure in _judged(cell)])
    ours, theirs, margin, verdicts = (
        np.array([cells[i].published[measure][part] for i in rows])
        for part in ("ours", "published", "margin", "verdict")
    )
    size = np.abs(theirs) / 100 if unit == _RELATIVE else 0.01 if unit == _POINTS else 1
    gaps, margin = (ours - theirs) / size, margin / size
    reach = np.nanmax([*np.abs(gaps), *margin]) or 1
    reach = min(reach, _WIDEST_GAP) if unit == _RELATIVE else reach
    axes.hlines(rows, -margin, margin, color=GREY, linewidth=6)
    axes.axvline(0, **REFERENCE)
    for verdict, style in _VERDICTS.items():
        own = verdicts == verdict
        axes.plot(np.clip(gaps[own], -reach, reach), rows[own], **style)
    for row, gap in zip(rows, gaps, strict=True):
        if abs(gap) > reach:
            x, side = (0.85 * reach, "right") if gap > 0 else (-0.85 * reach, "left")
            axes.text(x, row, f"{gap:+,.0f}", ha=side, va="center_baseline", size=6)
    axes.set_xlim(-1.12 * reach, 1.12 * reach)
