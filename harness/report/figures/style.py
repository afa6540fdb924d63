"""The look that all figures share."""

import io
from functools import partial
from typing import Any

import matplotlib.style
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

Style = dict[str, Any]
Styles = dict[str, Style]

DPI = 200
WIDTH = 6.5  # inches
Z_95 = 1.96
STYLE = {
    "font.size": 8,
    "figure.labelsize": 8,
    "legend.fontsize": 7,
    "legend.frameon": False,
    "legend.columnspacing": 1.2,
    "axes.labelsize": 7,
    "axes.titlesize": 7.5,
    "axes.titlepad": 4,
    "axes.xmargin": 0.09,
    "axes.ymargin": 0.07,
    "axes.linewidth": 0.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "xtick.labelsize": 7,
    "ytick.labelsize": 7,
    "xtick.major.width": 0.6,
    "ytick.major.width": 0.6,
    "lines.linewidth": 1.1,
    "lines.markersize": 4.5,
    "text.parse_math": False,  # a name with two dollar signs is still text
    "pdf.fonttype": 42,  # publishers refuse Type 3 fonts
}

# The palette of Okabe and Ito, less its yellow, then three of Paul Tol's muted colours and a grey.
# Shapes differ too, so colour is never needed.
BLUE, RED, GREEN, ORANGE, GREY = "#0072B2", "#D55E00", "#009E73", "#E69F00", "#D9D9D9"
SKY = "#56B4E9"
_COLOURS = (
    *(BLUE, RED, GREEN, "#CC79A7", ORANGE, SKY, "#000000"),
    *("#882255", "#999933", "#332288", "#8C8C8C"),
)
# Hollow, so that marks which coincide still show their shapes.
SERIES = tuple(
    {"color": colour, "marker": marker, "fillstyle": "none"}
    for colour, marker in zip(_COLOURS, "os^DvPX<>p*", strict=True)
)
REFERENCE: Style = {"color": "0.25", "linewidth": 0.7, "linestyle": "--"}


def mark(colour: str, shape: str = "o", size: float = 4) -> Style:
    return {"color": colour, "marker": shape, "markersize": size, "linestyle": ""}


def swatch(colour: str) -> Style:
    """A block of colour, for a legend."""
    return {"color": colour, "linewidth": 6, "solid_capstyle": "butt"}


# From the defaults, so that a user's matplotlibrc changes nothing. All is restored after.
styled = partial(matplotlib.style.context, ["default", STYLE])


class Page(Figure):
    """A figure that keeps its look when a user saves it, and shows itself in a notebook."""

    def __init__(self, height: float) -> None:
        super().__init__(figsize=(WIDTH, height), dpi=DPI, layout="constrained")

    @styled()
    def savefig(self, *args: Any, **kwargs: Any) -> None:
        super().savefig(*args, **kwargs)

    def _repr_png_(self) -> tuple[bytes, dict[str, int]]:
        return png(self), {"width": round(100 * self.get_figwidth())}


@styled()
def png(figure: Figure) -> bytes:
    """With a palette, which takes a third of the space and less time than full colour."""
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    image = Image.frombuffer("RGBA", canvas.get_width_height(), canvas.buffer_rgba())
    content = io.BytesIO()
    paletted = image.convert("RGB").quantize(method=Image.Quantize.FASTOCTREE)
    # Quantizing averages the background with the palest edges, which would leave it off-white.
    palette = paletted.getpalette() or []
    paletted.putpalette([255 if level >= 252 else level for level in palette])
    paletted.save(content, "png", dpi=(DPI, DPI))
    return content.getvalue()
