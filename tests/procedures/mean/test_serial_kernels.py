import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from procedures.mean.serial_kernels import jackknifed_correlation, spaced_p_value
from procedures.numerics.hypothesis_tests import von_neumann_p_value
from procedures.numerics.moments import lag_one_correlation

SEEDS = st.integers(0, 2**32)
SCALES = st.sampled_from([1e-200, 1.0, 1e200])


@given(SEEDS, st.integers(88, 300), st.integers(0, 10), SCALES)
def test_spaced_p_value_is_that_of_the_means_kept(seed, count, spacer, scale):
    means = np.random.default_rng(seed).exponential(size=count)
    expected = von_neumann_p_value(means[spacer :: spacer + 1])
    assert spaced_p_value(scale * means, spacer) == pytest.approx(expected, rel=1e-9)


def test_tied_means_fail_the_randomness_test():
    assert spaced_p_value(np.tile([1.0, 0.1], 20), 1) == 0


@given(SEEDS, st.integers(4, 200), SCALES)
def test_jackknifed_correlation_follows_its_definition(seed, half, scale):
    values = np.random.default_rng(seed).normal(size=2 * half).cumsum()
    halves = lag_one_correlation(values[:half]) + lag_one_correlation(values[half:])
    expected = 2 * lag_one_correlation(values) - halves / 2
    assert jackknifed_correlation(scale * values) == pytest.approx(expected, abs=1e-12)
