"""SPSTS, Nakayama and Heidelberger-Welch run-length control, against their definitions."""

from math import ceil, exp, pi, sqrt

import numpy as np
import pytest
from scipy import stats

from procedures import Request, SettingError
from procedures.mean import SPSTS, HeidelbergerWelchSequential, Nakayama
from processes.ar1 import AR1
from processes.mm1 import MM1
from tests.support import Simulated


def signed_areas(x, b, weight):
    batches = x.reshape(b, -1)
    m = batches.shape[1]
    k = np.arange(1, m + 1)
    bridges = k * (batches.mean(axis=1, keepdims=True) - batches.cumsum(axis=1) / k) / sqrt(m)
    return (weight(k / m) * bridges).mean(axis=1)


def cosine(j):
    return lambda t: sqrt(8) * pi * j * np.cos(2 * pi * j * t)


def overlapping_batch_means(x, m):
    step = round(m / 4)
    x = x[(len(x) - m) % step :]
    means = np.array([x[i : i + m].mean() for i in range(0, len(x) - m + 1, step)])
    return len(x) * m / (len(x) - m) * np.mean((means - x.mean()) ** 2)


def von_neumann(y):
    b = len(y)
    return (1 - np.sum(np.diff(y) ** 2) / (2 * b * y.var())) * sqrt((b * b - 1) / (b - 2))


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize(("process", "precision"), [(AR1(), None), (MM1(arrival_rate=0.8), 0.025)])
def test_spsts_follows_its_steps(process, precision, seed):
    source = Simulated(process, seed)

    def areas(m):
        return signed_areas(source.first(40 * m), 40, cosine(1))

    m, i, b = 2048, 0, 40
    while abs(von_neumann(areas(m))) > stats.norm.ppf(0.9):
        m = ceil(sqrt(2) * m)
    while stats.shapiro(areas(m)).pvalue < 0.05 * exp(-0.184206 * i * i):
        m, i = ceil(sqrt(2) * m), i + 1
    w = m
    while True:
        x = source.first(w + b * m)[w:]
        by_areas = [np.mean(signed_areas(x, b, cosine(j)) ** 2) for j in (1, 2)]
        h = stats.t.ppf(0.975, b) * sqrt(max(*by_areas, overlapping_batch_means(x, m)) / len(x))
        if precision is None or h <= precision * x.mean():
            break
        b = ceil(b * (h / (precision * x.mean())) ** 2)
        if b > 64:
            b, m = 64, ceil(m * np.median([1.05, b / 64, 1.3]))
    fresh = Simulated(process, seed)
    result = SPSTS()(fresh, Request(precision=precision))
    assert (result.batch_count, result.batch_size, result.warmup) == (b, m, w)
    assert (result.estimate, result.half_length) == pytest.approx((x.mean(), h), rel=1e-9)
    assert fresh.sample_size == source.sample_size


@pytest.mark.parametrize("goal", [0.05, 5.0])
def test_nakayama_sizes_its_second_stage_from_the_first(goal):
    source = Simulated(AR1(phi=0.9, start="stationary"), 1)
    result = Nakayama(batches=10, batch_size=500)(source, Request(absolute_precision=goal))
    variance = np.mean(signed_areas(source.first(5000), 10, lambda t: sqrt(12)) ** 2)
    n = 500 * max(10, ceil(stats.t.ppf(0.975, 10) ** 2 * variance / (500 * goal**2)))
    assert source.sample_size == n
    assert (result.estimate, result.half_length) == pytest.approx((source.first(n).mean(), goal))


def test_nakayama_needs_a_precision():
    with pytest.raises(SettingError, match="precision"):
        Nakayama().check(Request())


@pytest.mark.parametrize("goal", [None, 0.05])
def test_heidelberger_welch_stops_at_the_first_precise_checkpoint(goal):
    source = Simulated(AR1(phi=0.9, start="stationary"), 1)
    result = HeidelbergerWelchSequential()(source, Request(absolute_precision=goal))
    used, checkpoint, m = source.sample_size, 10_000 if goal else 100_000, 1
    while True:
        while checkpoint // m >= 200:
            m *= 2
        k = checkpoint // m
        y = source.first(k * m).reshape(k, m).mean(axis=1)
        pairs = (abs(np.fft.fft(y)[1:51]) ** 2 / k).reshape(25, 2).mean(axis=1)
        intercept = np.polyfit((4 * np.arange(1, 26) - 1) / (2 * k), np.log(pairs) + 0.27, 2)[-1]
        h = stats.t.ppf(0.975, 7) * sqrt(0.881 * exp(intercept) / k)
        if goal is None or h <= goal:
            break
        checkpoint = ceil(1.5 * checkpoint)
    assert (used, result.batch_size) == (k * m, m)
    assert result.estimate == pytest.approx(y.mean())
    assert result.half_length == pytest.approx(h, rel=1e-3)  # the constants have three digits
