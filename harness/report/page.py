"""report.html: one file that needs no network and runs no script."""

from base64 import b64encode
from importlib.resources import files

import yaml
from jinja2 import Environment, StrictUndefined

from harness.formatting import counted
from harness.report.cells import CellResults, note_on
from harness.report.figures import Picture
from harness.report.figures.grouping import MOST_PAGES
from harness.report.report_table import ReportTable
from harness.results.summary import StudyResults
from harness.tables.html import STYLE, html


def page(
    results: StudyResults,
    cells: list[CellResults],
    findings: list[str],
    tables: list[ReportTable],
    pictures: list[Picture],
    not_drawn: list[str],
) -> str:
    environment = Environment(
        autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    template = files("harness.report").joinpath("page.html").read_text("utf-8")
    return environment.from_string(template).render(
        html=html,
        table_style=STYLE,
        base64=b64encode,
        counted=counted,
        manifest=results.manifest,
        processes=list(dict.fromkeys(cell.process for cell in cells)),
        procedures=list(dict.fromkeys(cell.procedure for cell in cells)),
        findings=findings,
        without_results=sum(not cell.succeeded for cell in cells),
        reconstructed=note_on(cells),
        tables=tables,
        pictures=pictures,
        not_drawn=not_drawn,
        most_pages=MOST_PAGES,
        config=yaml.safe_dump(results.config, sort_keys=False, allow_unicode=True),
    )
