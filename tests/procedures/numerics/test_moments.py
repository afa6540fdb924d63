import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from procedures.numerics import moments
from procedures.numerics.intervals import skew_adjusted_arms, t_critical

SERIES = st.lists(st.integers(-1000, 1000), min_size=3, max_size=40).filter(lambda x: np.ptp(x) > 0)


@given(SERIES, st.sampled_from([(1, 0), (1e-200, 0), (1e200, 0), (1, 1e9)]))
def test_moments_match_scipy_at_any_scale_and_origin(values, change):
    plain, (scale, shift) = np.array(values, dtype=float), change
    moved = plain * scale + shift
    centred = plain - plain.mean()
    assert moments.standard_deviation(moved) / scale == pytest.approx(plain.std(ddof=1), rel=1e-6)
    assert moments.skewness(moved) == pytest.approx(stats.skew(plain, bias=False), abs=1e-5)
    lag_one = centred[1:] @ centred[:-1] / (centred @ centred)
    assert moments.lag_one_correlation(moved) == pytest.approx(lag_one, abs=1e-5)


@given(st.permutations([1.0, 2.0, 3.0]))
def test_mid_is_the_median(values):
    assert moments.mid(*values) == 2


def test_critical_values_match_the_tables():
    assert t_critical(0.95, 9) == pytest.approx(2.262, abs=5e-4)
    assert t_critical(0.90, np.inf) == pytest.approx(1.645, abs=5e-4)


def test_skew_adjusted_arms_invert_the_cubic_that_removes_skewness():
    lower, upper = skew_adjusted_arms(1.2, 25, 24, 0.95)
    g, t = 1.2 / 30, stats.t.ppf(0.975, 24)
    removed = np.polynomial.Polynomial([g, 1, 2 * g, 4 * g * g / 3])
    assert [removed(lower), removed(-upper)] == pytest.approx([t, -t])
    assert lower < t < upper
