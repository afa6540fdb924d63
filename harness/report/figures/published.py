"""Our figures against a paper's."""

from collections.abc import Iterator

import numpy as np

from harness.report.cells import Cell
from harness.report.figures.grouping import MOST_ROWS, left_out
from harness.report.figures.panels import BLUE, GREY, ORANGE, RED, REFERENCE, Drawing, Sheet, Style
from harness.results.published import comparison as published

_VERDICTS: dict[str, Style] = {
    "agrees": {"color": BLUE, "marker": "o", "linestyle": ""},
    "close": {"color": ORANGE, "marker": "s", "linestyle": ""},
    "differs": {"color": RED, "marker": "X", "markersize": 5.5, "linestyle": ""},
}
_MARGIN: Style = {"color": GREY, "linewidth": 6, "solid_capstyle": "butt"}
_WIDEST_GAP = 100


def against_published(cells: list[Cell]) -> Iterator[Drawing]:
    compared = [cell for cell in cells if any(row["verdict"] for row in cell.published.values())]
    if not compared:
        return
    drawn = compared[:MOST_ROWS]
    columns = [c for c in published.MEASURES if any(c.measure in cell.published for cell in drawn)]
    sheet = Sheet(
        [column.heading.removesuffix(" %") for column in columns],
        "ours minus published, in % of published (coverage: in points)",
        rows=[cell.name for cell in drawn],
        legend=_VERDICTS | {"margin of agreement": _MARGIN},
    )
    for axes, column in zip(sheet.panels, columns, strict=True):
        rows = np.array([i for i, cell in enumerate(drawn) if column.measure in cell.published])
        ours, theirs, margin, verdicts = (
            np.array([drawn[i].published[column.measure][part] for i in rows])
            for part in ("ours", "published", "margin", "verdict")
        )
        unit = 0.01 if column.measure == "coverage" else theirs / 100
        gaps, margin = (ours - theirs) / unit, margin / unit
        reach = min(_WIDEST_GAP, np.nanmax([1, *np.abs(gaps), *margin]))
        axes.hlines(rows, -margin, margin, color=GREY, linewidth=6)
        axes.axvline(0, **REFERENCE)
        for verdict, style in _VERDICTS.items():
            own = verdicts == verdict
            axes.plot(np.minimum(gaps[own], reach), rows[own], **style)
        for row, gap in zip(rows[gaps > reach], gaps[gaps > reach], strict=True):
            axes.text(0.88 * reach, row, f"+{gap:,.0f}", ha="right", va="center_baseline", size=6)
        axes.set_xlim(-1.12 * reach, 1.12 * reach)
    sources = sorted({row["citation"] for cell in drawn for row in cell.published.values()})
    caption = f"The paper is {'; '.join(sources)}. {published.LEGEND}"
    caption += left_out(len(drawn), len(compared))
    yield Drawing("published", "Ours against published", caption, sheet)
