"""Draws every figure that applies, and saves each as PNG and PDF."""

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from matplotlib.figure import Figure
from matplotlib.text import Text

from harness.report.cells import CellResults, cells_of, judged_cells
from harness.report.columns import judged_measures
from harness.report.figures import coverage, curves, distributions, league, misses, published
from harness.report.figures.grouping import LARGE_STUDY, MOST_PAGES
from harness.report.figures.layout import Drawing
from harness.report.figures.style import png, styled
from harness.report.pick import Pick, choose
from harness.results.files import replacing
from harness.results.summary import StudyResults
from harness.studies import extras

_ALWAYS_DRAWN = ("league", "published")


def drawings(cells: list[CellResults], choices: list[Pick]) -> Iterator[Drawing]:
    """Each figure looks at what the cells hold, and has no pages if it does not apply."""
    wholes = judged_cells(cells)
    measures = judged_measures([*cells[0].study.table, *extras.among(cells[0].summary)], wholes[0])
    yield from league.heat_map(wholes)
    yield from coverage.against_nominal(wholes)
    yield from published.against_published(cells)
    yield from coverage.against_sample_size(wholes, choices)
    yield curves.estimator_error(cells)
    yield from curves.against_settings(wholes, measures)
    yield misses.by_stopping_time(cells)
    yield distributions.welch_plot(cells)
    yield distributions.zip_plot(cells)
    yield distributions.sample_size(wholes)
    yield coverage.across_levels(cells)


def pages_of(results: StudyResults) -> dict[str, Callable[[], Figure]]:
    """What draws each page of each figure, by the name of its file."""
    cells = cells_of(results)
    found = drawings(cells, choose(cells))
    return {name: draw for drawing in found for name, draw in _pages(drawing, cells).items()}


def write_figures(
    folder: Path, cells: list[CellResults], choices: list[Pick]
) -> Iterator[tuple[Drawing, dict[str, bytes]]]:
    """Each figure, with its PNG files by name. In a large study, a long one has none."""
    for drawing in (each for each in drawings(cells, choices) if each.pages):
        is_long = len(drawing.pages) > MOST_PAGES and drawing.name not in _ALWAYS_DRAWN
        pages = {} if is_long and len(cells) > LARGE_STUDY else _pages(drawing, cells)
        yield drawing, {name: _save(draw(), folder, name) for name, draw in pages.items()}


def _pages(drawing: Drawing, cells: list[CellResults]) -> dict[str, Callable[[], Figure]]:
    """NAME, then NAME-2 and so on. Each has footnotes, since it may be printed alone."""

    @styled()
    def page(number: int) -> Figure:
        figure = drawing.pages[number - 1]()
        y = 0.05 / figure.get_figheight()
        has_star = any("*" in text.get_text() for text in figure.findobj(Text))
        if has_star and any(cell.stored.reconstructed for cell in cells):
            figure.text(0.01, y, "* reconstructed", size=6, color="0.3")
        if count > 1:
            figure.text(0.99, y, f"part {number} of {count}", size=6, color="0.3", ha="right")
        return figure

    name, count = drawing.name, len(drawing.pages)
    return {f"{name}-{i}" if i > 1 else name: partial(page, i) for i in range(1, count + 1)}


def _save(figure: Figure, folder: Path, name: str) -> bytes:
    folder.mkdir(exist_ok=True)
    content = png(figure)
    figure.set_layout_engine(None)  # the PDF keeps the PNG's layout, which halves the work
    with replacing(folder / f"{name}.png") as path:
        path.write_bytes(content)
    with replacing(folder / f"{name}.pdf") as path:
        figure.savefig(path, format="pdf", metadata={"CreationDate": None})
    return content
