"""Several outputs, files and scenarios, against SciPy and hand calculations."""

import json
import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from harness import analyze, estimate
from harness.errors import JobError, UsageError
from procedures import Interval, Mean, Quantile, Recorded, Request, SettingError
from procedures.mean import ReplicationsT
from procedures.steady import NSteady, Steady
from procedures.variance import NBM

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
    assert re.search(r"higher.* b\b.* a\b", str(results))
    assert "paired t" in str(results)


def test_other_run_numbers_get_welchs_interval():
    frame = scenarios([0, 0], first_runs=(0, 3))
    results = analyze(frame, by="plan", replication="run", compare="a")
    test = stats.ttest_ind(run_means(frame, "b"), run_means(frame, "a"), equal_var=False)
    assert limits(results[2]) == pytest.approx(test.confidence_interval())
    assert re.search("Welch.*run means", str(results))
    assert "no clear" in str(results)
    with pytest.raises(UsageError, match="group 'z'"):
        analyze(frame, column="y", by="plan", compare="z")


def test_a_row_for_each_run_is_compared_row_by_row():
    frame = pd.DataFrame({"plan": np.repeat([1.5, 2.0], 8), "y": X[:16]})
    *_, difference = analyze(frame, by="plan", compare=2, procedure="replications_t")
    expected = stats.ttest_ind(X[:8], X[8:16], equal_var=False).confidence_interval()
    assert limits(difference) == pytest.approx(expected)


def test_a_difference_inherits_its_groups_warnings_and_survives_a_constant_group():
    drifting = X + np.arange(2560) / 1000
    results = analyze({"a": Y, "b": drifting, "c": np.full(2560, 9.0)}, compare="a")
    assert re.search("group b.*settled", results[3].warnings[0])
    assert "constant" in results[2].error
    assert results[4].estimate == pytest.approx(9 - Y.mean())
    with pytest.raises(JobError, match="constant"):
        analyze(np.ones(100))


def test_the_best_group():
    results = analyze(scenarios([0, 0.01, 3]), by="plan", replication="run", best="min")
    assert [r.could_be_best for r in results[3:]] == [True, True, False]
    assert results[5].low == 0 < 3 < results[5].high
    assert re.search(r"best plan.* a; b\.", str(results))


def test_files_are_replications_or_groups(tmp_path):
    paths = [tmp_path / f"day {i}.csv" for i in range(3)]
    for path, run in zip(paths, OWN[0], strict=False):
        pd.DataFrame({"y": run}).to_csv(path, index=False)
    assert analyze(paths)[0] == estimate(OWN[0, :3])
    results = analyze(paths, by="file", compare="day 1")
    assert [result.group for result in results] == [str(paths[i]) for i in (0, 1, 2, 0, 2)]
    assert results[0] == estimate(OWN[0, 0])
    with pytest.raises(UsageError, match=r"day 0\.csv.*twice"):
        analyze([*paths, tmp_path / ".." / tmp_path.name / paths[0].name])
    paths[2].write_text("z\n1.5\n2.5\n")
    with pytest.raises(UsageError, match=r"day 2\.csv.*`column`.*'y'"):
        analyze(paths, column="y")
    assert re.search("'z'.*pooled.*'y'", analyze(paths).warnings[0])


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
    family = [Request(target, 1 - 0.05 / 2) for target in (Mean(), Quantile(0.5))]
    for result, expected in zip(results[2:], NSteady().jointly(Recorded(X), family), strict=True):
        assert limits(result) == pytest.approx(limits(expected))
    region = results[0].region
    assert region is results[2].region
    # Each mean is plausible alone, but the two outputs rise and fall together.
    assert region.contains(region.centre + 1.5 * region.standard_errors)
    assert not region.contains(region.centre + [1.5, -1.5] * region.standard_errors)
    compared = analyze(scenarios([0, 1, 2]), by="plan", replication="run", compare="a", joint=True)
    assert {round(result.confidence, 9) for result in compared} == {0.99}


def test_a_procedures_own_joint_intervals_or_else_bonferronis():
    class Alone:
        def __call__(self, source, request):
            return Interval(source.first(9)[0], 0, request.confidence + 99)

    class Together(Alone):
        def jointly(self, source, requests):
            return [self(source, request) for request in requests]

    for procedure, level in ((Alone(), 0.975), (Together(), 0.95)):
        results = analyze(X, quantile=[0.5, 0.9], joint=True, procedure=procedure)
        assert [result.high - 99 for result in results] == pytest.approx([level] * 2)
    values = np.random.default_rng(1).normal(size=140_000)
    live = analyze(iter(values), quantile=[0.5, 0.7], joint=True)
    assert list(live) == Steady().jointly(Recorded(values), [Request(r.target) for r in live])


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
    assert re.search("control x.* 11 ", analyze(TWO, column="cost/h", control="x=11").warnings[0])


def test_the_distribution_is_printed_and_stored():
    results = analyze(X, distribution=True)
    found = json.loads(results.to_json())["distribution"]
    assert found["probability"]["estimate"] == pytest.approx(
        np.histogram(X, found["edges"])[0] / 2560
    )
    assert "Histogram" in str(results)
    assert "Density" in str(results)


def test_each_vector_of_a_collection_has_rows_of_its_own(tmp_path):
    lines = ["version 3", "vector 0 net.a wait ETV", "vector 1 net.b size ETV"]
    lines += [f"{i % 3 // 2}\t{i}\t{i / 2}\t{x}" for i, x in enumerate(X[:768])]
    (path := tmp_path / "x.vec").write_text("\n".join(lines) + "\n")
    wait, size = analyze(path, column="all")
    assert (wait.sample_size, size) == (512, estimate(X[2:768:3]))
    assert analyze(path, column="all", joint=True)[0].region is None


def test_scenarios_in_separate_files_or_frames_are_paired_by_run_number(tmp_path):
    frame = scenarios([0, 1])
    expected = analyze(frame, by="plan", replication="run", compare="a")[2]
    frames = dict(list(frame.groupby("plan")))
    paths = {name: tmp_path / f"{name}.parquet" for name in frames}
    for name, path in paths.items():
        frames[name].to_parquet(path, index=False)
    for data, by in (([*paths.values()], "plan"), (paths, None), (frames, None)):
        found = analyze(data, by=by, replication="run", compare="a")[2]
        assert (found, found.procedure, found.group) == (expected, "paired_t", "b")


def test_runs_that_were_not_used_are_not_paired():
    runs = {"a": list(OWN[0]), "b": list(OWN[1])}
    assert analyze(runs, compare="a", procedure=NSteady(runs=1))[2].procedure == "welch"


def test_a_numbered_row_for_each_run_is_paired():
    frame = pd.DataFrame({"plan": np.repeat(["a", "b"], 8), "run": [*range(8)] * 2, "y": X[:16]})
    options = {"by": "plan", "replication": "run"}
    *_, difference = analyze(frame, compare="a", procedure="replications_t", **options)
    expected = stats.ttest_rel(X[8:16], X[:8]).confidence_interval()
    assert limits(difference) == pytest.approx(expected)
    rare = analyze(frame, target=f"above:{np.sort(X[:8])[-2]}", **options)[0]
    assert (rare.estimate, rare.low) == (1 / 8, 0)


def test_a_short_run_that_counts_as_much_as_the_others_is_warned_of():
    a, b, difference = analyze({"a": [*OWN[0], X[:20] - 10], "b": list(OWN[1])}, compare="a")
    assert a.warnings == b.warnings == ()
    assert re.search(" 20 .* 256 .*equally", difference.warnings[0])
    frame = TWO.assign(run=np.minimum(TWO["step"] // 200, 9))
    assert "equally" in analyze(frame, replication="run", ratio="cost/h/x").warnings[0]


def test_dates_count_from_1970_in_formulas_and_are_filtered_by_dates():
    start = pd.Timestamp("2024-03-01 09:30") + pd.to_timedelta(np.arange(600) * 10, "s")
    frame = pd.DataFrame({"start": start, "y": X[:600]})
    hours = analyze(frame, column="y", derive="hour=start % 86400 // 3600", by="hour")
    assert [(r.group, r.sample_size) for r in hours] == [("9", 180), ("10", 360), ("11", 60)]
    frame["end"] = start + pd.to_timedelta(np.round(10 * X[:600]), "ns")
    frame["epoch"] = 1709285400 + 10 * np.arange(600) + X[:600]
    short, mixed = analyze(frame, derive=["short=end-start", "mixed=epoch-start"])
    assert short.estimate == pytest.approx(
        estimate(np.round(10 * X[:600])).estimate / 1e9, rel=1e-4
    )
    assert mixed.estimate == pytest.approx(estimate(X[:600]).estimate)
    assert analyze(frame, column="y", where="start>=2024-03-01 10:00")[0] == estimate(X[180:600])
    for bound in ("1000", "10:00:00"):
        with pytest.raises(UsageError, match="a date"):
            analyze(frame, column="y", where=f"start>={bound}")
    frame["clock"] = start.strftime("%H:%M:%S")
    assert analyze(frame, column="y", where="clock<10:00:00")[0] == estimate(X[:180])


def test_filtering_the_states_of_a_time_average_is_warned_of():
    assert "distorts" in analyze(TWO, column="x", time="step", where="x>9").warnings[0]
    assert not analyze(TWO, column="x", time="step", where="step>9").warnings


def test_rows_of_several_numbers_are_not_taken_for_a_series():
    for rows in (zip(X, Y, strict=True), list(zip(X, Y, strict=True))):
        with pytest.raises(SettingError, match="tuples"):
            estimate(rows)


def test_a_procedures_name_decides_nothing():
    frame = TWO.assign(run=TWO["step"] // 640)
    plain, unsteady = (
        analyze(frame, replication="run", ratio="cost/h/x", procedure=type(name, (NBM,), {})())[0]
        for name in ("Plain", "unsteady")
    )
    assert plain == unsteady
    rows = pd.DataFrame({"plan": np.repeat([1, 2], 8), "y": X[:16]})
    mine = analyze(rows, by="plan", compare=2, procedure=type("Mine", (ReplicationsT,), {})())
    assert mine[2] == analyze(rows, by="plan", compare=2, procedure="replications_t")[2]


def test_a_comparison_keeps_a_procedures_warning_but_not_its_groups_missed_precision():
    def wary(source, request):
        return replace(NBM()(source, request), warnings=("lost precision in a sum",))

    difference = analyze({"a": X, "b": Y}, compare="a", procedure=wary)[2]
    assert re.findall(r"group (\w).*lost precision", "\n".join(difference.warnings)) == ["b", "a"]
    a, _, difference = analyze({"a": X, "b": Y}, compare="a", precision=1e-5)
    assert (len(a.warnings), difference.warnings) == (1, ())


def test_a_ratio_says_that_it_is_one():
    (result,) = analyze(TWO, ratio="cost/h/x")
    assert (result.target.numerator, result.target.denominator) == ("cost/h", "x")
    assert result.column == "cost/h/x"


def test_python_is_told_about_keywords():
    with pytest.raises(UsageError, match="`column`"):
        analyze(TWO)
    (warning,) = analyze(TWO.assign(run=TWO["step"] // 640), column="x").warnings
    assert warning.endswith("replication='run'")
