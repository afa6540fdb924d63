"""The parts of our procedures, each against something independent."""

import math

import numpy as np
import pytest
import scipy.fft
import scipy.stats
from hypothesis import given
from hypothesis import strategies as st

from procedures import Quantile
from procedures.numerics.band import SiftedBand
from procedures.sources import frozen
from procedures.steady import ranks
from procedures.steady.examination import Look
from procedures.steady.kernels import batch_skewness, central_sums, stands_out
from procedures.steady.spectrum import Spectrum, cosine_powers
from procedures.steady.tails import tail_index
from processes import MM1
from tests.support import Simulated

SEEDS = st.integers(0, 2**32)


@given(SEEDS, st.integers(2, 700))
def test_powers_are_those_of_the_orthonormal_cosine_transform(seed, count):
    values = np.random.default_rng(seed).normal(size=(2, count))
    cosines = np.cos(np.pi * np.outer(np.arange(count) + 0.5, np.arange(count)) / count)
    expected = (values @ cosines) ** 2 / (cosines**2).sum(axis=0)
    np.testing.assert_allclose(cosine_powers(values), expected, atol=1e-11)


@pytest.mark.parametrize(("faster", "freedom", "inflation"), [(1.0, 96, 1.0), (0.25, 12, 1.375)])
def test_a_standard_error_by_hand(faster, freedom, inflation):
    powers = np.where(np.arange(512) <= 12, 1.0, faster)
    spectrum = Spectrum(scipy.fft.idct(np.sqrt(powers), norm="ortho"))
    assert spectrum.freedom == freedom
    assert spectrum.standard_error == pytest.approx(math.sqrt(inflation / 512))


def test_skewness_lengthens_only_the_arm_on_its_side():
    means = np.random.default_rng(1).lognormal(size=512)
    spectrum = Spectrum(means)
    t = scipy.stats.t.ppf(0.95, spectrum.freedom)
    skew = scipy.stats.skew(means.reshape(32, 16).mean(axis=1), bias=False)
    longer = t + 1.5 * skew * (2 * t * t + 1) / (6 * math.sqrt(32))
    expected = np.array([t, longer]) * spectrum.standard_error
    np.testing.assert_allclose(spectrum.arms(0.90, 1.5), expected)
    np.testing.assert_allclose(Spectrum(-means).arms(0.90, 1.5), expected[::-1])


@given(SEEDS, st.integers(1, 200))
def test_central_sums(seed, n):
    values = np.random.default_rng(seed).normal(size=n)
    scaled = (values - 0.3) * 2.0
    expected = (scaled**2).sum(), (scaled**3).sum(), (scaled**2).max()
    np.testing.assert_allclose(central_sums(frozen(values), 0.3, 2.0), expected, atol=1e-9)


@given(SEEDS, st.integers(16, 600), st.floats(0, 6))
def test_a_start_stands_out_as_a_plain_loop_says(seed, count, bias):
    means = np.random.default_rng(seed).normal(size=count)
    means[: 1 + seed % 9] += bias
    centred = means - means[count // 4 :].mean()
    expected = any(
        abs(centred[:width].sum())
        > 1.25 * np.abs(np.convolve(centred[count // 4 :], np.ones(width), "valid")).max()
        for width in (max(1, count // divisor) for divisor in (512, 128, 32))
    )
    assert stands_out(means, 1.25) == expected


@given(SEEDS, st.sampled_from([0, 1, 8]), st.floats(0.01, 0.99), st.integers(0, 5))
def test_a_band_changes_no_rank_and_no_count(seed, digits, p, deleted):
    rng = np.random.default_rng(seed)
    series = frozen(rng.normal(size=3000).round(digits))
    edges = np.quantile(series, [max(0, p - 0.1), min(1, p + 0.1)], method="lower")
    found = ranks.BlockRanks(series, 300, ranks.band_between(*edges, 3000, 0.1))
    kept = np.sort(series[300 * deleted :])
    for rank in (1, math.ceil(p * len(kept)), int(rng.integers(1, len(kept))), len(kept)):
        level = kept[rank - 1]
        assert found.value(rank, deleted) == level
        blocks = series.reshape(10, 300)
        expected = [(blocks < level).mean(axis=1), (blocks <= level).mean(axis=1)]
        np.testing.assert_allclose(found.shares(level), expected)


@given(SEEDS, st.sampled_from([0, 1, 8]), st.floats(-1.5, 0), st.floats(0.01, 1.5), st.floats(0, 1))
def test_a_narrowed_band_is_the_one_that_the_run_itself_gives(seed, digits, low, high, room):
    series = np.random.default_rng(seed).normal(size=4000).round(digits)
    wider = SiftedBand(-1.0, 1.0, 2000, room)
    wider.totals(series[:2000], 100)
    narrowed = wider.narrowed(low, high, 4000, 0.3)
    inside = (max(low, -1) < series) & (series < min(high, 1))
    counts = np.array([series <= max(low, -1), inside]).cumsum(axis=1)[:, 399::400]
    np.testing.assert_array_equal(narrowed.totals(series, 400)[:, 1:], counts)
    np.testing.assert_array_equal(narrowed.kept[: inside.sum()], series[inside][:1200])


def test_looks_that_hand_on_their_band_give_the_plain_answer(monkeypatch):
    path = Simulated(MM1(arrival_rate=0.5), 3)

    def intervals():
        look = None
        for n in (102_400, 409_600, 512_000, 1_024_000, 1_100_001):
            look = Look([path.first(n)], Quantile(0.8), look)
            yield look.examination(0.95).interval

    fast = list(intervals())
    monkeypatch.setattr(ranks.BlockRanks, "__init__", _without_band(ranks.BlockRanks.__init__))
    assert list(intervals()) == fast


def _without_band(construct):
    return lambda self, series, size, band: construct(self, series, size, None)


@pytest.mark.parametrize("shape", [0.8, 1.2, 2.0])
def test_the_tail_index_of_a_pareto_law(shape):
    index, error = tail_index(np.random.default_rng(2).pareto(shape, 200_000))
    assert abs(index - 1 / shape) < 4 * error * math.sqrt((1 + shape**-2) / 1.25)
    assert error < 0.05


@given(SEEDS, st.integers(3, 700))
def test_batch_skewness_is_scipys(seed, count):
    means = np.random.default_rng(seed).exponential(size=count)
    size = max(1, count // 32)
    batches = means[count % size :].reshape(-1, size).mean(axis=1)
    expected = scipy.stats.skew(batches, bias=False), len(batches)
    assert batch_skewness(means, 32) == pytest.approx(expected, abs=1e-9)
    assert batch_skewness(np.full(count, 0.1), 32) == (0, len(batches))
