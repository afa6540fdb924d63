"""Tables, figures and report.html, made from stored results alone."""

from base64 import b64encode
from pathlib import Path

from harness.report.cells import cells_of, note_on_stars
from harness.report.findings import findings
from harness.report.pick import choose
from harness.report.tables import tables_of
from harness.results.files import write_csv, write_text
from harness.results.folder import FIGURE_FOLDER, PAGE, TABLE_FOLDER
from harness.results.summary import StudyResults
from harness.tables.html import STYLE, html
from harness.tables.markdown import markdown
from harness.text.formatting import counted


def write_report(results: StudyResults, folder: Path) -> None:
    """Write tables/, figures/ and report.html, which needs no network and runs no script."""
    # A run with no report does not need to load these.
    import yaml
    from jinja2 import StrictUndefined, Template

    from harness.report.figures import write_figures

    cells = cells_of(results)
    choices = choose(cells)
    tables = tables_of(results, cells, choices)
    (folder / TABLE_FOLDER).mkdir(parents=True, exist_ok=True)
    for table in tables:
        path = folder / TABLE_FOLDER / table.name
        write_csv(path.with_suffix(".csv"), table.numbers)
        write_text(path.with_suffix(".md"), markdown(table))
        write_text(path.with_suffix(".tex"), table.latex())
    figures = list(write_figures(folder / FIGURE_FOLDER, cells, choices))
    source = Path(__file__).with_name("page.html").read_text("utf-8")
    template = Template(source, autoescape=True, undefined=StrictUndefined, trim_blocks=True)
    template.globals.update(html=html, table_style=STYLE, base64=b64encode, counted=counted)
    page = template.render(
        manifest=results.manifest,
        cells=cells,
        findings=findings(results, cells, choices),
        reconstructed=note_on_stars(cells),
        tables=tables,
        figures=[(drawing, pngs) for drawing, pngs in figures if pngs],
        not_drawn=[drawing.name for drawing, pngs in figures if not pngs],
        config=yaml.safe_dump(results.config, sort_keys=False, allow_unicode=True),
    )
    write_text(folder / PAGE, page)
