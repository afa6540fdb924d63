"""Draws every figure that applies, and saves each as PNG and PDF."""

import io
import warnings
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import matplotlib
from matplotlib.backends.backend_agg import FigureCanvasAgg
from PIL import Image

from harness.report.cells import Cell
from harness.report.figures import coverage, curves, distributions, published, welch
from harness.report.figures.panels import DPI, STYLE, Drawing
from harness.report.pick import Choice
from harness.results.files import replacing
from harness.studies.study import Column


@dataclass(frozen=True)
class Picture:
    name: str
    title: str
    caption: str
    png: bytes


def drawings(
    cells: list[Cell], columns: Sequence[Column], choices: list[Choice]
) -> Iterator[Drawing]:
    """Each figure looks at what the cells hold, and yields nothing if it does not apply."""
    yield from coverage.against_nominal(cells)
    yield from published.against_published(cells)
    yield from coverage.against_sample_size(cells, choices)
    yield from curves.estimator_error(cells)
    yield from curves.selection_cost(cells)
    yield from curves.sweeps(cells, columns)
    yield from welch.welch_plot(cells)
    yield from distributions.zip_plot(cells)
    yield from distributions.sample_size(cells)
    yield from coverage.across_levels(cells)


def write_figures(
    folder: Path, cells: list[Cell], columns: Sequence[Column], choices: list[Choice]
) -> list[Picture]:
    # From the defaults, so that a user's matplotlibrc changes nothing. All is restored after.
    defaults = {key: value for key, value in matplotlib.rcParamsDefault.items() if key != "backend"}
    with matplotlib.rc_context(defaults | STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        pictures = []
        for drawing in drawings(cells, columns, choices):
            if any(cell.stored.reconstructed for cell in cells):
                drawing.sheet.footnote("* reconstructed")
            pictures.append(_save(drawing, folder))
        return pictures


def _save(drawing: Drawing, folder: Path) -> Picture:
    folder.mkdir(exist_ok=True)
    png = _png(drawing)
    with replacing(folder / f"{drawing.name}.png") as partial:
        partial.write_bytes(png)
    with replacing(folder / f"{drawing.name}.pdf") as partial:
        drawing.sheet.figure.savefig(partial, format="pdf", metadata={"CreationDate": None})
    return Picture(drawing.name, drawing.title, drawing.caption, png)


def _png(drawing: Drawing) -> bytes:
    """With a palette, which takes a third of the space and less time than full colour."""
    canvas = FigureCanvasAgg(drawing.sheet.figure)
    canvas.draw()
    image = Image.frombuffer("RGBA", canvas.get_width_height(), canvas.buffer_rgba())
    content = io.BytesIO()
    paletted = image.convert("RGB").quantize(method=Image.Quantize.FASTOCTREE)
    # Quantizing averages the background with the palest edges, which would leave it off-white.
    palette = paletted.getpalette() or []
    paletted.putpalette([255 if level >= 252 else level for level in palette])
    paletted.save(content, "png", dpi=(DPI, DPI))
    return content.getvalue()
