"""Every fast selection against a full sort."""

import math
import tracemalloc
from fractions import Fraction
from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from procedures.numerics import order_statistics
from procedures.numerics.band_kernels import sift
from procedures.numerics.maximum_transform import stretch_count, transformed_quantiles
from procedures.numerics.order_statistics import (
    batch_quantiles,
    pooled_quantile,
    sample_quantile,
    window_order_statistics,
)
from procedures.sources import frozen

SHAPES = {
    "independent": lambda z: z,
    "wandering": np.cumsum,
    "rising": np.sort,
    "periodic": lambda z: np.arange(len(z)) % 64 + z / 100,
    "atom": lambda z: np.maximum(z, 0),
    "two values": np.sign,
    "constant": np.ones_like,
    "narrowing": lambda z: z / np.arange(1, len(z) + 1) ** 2,
}
small_lists = st.lists(st.integers(-40, 40).map(float), min_size=1, max_size=400).map(np.array)


def series(shape, n):
    return SHAPES[shape](np.random.default_rng(1).standard_normal(n))


def by_sorting(values, p):
    return np.sort(values)[..., math.ceil(values.shape[-1] * Fraction(str(p))) - 1]


def test_a_whole_rank_is_not_rounded_up():
    assert sample_quantile(np.arange(1.0, 101), 0.55) == 55


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize(("count", "m"), [(700, 100), (60, 257), (40, 1000), (3, 20_011)])
def test_batch_and_pooled_quantiles(shape, count, m):
    batches = series(shape, count * m).reshape(count, m)
    original = batches.copy()
    for p in (1e-6, 0.3, 0.5, 0.995, 0.999999):
        quantiles = batch_quantiles(batches, p)
        np.testing.assert_array_equal(quantiles, by_sorting(batches, p))
        assert pooled_quantile(batches, p, quantiles) == by_sorting(batches.ravel(), p)
    np.testing.assert_array_equal(batches, original)


@pytest.mark.parametrize("p", [0.001, 0.05, 0.5, 0.95, 1 - 1e-9])
def test_batch_quantiles_with_infinite_values(p):
    batches = series("independent", 6000).reshape(20, 300)
    batches[:, ::25], batches[:, 1::25] = np.inf, -np.inf
    np.testing.assert_array_equal(batch_quantiles(batches, p), by_sorting(batches, p))


@given(small_lists, st.data())
def test_selection_is_exact_however_misleading_the_sample(values, data):
    rank = data.draw(st.integers(1, len(values)))
    sampled = np.array(data.draw(st.lists(st.integers(0, len(values) - 1), min_size=1)))
    with patch.multiple(order_statistics, _SHORT=0, sample_positions=lambda n: sampled):
        assert order_statistics.order_statistic(values, rank) == np.sort(values)[rank - 1]


@given(small_lists, st.integers(-41, 41), st.integers(0, 82), st.integers(0, 400))
def test_sift_counts_everything_and_stays_within_its_room(values, low, width, room):
    buffer = np.full(room + 1, np.inf)
    inside = values[(low < values) & (values < low + width)]
    counts = sift(frozen(values), float(low), float(low + width), buffer[:room], 0)
    assert counts == (np.sum(values <= low), len(inside))
    np.testing.assert_array_equal(buffer[np.isfinite(buffer)], inside[:room])


@pytest.mark.parametrize("shape", ["independent", "atom", "constant"])
def test_a_long_series_is_not_copied(shape):
    values = series(shape, 1_000_000)
    sample_quantile(values, 0.3)
    tracemalloc.start()
    sample_quantile(values, 0.3)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < values.nbytes / 5


@given(small_lists, st.data())
def test_window_order_statistics(values, data):
    m = data.draw(st.integers(1, len(values)))
    rank = data.draw(st.integers(1, m))
    windows = np.lib.stride_tricks.sliding_window_view(values, m)
    expected = np.sort(windows)[:, rank - 1]
    np.testing.assert_array_equal(window_order_statistics(values, m, rank), expected)


@pytest.mark.parametrize("shape", SHAPES)
def test_long_windows(shape):
    values = series(shape, 1500)
    ordered = np.sort(np.lib.stride_tricks.sliding_window_view(values, 400))
    for rank in (1, 200, 396, 400):
        found = window_order_statistics(values, 400, rank)
        np.testing.assert_array_equal(found, ordered[:, rank - 1])


def test_stretch_count():
    counts = [stretch_count(p, 0.9) for p in (0.5, 0.9, 0.95, 0.99, 0.995, 0.01)]
    assert counts == [1, 1, 2, 10, 21, 10]


@pytest.mark.parametrize("shape", SHAPES)
def test_maximum_transformation_in_both_tails(shape):
    for count, m in ((4, 1001), (2, 36_001)):
        groups = series(shape, count * 3 * m).reshape(count, -1)
        expected = by_sorting(groups.reshape(count, 3, m).max(axis=1), 0.857375)
        np.testing.assert_array_equal(transformed_quantiles(groups, 0.95, 3), expected)
        np.testing.assert_array_equal(transformed_quantiles(-groups, 0.05, 3), -expected)
