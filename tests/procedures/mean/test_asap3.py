from math import ceil, exp, log, sin, sqrt

import numpy as np
import pytest
from scipy import linalg, stats

from procedures import Request
from procedures.mean import ASAP3
from procedures.mean.multivariate_normality import critical_value, malkovich_afifi
from processes.ar1 import AR1
from processes.mm1 import MM1
from tests.support import Simulated

TABLE = [0.8864, 0.8816, 0.8672, 0.8439, 0.8112, 0.771, 0.727]


def naive_w(vectors):
    y = vectors - vectors.mean(axis=0)
    products = y @ np.linalg.inv(y.T @ y) @ y.T
    return stats.shapiro(products[products.diagonal().argmax()]).statistic


def naive_critical_value(i):
    if i < len(TABLE):
        return TABLE[i]
    return 1 - exp(-2.644 - 0.3747 * stats.norm.ppf(0.1 * exp(-0.18421 * i * i)))


def test_critical_values():
    for i in range(10):
        assert critical_value(log(0.1) - 0.18421 * i**2) == pytest.approx(naive_critical_value(i))


def test_the_normality_test_has_its_stated_size_on_correlated_normal_vectors():
    trials = 1000
    samples = np.random.default_rng(1).normal(size=(trials, 32, 4)).cumsum(axis=2)
    size = np.mean([malkovich_afifi(sample) < critical_value(log(0.1)) for sample in samples])
    assert size == pytest.approx(0.1, abs=4 * sqrt(0.1 * 0.9 / trials))


def test_vectors_in_a_plane_are_not_normal():
    assert malkovich_afifi(np.tile(np.random.default_rng(1).normal(size=(32, 2)), 2)) == 0


@pytest.mark.parametrize(
    ("process", "precision"),
    [(AR1(), None), (AR1(), 0.005), (MM1(arrival_rate=0.7), None), (MM1(arrival_rate=0.7), 0.02)],
)
def test_asap3_follows_its_steps(process, precision):
    source = Simulated(process, 2)

    def means(k, m):
        return source.first(k * m).reshape(k, m).mean(axis=1)

    m, i, k = 16, 0, 252
    while naive_w(means(256, m).reshape(32, 8)[:, 4:]) < naive_critical_value(i):
        m, i = ceil(sqrt(2) * m), i + 1
    while True:
        y = means(k + 4, m)[4:]
        e = y - y.mean()
        phi, limit = e[1:] @ e[:-1] / (e @ e), sin(0.9273 - stats.norm.ppf(0.99) / sqrt(k))
        if phi > limit:
            m = ceil(m * np.median([sqrt(2), log(limit) / log(phi), 4]))
            continue
        k2 = linalg.toeplitz(phi ** np.arange(k)).sum() / k * (k - 1) / (k - 3)
        k4, z = 6 * k2**2 / (k - 5), stats.norm.ppf(0.975)
        h = ((0.5 + k2 / 2 - k4 / 8) * z + k4 * z**3 / 24) * stats.sem(y)
        factor = (h / (precision * y.mean())) ** 2 if precision else 0
        if factor <= 1:
            break
        if ceil(factor * k) <= 1500:
            k = ceil(factor * k)
        else:
            m = ceil(m * np.median([sqrt(2), factor, 4]))
    fresh = Simulated(process, 2)
    result = ASAP3()(fresh, Request(precision=precision))
    assert (result.batch_count, result.batch_size, result.warmup) == (k, m, 4 * m)
    assert (result.estimate, result.half_length) == pytest.approx((y.mean(), h), rel=1e-9)
    assert fresh.sample_size == source.sample_size
