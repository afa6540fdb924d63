import math
from dataclasses import dataclass

import numpy as np
import pytest
from scipy import stats

from harness import UsageError, assert_no_regression, run_study
from procedures import ProcedureError, Quantile, Recorded, Request
from procedures.quantile import (
    OBQ,
    CombinedQuantile,
    QuantileVarianceEstimator,
    Sectioning,
    STSQuantile,
)
from procedures.selection import RinottPlus
from procedures.variance import (
    NBM,
    CombinedOverlapping,
    CvM,
    JackknifedArea,
    Lugsail,
    OverlappingCvM,
    Spectral,
    VarianceEstimate,
    VarianceEstimator,
)
from processes import ARMA, IID, MM1, Bernoulli


def study(process, estimators, replications=2, **options):
    return run_study(
        process, estimators, study="variance", replications=replications, jobs=1, **options
    )


@dataclass(frozen=True, kw_only=True)
class LagOne(VarianceEstimator):
    """Unbiased for independent values of mean 0, and often negative."""

    def variance(self, series):
        value = np.mean(series**2) + 2 * np.mean(series[1:] * series[:-1])
        return VarianceEstimate.from_value(value, 1)


@pytest.mark.parametrize(
    "estimator",
    [JackknifedArea(n=200, batches=2), CombinedOverlapping(n=200, batches=2), LagOne(n=3)],
)
def test_negative_estimates_stay_so_an_unbiased_estimator_shows_no_bias(estimator):
    results = study(IID(), estimator, 600)
    [cell] = results.summary.to_dict("records")
    assert (results.replications["estimate"] < 0).sum() > 10
    assert cell["failed"] == 0
    assert abs(cell["bias"]) < 3.5 * cell["bias_se"]


@pytest.mark.parametrize(
    ("estimator", "ar"),
    [
        (CvM(n=8, batches=1, weight="quadratic"), [-0.99]),
        (OverlappingCvM(n=24, batches=2, weight="quadratic"), [-0.99]),
        (Spectral(n=40, window="tukey_hanning", bandwidth=5), [0, -0.99]),
        (Lugsail(n=40, batch_size=10), [-0.99]),
    ],
)
def test_every_estimator_that_can_go_negative_keeps_those_runs(estimator, ar):
    results = study(ARMA(ar=ar, ma=(), start="stationary"), estimator, 200)
    assert (results.replications["estimate"] < 0).any()
    assert results.summary["failed"].tolist() == [0]


def test_data_with_no_spread_count_as_an_estimate_of_zero():
    results = study(Bernoulli(p=0.1), NBM(n=6, batches=3), 600)
    [cell] = results.summary.to_dict("records")
    assert (results.replications["estimate"] == 0).mean() > 0.4
    assert abs(cell["bias"]) < 3.5 * cell["bias_se"]


def test_a_negative_estimate_gives_a_selection_no_sample_size():
    with pytest.raises(ProcedureError, match="negative"):
        RinottPlus(estimator=LagOne()).variance_parameters([np.array([1.0, -1.0, 1.0])], 1, 1.0)


@dataclass(frozen=True, kw_only=True)
class TakesTheRoot(LagOne):
    def variance(self, series):
        return VarianceEstimate(math.sqrt(super().variance(series).value), 1)


def test_an_estimator_that_fails_on_its_negative_estimates_is_told_the_remedy():
    assert "VarianceEstimate.from_value" in " ".join(
        str(study(IID(), TakesTheRoot(n=3), 40)).split()
    )


@dataclass(frozen=True, kw_only=True)
class AboutAverage(QuantileVarianceEstimator):
    n: int = 2000

    def variance(self, series, p):
        quantiles = np.quantile(series.reshape(-1, 200), p, axis=1)
        return VarianceEstimate.from_value(200 * quantiles.var(ddof=1), len(quantiles) - 1)


def test_each_estimator_meets_the_truth_of_only_the_targets_that_it_declares():
    ours = [
        kind(n=8000, batch_size=1000) for kind in (Sectioning, STSQuantile, CombinedQuantile, OBQ)
    ]
    summary = study(IID(), [NBM(n=400), AboutAverage(), *ours], 150, targets=["mean", 0.75]).summary
    assert summary["target"].tolist() == ["mean"] + 5 * ["quantile"]
    truth = 0.75 * 0.25 / stats.norm.pdf(stats.norm.ppf(0.75)) ** 2
    assert summary["truth"].tolist() == pytest.approx([1] + 5 * [truth])
    assert (summary["bias"].abs() < 4 * summary["bias_se"]).all()
    assert (summary["estimate_sd"] ** 2).tolist() == pytest.approx(summary["variance"].tolist())


def test_a_users_quantile_estimator_also_gives_an_interval():
    series = np.random.default_rng(1).normal(size=2000)
    interval = AboutAverage()(Recorded(series), Request(Quantile(0.75)))
    error = stats.sem(np.quantile(series.reshape(10, 200), 0.75, axis=1))
    expected = stats.t.interval(0.95, 9, np.sort(series)[1499], error)
    assert (interval.low, interval.high) == pytest.approx(expected)


class Undeclared:
    def variance(self, series, p):
        return AboutAverage().variance(series, p)


@pytest.mark.parametrize(
    ("estimator", "options", "message"),
    [
        (Undeclared(), {"targets": 0.75}, r"targets = \(Quantile,\)"),
        (Undeclared(), {}, r"variance\(series\)"),
        (Sectioning(), {}, "targets=0.9"),
        (NBM(), {"targets": "above:1"}, "above:X"),
        (NBM(), {"precision": 0.1}, "precision"),
        (NBM(), {"truth": {"variance_parameter@0.75": 1}}, "not among"),
        (Sectioning(), {"targets": 0.75, "truth": {0.75: 1}}, "variance_parameter@0.75"),
    ],
)
def test_what_would_be_scored_against_the_wrong_truth_is_refused(estimator, options, message):
    with pytest.raises(UsageError, match=message):
        study(IID(), estimator, **options)


@pytest.mark.parametrize(
    ("targets", "truth", "expected"),
    [([0.1 * 3], 7, [7]), ([0.1 * 3, 0.5], {"variance_parameter@0.3": 7}, [7, math.pi / 2])],
)
def test_a_given_truth_is_used_and_stored(targets, truth, expected, tmp_path):
    options = {"targets": targets, "truth": truth, "output": tmp_path / "a", "report": False}
    assert study(IID(), AboutAverage(), 20, **options).summary["truth"].tolist() == pytest.approx(
        expected
    )
    assert_no_regression(tmp_path / "a", jobs=1)


def test_a_quantile_on_an_atom_has_no_truth_and_its_ties_give_zero():
    results = study(MM1(arrival_rate=0.3), Sectioning(n=4000), targets=0.2)
    assert results.summary["truth"].isna().all()
    assert results.replications["estimate"].tolist() == [0, 0]
    assert "atom" in results.manifest.notes[0]
