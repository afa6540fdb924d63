"""The league as a heat map: a square for each procedure and problem."""

import math
from collections.abc import Iterator
from functools import partial
from itertools import product

from matplotlib.axes import Axes
from matplotlib.colors import to_rgb

from harness.fonts import wrapped
from harness.report.cells import CellResults, joined
from harness.report.figures.grouping import in_parts
from harness.report.figures.layout import MOST_ROWS, Frame, paginate
from harness.report.figures.panels import Drawing, Panel, Styles, swatch
from harness.report.standings import HOLDS_WITHIN, Division, divisions, success_rate, times_nominal

_HOLDS, _FLAGGED, _DARKEST = "#EDEDED", "#9CCBEA", "#A63603"
# Silent misses above each multiple of the nominal miss rate get that colour.
_SILENT = {1.5: "#FDE3C8", HOLDS_WITHIN: "#F9A25B", 5: _DARKEST}
_MOST_COLUMNS, _PAGE_CHARACTERS = 18, 100


def heat_map(cells: list[CellResults]) -> Iterator[Drawing]:
    judged = [cell for cell in cells if math.isfinite(success_rate(cell))]
    if not (judged and (found := divisions(cells))):
        return
    words = next((cell.promise.words for cell in cells if cell.promise), "coverage")
    caption = f"Each number is the {words}, in %. Procedures are in the league table's order."
    label = f"{words}, %"
    if not all(cell.has_steady_state for cell in cells):
        label += "; † no steady state: runs that warn or fail, %"
    across = max(1, _MOST_COLUMNS // max(len(division.standings) for division in found))
    panels = [panel for division in found for panel in _panels(division, label, across)]
    pages = paginate(panels, Frame(key=_key(judged)), across)
    yield Drawing("league", "The league", caption, pages)


def _panels(division: Division, label: str, across: int) -> Iterator[Panel]:
    """One for each sample size, in parts if it has too many rows or columns."""
    names = {
        cell.problem: cell.problem_name if cell.has_steady_state else f"{cell.problem_name} †"
        for cell in (contest.rivals[0] for contest in division.contests)
    }
    sizes: dict[int, dict[str, dict[object, CellResults]]] = {}
    for standing in division.standings:
        for contest, cell in standing.entries:
            column = sizes.setdefault(contest.size or 0, {}).setdefault(standing.method, {})
            column[cell.problem] = cell
    beside = across if len(sizes) > 1 else 1
    room = (_PAGE_CHARACTERS - max(map(len, names.values()))) / beside
    for problems, (size, columns) in product(
        in_parts(list(names), MOST_ROWS), sorted(sizes.items())
    ):
        title = joined([division.heading, f"n = {size:,}" if size else ""])
        rows = tuple(names[problem] for problem in problems)
        for methods in in_parts(list(columns), _MOST_COLUMNS):
            squares = [[columns[method].get(row) for method in methods] for row in problems]
            headings = [
                wrapped(method, 20, 2 if beside * len(methods) < 13 else 1) for method in methods
            ]
            longest = max(len(line) for heading in headings for line in heading.splitlines())
            turned = len(methods) * (longest + 2) > room
            draw, headroom = (
                partial(_draw, headings, turned, squares),
                0.06 * longest if turned else 0,
            )
            yield Panel(title, draw, label, rows, group=division.heading, headroom=headroom)


def _colour(cell: CellResults | None) -> str:
    if not cell or math.isnan(missed := 1 - success_rate(cell)):
        return "white"
    silent = times_nominal(cell.value("silent_miss") if cell.has("silent_miss") else missed, cell)
    passed = [colour for multiple, colour in _SILENT.items() if silent > multiple]
    if times_nominal(missed, cell) > HOLDS_WITHIN >= silent:  # so that light orange always holds
        return _FLAGGED
    return passed[-1] if passed else _HOLDS


def _key(cells: list[CellResults]) -> Styles:
    alphas = {round(100 * (1 - cell.value("confidence")), 9) for cell in cells}
    alpha, unit = (alphas.pop(), "%") if len(alphas) == 1 else (1, " \N{GREEK SMALL LETTER ALPHA}")
    wrong = "silent misses" if cells[0].has("silent_miss") else "wrong in"
    key = {"holds": _HOLDS}
    for times, colour in _SILENT.items():
        over = f"{wrong} over {times * alpha:g}{unit}"
        key[f"holds; {over}" if times < HOLDS_WITHIN else over] = colour
    if cells[0].has("silent_miss"):
        key["misses, but warns or fails"] = _FLAGGED
    return {words: swatch(colour) for words, colour in key.items()}


def _draw(
    headings: list[str],
    turned: bool,
    squares: list[list[CellResults | None]],
    axes: Axes,
    _: Styles,
) -> None:
    colours = [[to_rgb(_colour(cell)) for cell in row] for row in squares]
    edges = ([i - 0.5 for i in range(count + 1)] for count in (len(headings), len(squares)))
    axes.pcolormesh(*edges, colours, edgecolor="white", linewidth=0.4)
    for y, row in enumerate(squares):
        for x, cell in ((x, cell) for x, cell in enumerate(row) if cell):
            text = "?" if math.isnan(rate := success_rate(cell)) else f"{100 * rate:.0f}"
            ink = "white" if _colour(cell) == _DARKEST else "black"
            axes.text(x, y, text, ha="center", va="center", size=6, color=ink, in_layout=False)
    axes.xaxis.tick_top()
    axes.set_xticks(range(len(headings)), headings, rotation=90 if turned else 0)
    axes.tick_params(length=0)
    axes.set_frame_on(False)
