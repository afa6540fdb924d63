import math
from dataclasses import dataclass

import numpy as np
import pytest

from harness import run_study
from procedures import ProcedureError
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
from processes import ARMA, IID, Bernoulli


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
