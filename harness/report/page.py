"""report.html: one file that needs no network and runs no script."""

from base64 import b64encode
from importlib.resources import files

import yaml
from jinja2 import Environment, StrictUndefined

from harness.report.cells import RECONSTRUCTED
from harness.report.figures import Picture
from harness.report.findings import counted
from harness.report.markup import Table
from harness.results.summary import Results


def page(
    results: Results, findings: list[str], tables: list[Table], pictures: list[Picture]
) -> str:
    environment = Environment(
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters["base64"] = lambda content: b64encode(content).decode()
    environment.filters["counted"] = counted
    template = files(__package__).joinpath("page.html").read_text("utf-8")
    summary = results.summary
    return environment.from_string(template).render(
        manifest=results.manifest,
        processes=list(dict.fromkeys(summary["process"])),
        procedures=list(dict.fromkeys(summary["procedure"])),
        findings=findings,
        without_results=int((summary["failed"] == summary["replications"]).sum()),
        reconstructed=RECONSTRUCTED if summary["reconstructed"].any() else "",
        tables=tables,
        pictures=pictures,
        config=yaml.safe_dump(results.config, sort_keys=False, allow_unicode=True),
    )
