"""The summary in the layout of Table 1 of Lolos et al. (2022), for `tables.style=paper`."""

import math

from harness.formatting import MISSING, counted, is_set, number, target_label
from harness.report.cells import (
    CellResults,
    by_problem,
    family_label,
    grouped,
    joined,
    judged_cells,
    note_on,
)
from harness.report.columns import summary_columns
from harness.report.summary_table import replications_done
from harness.studies.study import MeasureColumn, Study
from harness.tables import Entry, Row, Table, Typeface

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
    procedures = list(grouped(cells, lambda cell: cell.procedure))
    typefaces = dict(zip(procedures, _TYPEFACES, strict=False))
    if len(typefaces) < len(procedures):
        typefaces = {}  # too many to tell apart, so a column names them
    targets = {target_label(cell.summary) for cell in cells}
    quantiles = all(cell.has("p") for cell in cells)
    labels = ["p" if quantiles else "target"] * (quantiles or len(targets) > 1)
    entries = {column: _figures(cells, column) for column in columns}

    varying = {
        name
        for name in (*study.identity, "family")
        if len({str(c.summary.get(name)) for c in cells}) > 1
    }
    sections: dict[str, list[Row]] = {}
    for rivals in by_problem(cells):
        for cell in rivals:
            first = cell is rivals[0]
            target = f"{cell.value('p'):.12g}" if quantiles else target_label(cell.summary)
            names = [target * first] * len(labels)
            names += [cell.procedure] * (not typefaces)
            own = [
                Entry(entries[c][cell] * first)
                if c.measure == "truth"
                else Entry(entries[c][cell], typeface=typefaces.get(cell.procedure, ""))
                for c in columns
            ]
            sections.setdefault(_block(cell, varying), []).append(Row(names, own))

    levels = {cell.value("confidence") for cell in cells}
    level = rf"{100 * min(levels):g}\%" if len(levels) == 1 and min(levels) > 0 else ""
    headings = {**_HEADINGS, **({"truth": ("$x_p$",)} if quantiles else {})}
    headings |= {"truth": (r"$\mu$",)} if targets == {"mean"} else {}
    symbols = {
        column.heading: [line.replace("LEVEL", level).strip() for line in headings[column.measure]]
        for column in columns
        if column.measure in headings and column.measure not in settings.names
    }
    return Table(
        [*labels, *["procedure"] * (not typefaces)],
        [column.heading for column in columns],
        sections,
        _caption(cells, columns, typefaces),
        note_on(cells),
        symbols=symbols | {"p": ["$p$"]} if quantiles else symbols,
    )


def _block(cell: CellResults, varying: set[str]) -> str:
    """The precision, and as much else of the problem as tells the blocks apart."""
    parts = [
        cell.process * ("process" in varying),
        family_label(cell.summary) * ("family" in varying),
    ]
    if "confidence" in varying:
        parts.append(f"{100 * cell.value('confidence'):g}% confidence")
    if cell.has("delta"):
        parts.append(f"δ = {cell.value('delta'):g}")
    if cell.has("precision"):
        parts.append(f"CI prec. req. r* = {100 * cell.value('precision'):g}%")
    if cell.has("absolute_precision"):
        parts.append(f"CI HL req. = {cell.value('absolute_precision'):g}")
    return joined(
        [*parts, "No CI prec. req." * ("precision" in cell.summary and not cell.has_precision)]
    )


def _figures(cells: list[CellResults], column: MeasureColumn) -> dict[CellResults, str]:
    """All to the decimal place that the most precise of them has, so that they line up."""
    values = {cell: cell.value(column.measure) * (100 if column.percent else 1) for cell in cells}
    shown = [
        number(values[cell]) if column.measure == "truth" else cell.entry(column).value
        for cell in cells
    ]
    decimals = max(len(text.partition(".")[2]) for text in shown)
    form = ".2e" if any("e" in text for text in shown) else f",.{decimals}f"
    return {cell: f"{x:{form}}" if is_set(x) else MISSING for cell, x in values.items()}


def _caption(
    cells: list[CellResults], columns: list[MeasureColumn], typefaces: dict[str, Typeface]
) -> str:
    """What the table no longer says follows a caption of the user's too."""
    procedures = joined(
        name + f" (in {face} typeface)" * bool(face) for name, face in typefaces.items()
    )
    processes = list(grouped(cells, lambda cell: cell.process))
    where = processes[0] if len(processes) == 1 else f"{len(processes)} processes"
    whose = f" for {procedures}" * bool(procedures)
    caption = f"Results{whose} on {where}, based on {replications_done(cells)}."
    if own := cells[0].settings.caption.get("summary"):
        caption = own.removesuffix(".") + "." + f" Rows: {procedures}." * (len(typefaces) > 1)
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
