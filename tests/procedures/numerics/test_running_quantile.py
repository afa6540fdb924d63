import bisect
import math
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from procedures.numerics.running_quantile import running_quantile_sums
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


def assert_matches_naive(batches, p, rng):
    coefficients = rng.normal(size=batches.shape[1])
    sums, quantiles = running_quantile_sums(batches, float(p), coefficients)
    for batch, total, quantile in zip(batches, sums, quantiles, strict=True):
        running = naive_running_quantile(batch, p)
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


@given(arrays(float, st.integers(1, 200), elements=st.floats(-1e300, 1e300)), probabilities)
def test_equals_a_naive_implementation_on_any_floats(batch, p):
    assert_matches_naive(batch.reshape(1, -1), p, np.random.default_rng(0))


@pytest.mark.parametrize("p", ["0.1", "0.55", "0.97"])
def test_every_prefix_quantile_is_exact(p):
    batch = np.random.default_rng(2).integers(-9, 10, 300).cumsum().astype(float)
    found = []
    for only_one_time in np.eye(len(batch)):
        (change,), (final,) = running_quantile_sums(batch[None], float(p), only_one_time)
        found.append(final - change)
    assert found == naive_running_quantile(batch, p).tolist()


def test_a_range_too_wide_for_a_float_is_handled():
    batch = np.array([[3.0, 1.0, 1.7e308, -1.7e308, 2.0]])
    sums, quantiles = running_quantile_sums(batch, 0.5, np.ones(5))
    assert (sums[0], quantiles[0]) == (4 * 2 - (3 + 1 + 3 + 1), 2)


@pytest.mark.parametrize("bad", [math.nan, -math.nan, math.inf, -math.inf])
def test_a_value_that_is_not_finite_is_refused(bad):
    batch = np.arange(200.0)
    batch[77] = bad
    with pytest.raises(ValueError, match="finite"):
        running_quantile_sums(batch[None], 0.5, np.ones(200))
