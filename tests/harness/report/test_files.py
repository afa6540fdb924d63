"""The files of a report: their names, the page, and that users' names stay text."""

import csv
import json
import re
from dataclasses import replace
from html.parser import HTMLParser
from pathlib import Path

import matplotlib
import pytest

from harness import load, run_study
from harness.report import write_report
from tests.harness.plugins import Normal, Unknown, ZInterval
from tests.harness.report.test_tables import TInterval, cut_short

NAMES = ["<b>a_&%</b>", "=1+1", "_u $x^$ |\\"]


def contents(folder):
    paths = [folder / "report.html", *folder.glob("tables/*"), *folder.glob("figures/*")]
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.texts, self.addresses = set(), [], []
        self.feed(path.read_text("utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.addresses += [value for name, value in attributes if name in ("src", "href")]

    def handle_data(self, data):
        self.texts.append(data)


@pytest.fixture(scope="module")
def odd(tmp_path_factory):
    procedures = dict(
        zip(NAMES, [TInterval(), TInterval(freedom=3), TInterval(limit=1)], strict=True)
    )
    folder = tmp_path_factory.mktemp("odd")
    return run_study(Normal(), procedures, replications=40, jobs=1, output=folder)


def test_a_run_ends_with_files_of_fixed_names(odd):
    tables = ("summary", "choice", "paired", "failures")
    figures = ("coverage", "coverage_vs_sample_size", "zip", "coverage_function")
    assert set(contents(odd.folder)) == {
        "report.html",
        *(f"tables/{name}.{kind}" for name in tables for kind in ("csv", "md", "tex")),
        *(f"figures/{name}.{kind}" for name in figures for kind in ("png", "pdf")),
    }


def test_the_page_is_self_contained_and_starts_with_the_finding(odd):
    page = Page(odd.folder / "report.html")
    assert not page.tags & {"b", "i", "script", "link"}
    assert set(NAMES) <= set(page.texts)
    assert all(address.startswith(("#", "data:image/png")) for address in page.addresses)
    source = (odd.folder / "report.html").read_text("utf-8")
    assert re.findall("<h2.*?>(.*)</h2>", source) == ["Finding", "Tables", "Figures", "Reproduce"]
    assert "harness.run_study" in page.texts


def test_the_page_opens_a_long_summary_and_names_the_users_commit(tmp_path, monkeypatch):
    monkeypatch.setattr("harness.report.figures.drawings", lambda *_: [])
    results = run_study(
        Normal(), ZInterval(), replications=2, jobs=1, confidence=[x / 100 for x in range(9, 99)]
    )
    manifest = replace(results.manifest, git={"commit": "<b>1a2b", "changed": True})
    write_report(replace(results, manifest=manifest), tmp_path)
    source = (tmp_path / "report.html").read_text("utf-8")
    assert re.search("<details open>\n<summary>Results of .*90 rows", source)
    assert re.search("&lt;b&gt;1a2b.*uncommitted", source)


def test_no_csv_field_is_a_formula(odd):
    fields = {
        field
        for path in odd.folder.glob("tables/*.csv")
        for row in csv.reader(path.read_text("utf-8").splitlines())
        for field in row
    }
    assert "'=1+1" in fields
    assert not any(field.startswith("=") for field in fields)


def test_a_report_is_reproducible_and_leaves_matplotlib_alone(odd, tmp_path, monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "86400")  # would show in any timestamp
    with matplotlib.rc_context({"text.usetex": True, "axes.facecolor": "red"}):
        before = matplotlib.rcParams.copy()
        write_report(load(odd.folder), tmp_path)
        assert dict.__eq__(matplotlib.rcParams, before)
    assert contents(tmp_path) == contents(odd.folder)


def test_the_report_command_imports_nothing_that_the_folder_names(run, spawn):
    run("+process.a._target_=mine.Normal", "+procedure.b._target_=mine.ZInterval")
    Path("mine.py").write_text("open('imported', 'w').close()\n")
    assert "mine.ZInterval" in Path("out/config.yaml").read_text()
    process = spawn("-X", "importtime", "-m", "harness", "report", "out")
    _, log = process.communicate()
    assert process.returncode == 0, log[-2000:]
    imported = {line.rpartition("|")[2].strip() for line in log.splitlines()}
    assert "matplotlib.figure" in imported
    assert not imported & {"mine", "processes", "matplotlib.pyplot"}
    assert not Path("imported").exists()
    command = json.loads(Path("out/manifest.json").read_text())["command"]
    assert command in Page(Path("out/report.html")).texts


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize(
    ("process", "procedure", "kept", "says", "figures"),
    [
        (Normal(), ZInterval(), [0], "1 replication ", {"coverage", "zip"}),
        (Normal(), ZInterval(), [], "unfinished: 0 of 3", set()),
        (Normal(), TInterval(limit=-9), [0, 1, 2], "3 of 3 runs", {"coverage"}),
        (Unknown(), TInterval(), [0, 1, 2], "unknown", set()),
    ],
)
def test_thin_results_still_give_a_report(process, procedure, kept, says, figures, tmp_path):
    write_report(cut_short(run_study(process, procedure, replications=3, jobs=1), kept), tmp_path)
    assert says in (tmp_path / "report.html").read_text("utf-8")
    assert {path.stem for path in tmp_path.glob("figures/*")} == figures
