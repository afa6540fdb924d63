import bisect
import math
from fractions import Fraction
from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from procedures.numerics import running_quantile
from procedures.numerics.outline import Outliner
from procedures.numerics.running_quantile import earlier_totals, running_quantile_sums
from processes import MM1
from tests.support import Simulated

SHAPES = {
    "normal": lambda rng, m: rng.normal(size=m),
    "sorted": lambda rng, m: np.sort(rng.normal(size=m)),
    "reversed": lambda rng, m: -np.sort(rng.exponential(size=m)),
    "constant": lambda rng, m: np.full(m, -2.5),
    "tied": lambda rng, m: rng.integers(-1, 3, m).astype(float),
    "signed zeros": lambda rng, m: rng.choice([-0.0, 0.0, 1.0, -1.0], m),
    "heavy-tailed": lambda rng, m: rng.standard_cauchy(m) ** 3,
    "Pareto": lambda rng, m: rng.pareto(1.2, m),
    "every scale": lambda rng, m: 10 ** rng.uniform(-100, 100, m),
    "mostly zero": lambda rng, m: rng.normal(size=m) * (rng.random(m) < 0.02),
    "rare events": lambda rng, m: rng.exponential(size=m) * (rng.random(m) < 0.005),
    "sticky": lambda rng, m: (rng.random(m) < 0.02).cumsum() % 3.0,
    "outliers": lambda rng, m: rng.normal(size=m) * 10 ** (99 * rng.random(m) ** 200),
    "nearly sorted": lambda rng, m: np.arange(m) // 9 - 20.0 * (rng.random(m) < 1 / m),
    "late change": lambda rng, m: np.append(rng.random(m - m // 3) < 0.1, rng.normal(size=m // 3)),
    "wild start": lambda rng, m: np.append(1e12, rng.normal(size=m - 1)),
    "random walk": lambda rng, m: rng.normal(size=m).cumsum(),
    "widening zigzag": lambda rng, m: np.arange(m) * (-1.0) ** (np.arange(m) // 70),
    "queue": lambda rng, m: Simulated(MM1(), rng.integers(2**32)).first(m),
    "huge": lambda rng, m: 1e200 * rng.normal(size=m),
    "tiny": lambda rng, m: 1e-200 * rng.normal(size=m),
    "shifted": lambda rng, m: 1e9 + rng.normal(size=m),
}
probabilities = st.sampled_from(["0.0001", "0.01", "0.3", "0.5", "0.55", "0.9", "0.995", "0.9999"])


def naive_running_quantile(batch, p):
    """Keeps every prefix sorted, and works out each rank in exact arithmetic."""
    numerator, denominator = Fraction(p).as_integer_ratio()
    prefix, quantiles = [], []
    for k, value in enumerate(batch.tolist(), 1):
        bisect.insort(prefix, value)
        quantiles.append(prefix[-(-k * numerator // denominator) - 1])
    return np.array(quantiles)


def assert_matches_naive(batches, p, rng, outline=None):
    coefficients = rng.normal(size=batches.shape[1])
    sums, quantiles = running_quantile_sums(
        batches, float(p), earlier_totals(coefficients), outline
    )
    for batch, total, quantile in zip(batches, sums, quantiles, strict=True):
        running = naive_running_quantile(batch, p)
        by_parts = (np.diff(running) * np.cumsum(coefficients)[:-1])[::-1]
        assert total == np.cumsum([0.0, *by_parts])[-1]  # to the last bit, whichever method ran
        rounding = 1e-13 * np.abs(np.diff(running)).sum() * math.sqrt(len(batch))
        assert quantile == running[-1]
        assert abs(total - math.fsum(coefficients * (quantile - running))) <= rounding + 1e-320


@pytest.mark.parametrize("shape", SHAPES)
@given(m=st.integers(1, 200) | st.integers(200, 1500), p=probabilities, seed=st.integers(0, 2**32))
def test_equals_a_naive_implementation(shape, m, p, seed):
    rng = np.random.default_rng(seed)
    assert_matches_naive(SHAPES[shape](rng, 2 * m).reshape(2, m), p, rng)


@pytest.mark.parametrize("shape", SHAPES)
def test_equals_a_naive_implementation_on_long_batches(shape):
    rng = np.random.default_rng(1)
    for p in ("0.01", "0.5", "0.99"):
        assert_matches_naive(SHAPES[shape](rng, 12_001).reshape(1, -1), p, rng)


@given(
    shapes=st.lists(st.sampled_from(list(SHAPES)), min_size=3, max_size=3),
    start=st.integers(0, 200),
    m=st.integers(100, 700),
    p=probabilities,
    seed=st.integers(0, 2**32),
)
def test_the_outline_of_a_longer_run_changes_nothing(shapes, start, m, p, seed):
    rng, outliner = np.random.default_rng(seed), Outliner()
    before, batches, after = (SHAPES[shape](rng, 2 * m) for shape in shapes)
    run = np.concatenate([before[:start], batches, after])
    outliner.outline(run[: rng.integers(len(run))])
    assert_matches_naive(batches.reshape(2, m), p, rng, outliner.outline(run[: -2 * m], start))


@given(rows=st.integers(1, 70), m=st.integers(1, 60), p=probabilities, seed=st.integers(0, 2**32))
def test_any_number_of_short_rows_can_share_a_call(rows, m, p, seed):
    rng = np.random.default_rng(seed)
    assert_matches_naive(rng.normal(size=(rows, m)).round(1), p, rng)


def test_rows_of_every_shape_can_share_a_call():
    rng = np.random.default_rng(3)
    rows = [make(rng, 700) for make in SHAPES.values() for _ in range(2)]
    for p in ("0.01", "0.5", "0.99"):
        assert_matches_naive(rng.permutation(rows), p, rng)


@pytest.mark.parametrize("shape", ["normal", "queue", "Pareto", "random walk", "wild start"])
@pytest.mark.parametrize("p", [0.01, 0.5, 0.99])
def test_the_funnel_leaves_no_ordinary_row_to_the_heaps(monkeypatch, shape, p):
    def heaps(batches, rises, totals, sums, quantiles):
        return True

    monkeypatch.setattr(running_quantile, "sum_through_heaps", heaps)
    batches = SHAPES[shape](np.random.default_rng(4), 80_000).reshape(8, -1)
    _, quantiles = running_quantile_sums(batches, p, np.ones(10_000))
    assert quantiles.tolist() == np.sort(batches)[:, round(10_000 * p) - 1].tolist()


@given(arrays(float, st.integers(1, 400), elements=st.floats(-1e300, 1e300)), probabilities)
def test_equals_a_naive_implementation_on_any_floats(batch, p):
    assert_matches_naive(batch.reshape(1, -1), p, np.random.default_rng(0))


@pytest.mark.parametrize("p", ["0.1", "0.55", "0.97"])
def test_every_prefix_quantile_is_exact(p):
    batch = np.random.default_rng(2).integers(-9, 10, 300).cumsum().astype(float)
    found = []
    for only_one_time in np.eye(len(batch)):
        totals = earlier_totals(only_one_time)
        (change,), (final,) = running_quantile_sums(batch[None], float(p), totals)
        found.append(final - change)
    assert found == naive_running_quantile(batch, p).tolist()


def test_a_range_too_wide_for_a_float_is_handled():
    batch = np.array([[3.0, 1.0, 1.7e308, -1.7e308, *[2.0] * 400]])
    sums, quantiles = running_quantile_sums(batch, 0.5, np.arange(404.0))
    assert (sums[0], quantiles[0]) == (4 * 2 - (3 + 1 + 3 + 1), 2)


@pytest.mark.parametrize("bad", [math.nan, -math.nan, math.inf, -math.inf])
@pytest.mark.parametrize("shape", ["normal", "sorted", "constant", "mostly zero"])
def test_a_value_that_is_not_finite_is_refused(shape, bad):
    for m, position, p in product([1, 100, 1000], [0, 0.5, 0.999], [0.01, 0.5, 0.99]):
        batch = SHAPES[shape](np.random.default_rng(5), m)
        batch[int(position * m)] = bad
        with pytest.raises(ValueError, match="finite"):
            running_quantile_sums(batch[None], p, np.ones(m))
