"""A table of a report: what people read, and the numbers behind it."""

from dataclasses import dataclass

import pandas as pd

from harness.tables import Table
from harness.tables.html import notebook_html
from harness.tables.latex import latex
from harness.tables.markdown import markdown
from harness.text.formatting import for_stdout


@dataclass(frozen=True, repr=False, kw_only=True)
class ReportTable(Table):
    name: str
    numbers: pd.DataFrame
    """The same content unrounded, for the CSV file."""
    label: str = ""
    """For LaTeX's \\ref."""
    printed: Table | None = None
    """Another form of it, for the width of a printed page."""

    def latex(self) -> str:
        table = self.printed or self
        return latex(table, table.title or self.title, self.label)

    def __repr__(self) -> str:
        return for_stdout(markdown(self))

    def _repr_html_(self) -> str:
        return notebook_html(self)
