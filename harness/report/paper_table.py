"""The summary in the layout of Table 1 of Lolos et al. (2022), for `tables.style=paper`."""

import math
from dataclasses import replace
from functools import partial

from harness.formatting import MISSING, counted, is_set, number, target_label
from harness.report.cells import CellResults, family_label, grouped, joined, judged_cells, note_on
from harness.report.columns import summary_columns
from harness.report.summary_table import replications_done, summary_rows
from harness.studies.study import MeasureColumn, Study
from harness.tables import Entry, Table, Typeface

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


def paper_table(study: Study, cells: list[CellResults]) -> Table:
    settings = cells[0].settings
    columns = summary_columns(study, cells, "paper")
    procedures = list(grouped(cells, lambda cell: cell.bare_procedure))
    typefaces = dict(zip(procedures, _TYPEFACES, strict=False))
    if len(typefaces) < len(procedures) or (settings.across and len(procedures) > 1):
        typefaces = {}  # a column or a heading names them
    targets = {target_label(cell.summary) for cell in cells}
    quantiles = all(cell.has("p") for cell in cells)
    omit = ["procedure"] if typefaces else []
    omit += [] if quantiles or len(targets) > 1 else ["target"]
    formats = {column: _format(cells, column) for column in columns}

    def plain(cell: CellResults, column: MeasureColumn) -> Entry:
        value = cell.value(column.measure) * (100 if column.percent else 1)
        text = format(value, formats[column]) if is_set(value) else MISSING
        return Entry(text, typeface=typefaces.get(cell.bare_procedure, ""))

    varying = {
        name
        for name in ("process", "family", "confidence")
        if len({str(cell.summary.get(name)) for cell in cells}) > 1
    }
    table = summary_rows(cells, columns, partial(_block, varying), plain, omit)
    levels = {cell.value("confidence") for cell in cells}
    level = rf"{100 * min(levels):g}\%" if len(levels) == 1 and min(levels) > 0 else ""
    headings = {**_HEADINGS, **({"truth": ("$x_p$",)} if quantiles else {})}
    headings |= {"truth": (r"$\mu$",)} if targets == {"mean"} else {}
    symbols = {
        column.heading: [line.replace("LEVEL", level).strip() for line in headings[column.measure]]
        for column in columns
        if column.measure in headings and column.measure not in settings.names
    }
    symbols |= {"p": ["$p$"]} if quantiles else {}
    title = _caption(cells, columns, typefaces)
    return replace(table, title=title, note=note_on(cells), symbols=symbols)


def _block(varying: set[str], cell: CellResults) -> str:
    """The precision, and as much else of the problem as tells the blocks apart."""
    parts = [cell.process] if "process" in varying else []
    if "family" in varying:
        parts.append(family_label(cell.summary))
    if "confidence" in varying:
        parts.append(f"{100 * cell.value('confidence'):g}% confidence")
    if cell.has("delta"):
        parts.append(f"δ = {cell.value('delta'):g}")
    if cell.has("precision"):
        parts.append(f"CI prec. req. r* = {100 * cell.value('precision'):g}%")
    if cell.has("absolute_precision"):
        parts.append(f"CI HL req. = {cell.value('absolute_precision'):g}")
    if "precision" in cell.summary and not cell.has_precision:
        parts.append("No CI prec. req.")
    return joined(parts)


def _format(cells: list[CellResults], column: MeasureColumn) -> str:
    """To the decimal place that the most precise of them has, so that they line up."""
    shown = [
        number(cell.value("truth")) if column.measure == "truth" else cell.entry(column).value
        for cell in cells
    ]
    decimals = max(len(text.partition(".")[2]) for text in shown)
    return ".2e" if any("e" in text for text in shown) else f",.{decimals}f"


def _caption(
    cells: list[CellResults], columns: list[MeasureColumn], typefaces: dict[str, Typeface]
) -> str:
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
    rated = [(cell, cell.promise) for cell in judged_cells(cells) if cell.promise]
    if rated and rated[0][1].column.measure in [column.measure for column in columns]:
        errors = [cell.value(f"{promise.column.measure}_se") for cell, promise in rated]
        if errors := [error for error in errors if math.isfinite(error)]:
            largest = math.ceil(round(1e4 * max(errors), 6)) / 100
            caption += (
                f" The standard error of {rated[0][1].words} is at most {largest:.2f} points."
            )
    if errors := [cell.value("truth_se") for cell in cells if cell.value("truth_se") > 0]:
        caption += f" The true values have standard errors of at most {number(max(errors), 2)}."
    if joint := sorted({c.value("joint_confidence") for c in cells if c.has("joint_confidence")}):
        caption += f" The joint confidence is {' or '.join(f'{100 * x:g}%' for x in joint)}."
    if warned := sum(cell.warnings for cell in cells):
        caption += f" {counted(warned, 'run')} ended with a warning."
    return caption
