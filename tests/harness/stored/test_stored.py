"""Folders written by a release open whole and report. Never regenerate the folders.

Those in version1/ are in the format of c5b47fc, and the others are named for their release.
"""

import shutil
from pathlib import Path

import pandas as pd
import pytest

from harness import load

HERE = Path(__file__).parent
FOLDERS = sorted(path.parent.relative_to(HERE) for path in HERE.rglob("manifest.json"))


@pytest.mark.parametrize("source", FOLDERS, ids=Path.as_posix)
def test_it_opens_whole_and_reports(cli, source, monkeypatch):
    # Figures are drawn from the rows, but not turned into files, which other tests do.
    monkeypatch.setattr("harness.report.figures._save", lambda *_: b"")
    shutil.copytree(HERE / source, "old")
    results = load("old")
    assert results.complete
    rows = pd.read_parquet("old/replications.parquet")
    loaded = results.replications.assign(seconds=results.seconds)
    pd.testing.assert_frame_equal(loaded[rows.columns], rows)
    summary = pd.read_csv("old/summary.csv")
    for name in {"replications", "failed", "estimate", "coverage", "pcs"} & set(summary):
        pd.testing.assert_series_equal(results.summary[name], summary[name])

    assert cli("report", "old").status == 0
    assert results.manifest.cells[0].procedure in Path("old/report.html").read_text("utf-8")


@pytest.mark.parametrize(
    "source", ["version1/interval", "version1/python", "93dbd0c/merged", "4b648ea/styled"]
)
def test_it_checks_as_identical_if_its_procedures_have_not_changed(check, source):
    shutil.copytree(HERE / source, "old")
    checked = check("old")
    assert checked.status == 0
    assert f"{len(load('old').summary)} identical" in checked.out
