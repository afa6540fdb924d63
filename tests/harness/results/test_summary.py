import math

import numpy as np
import pytest
from scipy import stats

from harness import run_study
from harness.studies import statistics
from procedures import Interval
from procedures.variance import Naive
from processes import IID


def test_every_measure_matches_its_closed_form(mine):
    row = run_study(mine.Normal(10.0), mine.ZInterval(), replications=4000, jobs=1).summary.iloc[0]
    sd = 1 / 5
    exact = {
        "coverage": 0.95,
        "miss_below": 0.025,
        "miss_above": 0.025,
        "bias": 0,
        "abs_bias": sd * math.sqrt(2 / math.pi),
        "rmse": sd,
        "rel_precision": mine.Z_95 * sd / 10 * (1 + (sd / 10) ** 2),
    }
    for measure, value in exact.items():
        assert abs(row[measure] - value) < 4 * row[f"{measure}_se"], measure
    assert row["half_length"] == pytest.approx(mine.Z_95 * sd)
    assert (row["sample_size"], row["failed"], row["truth"]) == (25, 0, 10)
    assert row["coverage"] + row["miss_below"] + row["miss_above"] == pytest.approx(1)


@pytest.mark.parametrize(
    "statistic",
    [statistics.mean_with_error, statistics.rms_with_error, statistics.deviation_with_error],
)
def test_standard_errors_match_the_spread_over_repeated_studies(statistic):
    studies = 1000
    samples = np.random.default_rng(1).gamma(4, size=(studies, 1000))
    values, errors = np.array([statistic(sample) for sample in samples]).T
    ratio = math.sqrt(np.mean(errors**2)) / values.std(ddof=1)
    assert abs(ratio - 1) < 4 / math.sqrt(2 * studies)


@pytest.mark.parametrize("successes", [0, 7, 19, 20])
def test_wilson_interval_matches_scipy(successes):
    expected = stats.binomtest(successes, 20).proportion_ci(method="wilson")
    outcomes = (np.arange(20) < successes).astype(float)
    assert statistics.wilson_interval(outcomes) == pytest.approx(expected, abs=1e-12)


def test_failures_are_kept_count_as_misses_and_stay_out_of_averages(mine):
    results = run_study(mine.Normal(), mine.Fragile(width=100), replications=200, jobs=1)
    rows, summary = results.replications, results.summary.iloc[0]
    failed = rows[rows["status"] == "error"]
    assert len(rows) == 200
    assert 0 < len(failed) == summary["failed"]
    assert set(failed["message"]) == {"ZeroDivisionError: too large a start"}
    assert summary["coverage"] == pytest.approx(1 - len(failed) / 200)
    assert summary["sample_size"] == 25


@pytest.mark.parametrize(
    ("result", "words"),
    [
        (Interval(0, 1, -1), "inverted"),
        (Interval(math.nan, -1, 1), "non-finite"),
        (Interval(0, math.inf, math.inf), "non-finite"),
        ((0, -1, 1), "not a procedures.Interval"),
        (Interval(0, -1, 1, batch_size="many"), "not a number"),
    ],
)
def test_unsound_results_are_rows_too(mine, result, words):
    results = run_study(mine.Normal(), lambda source, request: result, replications=2, jobs=1)
    assert set(results.replications["status"]) == {"invalid"}
    assert words in results.replications["message"][0]
    assert results.summary["coverage"][0] == 0


def test_a_runaway_is_capped_and_told_about_absolute_precision(mine):
    def greedy(source, request):
        for power in range(60):
            source.first(2**power)

    results = run_study(
        mine.Normal(), greedy, precision=0.1, max_observations=5000, replications=1, jobs=1
    )
    row = results.replications.iloc[0]
    assert (row["status"], row["sample_size"]) == ("capped", 4096)
    assert "absolute_precision" in row["message"]


def test_a_low_interval_misses_below(mine):
    summary = run_study(mine.Normal(), mine.ZInterval(), truth=5, replications=9, jobs=1).summary
    assert (summary["miss_below"][0], summary["miss_above"][0]) == (1, 0)


def test_without_a_truth_all_but_coverage_and_bias_is_reported(mine):
    results = run_study(mine.Unknown(), mine.ZInterval(), replications=10, jobs=1)
    row = results.summary.iloc[0]
    assert row[["coverage", "bias", "abs_bias", "rmse"]].isna().all()
    assert row[["half_length", "rel_precision", "sample_size"]].notna().all()
    assert "half-length" in repr(results)
    assert "coverage" not in repr(results)


def test_bonferroni_targets_cover_jointly():
    targets = ["mean", "above:0", "above:0.5", "above:-0.5"]
    options = {"targets": targets, "confidence": 0.8, "replications": 1500, "jobs": 1}
    results = run_study(IID(), Naive(n=400), joint=True, **options)
    summary, rows = results.summary, results.replications
    assert summary["truth"].tolist() == pytest.approx([0, *stats.norm.sf([0, 0.5, -0.5])])
    assert summary["confidence"].tolist() == pytest.approx([0.95] * 4)
    missed = rows[(rows["low"] > rows["truth"]) | (rows["high"] < rows["truth"])]
    joint = summary["joint_coverage"][0]
    assert joint == pytest.approx(1 - missed["replication"].nunique() / 1500)
    assert 0.8 - 3 * summary["joint_coverage_se"][0] < joint < summary["coverage"].min()
