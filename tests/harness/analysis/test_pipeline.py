"""Several outputs, files and scenarios, against SciPy and hand calculations."""

import json

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from harness import analyze, estimate
from harness.errors import JobError, UsageError

RNG = np.random.default_rng(2)
COMMON, OWN = RNG.normal(size=(6, 1)), RNG.normal(size=(3, 6, 256))
X, Y = RNG.normal(10, 1, (2, 2560))
TWO = pd.DataFrame({"step": range(2560), "cost/h": 3 * X + Y, "x": X})


def scenarios(shifts, first_runs=(0, 0, 0)):
    return pd.concat(
        pd.DataFrame({"plan": name, "run": first + i, "y": shift + OWN[k, i] + 0.02 * COMMON[i]})
        for k, (name, shift, first) in enumerate(zip("abc", shifts, first_runs, strict=False))
        for i in range(6)
    )


def run_means(frame, plan):
    return frame[frame["plan"] == plan].groupby("run")["y"].mean()


def limits(result):
    return result.low, result.high


def test_matching_run_numbers_are_paired_whatever_their_order():
    frame = scenarios([0, 1])
    shuffled = frame.sort_values("plan", kind="stable").iloc[np.r_[0:1536, 2048:3072, 1536:2048]]
    results = analyze(shuffled, by="plan", replication="run", compare="A")
    assert [(r.group, r.minus) for r in results] == [("a", None), ("b", None), ("b", "a")]
    expected = stats.ttest_rel(run_means(frame, "b"), run_means(frame, "a")).confidence_interval()
    assert (results[2].procedure, limits(results[2])) == ("paired_t", pytest.approx(expected))
    assert "higher for plan b than for a" in str(results)
    assert "a paired t interval" in str(results)


def test_other_run_numbers_get_welchs_interval():
    frame = scenarios([0, 0], first_runs=(0, 3))
    results = analyze(frame, by="plan", replication="run", compare="a")
    test = stats.ttest_ind(run_means(frame, "b"), run_means(frame, "a"), equal_var=False)
    assert limits(results[2]) == pytest.approx(test.confidence_interval())
    assert "Welch's interval, on run means" in str(results)
    assert "no clear difference" in str(results)
    with pytest.raises(UsageError, match="no group 'z'"):
        analyze(frame, column="y", by="plan", compare="z")


def test_a_row_for_each_run_is_compared_row_by_row():
    frame = pd.DataFrame({"plan": np.repeat([1.5, 2.0], 8), "y": X[:16]})
    *_, difference = analyze(frame, by="plan", compare=2, procedure="replications_t")
    expected = stats.ttest_ind(X[:8], X[8:16], equal_var=False).confidence_interval()
    assert limits(difference) == pytest.approx(expected)


def test_a_difference_inherits_its_groups_warnings_and_survives_a_constant_group():
    drifting = X + np.arange(2560) / 1000
    results = analyze({"a": Y, "b": drifting, "c": np.full(2560, 9.0)}, compare="a")
    assert results[3].warnings[0].startswith("in group b: not settled")
    assert "constant" in results[2].error
    assert results[4].estimate == pytest.approx(9 - Y.mean())
    with pytest.raises(JobError, match="constant"):
        analyze(np.ones(100))


def test_the_best_group():
    results = analyze(scenarios([0, 0.01, 3]), by="plan", replication="run", best="min")
    assert [r.could_be_best for r in results[3:]] == [True, True, False]
    assert results[5].low == 0 < 3 < results[5].high
    assert "The best plan for the mean of y is one of a; b." in str(results)


def test_files_are_replications_or_groups(tmp_path):
    paths = [tmp_path / f"day {i}.csv" for i in range(3)]
    for path, run in zip(paths, OWN[0], strict=False):
        pd.DataFrame({"y": run}).to_csv(path, index=False)
    assert analyze(paths)[0] == estimate(OWN[0, :3])
    results = analyze(paths, by="file", compare="day 1")
    assert [result.group for result in results] == [str(paths[i]) for i in (0, 1, 2, 0, 2)]
    assert results[0] == estimate(OWN[0, 0])
    paths[2].write_text("z\n1.5\n2.5\n")
    with pytest.raises(UsageError, match=r"day 2\.csv: --column: there is no column 'y'"):
        analyze(paths, column="y")
    assert "pooled with the first file's" in analyze(paths).warnings[0]


def test_every_column_and_target_has_a_row():
    results = analyze(TWO, column="all", target="mean,0.95,above:10.5")
    records = json.loads(results.to_json())
    assert [(r["column"], r["target"]) for r in records[3:]] == [
        ("x", "mean"),
        ("x", "quantile"),
        ("x", "exceedance"),
    ]
    expected = [X.mean(), np.quantile(X, 0.95, method="inverted_cdf"), (X > 10.5).mean()]
    assert results.to_frame()["estimate"][3:].tolist() == pytest.approx(expected)


def test_joint_confidence_is_shared_among_all_the_intervals():
    results = analyze(TWO, column=["cost/h", "x"], target=["mean", 0.5], joint=True)
    assert limits(results[2]) == pytest.approx(limits(estimate(X, confidence=1 - 0.05 / 4)))
    region = results[0].region
    assert region is results[2].region
    # Each mean is plausible alone, but the two outputs rise and fall together.
    assert region.contains(region.centre + 1.5 * region.standard_errors)
    assert not region.contains(region.centre + [1.5, -1.5] * region.standard_errors)
    compared = analyze(scenarios([0, 1, 2]), by="plan", replication="run", compare="a", joint=True)
    assert {round(result.confidence, 9) for result in compared} == {0.99}


def test_a_ratio_of_columns_whose_names_hold_a_slash():
    (result,) = analyze(TWO, ratio="cost/h/x")
    assert result.estimate == pytest.approx((3 * X + Y).sum() / X.sum(), rel=1e-9)
    assert result.low < 4 < result.high


def test_a_control_saves_the_variance_that_it_explains():
    results = analyze(TWO, column="cost/h", control={"x": 10})
    assert results[0].low < 40 < results[0].high
    # It explains 90%. On some 25 batches, the log of the rest has a standard error of 0.4.
    assert abs(np.log((1 - results[0].extras["variance_saved"]) / 0.1)) < 1.2
    assert ("saved" in str(results), results.warnings) == (True, ())
    assert "stated mean of 11" in analyze(TWO, column="cost/h", control="x=11").warnings[0]


def test_the_distribution_is_printed_and_stored():
    results = analyze(X, distribution=True)
    found = json.loads(results.to_json())["distribution"]
    assert found["probability"]["estimate"] == pytest.approx(
        np.histogram(X, found["edges"])[0] / 2560
    )
    assert "Histogram of" in str(results)
    assert "Density of" in str(results)


def test_each_vector_of_a_collection_has_rows_of_its_own(tmp_path):
    lines = ["version 3", "vector 0 net.a wait ETV", "vector 1 net.b size ETV"]
    lines += [f"{i % 3 // 2}\t{i}\t{i / 2}\t{x}" for i, x in enumerate(X[:768])]
    (path := tmp_path / "x.vec").write_text("\n".join(lines) + "\n")
    wait, size = analyze(path, column="all")
    assert (wait.sample_size, size) == (512, estimate(X[2:768:3]))
