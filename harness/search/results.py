"""What a search returns, prints and leaves in the folder `search` of its results."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Unpack

import pandas as pd
from matplotlib.figure import Figure

from harness.api.results import Results, _Settings
from harness.config.trees import Tree
from harness.report.cells import entry_of, joined
from harness.report.figures.layout import Pages
from harness.report.figures.style import png
from harness.results.files import replacing, write_csv, write_text
from harness.results.folder import saving_to
from harness.results.requirements import RequirementBroken
from harness.results.summary import StudyResults
from harness.search.rounds import PICTURE, REPORT, TRIED, Search
from harness.studies.families import as_family, is_joint
from harness.studies.guards import FAILURE_GUARD, Guard, Sample
from harness.studies.interval import PRECISION_GUARD
from harness.studies.measures import heading_of
from harness.tables import Entry, Row, Table
from harness.tables.html import notebook_html
from harness.tables.markdown import markdown
from harness.tables.terminal import terminal
from harness.text.formatting import request_label, target_label


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class SearchResults(Results):
    """The `Results` of a search's confirmation. Its own picture is `figure("search")`."""

    found: Tree
    """The chosen settings. With several processes, `falsify` gives those of each by its name."""
    tried: pd.DataFrame
    """The summaries of all the search's studies, with each candidate's settings."""
    _blocks: Sequence[Table]
    _pictures: Mapping[str, Callable[[], Figure]]

    def figure(self, name: str = "coverage", **settings: Unpack[_Settings]) -> Figure:
        own = self._pictures
        return own[name]() if name in own else super().figure(name, **settings)

    def figures(self, **settings: Unpack[_Settings]) -> dict[str, Figure]:
        return {name: draw() for name, draw in self._pictures.items()} | super().figures(**settings)

    def __repr__(self) -> str:
        return "\n\n".join(map(terminal, self._blocks))

    def _repr_html_(self) -> str:
        return "\n".join(map(notebook_html, self._blocks))


def concluded(
    search: Search,
    confirmed: StudyResults,
    found: Tree,
    tables: Sequence[Table],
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
        _blocks=[*tables, *(Table([], [], {}, note=text) for text in texts if text)],
        _pictures={f"{PICTURE}-{n}" if n > 1 else PICTURE: draw for n, draw in enumerate(pages, 1)},
    )
    if folder := search.setup.folder():
        texts = [*map(markdown, results._blocks)]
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
    shown = {guard.measure: guard for guard in guards if guard is not FAILURE_GUARD}
    if any(cell.get("precision_met", 1) < 1 for cell in every):
        shown["precision_met"] = PRECISION_GUARD
    losses = [name for name in ("capped", "failed") if any(cell[name] for cell in every)]

    def row(cell: Tree) -> Row:
        cell = as_family(cell) if is_joint(cell) else cell  # whose measures these then are
        samples = {measure: Sample.in_summary(guard, cell) for measure, guard in shown.items()}
        entries = [entry_of(own.mean, own.error, measure) for measure, own in samples.items()]
        entries += [Entry(f"{cell[name]:,}") for name in losses]
        return Row([cell["process"], joined([target_label(cell), request_label(cell)])], entries)

    rows = {heading: [*map(row, cells)] for heading, cells in sections.items() if cells}
    headings = [*map(heading_of, shown), *(f"{x} runs" for x in losses)]
    note = f"On {every[0]['replications']:,} fresh replications, with standard errors in brackets."
    return Table(["process", "request"], headings, rows, title, f"{note} {remark}".strip())
