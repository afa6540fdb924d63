"""The league as a heat map: a square for each procedure and problem."""

from collections.abc import Iterator
from functools import partial
from itertools import product

from matplotlib.axes import Axes
from matplotlib.colors import to_rgb

from harness.report.cells import CellResults, joined
from harness.report.figures.grouping import in_parts
from harness.report.figures.layout import MOST_ROWS, Drawing, Panel, paginate
from harness.report.figures.style import Styles, swatch
from harness.report.standings import HOLDS_WITHIN, Division, divisions, times_nominal
from harness.text.fonts import wrapped

_HOLDS, _FLAGGED, _DARKEST = "#EDEDED", "#9CCBEA", "#A63603"
# Silent misses above each multiple of the nominal miss rate get that colour.
_SILENT = {1.5: "#FDE3C8", HOLDS_WITHIN: "#F9A25B", 5: _DARKEST}
_MOST_COLUMNS, _PAGE_CHARACTERS = 18, 100
_MARKS = {"c": "some runs never stopped", "p": "some missed the precision"}

_Square = tuple[str, str]
"""Its text and its colour."""


def heat_map(cells: list[CellResults]) -> Iterator[Drawing]:
    judged = [cell for cell in cells if cell.has("held")]
    if not (judged and (found := divisions(cells))):
        return
    caption = (
        "Each number is the share of runs that were right, in %, as the league table defines it. "
        "Procedures are in that table's order."
    )
    label = "runs that were right, %"
    if not all(cell.has_steady_state for cell in cells):
        label += " († no steady state: warned or declined)"
    sizes = max(len({contest.size for contest in division.contests}) for division in found)
    across = max(1, min(sizes, _MOST_COLUMNS // max(len(division.standings) for division in found)))
    panels = [panel for division in found for panel in _panels(division, label, across)]
    pages = paginate(panels, _key(judged), across=across)
    yield Drawing("league", "The league", caption, pages)


def _panels(division: Division, label: str, across: int) -> Iterator[Panel]:
    """One for each sample size, in parts if it has too many rows or columns."""
    names = {
        cell.problem: cell.problem_name if cell.has_steady_state else f"{cell.problem_name} †"
        for cell in (contest.rivals[0] for contest in division.contests)
    }
    held = {cell for standing in division.standings for cell in standing.held_on}
    sizes: dict[int, dict[str, dict[object, CellResults]]] = {}
    for standing in division.standings:
        for cell, contest in standing.entries.items():
            column = sizes.setdefault(contest.size or 0, {}).setdefault(standing.method, {})
            column[cell.problem] = cell
    room = (_PAGE_CHARACTERS - max(map(len, names.values()))) / across
    parts = in_parts(list(names), MOST_ROWS)
    for problems, (size, columns) in product(parts, sorted(sizes.items())):
        title = joined([division.heading, f"n = {size:,}" if size else ""])
        rows = tuple(names[problem] for problem in problems)
        for methods in in_parts(list(columns), _MOST_COLUMNS):
            squares = [[_square(columns[x].get(row), held) for x in methods] for row in problems]
            lines = 2 if across * len(methods) < 13 else 1
            headings = [wrapped(method, 20, lines) for method in methods]
            longest = max(len(line) for heading in headings for line in heading.splitlines())
            turned = len(methods) * (longest + 2) > room
            draw = partial(_draw, headings, turned, squares)
            headroom = 0.06 * longest if turned else 0.1
            yield Panel(title, draw, label, rows, group=division.heading, headroom=headroom)


def _square(cell: CellResults | None, held: set[CellResults]) -> _Square:
    if not (cell and cell.has("held")):
        return "?" if cell else "", "white"
    text = f"{100 * cell.value('held'):.0f}{_mark(cell)}"
    rate = cell.value("silent_miss") if cell.has("silent_miss") else 1 - cell.value("held")
    silent = times_nominal(rate, cell)
    if cell not in held and silent <= HOLDS_WITHIN:
        return text, _FLAGGED
    return text, [_HOLDS, *(colour for times, colour in _SILENT.items() if silent > times)][-1]


def _mark(cell: CellResults) -> str:
    if cell.value("never_stopped") > 0:
        return "c"
    return "p" if cell.has_steady_state and cell.value("precision_met") < 1 else ""


def _key(cells: list[CellResults]) -> Styles:
    alphas = {round(100 * (1 - cell.value("confidence")), 9) for cell in cells}
    alpha, unit = (alphas.pop(), "%") if len(alphas) == 1 else (1, " \N{GREEK SMALL LETTER ALPHA}")
    wrong = "silent misses" if cells[0].has("silent_miss") else "wrong in"
    key = {"holds": _HOLDS}
    for times, colour in _SILENT.items():
        over = f"{wrong} over {times * alpha:g}{unit}"
        key[f"holds; {over}" if times < HOLDS_WITHIN else over] = colour
    styles = {words: swatch(colour) for words, colour in key.items()}
    if cells[0].has("silent_miss"):
        styles["does not hold, for another reason"] = swatch(_FLAGGED)
    marks = sorted({*map(_mark, cells)} - {""})
    return styles | {f"{mark}: {_MARKS[mark]}": {"linestyle": ""} for mark in marks}


def _draw(
    headings: list[str], turned: bool, squares: list[list[_Square]], axes: Axes, _: Styles
) -> None:
    colours = [[to_rgb(colour) for _, colour in row] for row in squares]
    edges = ([i - 0.5 for i in range(count + 1)] for count in (len(headings), len(squares)))
    axes.pcolormesh(*edges, colours, edgecolor="white", linewidth=0.4)
    write = partial(axes.text, ha="center", va="center_baseline", size=6, in_layout=False)
    for y, row in enumerate(squares):
        for x, (text, colour) in enumerate(row):
            write(x, y, text, color="white" if colour == _DARKEST else "black")
    axes.xaxis.tick_top()
    axes.set_xticks(range(len(headings)), headings, rotation=90 if turned else 0)
    axes.tick_params(length=0)
    axes.set_frame_on(False)
