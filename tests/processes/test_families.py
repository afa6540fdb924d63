"""The three families that a search varies, against closed forms and plain implementations."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import signal, special, stats

from processes import IID, LongMemory, MarkovChain, TimeScales, TwoState
from tests.support import Simulated


def test_time_scales_is_the_stated_sum_across_blocks():
    process = TimeScales(fast_time=0.7, slow_time=1787, slow_share=0.003, log_sd=1.49, start=2.6)
    noise, z = Simulated(IID(), 3).first(2002).reshape(-1, 2), 0
    for column, time, share, start in ((0, 0.7, 0.997, noise[0, 0]), (1, 1787, 0.003, 2.6)):
        phi = math.exp(-1 / time)
        unit, _ = signal.lfilter(
            [(1 - phi**2) ** 0.5], [1, -phi], noise[1:, column], zi=[phi * start]
        )
        z += math.sqrt(share) * unit
    np.testing.assert_allclose(Simulated(process, 3).first(1000), np.exp(1.49 * z))


@pytest.mark.parametrize("s", [0.05, 1.5, 5])
def test_time_scales_has_the_lognormal_covariances(s):
    process, lags = TimeScales(log_sd=s), np.arange(20_000)
    correlations = 0.95 * np.exp(-lags / 3) + 0.05 * np.exp(-lags / 300)
    expected = math.exp(s * s) * np.expm1(s * s * correlations)
    assert [process.autocovariance(j) for j in (0, 1, 900)] == pytest.approx(expected[[0, 1, 900]])
    assert process.variance_parameter == pytest.approx(2 * expected.sum() - expected[0])
    assert process.gamma == pytest.approx(-2 * lags @ expected)


def test_a_named_law_takes_the_same_ranks():
    plain = Simulated(TimeScales(log_sd=1.2), 1).first(1000)
    named = TimeScales(distribution="lognorm", shapes=1.2)
    np.testing.assert_allclose(Simulated(named, 1).first(1000), plain)
    counts = Simulated(TimeScales(distribution="poisson", shapes=3), 1).first(1000)
    np.testing.assert_array_equal(counts, stats.poisson(3).ppf(stats.lognorm(1.2).cdf(plain)))
    assert IID(distribution="expon").from_normal(np.array([20.0])) == -special.log_ndtr(-20)
    assert not hasattr(named, "variance_parameter")


def arfima_correlation(hurst, lag):
    d = hurst - 0.5
    return math.gamma(1 - d) / math.gamma(d) / special.poch(lag + d, 1 - 2 * d)


@pytest.mark.parametrize("hurst", [0.501, 0.6, 0.7, 0.85, 0.95, 0.999])
def test_long_memory_is_within_its_stated_error(hurst):
    process = LongMemory(hurst=hurst, sd=2)
    for lag in (0, *np.unique(np.geomspace(1, 1e9, 80).astype(int))):
        expected = 4 * arfima_correlation(hurst, lag)
        assert process.autocovariance(lag) == pytest.approx(expected, rel=1e-3, abs=0)
    assert not hasattr(process, "variance_parameter")


@pytest.mark.parametrize("hurst", [0.7, 0.97])
def test_long_memory_means_vary_as_arfimas_do_from_the_first_value(hurst):
    process, count = LongMemory(hurst=hurst, mean=3, sd=2), 800
    runs = np.array([Simulated(process, seed).first(700) for seed in range(count)]) - 3
    for n in (1, 20, 700):
        lags = np.arange(1 - n, n)
        variance = 4 * (n - abs(lags)) @ arfima_correlation(hurst, abs(lags)) / n**2
        squares = runs[:, :n].mean(axis=1) ** 2
        assert squares.mean() == pytest.approx(variance, rel=4 * math.sqrt(2 / count))
    steps = (np.diff(runs) ** 2).mean(axis=1)
    expected = 8 * (1 - arfima_correlation(hurst, 1))
    assert steps.mean() == pytest.approx(expected, abs=4 * stats.sem(steps))


@pytest.mark.parametrize("slowdown", [1, 1e7])
def test_a_chain_of_two_states_has_the_closed_forms(slowdown):
    chain = MarkovChain(transitions=[[0.9, 0.1], [0.1, 0.9]], rewards=[5, 10], slowdown=slowdown)
    known = TwoState(stay_probability=1 - 0.1 / slowdown)
    for truth in ("mean", "variance_parameter", "gamma", "regeneration_state"):
        assert getattr(chain, truth) == pytest.approx(getattr(known, truth))
    assert (chain.quantile(0.5), chain.quantile(0.5001)) == (5, 10)


def test_the_peak_can_be_made_rarer_and_longer():
    # The default chain is a birth-death one: its chances are as 1 : 0.1/0.2 : 0.5 x 0.01/0.05.
    assert MarkovChain().mean == pytest.approx((1 + 2 * 0.5 + 10 * 0.1) / 1.6)
    for scaled, peak in ((MarkovChain(peak_rarity=50), 0.002), (MarkovChain(peak_slowdown=5), 0.5)):
        assert 1 - scaled.cdf(2) == pytest.approx(peak / (1.5 + peak))


def test_a_periodic_chain_after_a_transient_state():
    chain = MarkovChain(transitions=[[0, 1, 0], [0, 0, 1], [0, 1, 0]], rewards=[-9, 1, 3])
    assert Simulated(chain, 1).first(4).tolist() == [1, 3, 1, 3]
    assert (chain.mean, chain.quantile(0.01), chain.regeneration_state) == (2, 1, 1)
    assert chain.variance_parameter == pytest.approx(0)
    assert not hasattr(chain, "gamma")


@settings(max_examples=25, deadline=None, derandomize=True)
@given(st.integers(1, 6), st.integers(0, 1000))
def test_any_chain_takes_the_plain_steps_and_has_its_limiting_law(count, seed):
    rng = np.random.default_rng(seed)
    matrix = rng.random((count, count)) * (rng.random((count, count)) < 0.5)
    matrix[:, -1] += 0.1
    matrix /= matrix.sum(axis=1, keepdims=True)
    chain, states = MarkovChain(transitions=matrix, rewards=range(count)), [0]
    for draw in np.random.default_rng(np.random.SeedSequence(seed)).random(300):
        states.append(int((matrix[states[-1]].cumsum() <= draw).sum()))
    assert Simulated(chain, seed).first(300).tolist() == states[1:]
    limit = np.linalg.matrix_power(matrix, 4096)[0]
    assert [chain.cdf(x) for x in range(count)] == pytest.approx(limit.cumsum(), abs=1e-9)


@pytest.mark.parametrize(
    ("process", "given", "message"),
    [
        (MarkovChain, {"rewards": [1, 2]}, "2 rows"),
        (MarkovChain, {"rewards": [1, 2], "transitions": [[2, -1], [0, 1]]}, "probabilities"),
        (
            MarkovChain,
            {"rewards": [1, 2], "transitions": [[1, 0], [0.5, 0.4]]},
            "row 1 .*0.9",
        ),
        (MarkovChain, {"rewards": [1, 2], "transitions": np.eye(2)}, "closed sets"),
        (MarkovChain, {"start": 3}, "from 0 to 2"),
        (TimeScales, {"distribution": "expon", "log_sd": 1}, "not both"),
        (TimeScales, {"shapes": [1]}, "shapes.*distribution"),
        (TimeScales, {"distribution": "gamma"}, "takes shapes"),
    ],
)
def test_settings_that_do_not_fit_together_are_refused(process, given, message):
    with pytest.raises(ValueError, match=message):
        process(**given)
