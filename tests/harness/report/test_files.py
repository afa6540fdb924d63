"""The files of a report: which figures apply, what they hold, and that names stay text."""

import csv
import json
import re
from html.parser import HTMLParser
from pathlib import Path

import matplotlib
import numpy as np
import pytest

from harness import load, run_study
from harness.report import write_report
from harness.report.cells import cells_of
from harness.report.figures import coverage, distributions, drawings
from harness.report.pick import choose
from harness.results.summary import study_of
from tests.harness.plugins import Normal, Unknown, ZInterval
from tests.harness.report.test_tables import TInterval, cut_short

NAMES = ["<b>a_&%</b>", "=1+1", "_u $x^$ |\\"]


def drawn(results):
    cells = cells_of(results)
    found = drawings(cells, study_of(results).table, choose(cells))
    return {drawing.name: drawing for drawing in found}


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
    procedures = dict(zip(NAMES, [TInterval(5), TInterval(9), TInterval(limit=1)], strict=True))
    folder = tmp_path_factory.mktemp("odd")
    return run_study(Normal(), procedures, replications=40, jobs=1, output=folder)


@pytest.fixture
def run(cli):
    def run(*arguments):
        outcome = cli(*arguments, "replications=4", "jobs=1", "report=false", "output=out")
        assert outcome.status == 0, outcome.err
        return load("out")

    return run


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


def test_no_csv_field_is_a_formula(odd):
    fields = {
        field
        for path in odd.folder.glob("tables/*.csv")
        for row in csv.reader(path.read_text("utf-8").splitlines())
        for field in row
    }
    assert "'=1+1" in fields
    assert not any(field.startswith("=") for field in fields)


def test_names_reach_the_legend_unchanged(odd):
    (legend,) = drawn(odd)["coverage_function"].sheet.figure.legends
    assert [text.get_text() for text in legend.get_texts()] == NAMES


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
        (Normal(), ZInterval(), [0], "With 1 replication in", {"coverage", "zip"}),
        (Normal(), ZInterval(), [], "0 of 3 runs are in", set()),
        (Normal(), TInterval(limit=-9), [0, 1, 2], "3 of 3 runs failed", {"coverage"}),
        (Unknown(), TInterval(), [0, 1, 2], "true value is unknown", set()),
    ],
)
def test_thin_results_still_give_a_report(process, procedure, kept, says, figures, tmp_path):
    write_report(cut_short(run_study(process, procedure, replications=3, jobs=1), kept), tmp_path)
    assert says in (tmp_path / "report.html").read_text("utf-8")
    assert {path.stem for path in tmp_path.glob("figures/*")} == figures


def test_the_coverage_function_needs_a_t_interval_and_no_precision_target():
    def applies(procedure, **options):
        results = run_study(Normal(), procedure, replications=3, jobs=1, **options)
        return bool(list(coverage.across_levels(cells_of(results))))

    assert applies(TInterval())
    assert not applies(ZInterval())
    assert not applies(TInterval(), absolute_precision=5.0)


def test_the_zip_plot_puts_misses_above_hits_and_failures_on_top(odd):
    cell = cells_of(odd)[2]
    (drawing,) = distributions.zip_plot([cell])
    segments = np.array(drawing.sheet.panels[0].collections[0].get_segments())
    low, high, rank = segments[:, 0, 0], segments[:, 1, 0], segments[:, 0, 1]
    assert len(rank) == cell.succeeded < 40
    assert rank.max() < 100 * cell.succeeded / 40
    assert list((low <= 0) & (high >= 0)) == list(rank < 100 * cell.value("coverage"))


def test_a_crowded_figure_says_what_it_left_out():
    procedures = {f"n{i}": ZInterval(i + 2) for i in range(45)}
    cells = cells_of(run_study(Normal(), procedures, replications=2, jobs=1))
    (drawing,) = coverage.against_nominal(cells)
    assert "Only 40 of 45 cells are drawn" in drawing.caption


def curve(axes):
    return axes.lines[0].get_xydata().T


def test_a_variance_sweep_draws_bias_and_its_theory_by_batch_size(run):
    sweep = "+sweep.procedure.batch_size=[64,8]"
    results = run("study=variance", "process=ar1", "procedure=nbm", "procedure.nbm.n=2000", sweep)
    figures = drawn(results)
    assert set(figures) == {"estimator_error", "sweep"}
    bias, mse = figures["estimator_error"].sheet.panels
    summary = results.summary.sort_values("batch_size")
    assert curve(bias) == pytest.approx(summary[["batch_size", "bias"]].T.to_numpy())
    assert list(bias.lines[1].get_ydata()) == list(summary["predicted_bias"])
    assert list(curve(mse)[1]) == list(summary["mse"])


def test_a_sweep_over_names_puts_them_along_the_axis(run):
    sweep = "+sweep.procedure.weight=[constant,quadratic]"
    results = run("process=ar1", "procedure=area", "procedure.area.n=2000", sweep)
    last = drawn(results)["sweep"].sheet.panels[-1]
    assert [label.get_text() for label in last.get_xticklabels()] == ["constant", "quadratic"]
    assert list(curve(last)[1]) == list(results.summary["half_length"])


def test_a_selection_sweep_draws_cost_against_the_number_of_systems(run):
    results = run("process=slippage", "procedure=nsgs", "+sweep.process.systems=[2,5]")
    figures = drawn(results)
    assert {"coverage", "selection_cost", "sample_size"} <= set(figures)
    total, _ = figures["selection_cost"].sheet.panels
    assert curve(total) == pytest.approx(results.summary[["systems", "sample_size"]].T.to_numpy())


def test_a_warmup_study_draws_the_stored_curve(run):
    results = run("process=ar1", "procedure=[mser,welch]")
    figures = drawn(results)
    assert set(figures) == {"estimator_error", "welch"}
    (panel,) = figures["welch"].sheet.panels
    first = results.replications.query("procedure == 'welch' and replication == 0").iloc[0]
    assert list(curve(panel)[1]) == list(first["curve"])
