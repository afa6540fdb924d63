"""Several targets from one run."""

import math

import numpy as np
import pytest
from scipy import integrate, stats

from procedures import Exceedance, Mean, Quantile, Recorded, Request, SettingError
from procedures.steady import NSteady, Steady
from procedures.steady.joint import own_confidence
from processes import IID, MM1
from tests.support import Simulated

PS = (0.5, 0.7, 0.9, 0.95)
BOTH = pytest.mark.parametrize(
    "procedure", [Steady(first_look=8192), NSteady(n=8000)], ids=["steady", "n_steady"]
)


def equally_correlated(count, rho):
    return np.full((count, count), rho) + (1 - rho) * np.eye(count)


def chance_that_all_hold(count, rho, level):
    """Given their common part, equally correlated normal errors are independent."""
    limit = stats.norm.ppf((1 + level) / 2)
    common = np.linspace(-8, 8, 2001)
    each = stats.norm(math.sqrt(rho) * common, math.sqrt(1 - rho))
    return integrate.trapezoid(
        stats.norm.pdf(common) * (each.cdf(limit) - each.cdf(-limit)) ** count, common
    )


@pytest.mark.parametrize("confidence", [0.5, 0.95, 0.999])
@pytest.mark.parametrize("rho", [0, 0.5, 0.95])
def test_the_level_is_exact_for_two_and_safe_for_more(rho, confidence):
    pair = own_confidence(equally_correlated(2, -rho), confidence)
    assert 1 - chance_that_all_hold(2, rho, pair) == pytest.approx(1 - confidence, rel=1e-3)
    level = own_confidence(equally_correlated(6, rho), confidence)
    assert chance_that_all_hold(6, rho, level) >= confidence
    assert level < 1 - (1 - confidence) / 6


def test_two_independent_pairs_of_twins_count_as_two():
    twins = np.kron(np.ones((2, 2)), np.eye(2))
    assert own_confidence(twins, 0.95) == pytest.approx(math.sqrt(0.95))


@BOTH
def test_a_target_alone_or_repeated_costs_nothing(procedure):
    source, request = Simulated(MM1(arrival_rate=0.5), 1), Request(Quantile(0.9), precision=0.05)
    alone = procedure(source, request)
    assert list(procedure.jointly(source, [request])) == [alone]
    assert list(procedure.jointly(source, [request, request])) == [alone, alone]


@BOTH
def test_the_family_covers_at_its_own_confidence(procedure):
    process, count, confidence = MM1(arrival_rate=0.5), 100, 0.7
    requests = [Request(Quantile(p), confidence) for p in PS]
    truths = [process.quantile(p) for p in PS]
    families = (procedure.jointly(Simulated(process, seed), requests) for seed in range(count))
    held = [all(i.low <= x <= i.high for i, x in zip(f, truths, strict=True)) for f in families]
    assert np.mean(held) > confidence - 3 * math.sqrt(0.7 * 0.3 / count)


@pytest.mark.parametrize("runs", [1, 3])
def test_close_targets_are_cheaper_than_bonferronis(runs):
    source = Recorded(*np.random.default_rng(1).normal(size=(runs, 9000)))
    targets = [Mean(), Quantile(0.5), Exceedance(0.0), Exceedance(0.01)]
    mean = NSteady().jointly(source, [Request(target) for target in targets])[0]
    alone, halved = (NSteady()(source, Request(confidence=level)) for level in (0.95, 0.98))
    assert alone.half_length < mean.half_length < halved.half_length


def test_one_run_meets_each_targets_own_precision():
    source = Simulated(IID(loc=5), 1)
    requests = [Request(Quantile(0.9), precision=0.002), Request(absolute_precision=0.1), Request()]
    intervals = Steady().jointly(source, requests)
    assert intervals[0].half_length <= 0.002 * intervals[0].estimate
    assert {i.warmup + i.batch_count * i.batch_size for i in intervals} == {source.sample_size}
    assert Steady().jointly(source, requests) == intervals


def test_a_hopeless_target_is_given_up_and_the_others_are_not():
    source = Simulated(IID(distribution="cauchy"), 1)
    requests = [Request(precision=0.01), Request(Quantile(0.5), absolute_precision=0.01)]
    mean, median = Steady(patience=20_000).jointly(source, requests)
    assert any(warning.startswith("heavy tails") for warning in mean.warnings)
    assert median.half_length <= 0.01 and median.warnings == ()


def test_a_fixed_sample_says_which_precision_it_missed():
    requests = [Request(absolute_precision=goal) for goal in (1, 1e-6)]
    met, missed = NSteady(n=1000).jointly(Simulated(IID(), 1), requests)
    assert (len(met.warnings), len(missed.warnings)) == (0, 1)


@BOTH
@pytest.mark.parametrize("levels", [(), (0.9, 0.95)])
def test_a_family_has_one_confidence(procedure, levels):
    with pytest.raises(SettingError, match="confidence"):
        procedure.jointly(Simulated(IID(), 1), [Request(confidence=level) for level in levels])
