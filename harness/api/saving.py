"""Writes a results folder together with its report."""

from harness.report import write_report
from harness.results import folder
from harness.results.folder import writing as writing
from harness.results.summary import StudyResults


def report_if_wanted(results: StudyResults) -> None:
    """A shard gets none, so that its tables cannot be taken for the study's."""
    if results.folder and results.config.get("report", True) and results.complete:
        with folder.saving_to(results.folder):
            write_report(results, results.folder)
