"""What a replication did, on rows written by hand and in small studies."""

import math

import numpy as np
import pytest
from scipy.special import ndtri

from harness import UsageError, run_study
from harness.studies.outcomes import endings, interval_outcomes
from procedures import FromFunction, Interval, Quantile
from processes import IID
from tests.harness.plugins import Normal

NAN = math.nan


def outcomes(status="ok", limits=(9, 11), warnings="", truth=10, precision=0.1):
    low, high = limits if status == "ok" else (NAN, NAN)
    row = {"status": status, "low": low, "high": high, "estimate": (low + high) / 2}
    row |= {"warnings": warnings, "truth": truth, "steady_state": not math.isnan(truth)}
    row |= {"precision": precision, "absolute_precision": NAN, "confidence": 0.95}
    rows = {name: np.array([value]) for name, value in row.items()}
    found = interval_outcomes(rows) | endings(rows)
    return {name for name, values in found.items() if values[0] == 1}


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ({}, {"coverage", "precision_met", "held"}),
        ({"limits": (8, 12)}, {"coverage", "imprecise", "silently_imprecise"}),
        ({"limits": (8, 12), "warnings": "w"}, {"coverage", "imprecise", "warned"}),
        ({"limits": (11, 12)}, {"miss_above", "precision_met", "silent_miss"}),
        ({"status": "degenerate"}, {"failure", "declined"}),
        ({"status": "capped"}, {"failure", "never_stopped"}),
        ({"truth": NAN, "precision": NAN}, {"silent_miss"}),
        ({"truth": NAN, "precision": NAN, "warnings": "w"}, {"warned", "held"}),
        ({"truth": NAN, "status": "declined"}, {"declined", "held"}),
        ({"truth": NAN, "status": "capped"}, {"never_stopped"}),
        *(({"truth": NAN, "status": x}, {"failure"}) for x in ("error", "crashed", "timed_out")),
    ],
)
def test_each_kind_of_run(row, expected):
    assert outcomes(**row) == expected


@pytest.mark.parametrize(("wide", "counted"), [(2, 0), (3, 3)])
def test_a_stray_wide_interval_is_let_pass(wide, counted):
    arms = np.where(np.arange(200) < wide, 21.0, 19.0)  # every error is 1
    row = {"status": "ok", "estimate": 1.0, "truth": 0.0, "warnings": "", "confidence": 0.95}
    row |= {"precision": NAN, "absolute_precision": NAN}
    rows = {name: np.full(200, x) for name, x in row.items()} | {"low": 1 - arms, "high": 1 + arms}
    assert interval_outcomes(rows)["too_wide"].sum() == counted


def test_rounding_far_from_zero_does_not_miss_the_precision():
    def exact(source, request):
        mean = source.first(1)[0]
        return Interval(mean, mean - 0.02, mean + 0.02)

    results = run_study(Normal(1e12), exact, absolute_precision=0.02, replications=50, jobs=1)
    assert results.summary["precision_met"][0] == 1


def upper_bound(x, confidence):
    return x.mean(), -math.inf, x.mean() + ndtri(confidence) / math.sqrt(len(x))


def test_a_one_sided_interval_covers_like_any_other_and_is_infinitely_wide():
    count, procedure = 2000, FromFunction(function=upper_bound, n=9)
    [cell] = run_study(Normal(), procedure, replications=count, jobs=1).summary.to_dict("records")
    assert abs(cell["coverage"] - 0.95) < 3 * math.sqrt(0.95 * 0.05 / count)
    assert cell["held"] == cell["coverage"]
    assert (cell["failed"], cell["half_length"], cell["interval_score"]) == (0, math.inf, math.inf)


def test_a_truth_serves_its_target_to_rounding_and_must_have_one():
    def constant(source, request):
        return Interval(7, 6, 8)

    settings = {"targets": [Quantile(0.1 * 3)], "replications": 2, "jobs": 1}
    assert run_study(IID(), constant, truth={0.3: 7}, **settings).summary["truth"][0] == 7
    with pytest.raises(UsageError, match=r"0\.31.*targets"):
        run_study(IID(), constant, truth={0.31: 7}, **settings)
