import math

import numpy as np
import pytest
from scipy import stats

from processes import MM1, Overloaded
from tests.support import Simulated

QUEUE = MM1(arrival_rate=1.2, service_rate=2.0, initial_customers="stationary")


def first_delays(process, runs, count):
    rng = np.random.default_rng(1)
    return np.array([next(process.blocks(rng))[:count] for _ in range(runs)])


def assert_mean_is(samples, truth):
    assert abs(np.mean(samples) - truth) < 4 * stats.sem(samples)


def test_truths_equal_the_published_ones():
    queue = MM1()
    published = {0.3: 2.513, 0.5: 5.878, 0.9: 21.972, 0.99: 44.998, 0.995: 51.930}
    assert {p: queue.quantile(p) for p in published} == pytest.approx(published, abs=5e-4)
    assert (queue.mean, queue.variance_parameter) == pytest.approx((9, 35_901))
    assert queue.autocovariance(200) / queue.autocovariance(0) == pytest.approx(0.30, abs=0.005)


def test_the_law_has_an_atom_at_zero():
    assert (QUEUE.quantile(0.05), QUEUE.quantile(0.39), QUEUE.cdf(-1e-9)) == (0, 0, 0)
    assert QUEUE.cdf(0) == pytest.approx(0.4)
    assert QUEUE.cdf(QUEUE.quantile(0.8)) == pytest.approx(0.8)


@pytest.mark.parametrize("rho", [0.01, 0.5, 0.9, 0.999])
def test_autocovariance_at_lag_zero_is_the_variance(rho):
    queue = MM1(arrival_rate=3 * rho, service_rate=3)
    assert queue.autocovariance(0) == pytest.approx(rho * (2 - rho) / (3 * (1 - rho)) ** 2, 1e-9)


def test_autocovariances_sum_to_the_closed_forms():
    queue = MM1(arrival_rate=0.6, service_rate=2.0)  # R_j falls by 0.71 with each lag
    lags = np.arange(1, 80)
    r = np.array([queue.autocovariance(lag) for lag in lags])
    assert queue.autocovariance(0) + 2 * r.sum() == pytest.approx(queue.variance_parameter, 1e-9)
    assert -2 * (lags * r).sum() == pytest.approx(queue.gamma, 1e-9)
    assert queue.autocovariance(-3) == r[2]


def test_a_long_run_agrees_with_every_truth():
    batches = Simulated(QUEUE, 1).first(400 * 5000).reshape(400, 5000)
    assert_mean_is(batches.mean(axis=1), QUEUE.mean)
    for x in (0, 1, 5):
        assert_mean_is((batches <= x).mean(axis=1), QUEUE.cdf(x))
    centred = batches - QUEUE.mean
    for lag in (1, 10):
        products = centred[:, lag:] * centred[:, :-lag]
        assert_mean_is(products.mean(axis=1), QUEUE.autocovariance(lag))
    assert_mean_is(5000 * centred.mean(axis=1) ** 2, QUEUE.variance_parameter)


def test_steps_are_a_service_time_minus_an_interarrival_time():
    backlog = MM1(arrival_rate=1.2, service_rate=2.0, initial_customers=10**6)
    steps = np.diff(Simulated(backlog, 1).first(100_000))
    rng = np.random.default_rng(2)
    expected = rng.exponential(1 / 2.0, 100_000) - rng.exponential(1 / 1.2, 100_000)
    assert stats.ks_2samp(steps, expected).pvalue > 0.001
    # A step lost or repeated between two blocks would show as an exact tie.
    assert steps.all() and np.diff(steps).all()


@pytest.mark.parametrize("process", [MM1(), MM1(arrival_rate=0.9999), Overloaded()], ids=repr)
def test_the_path_is_that_of_a_plain_lindley_recursion(process):
    rate, rng = process.arrival_rate, np.random.default_rng(1)
    blocks = process.blocks(np.random.default_rng(1))
    path = np.concatenate([next(blocks) for _ in range(5)])
    if isinstance(process, MM1):
        rng.gamma(0.0), rng.exponential()  # the draws for the first delay
    split, expected = rate / (rate + 1), [0.0]
    for u in rng.random(len(path) - 1):
        step = -math.log(1 - u / split) if u < split else math.log((1 - u) / (1 - split)) / rate
        expected.append(max(expected[-1] + step, 0.0))
    np.testing.assert_allclose(path, expected, atol=1e-8)


def test_the_first_arrival_to_an_empty_system_does_not_wait():
    assert not first_delays(MM1(), 20, 1).any()


@pytest.mark.parametrize("present", [1, 3, 113])
def test_the_first_arrival_waits_for_those_still_present(present):
    # Each departure comes before the arrival with probability mu / (lambda + mu).
    gone = np.arange(present)
    remaining = ((present - gone) * (2.0 / 3.2) ** gone * (1.2 / 3.2)).sum()
    queue = MM1(arrival_rate=1.2, service_rate=2.0, initial_customers=present)
    assert_mean_is(first_delays(queue, 8000, 1)[:, 0], remaining / 2.0)


def test_a_stationary_start_has_no_transient():
    for delays in first_delays(QUEUE, 8000, 3).T:
        assert_mean_is(delays, QUEUE.mean)
        assert_mean_is(delays == 0, QUEUE.cdf(0))


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"arrival_rate": 1.0}, "unstable.*arrival_rate.*service_rate"),
        ({"arrival_rate": 0}, "arrival_rate.*above 0"),
        ({"service_rate": math.nan}, "service_rate.*above 0"),
        ({"initial_customers": -1}, "initial_customers"),
        ({"initial_customers": 2.5}, "initial_customers"),
        ({"initial_customers": "steady"}, "or stationary"),
    ],
)
def test_a_bad_setting_is_refused_with_the_remedy(settings, message):
    with pytest.raises(ValueError, match=message):
        MM1(**settings)
