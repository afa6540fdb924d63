"""Rebuild the summary, tables, figures and report.html from stored rows. Runs nothing."""

import argparse
from pathlib import Path


def main(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="python -m harness report", description=__doc__)
    parser.add_argument("folder", metavar="DIR", type=Path, help="a run's output folder")
    folder = parser.parse_args(argv).folder

    from harness.cli.outcome import print_outcome
    from harness.report import write_report
    from harness.results.folder import load, saving_to, write_summaries, writing
    from harness.results.manifest import read_manifest

    read_manifest(folder)  # before the lock, which would create the folder
    with writing(folder, print), saving_to(folder):
        results = load(folder)
        write_summaries(folder, results)
        write_report(results, folder)
    print_outcome(results)
    return 0
