"""Pictures that explain the verdict. Import this only to draw one, since it loads matplotlib."""

import base64
import io
from collections.abc import Sequence
from pathlib import Path

from matplotlib import rc_context
from matplotlib.backend_bases import FigureCanvasBase
from matplotlib.figure import Figure

from harness.analysis.estimate.answer import Answer
from harness.analysis.present.plots.figure import compose, sections
from harness.errors import UsageError

_STYLE = {"text.usetex": False, "svg.fonttype": "none", "font.size": 9, "axes.titlesize": 10}
_STYLE |= {"axes.spines.top": False, "axes.spines.right": False}
_STYLE |= {"legend.frameon": False, "legend.fontsize": "small"}
_PAGE_SUFFIXES = (".html", ".htm")
_SERIES_IN_A_FIGURE, _SERIES_ON_A_PAGE = 3, 12
_PAGE = """<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Output analysis</title>
<style>
body {{ font: 15px/1.45 system-ui, sans-serif; max-width: 70em; margin: 2em auto; padding: 0 1em; }}
img {{ width: 100%; margin: 1em 0; }}
</style>
<h1>Output analysis</h1>
{results}
<h2>The evidence</h2>
<p>The running estimate should settle, and the batch means should scatter with no trend. The
standard error should stop rising as the batches grow; if it is still rising at the right, the run
is too short for its correlation.</p>
{pictures}
</html>
"""


def check_plot_path(path: Path, inputs: Sequence[str] = ()) -> None:
    suffixes = [*_PAGE_SUFFIXES, *(f".{x}" for x in FigureCanvasBase.get_supported_filetypes())]
    if path.suffix.lower() not in suffixes:
        raise UsageError(f"cannot plot to {path}: end the name with .png, .svg, .pdf or .html")
    if not path.parent.is_dir():
        raise UsageError(f"cannot plot to {path}: there is no folder {path.parent}")
    if path.resolve() in [Path(name).resolve() for name in inputs]:
        raise UsageError(f"a plot in {path} would overwrite the data")


def draw(answers: Sequence[Answer], by: str | None) -> Figure:
    with rc_context(_STYLE):
        return compose(sections(answers, by, _SERIES_IN_A_FIGURE))


def save(path: Path, answers: Sequence[Answer], by: str | None, results: str) -> Figure:
    """A page holds `results`, which are HTML, above its pictures. The first picture is returned."""
    check_plot_path(path)
    try:
        with rc_context(_STYLE):
            if path.suffix.lower() not in _PAGE_SUFFIXES:
                figure = draw(answers, by)
                figure.savefig(path, dpi=150)
                return figure
            figures = [compose([part]) for part in sections(answers, by, _SERIES_ON_A_PAGE)]
            page = _PAGE.format(results=results, pictures="\n".join(map(_image, figures)))
            path.write_text(page, encoding="utf-8", errors="backslashreplace")
            return figures[0]
    except OSError as error:
        raise UsageError(f"cannot write {path}: {error.strerror or error}") from None


def _image(figure: Figure) -> str:
    figure.savefig(drawn := io.BytesIO(), format="svg", metadata={"Date": None})
    data = base64.b64encode(drawn.getvalue()).decode()
    return f'<img alt="Plots of the results above" src="data:image/svg+xml;base64,{data}">'
