"""Sequest, Sequem, Raatikainen and Chen-Kelton against naive versions and closed forms."""

import math

import numpy as np
import pytest
from scipy import stats

from procedures import DegenerateData, ProcedureError, Quantile, Recorded, Request, SettingError
from procedures.numerics.p_squared import Markers
from procedures.quantile import ChenKelton, Raatikainen, Sequem, Sequest
from procedures.quantile.chen_kelton import runs_up_p_value
from procedures.sources import frozen
from processes import AR1, IID, MM1
from tests.support import Simulated


def quantile(values, p):
    return np.sort(values)[..., math.ceil(round(values.shape[-1] * p, 8)) - 1]


def naive_warmup(source, p):
    m = 128
    for attempt in range(30):
        q = quantile(source.first(64 * m).reshape(64, m), p)
        z = (1 - np.sum(np.diff(q) ** 2) / (2 * 64 * q.var())) * math.sqrt((64**2 - 1) / 62)
        if stats.norm.sf(z) >= 0.001 + 0.249 * 0.6**attempt:
            break
        m *= 2
    return m


def naive_half_length(q, centre):
    d = q - q.mean()
    phi = np.sum(d[1:] * d[:-1]) / np.sum(d * d)
    g = stats.skew(q, bias=False) / (6 * math.sqrt(32))
    t = stats.t.ppf([0.025, 0.975], 31)
    arms = (np.cbrt(1 + 6 * g * (t - g)) - 1) / (2 * g) if abs(g) > 0.001 else t
    variance = max(1, (1 + phi) / (1 - phi)) * np.sum((q - centre) ** 2) / 31 / 32
    return np.abs(arms).max() * math.sqrt(variance)


def naive(procedure, source, p, c, bound, precision):
    def estimates(b, m):
        return quantile(source.first(w + b * c * m)[w:].reshape(b, c, m).max(axis=1), p**c)

    w = m = naive_warmup(source, p)
    for u in range(1, 51):
        skew = abs(stats.skew(estimates(procedure.skewness_batches, m), bias=False))
        if skew <= bound:
            break
        m = math.ceil(m * np.median([1.05, (skew / bound) ** 2, max(1.1, 2 / math.sqrt(u))]))
    m *= procedure.merged_batches
    while True:
        centre = estimates(1, 32 * m)[0]
        half_length = naive_half_length(estimates(32, m), centre)
        excess = half_length / (precision * centre) if precision else 0
        if excess <= 1:
            return centre, half_length, w + 32 * c * m
        m = math.ceil(m * np.median([1.02, excess**2, 2]))


@pytest.mark.parametrize("precision", [None, 0.012])
@pytest.mark.parametrize(
    ("procedure", "p", "c", "bound"),
    [
        (Sequest(), 0.7, 1, 0.6),
        (Sequest(), 0.95, 1, math.exp(-2.82888 * 0.45**2)),
        (Sequest(skewness_bound=1.5), 0.9, 1, 1.5 * math.exp(-2.82888 * 0.16)),
        (Sequem(), 0.98, 5, 0.6),
    ],
)
def test_against_a_naive_version(procedure, p, c, bound, precision):
    process = MM1(arrival_rate=0.6, initial_customers=50)
    source = Simulated(process, seed=1)
    interval = procedure(source, Request(Quantile(p), precision=precision))
    found = interval.estimate, interval.half_length, source.sample_size
    assert found == pytest.approx(naive(procedure, source, p, c, bound, precision), rel=1e-9)
    assert interval.warmup + interval.batch_count * interval.batch_size == source.sample_size


def test_sequest_warns_when_skewness_remains():
    procedure = Sequest(skewness_bound=1e-9, skewness_rounds=2)
    interval = procedure(Simulated(IID(), seed=2), Request(Quantile(0.5)))
    assert ["skewed" in warning for warning in interval.warnings] == [True]


@pytest.mark.parametrize("kind", [Sequest, Sequem, Raatikainen, ChenKelton])
@pytest.mark.parametrize("precision", [None, 0.02])
def test_a_quantile_on_the_atom_of_a_queue(kind, precision):
    with pytest.raises(DegenerateData, match="tied"):
        kind()(Simulated(MM1(arrival_rate=0.7), 3), Request(Quantile(0.05), precision=precision))


@pytest.mark.parametrize(
    ("kind", "name", "value"),
    [
        (Sequest, "two_sided", "no"),
        (Sequest, "min_growth", 2.5),
        (Sequem, "transformed_level", 1),
        (Raatikainen, "other_quantiles", [0.5, 2]),
        (Raatikainen, "min_batches", 50),
        (ChenKelton, "max_runs", 2),
    ],
)
def test_bad_settings_are_named(kind, name, value):
    with pytest.raises(SettingError, match=name):
        kind(**{name: value})


def test_p_squared_by_hand():
    markers = Markers([0.5], np.array([0.0, 1.0, 2.0, 4.0, 8.0]))
    # Two values at the top put the markers at ranks 1, 2, 3, 4, 7; the fourth then moves to 5,
    # at height 4 + (2 x 2 + 2 x 2) / 4 = 6.
    assert markers.update(frozen(np.array([9.0, 10.0])), 0.5) == 0
    assert markers.quantile(0.5) == 2
    # A third moves the median's marker from rank 3 to 4: 2 + (2 x 2 + 1 x 1) / 3.
    markers.update(frozen(np.array([11.0])), 0.5)
    assert markers.quantile(0.5) == pytest.approx(2 + 5 / 3)


def test_extended_p_squared_follows_several_quantiles():
    n, levels = 100_000, [0.25, 0.5, 0.9]
    values = frozen(np.random.default_rng(4).random(n))
    markers = Markers(levels, values[:9])
    markers.update(values[9:], 0.5)
    for p in levels:
        assert markers.quantile(p) == pytest.approx(p, abs=4 * math.sqrt(p * (1 - p) / n))
        assert markers.sparsity(p) == pytest.approx(1, abs=4 / math.sqrt(0.05 * n))


def test_raatikainen_keeps_few_batches_as_the_run_grows():
    request = Request(Quantile(0.75), absolute_precision=0.003)
    for seed in range(5):
        source = Simulated(IID(distribution="uniform"), seed)
        interval = Raatikainen()(source, request)
        assert 100 <= interval.batch_count < 200
        markers = 2 * 12 + 3  # the quantile asked for, and eleven others
        assert source.sample_size == markers + interval.batch_count * interval.batch_size


def test_raatikainen_estimates_the_known_standard_error():
    sources = (Simulated(IID(distribution="uniform"), seed) for seed in range(40))
    intervals = [Raatikainen()(source, Request(Quantile(0.75))) for source in sources]
    errors = np.array([each.half_length for each in intervals]) / stats.t.ppf(0.975, 7)
    ratio = np.mean(np.square(errors)) / (0.75 * 0.25 / 51_200)
    assert ratio == pytest.approx(1, abs=4 * math.sqrt(2 / 7 / 40))


@pytest.mark.parametrize("floor", [-np.inf, 0.5])
def test_runs_up_test_holds_its_level_even_with_ties(floor):
    samples = np.maximum(np.random.default_rng(5).standard_normal((400, 1000)), floor)
    rejected = np.mean([runs_up_p_value(sample) < 0.1 for sample in samples])
    assert rejected == pytest.approx(0.1, abs=4 * math.sqrt(0.09 / 400))


def test_chen_kelton_spaces_out_correlated_observations():
    source = Simulated(AR1(phi=0.9, start="stationary"), seed=6)
    interval = ChenKelton()(source, Request(Quantile(0.75)))
    gaps = {run: run.used // 4000 for run in source.runs.values()}
    estimates = [quantile(run.first(run.used)[gap - 1 :: gap], 0.75) for run, gap in gaps.items()]
    assert len(gaps) == 3
    assert min(gaps.values()) >= 4
    expected = stats.t.interval(0.95, 2, np.mean(estimates), stats.sem(estimates))
    assert (interval.low, interval.high) == pytest.approx(expected)


def test_chen_kelton_lengthens_the_runs_when_a_recording_has_no_more():
    runs = np.random.default_rng(7).standard_normal((4, 400_000))
    interval = ChenKelton()(Recorded(*runs), Request(Quantile(0.5), absolute_precision=0.015))
    assert interval.batch_count <= 4
    assert interval.half_length <= 0.015


def test_chen_kelton_gives_up_on_a_trend():
    trend = np.arange(20_000.0)
    with pytest.raises(ProcedureError, match="trend"):
        ChenKelton(max_gap=4)(Recorded(trend, trend, trend), Request(Quantile(0.5)))
