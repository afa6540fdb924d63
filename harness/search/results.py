"""What a search returns, prints and leaves in the folder `search` of its results."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Unpack

import pandas as pd
from matplotlib.figure import Figure

from harness.api.results import Results, _Settings
from harness.config.trees import Tree
from harness.formatting import request_label, target_label, value_and_error
from harness.report.cells import joined
from harness.report.columns import column_of
from harness.report.figures.panels import Pages, png
from harness.results.files import replacing, write_csv, write_text
from harness.results.folder import saving_to
from harness.results.requirements import RequirementBroken
from harness.results.summary import StudyResults
from harness.search.rounds import PICTURE, REPORT, TRIED, Search
from harness.studies.families import as_family, is_joint
from harness.studies.guards import FAILURE_GUARD, Guard, Sample
from harness.studies.interval import PRECISION_GUARD, PRECISION_MET
from harness.tables import Entry, Row, Table
from harness.tables.html import notebook_html
from harness.tables.markdown import escaped, markdown
from harness.tables.terminal import paragraph, terminal


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class SearchResults(Results):
    """The `Results` of a search's confirmation. Its own picture is `figure("search")`."""

    found: Tree
    """The chosen settings. With several processes, `falsify` gives those of each by its name."""
    tried: pd.DataFrame
    """The summaries of all the search's studies, with each candidate's settings."""
    _blocks: Sequence[Table | str]
    _pictures: Mapping[str, Callable[[], Figure]]

    def figure(self, name: str = "coverage", **settings: Unpack[_Settings]) -> Figure:
        own = self._pictures
        return own[name]() if name in own else super().figure(name, **settings)

    def figures(self, **settings: Unpack[_Settings]) -> dict[str, Figure]:
        return {name: draw() for name, draw in self._pictures.items()} | super().figures(**settings)

    def __repr__(self) -> str:
        return "\n\n".join(
            paragraph(x) if isinstance(x, str) else terminal(x) for x in self._blocks
        )

    def _repr_html_(self) -> str:
        tables = (Table([], [], {}, note=x) if isinstance(x, str) else x for x in self._blocks)
        return "\n".join(map(notebook_html, tables))


def concluded(
    search: Search,
    confirmed: StudyResults,
    found: Tree,
    blocks: Sequence[Table | str],
    verdict: str,
    pages: Pages,
) -> SearchResults:
    """Writes the report, and raises unless `require` is kept. A near miss is a note."""
    tried = [
        {"study": trial.study}
        | {f"{search.group}.{key}": value for key, value in trial.candidate.settings.items()}
        | cell
        for trial in search.trials
        for cell in trial.cells
    ]
    texts = [*search.remarks, verdict, *(f"{each.text}." for each in search.shortfalls)]
    results = SearchResults(
        **vars(confirmed),
        found=found,
        tried=pd.DataFrame(tried).dropna(axis="columns", how="all"),
        _blocks=[*blocks, *filter(None, texts)],
        _pictures={f"{PICTURE}-{n}" if n > 1 else PICTURE: draw for n, draw in enumerate(pages, 1)},
    )
    if folder := search.setup.folder():
        texts = [escaped(x) + "\n" if isinstance(x, str) else markdown(x) for x in results._blocks]
        with saving_to(folder):
            write_csv(folder / TRIED, results.tried)
            for name, draw in results._pictures.items() if search.setup.options.report else ():
                with replacing(folder / f"{name}.png") as path:
                    path.write_bytes(png(draw()))
                texts.append(f"![What the search measured]({name}.png)\n")
            write_text(folder / REPORT, "\n".join(texts))
    if broken := [each.text for each in search.shortfalls if each.fails]:
        raise RequirementBroken("\n  ".join([verdict, *broken]), results)
    for each in search.shortfalls:
        search.setup.observer.note(f"{verdict} {each.text}")
    return results


def cells_table(
    sections: Mapping[str, list[Tree]], guards: Sequence[Guard], title: str, remark: str = ""
) -> Table:
    """These measures of the confirmation's cells, and any runs that gave no result."""
    every = [cell for cells in sections.values() for cell in cells]
    columns = {g: column_of(g.measure, {}) for g in guards if g is not FAILURE_GUARD}
    if any(cell.get("precision_met", 1) < 1 for cell in every):
        columns[PRECISION_GUARD] = PRECISION_MET
    losses = [name for name in ("capped", "failed") if any(cell[name] for cell in every)]

    def row(cell: Tree) -> Row:
        cell = as_family(cell) if is_joint(cell) else cell  # whose measures these then are
        entries = []
        for guard, column in columns.items():
            sample = Sample.in_summary(guard, cell)
            value, error = value_and_error(sample.mean, sample.error, percent=column.percent)
            entries.append(Entry(value, error if sample.error > 0 else ""))
        entries += [Entry(f"{cell[name]:,}") for name in losses]
        return Row([cell["process"], joined([target_label(cell), request_label(cell)])], entries)

    rows = {heading: [*map(row, cells)] for heading, cells in sections.items() if cells}
    headings = [*(column.heading for column in columns.values()), *(f"{x} runs" for x in losses)]
    note = f"On {every[0]['replications']:,} fresh replications, with standard errors in brackets."
    return Table(["process", "request"], headings, rows, title, f"{note} {remark}".strip())
