"""The summary in the layout of Table 1 of Lolos et al. (2022), for `tables.style=paper`."""

import math
from dataclasses import replace
from functools import partial

from harness.report.cells import CellResults, grouped, joined, judged_cells, note_on_stars
from harness.report.columns import summary_measures
from harness.report.summary_table import replications_done, summary_rows
from harness.studies.measures import heading_of, scale_of
from harness.tables import Entry, Table, Typeface
from harness.text.formatting import MISSING, counted, is_set, number, target_label

_TYPEFACES: tuple[Typeface, ...] = ("", "bold", "italic", "bold italic")
# The lines of each heading, in LaTeX. LEVEL is the confidence, if all cells share one.
_HEADINGS = {
    "abs_bias": ("Avg.", r"$|\mathrm{Bias}|$"),
    "half_length": ("Avg. LEVEL", "CI HL"),
    "rel_precision": ("Avg. LEVEL CI", r"rel.\ prec.\ $\bar{r}$ (\%)"),
    "coverage": ("LEVEL CI", r"cov.\ (\%)"),
    "batch_size": (r"$\bar{m}$",),
    "sample_size": (r"$\bar{n}$",),
}


def paper_table(cells: list[CellResults]) -> Table:
    settings, measures = cells[0].settings, summary_measures(cells, "paper")
    procedures = list(grouped(cells, lambda cell: cell.bare_procedure))
    typefaces = dict(zip(procedures, _TYPEFACES, strict=False))
    if len(typefaces) < len(procedures) or (settings.across and len(procedures) > 1):
        typefaces = {}  # a column or a heading names them
    targets = {target_label(cell.summary) for cell in cells}
    quantiles = all(cell.has("p") for cell in cells)
    omit = ["procedure"] if typefaces else []
    omit += [] if quantiles or len(targets) > 1 else ["target"]
    formats = {measure: _format(cells, measure) for measure in measures}

    def plain(cell: CellResults, measure: str) -> Entry:
        value = scale_of(measure) * cell.value(measure)
        text = format(value, formats[measure]) if is_set(value) else MISSING
        return Entry(text, typeface=typefaces.get(cell.bare_procedure, ""))

    parts = ("process", "family", "confidence")
    varying = {name for name in parts if len({str(cell.summary.get(name)) for cell in cells}) > 1}
    table = summary_rows(cells, measures, partial(_block, varying), plain, omit)
    levels = {cell.value("confidence") for cell in cells}
    level = rf"{100 * min(levels):g}\%" if len(levels) == 1 and min(levels) > 0 else ""
    headings = dict(_HEADINGS)
    if "coverage" in cells[0].measures and (quantiles or targets == {"mean"}):
        headings["truth"] = ("$x_p$" if quantiles else r"$\mu$",)
    symbols = {
        heading_of(measure): [line.replace("LEVEL", level).strip() for line in headings[measure]]
        for measure in headings.keys() - settings.names.keys()
    }
    symbols |= {"p": ["$p$"]} if quantiles else {}
    title = _caption(cells, measures, typefaces)
    return replace(table, title=title, note=note_on_stars(cells), symbols=symbols)


def _block(varying: set[str], cell: CellResults) -> str:
    """The precision, and as much else of the problem as tells the blocks apart."""
    parts = {
        cell.process: "process" in varying,
        cell.family_label: "family" in varying,
        f"{100 * cell.value('confidence'):g}% confidence": "confidence" in varying,
        f"δ = {cell.value('delta'):g}": cell.has("delta"),
        f"CI prec. req. r* = {100 * cell.value('precision'):g}%": cell.has("precision"),
        f"CI HL req. = {cell.value('absolute_precision'):g}": cell.has("absolute_precision"),
        "No CI prec. req.": "precision" in cell.summary and not cell.has_precision,
    }
    return joined(text for text, applies in parts.items() if applies)


def _format(cells: list[CellResults], measure: str) -> str:
    """To the decimal place that the most precise of them has, so that they line up."""
    shown = [
        number(cell.value("truth")) if measure == "truth" else cell.entry(measure).value
        for cell in cells
    ]
    decimals = max(len(text.partition(".")[2]) for text in shown)
    return ".2e" if any("e" in text for text in shown) else f",.{decimals}f"


def _caption(cells: list[CellResults], measures: list[str], typefaces: dict[str, Typeface]) -> str:
    """What the table no longer says follows a caption of the user's too."""
    procedures = joined(
        f"{name} (in {face} typeface)" if face else name for name, face in typefaces.items()
    )
    processes = list(grouped(cells, lambda cell: cell.process))
    where = processes[0] if len(processes) == 1 else f"{len(processes)} processes"
    whose = f" for {procedures}" if procedures else ""
    caption = f"Results{whose} on {where}, based on {replications_done(cells)}."
    if own := cells[0].settings.caption.get("summary"):
        caption = own.removesuffix(".") + (f". Rows: {procedures}." if len(typefaces) > 1 else ".")
    rates = [
        (cell.value(f"{promise.measure}_se"), promise.words)
        for cell in judged_cells(cells)
        if (promise := cell.promise) and promise.measure in measures
    ]
    if rates := [(error, words) for error, words in rates if math.isfinite(error)]:
        error, words = max(rates)
        points = math.ceil(round(1e4 * error, 6)) / 100
        caption += f" The standard error of {words} is at most {points:.2f} points."
    if errors := [cell.value("truth_se") for cell in cells if cell.value("truth_se") > 0]:
        caption += f" The true values have standard errors of at most {number(max(errors), 2)}."
    if joint := sorted({c.value("joint_confidence") for c in cells if c.has("joint_confidence")}):
        caption += f" The joint confidence is {' or '.join(f'{100 * x:g}%' for x in joint)}."
    if warned := sum(cell.warnings for cell in cells):
        caption += f" {counted(warned, 'run')} ended with a warning."
    return caption
