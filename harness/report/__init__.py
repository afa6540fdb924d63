"""Tables, figures and report.html, made from stored results alone."""

from html import escape
from pathlib import Path

from harness.results import Results
from harness.store.files import write_text

__all__ = ["write_report"]


def write_report(results: Results, folder: Path) -> None:
    write_text(folder / "report.html", f"<!doctype html><pre>{escape(repr(results))}</pre>\n")
