import math

import numpy as np
import pytest
from scipy import stats

from procedures import DegenerateData
from procedures.numerics.hypothesis_tests import (
    cramer_von_mises_tail,
    shapiro_wilk,
    von_neumann_p_value,
)


def test_von_neumann_by_hand():
    # Squared steps sum to 9 and squared deviations to 5, so C = 0.1.
    values = np.array([1.0, 3, 2, 4])
    z = 0.1 * math.sqrt(15 / 2)
    assert von_neumann_p_value(values) == pytest.approx(2 * stats.norm.sf(z))
    assert von_neumann_p_value(values, two_sided=False) == pytest.approx(stats.norm.sf(z))


@pytest.mark.parametrize("test", [von_neumann_p_value, lambda values: shapiro_wilk(values)[1]])
def test_independent_normal_values_are_rejected_at_the_stated_rate(test):
    samples, level = np.random.default_rng(1).normal(size=(3000, 64)), 0.3
    rate = np.mean([test(sample) < level for sample in samples])
    assert abs(rate - level) < 4 * math.sqrt(level * (1 - level) / len(samples))


@pytest.mark.parametrize("n", [3, 4, 5, 6, 10, 11, 12, 16, 32, 64, 1000])
def test_shapiro_wilk_equals_scipy(n):
    rng = np.random.default_rng(n)
    for values in (rng.normal(size=n), rng.exponential(size=n), np.arange(n) // 2 * 1.0):
        assert shapiro_wilk(values) == pytest.approx(tuple(stats.shapiro(values)), 1e-5, 1e-14)


def test_shapiro_wilk_accepts_a_perfect_fit():
    assert shapiro_wilk(np.array([1.0, 2, 3])) == pytest.approx((1, 1))


@pytest.mark.parametrize("test", [von_neumann_p_value, shapiro_wilk])
def test_scale_does_not_matter_but_some_spread_does(test):
    values = np.random.default_rng(2).normal(size=20)
    assert test(values * 1e200) == pytest.approx(test(values * 1e-200))
    with pytest.raises(DegenerateData):
        test(np.ones(20))


def test_cramer_von_mises_tail_agrees_with_scipy():
    n = 20_000  # SciPy's law is the limit plus a term in 1 / n
    uniform = (np.arange(n) + 0.5) / n
    for bend in (0.005, 0.01, 0.02, 0.04):
        result = stats.cramervonmises(uniform ** (1 + bend), "uniform")
        assert cramer_von_mises_tail(result.statistic) == pytest.approx(result.pvalue, rel=5e-3)
    tails = [cramer_von_mises_tail(x) for x in (0, 0.0031, 6.99, 1e6, np.inf)]
    assert tails == pytest.approx([1, 1, 0, 0, 0], abs=1e-12)
