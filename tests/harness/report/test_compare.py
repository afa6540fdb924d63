"""`Results.compare` against SciPy and hand calculations, and swept settings as columns."""

from dataclasses import dataclass

import numpy as np
import pytest
from scipy import stats

from harness import UsageError
from harness.report.paired import Difference
from tests.harness.plugins import Fragile, Normal, ZInterval
from tests.harness.report.test_tables import study


@pytest.fixture(scope="module")
def results():
    procedures = {"a": Fragile(n=25, limit=1.5), "b": ZInterval(n=16)}
    return study(procedures, replications=80, confidence=[0.8, 0.95])


def paired(results, column, level=0.8):
    rows = results.replications.query(f"confidence == {level}")
    return rows.pivot(index="replication", columns="procedure")[column].astype(float)


def test_a_mean_gets_the_paired_t_test_shared_among_the_problems(results):
    errors = paired(results, "estimate").dropna().abs()
    test = stats.ttest_rel(errors["a"], errors["b"])
    row = results.compare("a", "b", "abs_bias").iloc[0]
    assert (row["pairs"], row["comparisons"]) == (len(errors), 2)
    assert row["p_value"] == pytest.approx(min(1, 2 * test.pvalue))
    assert (row["low"], row["high"]) == pytest.approx(test.confidence_interval(0.975))
    row = results.compare("a", "b", ["abs_bias"], confidence=0.9, comparisons=10).iloc[0]
    assert (row["low"], row["high"]) == pytest.approx(test.confidence_interval(0.99))


def test_a_rate_gets_mcnemars_exact_test(results):
    covered = (paired(results, "low") <= 0) & (paired(results, "high") >= 0)
    only_a, only_b = (int((covered[x] & ~covered[y]).sum()) for x, y in ("ab", "ba"))
    row = results.compare("a", "b", "coverage").iloc[0]
    assert row["difference"] == pytest.approx((only_a - only_b) / 80)
    exact = stats.binomtest(only_a, only_a + only_b).pvalue
    assert Difference(0, 1, 80, (only_a, only_b)).p_value == pytest.approx(exact)
    assert row["p_value"] == pytest.approx(min(1, 2 * exact))
    failed = results.compare("a", "b", "failed")["difference"][0]
    assert failed == results.summary["failed"][0] / 80 > 0
    # A t test would call five discordant pairs, all one way, clear.
    assert not Difference(0.005, 0.00223, 1000, (5, 0)).is_clear(1)


def test_the_interval_of_a_rate_is_the_one_in_the_manual_of_rs_statpsych():
    assert Difference(0, 0, 48, (26, 4)).interval(0.05) == pytest.approx((0.2548067, 0.6251933))


@pytest.mark.parametrize(("ours", "theirs"), [(0.01, 0.0), (0.02, 0.01), (0.2, 0.1)])
def test_the_interval_of_a_rate_covers_even_with_few_discordant_pairs(ours, theirs):
    counts = [(b, c, 100 - b - c) for b in range(41) for c in range(26)]
    low, high = np.transpose([Difference(0, 0, 100, own[:2]).interval(0.05) for own in counts])
    chances = stats.multinomial.pmf(counts, 100, [ours, theirs, 1 - ours - theirs])
    assert chances[(low <= ours - theirs) & (ours - theirs <= high)].sum() > 0.94


def test_a_measure_that_is_no_mean_agrees_with_the_delta_method(results):
    squares = paired(results, "estimate").dropna() ** 2
    rmse = np.sqrt(squares.mean())
    row = results.compare("a", "b", "rmse").iloc[0]
    assert row["difference"] == pytest.approx(rmse["a"] - rmse["b"])
    linear = squares["a"] / (2 * rmse["a"]) - squares["b"] / (2 * rmse["b"])
    assert row["difference_se"] == pytest.approx(stats.sem(linear), rel=0.05)


def test_the_paired_table_marks_what_compare_finds_clear(results):
    table = results.table("paired")
    found = results.compare("b", "a", ["coverage", "abs_bias", "half_length", "sample_size"])
    assert table.numbers.equals(found)
    marked = [entry.remark == "clear" for row in table.rows for entry in row.entries[:-1]]
    assert marked == list(found["clear"])
    assert set(marked) == {True, False}


@pytest.mark.parametrize(
    ("arguments", "says"),
    [(("a", "c", "bias"), "procedure 'c'"), (("a", "b", "covrage"), "'coverage'")],
)
def test_a_bad_comparison_is_named(results, arguments, says):
    with pytest.raises(UsageError, match=says):
        results.compare(*arguments)


@dataclass(frozen=True)
class Clashing(ZInterval):
    batch_size: int = 1
    delta: float = 0.0


def test_swept_settings_are_columns_that_replace_no_other():
    sweep = {"procedure": {"n": [4, 9], "batch_size": [7], "delta": [3.0]}}
    summary = study(Clashing(), Normal(), 2, sweep=sweep).summary
    assert list(summary["n"]) == list(summary["sample_size"]) == [4, 9]
    assert list(summary["procedure_batch_size"]) == [7, 7]
    assert summary["batch_size"].isna().all()
    assert "delta" not in summary and "procedure_delta" in summary
