"""Rebuild the summary, tables, figures and report.html from stored rows. Runs nothing."""

import argparse
import re
from dataclasses import replace
from pathlib import Path

from harness.config.trees import merged, nested
from harness.errors import UsageError

_SETTING = re.compile(r"\+*tables\.(\w+)(?:\.([^=]+))?=(.*)", re.DOTALL)
_EXAMPLES = (
    "tables.caption=TEXT, tables.label=tab:mine, tables.columns=[coverage,sample_size], "
    "tables.style=paper, tables.across=procedure or tables.names.sqsts=SQSTS"
)


def main(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="python -m harness report", description=__doc__)
    parser.add_argument("folder", metavar="DIR", type=Path, help="a run's output folder")
    parser.add_argument(
        "settings",
        metavar="tables.KEY=VALUE",
        nargs="*",
        default=[],
        help=f"{_EXAMPLES}. They are saved in the folder's config; the value null removes one.",
    )
    arguments = parser.parse_args(argv)
    folder, changes = arguments.folder, _changes(arguments.settings)

    from harness.cli.printing import print_outcome
    from harness.report import write_report
    from harness.report.settings import check_tables, restyled
    from harness.results.folder import load, saving_to, write_summaries, writing
    from harness.results.manifest import read_manifest

    read_manifest(folder)  # before the lock, which would create the folder
    with writing(folder, print) as writer, saving_to(folder):
        results = load(folder)
        if changes:
            results = replace(results, config=restyled(results.config, changes))
        check_tables(results.manifest, results.config)
        if changes:
            writer.write_config(results.config)
        writer.remove_derived()
        write_summaries(folder, results)
        write_report(results, folder)
    print_outcome(results)
    return 0


def _changes(settings: list[str]) -> dict[str, object]:
    changes: dict[str, object] = {}
    for setting in settings:
        if not (match := _SETTING.fullmatch(setting)):
            raise UsageError(f"report cannot take '{setting}'. It takes {_EXAMPLES}.")
        key, name, text = match.groups()
        changes = merged(changes, nested([key, name] if name else [key], _value(text)))
    return changes


def _value(text: str) -> object:
    """As a run reads it, except that text with commas or brackets needs no inner quotes."""
    from hydra.core.override_parser.overrides_parser import OverridesParser
    from hydra.errors import HydraException

    if text == "null" or text.startswith(("[", "{", "'", '"')):
        try:
            override = OverridesParser.create().parse_override(f"key={text}")
        except HydraException:
            return text
        return text if override.is_sweep_override() else override.value()
    return text
