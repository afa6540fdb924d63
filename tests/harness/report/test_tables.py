"""What a report says: its tables, paired differences, tests of coverage and findings."""

import math
import re
from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa
import pytest
from scipy import stats

from harness import run_study
from harness.report.cells import cells_of
from harness.report.figures.coverage import coverage_at
from harness.report.findings import findings
from harness.report.nominal_level import judge_promises
from harness.report.paired import difference
from harness.report.pick import choose
from harness.report.tables import tables_of
from harness.results.published.comparison import compare
from harness.results.rows import schema
from harness.results.summary import assemble, study_of, timed_rows
from harness.tables.markdown import markdown
from procedures.numerics.intervals import t_interval
from procedures.variance import NBM
from processes import AR1
from tests.harness.plugins import Fragile, Normal, Unknown, ZInterval


@dataclass(frozen=True)
class TInterval:
    """Fails when the first value is above `limit`."""

    n: int = 10
    freedom: float | None = None
    limit: float = math.inf

    def __call__(self, source, request):
        values = source.first(self.n)
        if values[0] > self.limit:
            raise ValueError("<i>too large</i>")
        error = values.std(ddof=1) / math.sqrt(self.n)
        return t_interval(values.mean(), error, self.freedom or self.n - 1, request.confidence)


def cut_short(results, kept):
    rows = pa.Table.from_pandas(timed_rows(results).iloc[kept], schema(study_of(results)), False)
    return assemble(results.manifest, results.config, rows, None)


def study(procedures, process=None, replications=200, **options):
    return run_study(process or Normal(), procedures, replications=replications, jobs=1, **options)


def tables(results):
    cells = cells_of(results)
    return {table.name: table for table in tables_of(results, cells, choose(cells))}


def finding(results):
    cells = cells_of(results)
    return " ".join(findings(results, cells, choose(cells)))


def test_paired_differences_use_the_replications_that_each_measure_keeps():
    results = study({"sound": ZInterval(n=16), "fragile": Fragile(n=25, limit=0.5)})
    wide = results.replications.pivot(index="replication", columns="procedure")
    both = wide["status", "fragile"] == "ok"
    assert 0 < both.sum() < 200
    errors, covered = wide["estimate"].abs(), (wide["low"] <= 0) & (wide["high"] >= 0)
    expected = {
        "abs_bias": (errors["fragile"] - errors["sound"])[both],
        "coverage": covered["fragile"].astype(int) - covered["sound"].astype(int),
    }
    paired = tables(results)["paired"].numbers.set_index("measure")
    for measure, differences in expected.items():
        row = paired.loc[measure]
        assert (row["procedure"], row["baseline"]) == ("fragile", "sound")
        assert row["pairs"] == len(differences)
        assert row["difference"] == pytest.approx(differences.mean())
        assert row["difference_se"] == pytest.approx(stats.sem(differences))


def test_an_unfinished_study_is_paired_by_replication_number():
    whole = study({"a": ZInterval(), "b": ZInterval()}, replications=30)
    results = cut_short(whole, [*range(20), *range(40, 60)])
    found = difference(*cells_of(results), "bias")
    assert (found.mean, found.error, found.count) == (0, 0, 10)
    assert re.match(r"[^.]*unfinished.* 40 of 60 ", finding(results))


@pytest.mark.parametrize(("count", "pairs", "baselines"), [(5, 10, 4), (6, 5, 1)])
def test_many_procedures_are_compared_with_the_first(count, pairs, baselines):
    results = study({f"n{i}": ZInterval(n=i + 2) for i in range(count)}, replications=3)
    paired = tables(results)["paired"]
    assert len(paired.rows) == pairs
    assert paired.numbers["baseline"].nunique() == baselines
    assert paired.numbers["baseline"][0] == "n0"


def test_procedures_are_paired_only_on_the_same_problem():
    processes = {"zero": Normal(), "five": Normal(5.0)}
    results = study({"a": TInterval(), "b": TInterval()}, processes, 5, confidence=[0.9, 0.95])
    paired = tables(results)["paired"]
    assert len(paired.rows) == 4
    assert (paired.numbers["difference"] == 0).all()


@pytest.mark.parametrize("cells", [1, 40])
def test_a_shortfall_is_judged_by_the_binomial_test_shared_among_cells(cells):
    flagged = []
    for hits in range(170, 201):
        outcomes = {"coverage": (np.arange(200) < hits).astype(float)}
        promise = judge_promises([({"confidence": 0.95}, outcomes, {})] * cells)[0]
        test = stats.binomtest(hits, 200, 0.95, alternative="less")
        assert promise.broken == (test.pvalue < 0.05 / cells)
        flagged += [hits] * promise.broken
    assert promise.highest_broken_rate == max(flagged) / 200


def test_the_finding_names_who_under_covers_and_the_best_who_does_not():
    procedures = {"wide": ZInterval(9, 3), "short": ZInterval(9, 0.5), "fair": ZInterval(9, 1.4)}
    results = study(procedures)
    text = finding(results)
    assert re.search(r"below nominal[^.]* 1 of 3 [^.]*: short \(", text)
    assert re.search(r"pick\b[^.]* fair\.", text)
    assert "No run" in text
    assert list(tables(results)["summary"].numbers["below_nominal"]) == [False, True, False]


def test_nothing_is_picked_when_nothing_covers_or_replications_are_few():
    procedures = {"a": ZInterval(width=0.2), "b": ZInterval(width=0.3)}
    assert "no procedure" in finding(study(procedures))
    assert choose(cells_of(study({"a": ZInterval(), "b": ZInterval()}, replications=5))) == []


def test_estimators_are_ranked_by_mse_and_clear_bias_is_named():
    # At phi = 0.9, batches of 2 capture a tenth of the variance parameter.
    estimators = {"tiny": NBM(n=4000, batch_size=2), "fair": NBM(n=4000, batch_size=100)}
    process = AR1(phi=0.9, start="stationary")
    text = finding(study(estimators, process, 30, study="variance"))
    assert re.search(r"pick\b[^.]* fair\.", text)
    assert re.search(r"Bias[^.]*: tiny \(-", text)


def test_failures_are_counted_and_can_be_replayed():
    results = study({"sound": ZInterval(), "fragile": Fragile()}, replications=50)
    failed = results.replications.query("status != 'ok'")
    (row,) = tables(results)["failures"].numbers.to_dict("records")
    assert (row["cell_number"], row["runs"]) == (1, len(failed))
    assert row["first"] == failed["replication"].min()
    assert "too large a start" in row["message"]
    assert re.search(rf"{len(failed)} of 100 .* fragile \({len(failed)} of 50", finding(results))


def test_an_unknown_truth_claims_no_coverage():
    results = study({"a": ZInterval(), "b": ZInterval(9)}, Unknown(), 25)
    assert "overage" not in finding(results)
    assert re.search("unknown[^.]* 2 of 2", finding(results))
    assert tables(results)["summary"].entry_headings == ["estimate", "half-length", "sample size"]


def test_a_quantile_table_has_the_papers_layout_figures_and_verdicts():
    results = study({"z": ZInterval()}, targets=[0.5], truth=0.0)
    figures = {"coverage": "95.0", "half_length": "0.500", "sample_size": "27"}
    paper = {"citation": "Someone (2020)", "replications": 1000, "figures": figures}
    stored = replace(results.manifest.cells[0], published=paper, reconstructed=True)
    manifest = replace(results.manifest, cells=[stored])
    results = replace(results, manifest=manifest, published=compare(manifest, results.summary))
    table = tables(results)["summary"]
    assert table.label_headings + table.entry_headings == [
        *("p", "truth", "procedure", "abs. error", "half-length"),
        *("rel. prec. %", "coverage %", "sample size"),
    ]
    lines = markdown(table).splitlines()
    assert "|  |  | paper | - | 0.500 differs | - | 95.0 agrees | 27 close |" in lines
    assert table.rows[0].labels == ["0.5", "0", "z*"]
    assert "* Reconstructed" in table.note
    assert table.numbers.loc[0, "half_length_published"] == 0.5
    text = finding(results)
    assert re.search(r"Someone \(2020\): 1 \D+ 1 close \D+ 1 differ", text)
    assert re.search("widest[^.]* half-length", text)
    assert f" {100 * results.published['margin'][0]:.1f} points" in text


@pytest.mark.parametrize("freedom", [None, math.inf])
def test_the_coverage_function_equals_rerunning_at_each_level(freedom):
    levels = [0.5, 0.8, 0.95]
    results = study(TInterval(n=4, freedom=freedom, limit=1.5), confidence=levels)
    assert results.summary["failed"].all()
    for cell in cells_of(results):
        assert coverage_at(cell, np.array(levels)) == pytest.approx(results.summary["coverage"])


@pytest.mark.parametrize(("name", "target"), [("nbm", "mean"), ("sectioning", 0.75)])
def test_a_variance_study_shows_its_bias_and_calls_its_truth_no_mean_or_quantile(name, target):
    sweep = {"procedure": {"n": 2000}}
    results = study(name, AR1(phi=0.5), 3, study="variance", targets=target, sweep=sweep)
    assert {"bias", "variance", "MSE"} <= set(results.table().entry_headings)
    assert "truth" in results.latex(style="paper")
