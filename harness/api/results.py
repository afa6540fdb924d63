"""The `Results` that users get: the stored results, with their tables and figures on call."""

from collections.abc import Mapping, Sequence
from dataclasses import fields, replace
from pathlib import Path
from typing import TYPE_CHECKING, Self, TypedDict, Unpack

import pandas as pd

from harness.loading.validation import check_known
from harness.report.cells import cells_of
from harness.report.paired import compare
from harness.report.pick import choose
from harness.report.report_table import ReportTable
from harness.report.settings import check_tables, restyled
from harness.report.tables import tables_of
from harness.report.terminal import summary_text
from harness.results import folder as folders
from harness.results.summary import StudyResults, study_of

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class _Settings(TypedDict, total=False):
    names: Mapping[str, str | None] | None
    columns: Sequence[str] | None
    caption: str | Mapping[str, str] | None
    label: str | Mapping[str, str] | None
    style: str | None
    across: str | None


class Results(StudyResults):
    """`summary` has a row per cell, `replications` a row per cell and replication, and
    `published` a row per figure that a paper also gives. All carry the cell's key as `cell`.

    The methods run nothing and write nothing.
    """

    @classmethod
    def of(cls, results: StudyResults) -> Self:
        """The same `results`, with these methods."""
        return cls(**{field.name: getattr(results, field.name) for field in fields(results)})

    def compare(
        self,
        a: str,
        b: str,
        measure: str | Sequence[str],
        *,
        confidence: float = 0.95,
        comparisons: int = 1,
    ) -> pd.DataFrame:
        """Procedure `a` minus procedure `b`, on the same sample paths.

        Args:
            a: A procedure, as the summary's `procedure` column names it.
            b: The baseline.
            measure: A measure of the summary, or a list of them. `failed` is the share of runs.
            confidence: The probability with which all the intervals hold together.
            comparisons: How many comparisons you make in all, if more than this call's rows.

        Returns:
            A row for each problem and measure, with the `difference`, its standard error, the
            number of `pairs`, the interval from `low` to `high`, the `p_value`, and whether the
            difference is `clear`. The last four allow for `comparisons`, by Bonferroni's rule.
        """
        measures = list(dict.fromkeys([measure] if isinstance(measure, str) else measure))
        return compare(study_of(self), cells_of(self), (a, b), measures, confidence, comparisons)

    def table(self, name: str = "summary", **settings: Unpack[_Settings]) -> ReportTable:
        """A table that a notebook shows formatted. Its `numbers` are an unrounded frame.

        Args:
            name: The name of its files under tables/.
            **settings: Those of `tables`. `names` maps a process, procedure or measure to what is
                printed for it, `columns` are the summary's measures, `caption` and `label` are
                this table's, `style="paper"` lays the summary's LaTeX out for a journal, and
                `across` puts its procedures, processes or a swept setting side by side.
        """
        own = {
            key: {name: value} if key in ("caption", "label") and isinstance(value, str) else value
            for key, value in settings.items()
        }
        results = self._restyled(own)
        cells = cells_of(results)
        tables = {table.name: table for table in tables_of(results, cells, choose(cells))}
        check_known([name], tables, "these results have no table")
        return tables[name]

    def latex(self, name: str = "summary", **settings: Unpack[_Settings]) -> str:
        """A table's LaTeX source, as in tables/NAME.tex.

        Args:
            name: The table's name.
            **settings: `names`, `columns`, `caption`, `label`, `style` and `across`; see `table`.
        """
        return self.table(name, **settings).latex()

    def figure(self, name: str = "coverage", **settings: Unpack[_Settings]) -> "Figure":
        """One of `figures()`, without drawing the rest.

        Args:
            name: The name of its files under figures/.
            **settings: As for `table`; `names` is the one that changes a figure.
        """
        from harness.report.figures import pages_of

        pages = pages_of(self._restyled(settings))
        check_known([name], pages, "these results have no figure")
        return pages[name]()

    def figures(self, **settings: Unpack[_Settings]) -> dict[str, "Figure"]:
        """Every matplotlib figure that applies, by the name of its files under figures/.

        Args:
            **settings: As for `figure`.
        """
        from harness.report.figures import pages_of

        return {name: draw() for name, draw in pages_of(self._restyled(settings)).items()}

    def _restyled(self, settings: Mapping[str, object]) -> Self:
        config = restyled(self.config, settings)
        check_tables(self.manifest, config)
        return replace(self, config=config)

    def __repr__(self) -> str:
        return summary_text(self)

    def _repr_html_(self) -> str:
        return self.table()._repr_html_()


def load(folder: str | Path) -> Results:
    """Open a results folder, finished or not. Nothing that it names is imported or run.

    Args:
        folder: The `output` of a run.
    """
    return Results.of(folders.load(folder))
