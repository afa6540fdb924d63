"""Skart and N-Skart against a literal transcription of their steps."""

from math import ceil, floor, sqrt

import numpy as np
import pytest
from scipy import stats

from procedures import Exceedance, InsufficientData, Recorded, Request, SettingError
from procedures.mean import NSkart, Skart
from processes.ar1 import AR1
from processes.iid import IID
from processes.mm1 import MM1
from tests.support import Simulated

PROCESSES = [AR1(phi=0.95), MM1(arrival_rate=0.8), IID(distribution="expon")]


def means_of(x, k, m):
    return x[: k * m].reshape(k, m).mean(axis=1)


def skew(y):
    return stats.skew(y, bias=False)


def late_skew(y):
    return abs(skew(y[-int(0.8 * len(y)) :]))


def looks_random(y):
    b = len(y)
    c = 1 - np.sum(np.diff(y) ** 2) / (2 * b * y.var())
    return abs(c) * sqrt((b * b - 1) / (b - 2)) <= stats.norm.ppf(0.9)


def search(x, m):
    k, r = 1280, 0
    while True:
        y = means_of(x, k, m)
        for d in range(1 + (3 if late_skew(y) > 0.5 else 10)):
            if passed := looks_random(y[d :: d + 1]):
                break
        if passed or ceil(sqrt(2) * m) * ceil(0.9 * k) > len(x):
            return m, k, d * m, min(ceil(k // (d + 1) / 0.9**r), k)
        m, k, r = ceil(sqrt(2) * m), ceil(0.9 * k), r + 1


def bounds(y, stride):
    e, spaced = y - y.mean(), y[::stride]
    phi = e[1:] @ e[:-1] / (e @ e)
    se = sqrt((1 + phi) / (1 - phi) * y.var(ddof=1) / len(y))
    g = skew(spaced) / (6 * sqrt(len(spaced)))
    t = stats.t.ppf([0.975, 0.025], len(spaced) - 1)
    return y.mean() - se * (t if abs(g) <= 0.001 else (np.cbrt(1 + 6 * g * (t - g)) - 1) / (2 * g))


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("process", [*PROCESSES, MM1(initial_customers=113)])
def test_n_skart_follows_its_steps(process, seed):
    x = Simulated(process, seed).first(100_000)
    m, _, w, k = search(x, 16 if late_skew(x) > 4 else 1)
    f = sqrt((len(x) - w) / (k * m))
    k = min(floor(f * k), 1024)
    m = floor(f * m) if k < 1024 else (len(x) - w) // k
    w = len(x) - k * m
    result = NSkart()(Recorded(x), Request())
    assert (result.batch_count, result.batch_size, result.warmup) == (k, m, w)
    assert [result.low, result.high] == pytest.approx(
        bounds(means_of(x[w:], k, m), ceil(w / m) + 1), rel=1e-10
    )


@pytest.mark.parametrize("precision", [None, 0.03])
@pytest.mark.parametrize("process", PROCESSES)
def test_skart_follows_its_steps(process, precision):
    source = Simulated(process, 4)
    result = Skart()(source, Request(precision=precision))
    used, x = source.sample_size, source.first(2_000_000)
    m, k, w, count = search(x, 16 if late_skew(x[:1280]) > 4 else 1)
    searched, m = k * m, max(m, k * m // count)
    while True:
        y = means_of(x[w:], count, m)
        limits = bounds(y, ceil(w / m) + 1)
        ratio = max(abs(limits - y.mean())) / (precision * y.mean()) if precision else 0
        if ratio <= 1:
            break
        count = ceil(ratio**2 * count)
        if count > 1024:
            count, m = 1024, ceil(m * np.median([1.05, count / 1024, 2]))
    assert (result.batch_count, result.batch_size, result.warmup) == (count, m, w)
    assert used == max(searched, w + count * m)
    assert [result.low, result.high] == pytest.approx(limits, rel=1e-10)


@pytest.mark.parametrize("n", [1280, 10_240])
@pytest.mark.parametrize("start", [(1e12,), (1e12, 1e12), (0, 1e12), (-2e12, 1e12), (1e300, 50)])
def test_n_skart_deletes_wild_first_values(start, n):
    x = np.random.default_rng(2).normal(size=n)
    x[: len(start)] = start
    result = NSkart()(Recorded(x), Request())
    assert result.warmup >= len(start)
    assert abs(result.estimate) < 4 / sqrt(n - result.warmup)
    assert result.half_length < 4 / sqrt(n - result.warmup)


def test_n_skart_finds_the_skewness_of_a_long_run_from_its_last_four_fifths():
    rng = np.random.default_rng(3)
    skewed, level = rng.lognormal(0, 1.5, 200_000), rng.normal(size=200_000)
    assert NSkart()._first_batch_size(np.r_[level[:30_000], skewed]) == 16
    assert NSkart()._first_batch_size(np.r_[skewed[:30_000], level]) == 1


def test_n_skart_names_the_test_that_failed():
    noise = np.random.default_rng(3).normal(size=50_000)
    (wandering,) = NSkart()(Recorded(noise.cumsum()), Request()).warnings
    assert "von Neumann" in wandering
    (shifted,) = NSkart()(Recorded(noise + 2 * (np.arange(50_000) > 25_000)), Request()).warnings
    assert "correlation check" in shifted
    assert NSkart()(Recorded(noise), Request()).warnings == ()


def test_n_skart_says_how_much_it_needs():
    with pytest.raises(InsufficientData, match="1,280"):
        NSkart()(Recorded(np.arange(1279)), Request())


@pytest.mark.parametrize("procedure", [NSkart(), Skart()])
def test_an_event_that_is_slow_to_appear_is_waited_for(procedure):
    x = np.r_[np.zeros(1500), np.random.default_rng(5).random(300_000)]
    result = procedure(Recorded(x), Request(Exceedance(0.999), precision=0.2))
    assert abs(result.estimate - 0.001) < 2 * result.half_length


def test_the_search_must_lengthen_the_run():
    with pytest.raises(SettingError, match="batch_growth"):
        Skart(batch_growth=1.05)
